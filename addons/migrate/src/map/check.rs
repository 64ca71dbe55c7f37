//! Resolves a map against the two schemas.

use express_runtime::{AttributeInfo, AttributeKind, EntityInfo, TypeInfo, ValueType};
use express_text::tokens::{Kind, Tokens};
use rustc_hash::FxHashSet;

use super::expressions::Expressions;
use super::faults::{Fault, MOST_FAULTS, Span};
use super::names::{Checked, Names};
use super::parse::MOST_STATEMENTS;
use super::rules::{Action, Form, Rules, Source, Statement};
use super::syntax;
use super::targets::Targets;
use crate::renames::{Renames, slots};

struct Checker<'a> {
    names: Names<'a>,
    renames: &'a Renames,
    targets: Targets<'a>,
    expressions: Expressions<'a>,
    faults: Vec<Fault>,
    form_count: usize,
}

pub(super) fn add(
    text: &str,
    file: &syntax::File,
    renames: &Renames,
    rules: &mut Rules,
) -> Result<(), Vec<Fault>> {
    let mut checker = Checker {
        names: Names::new(text),
        renames,
        targets: Targets::new(text, file, renames),
        expressions: Expressions::new(text, rules.formulas.len()),
        faults: Vec::new(),
        form_count: 0,
    };
    rules.generalises |= file.generalises;
    for name in &file.preferred {
        let ty = checker.attempt(|checker| checker.names.defined_type(renames.new, name));
        rules.preferred.extend(ty);
    }
    for item in &file.items {
        rules
            .items
            .extend(checker.attempt(|checker| checker.item(item)));
    }
    for (names, statements) in &file.blocks {
        for name in names {
            let Some(entity) = checker.attempt(|checker| checker.names.entity(renames.old, name))
            else {
                continue;
            };
            for statement in statements {
                if let Some(statement) =
                    checker.attempt(|checker| checker.statement(entity, statement))
                {
                    rules.add(entity, statement);
                }
            }
        }
    }
    for block in &file.types {
        checker.attempt(|checker| checker.type_block(block, rules));
        checker.expressions.subject = None;
    }
    match checker.expressions.compile(renames.old, &file.from) {
        Ok(formulas) => rules.formulas.extend(formulas),
        Err(faults) => checker.faults.extend(faults),
    }
    if checker.faults.is_empty() {
        Ok(())
    } else {
        Err(checker.faults)
    }
}

