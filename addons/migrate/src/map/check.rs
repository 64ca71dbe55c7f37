//! Holds a map against the two schemas.

use express_evaluator::Expression;
use express_runtime::{AttributeInfo, AttributeKind, EntityInfo, TypeInfo, ValueType};

use super::faults::{Fault, Span};
use super::names::{Checked, Checker};
use super::rules::{Action, Rules, Source, Statement};
use super::syntax;
use super::tokens::tokens;
use crate::renames::{Renames, slots};

pub(super) fn add(
    text: &str,
    file: &syntax::File,
    renames: &Renames,
    rules: &mut Rules,
) -> Result<(), Vec<Fault>> {
    let (mut checker, mut faults) = (
        Checker {
            text,
            renames,
            first: rules.expressions.len(),
            expressions: Vec::new(),
        },
        Vec::new(),
    );
    rules.generalises |= file.generalises;
    for name in &file.preferred {
        faults.extend(
            checker
                .defined_type(renames.new, name)
                .map(|ty| rules.preferred.push(ty))
                .err(),
        );
    }
    for item in &file.items {
        faults.extend(
            checker
                .item(item)
                .map(|(old, new)| rules.items.insert(old, new))
                .err(),
        );
    }
    for (names, statements) in &file.blocks {
        for name in names {
            let entity = match checker.entity(renames.old, name) {
                Ok(entity) => entity,
                Err(fault) => {
                    faults.push(fault);
                    continue;
                }
            };
            for statement in statements {
                let condition = statement
                    .condition
                    .as_ref()
                    .map(|span| checker.expression(entity, span));
                faults.extend(
                    checker
                        .action(entity, &statement.action, file)
                        .map(|action| {
                            rules
                                .statements
                                .push((entity, Statement { action, condition }))
                        })
                        .err(),
                );
            }
        }
    }
    let wanted: Vec<_> = checker
        .expressions
        .iter()
        .map(|(entity, span)| (&entity[..], &text[span.clone()]))
        .collect();
    match (!wanted.is_empty())
        .then(|| Expression::all(renames.old, &wanted))
        .transpose()
    {
        Ok(compiled) => rules.expressions.extend(compiled.into_iter().flatten()),
        Err(error) if error.diagnostics().is_empty() => {
            faults.push(Fault::new(&file.from, "expression", error.to_string()))
        }
        Err(error) => faults.extend(
            error
                .diagnostics()
                .iter()
                .filter(|one| one.severity() == express_compiler::Severity::Error)
                .map(|one| checker.relocated(one)),
        ),
    }
    if faults.is_empty() {
        Ok(())
    } else {
        Err(faults)
    }
}

impl Checker<'_> {
    fn relocated(&self, diagnostic: &express_compiler::Diagnostic) -> Fault {
        let place = diagnostic
            .file()
            .trim_matches(|c: char| !c.is_ascii_digit())
            .parse()
            .map_or(0, |number: usize| number - 1);
        let whole = &self.expressions[place.min(self.expressions.len() - 1)].1;
        let line_start = whole.start
            + self
                .word(whole)
                .split_inclusive('\n')
                .take(diagnostic.line() - 1)
                .map(str::len)
                .sum::<usize>();
        let start = self.text[line_start..whole.end]
            .char_indices()
            .nth(diagnostic.column() - 1)
            .map_or(whole.end, |(offset, _)| line_start + offset);
        let length = tokens(&self.text[start..whole.end])
            .ok()
            .and_then(|all| Some(all.first()?.end))
            .unwrap_or(0);
        Fault {
            help: diagnostic.help().map(str::to_owned),
            ..Fault::new(
                &(start..start + length),
                diagnostic.code(),
                diagnostic.message(),
            )
        }
    }

    fn item(&self, [enumeration, old, new]: &[Span; 3]) -> Checked<((TypeInfo, String), String)> {
        let ty = self.defined_type(self.renames.old, enumeration)?;
        // The values of an enumeration that is gone may go into any other.
        let candidates = self
            .renames
            .defined_type(ty.name())
            .map_or_else(|| self.renames.new.types().collect(), |ty| vec![ty]);
        let new_items = candidates
            .into_iter()
            .flat_map(|ty| ty.items().unwrap_or_default())
            .collect();
        Ok((
            (
                ty,
                self.item_of(ty.items().unwrap_or_default(), ty.name(), old)?,
            ),
            self.item_of(new_items, "the new enumeration", new)?,
        ))
    }

    fn expression(&mut self, entity: EntityInfo, span: &Span) -> usize {
        self.expressions.push(([entity.name()], span.clone()));
        self.first + self.expressions.len() - 1
    }

    /// All that an entity and its subtypes may become.
    fn targets(&self, entity: EntityInfo, file: &syntax::File) -> Vec<EntityInfo> {
        let is_kin = |name: &Span| {
            self.renames
                .old
                .entity(self.word(name))
                .is_some_and(|other| other.is_a(entity) || entity.is_a(other))
        };
        let statements = file
            .blocks
            .iter()
            .filter(|(names, _)| names.iter().any(is_kin))
            .flat_map(|(_, statements)| statements);
        let named = statements.filter_map(|statement| match &statement.action {
            syntax::Action::Becomes(name) => self.renames.new.entity(self.word(name)),
            _ => None,
        });
        named
            .chain(
                [entity]
                    .into_iter()
                    .chain(entity.all_subtypes())
                    .filter_map(|old| self.renames.entity(old)),
            )
            .collect()
    }

    fn action(
        &mut self,
        entity: EntityInfo,
        action: &syntax::Action,
        file: &syntax::File,
    ) -> Checked<Action> {
        let names = |checker: &Self, entities: &[EntityInfo], spans: &[Span]| {
            spans
                .iter()
                .map(|span| Ok(checker.attribute(entities, span)?.name().to_owned()))
                .collect::<Checked<Vec<_>>>()
        };
        let family = || {
            [entity]
                .into_iter()
                .chain(entity.all_subtypes())
                .collect::<Vec<_>>()
        };
        Ok(match action {
            syntax::Action::Becomes(name) => Action::Becomes(self.instantiable(name)?),
            syntax::Action::Dropped(reason) => Action::Dropped(
                self.text[reason.start + 1..reason.end - 1]
                    .split_whitespace()
                    .collect::<Vec<_>>()
                    .join(" ")
                    .replace("''", "'"),
            ),
            syntax::Action::Spent(attributes) => Action::Spent(names(self, &family(), attributes)?),
            syntax::Action::Keeps(attribute, item, holders) => {
                let targets = self.targets(entity, file);
                let items = self
                    .renames
                    .new
                    .types()
                    .flat_map(|ty| ty.items().unwrap_or_default())
                    .collect();
                Action::Keeps {
                    attribute: self.attribute(&targets, attribute)?.name().to_owned(),
                    item: self.item_of(items, self.renames.new.name(), item)?,
                    holders: names(self, &targets, holders)?,
                }
            }
            syntax::Action::Folds(name, source) => {
                let ty = self
                    .renames
                    .new
                    .entity(self.word(name))
                    .map(ValueType::Entity)
                    .map_or_else(
                        || {
                            self.defined_type(self.renames.new, name)
                                .map(ValueType::Defined)
                        },
                        Ok,
                    )?;
                Action::Folds(ty, self.source(entity, source, Some(ty))?)
            }
            syntax::Action::Assign(name, source) => {
                let targets = self.targets(entity, file);
                let (attribute, start) = (self.attribute(&targets, name)?, self.expressions.len());
                let is_one_type = targets
                    .iter()
                    .flat_map(|&target| slots(target))
                    .all(|other| {
                        other.name() != attribute.name()
                            || other.value_type() == attribute.value_type()
                    });
                let source =
                    self.source(entity, source, is_one_type.then(|| attribute.value_type()))?;
                let texts = self.expressions[start..]
                    .iter()
                    .map(|(_, span)| self.word(span));
                let words = texts.flat_map(|text| {
                    tokens(text)
                        .unwrap_or_default()
                        .into_iter()
                        .map(|span| text[span].to_ascii_lowercase())
                });
                Action::Assign(attribute.name().to_owned(), source, words.collect())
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
                [only] => {
                    let is_literal = self.word(only).starts_with('\'')
                        && tokens(self.word(only)).is_ok_and(|all| all.len() == 1);
                    if let Some(ValueType::Defined(ty)) =
                        wanted.map(ValueType::resolved).filter(|_| is_literal)
                        && let Some(items) = ty.items()
                    {
                        self.item_of(items, ty.name(), only)?;
                    }
                    Source::Expression(
                        self.expression(entity, only),
                        entity.attributes().find(|attribute| {
                            attribute.name().eq_ignore_ascii_case(self.word(only))
                        }),
                    )
                }
                several => Source::Joined(
                    several
                        .iter()
                        .map(|span| self.expression(entity, span))
                        .collect(),
                ),
            },
            syntax::Source::Rest([name, label, value]) => {
                let made = self.instantiable(name)?;
                Source::Rest(
                    made,
                    [
                        self.attribute(&[made], label)?,
                        self.attribute(&[made], value)?,
                    ],
                )
            }
            syntax::Source::New(name, given) => {
                let (made, mut values) = (self.instantiable(name)?, Vec::new());
                for (name, source) in given {
                    let attribute = self.attribute(&[made], name)?;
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
                if let Some(missing) = slots(made).find(is_missing) {
                    return Err(Fault::new(
                        name,
                        "missing-attribute",
                        format!("{} needs a value for `{}`", made.name(), missing.name()),
                    ));
                }
                Source::New(made, values)
            }
        })
    }
}