impl Checker<'_> {
    /// Keeps the fault of a check that fails.
    fn attempt<T>(&mut self, check: impl FnOnce(&mut Self) -> Checked<T>) -> Option<T> {
        if self.faults.len() >= MOST_FAULTS {
            return None;
        }
        check(self).map_err(|fault| self.faults.push(fault)).ok()
    }

    fn item(
        &mut self,
        [enumeration, old, new]: &[Span; 3],
    ) -> Checked<((TypeInfo, String), String)> {
        let ty = self.names.defined_type(self.renames.old, enumeration)?;
        let old = self.names.item(ty, ty.name(), old)?;
        let new = match self.renames.defined_type(ty.name()) {
            Some(counterpart) => self.names.item(counterpart, "the new enumeration", new)?,
            // The values of an enumeration that is gone may go into any other.
            None => self.names.any_item(self.renames.new, new)?,
        };
        Ok(((ty, old), new))
    }

    /// Its statements are compiled for each attribute of the type, with that in the place of SELF.
    fn type_block(&mut self, block: &syntax::TypeBlock, rules: &mut Rules) -> Checked<()> {
        let old = self.renames.old;
        let ty = ValueType::Defined(self.names.defined_type(old, &block.name)?);
        let own = |entity| slots(entity).filter(move |slot| slot.declared_by() == entity);
        let all = old
            .entities()
            .flat_map(own)
            .map(AttributeInfo::first_declaration);
        let mut seen = FxHashSet::default();
        for attribute in all.filter(|&one| one.value_type() == ty && seen.insert(one)) {
            self.form_count += block.forms.len();
            if self.form_count > MOST_STATEMENTS {
                let message = format!(
                    "the map has more than {MOST_STATEMENTS} statements, which is the limit"
                );
                return Err(Fault::new(&block.name, "limit", message));
            }
            let entity = attribute.declared_by();
            self.expressions.subject = Some(attribute);
            for (source, condition) in &block.forms {
                let form = Form {
                    source: self.source(entity, source, None)?,
                    condition: (condition.as_ref()).map(|span| self.expressions.add(entity, span)),
                };
                rules.forms.entry(attribute).or_default().push(form);
            }
        }
        if seen.is_empty() {
            let name = self.names.word(&block.name);
            let message = format!(
                "no explicit attribute of {} is declared as `{name}`",
                old.name()
            );
            return Err(Fault::new(&block.name, "unknown-attribute", message));
        }
        Ok(())
    }

    fn statement(
        &mut self,
        entity: EntityInfo,
        statement: &syntax::Statement,
    ) -> Checked<Statement> {
        let condition = statement.condition.as_ref();
        Ok(Statement {
            condition: condition.map(|span| self.expressions.add(entity, span)),
            action: self.action(entity, &statement.action)?,
        })
    }

    fn action(&mut self, entity: EntityInfo, action: &syntax::Action) -> Checked<Action> {
        let new = self.renames.new;
        Ok(match action {
            syntax::Action::Becomes(name) => {
                Action::Becomes(self.names.instantiable(new, name)?, false)
            }
            syntax::Action::BecomesVaguer(name) => {
                Action::Becomes(self.names.instantiable(new, name)?, true)
            }
            syntax::Action::Dropped(reason) => {
                let reason = self.names.word(&(reason.start + 1..reason.end - 1));
                let words: Vec<_> = reason.split_whitespace().collect();
                Action::Dropped(words.join(" ").replace("''", "'"))
            }
            syntax::Action::Spent(attributes) => {
                let family: Vec<_> = self.targets.family(entity).collect();
                Action::Spent(self.names.attributes(&family, attributes)?)
            }
            syntax::Action::Keeps(attribute, item, holders) => {
                let targets = self.targets.of(entity);
                Action::Keeps {
                    attribute: self.names.attribute(&targets, attribute)?.name().to_owned(),
                    item: self.names.any_item(new, item)?,
                    holders: self.names.attributes(&targets, holders)?,
                }
            }
            syntax::Action::Folds(name, source) => {
                let ty = match new.entity(self.names.word(name)) {
                    Some(entity) => ValueType::Entity(entity),
                    None => ValueType::Defined(self.names.defined_type(new, name)?),
                };
                Action::Folds(ty, self.source(entity, source, Some(ty))?)
            }
            syntax::Action::Assign(name, source) => {
                let targets = self.targets.of(entity);
                let attribute = self.names.attribute(&targets, name)?;
                let ty = attribute.value_type();
                let mut all = targets.iter().flat_map(|&target| slots(target));
                let is_one_type =
                    all.all(|other| other.name() != attribute.name() || other.value_type() == ty);
                let source = self.source(entity, source, is_one_type.then_some(ty))?;
                Action::Assign(attribute.name().to_owned(), source)
            }
        })
    }

    fn source(
        &mut self,
        entity: EntityInfo,
        source: &syntax::Source,
        wanted: Option<ValueType>,
    ) -> Checked<Source> {
        Ok(match source {
            syntax::Source::GlobalId => Source::GlobalId,
            syntax::Source::Expressions(spans) => match &spans[..] {
                [only] => self.expression(entity, only, wanted)?,
                several => Source::Joined(
                    several
                        .iter()
                        .map(|span| self.expressions.add(entity, span))
                        .collect(),
                ),
            },
            syntax::Source::Rest([name, label, value]) => {
                let made = self.names.instantiable(self.renames.new, name)?;
                let label = self.names.attribute(&[made], label)?;
                let value = self.names.attribute(&[made], value)?;
                Source::Rest(made, [label, value])
            }
            syntax::Source::New(name, given) => self.new_instance(entity, name, given)?,
        })
    }

    fn expression(
        &mut self,
        entity: EntityInfo,
        span: &Span,
        wanted: Option<ValueType>,
    ) -> Checked<Source> {
        let text = self.names.word(span);
        let is_literal =
            text.starts_with('\'') && Tokens::new(text).map(|token| token.kind).eq([Kind::String]);
        if is_literal
            && let Some(ValueType::Defined(ty)) = wanted.map(ValueType::resolved)
            && self.names.is_enumeration(ty)
        {
            self.names.item(ty, ty.name(), span)?;
        }
        let attribute = entity
            .attributes()
            .find(|attribute| attribute.name().eq_ignore_ascii_case(text))
            .filter(|_| self.expressions.subject.is_none());
        Ok(Source::Expression(
            self.expressions.add(entity, span),
            attribute,
        ))
    }

    fn new_instance(
        &mut self,
        entity: EntityInfo,
        name: &Span,
        given: &[(Span, syntax::Source)],
    ) -> Checked<Source> {
        let made = self.names.instantiable(self.renames.new, name)?;
        let mut values = Vec::new();
        for (name, source) in given {
            let attribute = self.names.attribute(&[made], name)?;
            values.push((
                attribute,
                self.source(entity, source, Some(attribute.value_type()))?,
            ));
        }
        let is_missing = |slot: &AttributeInfo| {
            slot.kind() == AttributeKind::Explicit
                && !slot.is_optional()
                && values.iter().all(|(given, _)| given != slot)
        };
        match slots(made).find(is_missing) {
            Some(missing) => {
                let message = format!("{} needs a value for `{}`", made.name(), missing.name());
                Err(Fault::new(name, "missing-attribute", message))
            }
            None => Ok(Source::New(made, values)),
        }
    }
}
