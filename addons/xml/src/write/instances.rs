//! One instance as an element.

use std::fmt::Write;
use std::rc::Rc;

use express_runtime::{AttributeInfo, AttributeKind, EntityInfo, Instance, Value};
use rustc_hash::FxHashMap;

use super::values::Pen;
use super::warnings::Warnings;
use crate::layout::{Field, Form, Layout, Style};
use crate::part_21;
use crate::types::{aggregate, levels, sizes};

/// A field, and the name that finds just that attribute on an instance.
type Placed = (Field, String);

pub(super) struct Writer<'l> {
    layout: &'l Layout,
    plans: FxHashMap<(EntityInfo, bool), Rc<[Placed]>>,
    pub text: String,
    pub warnings: Warnings,
}

impl<'l> Writer<'l> {
    pub fn new(layout: &'l Layout) -> Self {
        Self {
            layout,
            plans: FxHashMap::default(),
            text: String::new(),
            warnings: Warnings::default(),
        }
    }

    /// In the order of the XSD: by supertypes, each with its attributes and then its inverses.
    fn plan(&mut self, entity: EntityInfo, is_part: bool) -> Rc<[Placed]> {
        let layout = self.layout;
        let make = || {
            let mut fields = if is_part {
                layout.own_fields(entity)
            } else {
                [layout.fields(entity), layout.inverses(entity)].concat()
            };
            let lineage: Vec<_> = entity.all_supertypes().chain([entity]).collect();
            let rank = |field: &Field| {
                lineage
                    .iter()
                    .position(|&other| other == field.attribute.declared_by())
            };
            let restriction = lineage.iter().rposition(|&other| layout.restricts(other));
            fields.sort_by_key(rank);
            for field in fields.iter_mut().filter(|field| {
                field.is_element()
                    && !field.is_mandatory()
                    && layout.style == Style::Configured
                    && rank(field) < restriction
            }) {
                field.form = Form::Dropped;
            }
            fields.retain(|field| {
                !field.is_derived
                    && (field.form != Form::Dropped
                        || field.attribute.kind() == AttributeKind::Explicit)
            });
            let with_getter = |field: Field| {
                let is_ambiguous = is_part
                    || field.name.contains('.')
                    || entity.attributes().any(|other| {
                        other.first_declaration() != field.attribute
                            && other.name().eq_ignore_ascii_case(field.attribute.name())
                    });
                let getter = if is_ambiguous {
                    format!(
                        "{}.{}",
                        field.attribute.declared_by().name(),
                        field.attribute.name()
                    )
                } else {
                    field.attribute.name().to_owned()
                };
                (field, getter)
            };
            fields.into_iter().map(with_getter).collect()
        };
        self.plans
            .entry((entity, is_part))
            .or_insert_with(make)
            .clone()
    }

    pub fn instance(&mut self, instance: Instance<'_>) {
        let number = instance.id().number();
        if instance.entities().nth(1).is_none() {
            let _ = write!(self.text, "<{} id=\"i{number}\"", instance.entity().name());
            self.content(instance, instance.entity(), false);
        } else {
            if self.layout.style != Style::Lossless {
                self.warnings.add(
                    "the layout has no complex instances; they are written as in the lossless one"
                        .to_owned(),
                    Some(number),
                );
            }
            let mut parts: Vec<_> = instance
                .entities()
                .flat_map(|entity| entity.all_supertypes().chain([entity]))
                .collect();
            parts.sort_by_cached_key(|part| part.name().to_ascii_uppercase());
            parts.dedup();
            let _ = write!(self.text, "<complex-instance id=\"i{number}\">");
            for part in parts {
                self.text.extend(["<", part.name(), "-part"]);
                self.content(instance, part, true);
            }
            self.text += "</complex-instance>";
        }
        self.text.push('\n');
    }

    /// From after the name of the element to its end.
    fn content(&mut self, instance: Instance<'_>, entity: EntityInfo, is_part: bool) {
        let plan = self.plan(entity, is_part);
        let mut children = String::new();
        let mut instructions = String::new();
        let is_derived_here = |root: AttributeInfo| {
            instance.attributes().any(|other| {
                other.kind() == AttributeKind::Derived && other.first_declaration() == root
            })
        };
        for (field, getter) in plan
            .iter()
            .filter(|(field, _)| !is_part || !is_derived_here(field.attribute))
        {
            if field.attribute.kind() == AttributeKind::Inverse {
                self.inverse(instance, field, &mut children);
                continue;
            }
            // Only a `*` cannot be got.
            let value = instance.get(getter).ok();
            let is_exact = match &value {
                None => false,
                Some(Value::Unset) => true,
                Some(value) => self.field(instance, field, value, &mut children),
            };
            if !is_exact {
                instructions.extend(["<?", part_21::INSTRUCTION, " ", &field.name, "="]);
                match &value {
                    Some(value) => part_21::value(&mut instructions, value),
                    None => instructions.push('*'),
                }
                instructions += "?>";
                self.warnings.no_room(
                    &format!(
                        "some of {}.{}",
                        field.attribute.declared_by().name(),
                        field.attribute.name()
                    ),
                    Some(instance.id().number()),
                );
            }
        }
        if children.is_empty() && instructions.is_empty() {
            self.text += "/>";
        } else {
            self.text.extend([
                ">",
                &children,
                &instructions,
                "</",
                entity.name(),
                if is_part { "-part>" } else { ">" },
            ]);
        }
    }

    /// Whether a reader will get the same value back.
    fn field(
        &mut self,
        instance: Instance<'_>,
        field: &Field,
        value: &Value<Instance<'_>>,
        children: &mut String,
    ) -> bool {
        let out = match field.form {
            Form::Dropped => return self.is_kept_by_inverses(instance, field, value),
            Form::Content => &mut self.text,
            _ => children,
        };
        let start = out.len();
        let mut pen = Pen {
            layout: self.layout,
            out,
            is_exact: true,
        };
        match (field.form, value) {
            (Form::Content, _) => {
                pen.out.extend([" ", &field.name, "=\""]);
                pen.text(field.ty, value);
                pen.out.push('"');
            }
            (Form::Text, _) => pen.text_element(&field.name, field.ty, value),
            (Form::Instance, Value::Reference(target)) => pen.reference(&field.name, *target, true),
            (Form::Holder, _) => pen.holder(&field.name, field.ty, value),
            (Form::Rows, Value::List(rows)) => {
                let (levels, element) = levels(field.ty);
                let name = format!("Seq-{}", self.layout.wrapper(element));
                pen.out.extend(["<", &field.name, ">"]);
                rows.iter()
                    .for_each(|row| pen.text_element(&name, levels[0].element(), row));
                pen.out.extend(["</", &field.name, ">"]);
            }
            _ => pen.is_exact = false,
        }
        let is_taken_for_unset = self.layout.style != Style::Lossless
            && field.attribute.is_optional()
            && value.as_list().is_some_and(<[_]>::is_empty)
            && aggregate(field.ty).is_some_and(|level| sizes(&[level]).0 > 0);
        let is_exact = pen.is_exact && !is_taken_for_unset;
        // What the XSD lets be absent is better so than wrong; but a text has lost only a character.
        if !is_exact
            && value.as_str().is_none()
            && (field.form == Form::Content
                || !field.is_mandatory()
                || self.layout.style == Style::Lossless)
        {
            pen.out.truncate(start);
        }
        is_exact
    }

    fn inverse(&mut self, instance: Instance<'_>, field: &Field, children: &mut String) {
        let mut pen = Pen {
            layout: self.layout,
            out: children,
            is_exact: true,
        };
        let mut users = instance.related(field.attribute.name()).peekable();
        match (field.form, users.peek()) {
            (_, None) => {}
            (Form::Instance, Some(&first)) => pen.reference(&field.name, first, true),
            _ => {
                pen.out.extend(["<", &field.name, ">"]);
                users.for_each(|user| pen.reference(user.entity().name(), user, false));
                pen.out.extend(["</", &field.name, ">"]);
            }
        }
    }

    /// Whether each instance in a dropped attribute names this one in an inverse that is written.
    fn is_kept_by_inverses(
        &mut self,
        instance: Instance<'_>,
        field: &Field,
        value: &Value<Instance<'_>>,
    ) -> bool {
        let targets = if let Value::List(targets) = value {
            &targets[..]
        } else {
            std::slice::from_ref(value)
        };
        let mut seen = rustc_hash::FxHashSet::default();
        !targets.is_empty()
            && targets.iter().all(|target| {
                let Value::Reference(target) = *target else {
                    return false;
                };
                let names_it = |(inverse, _): &Placed| {
                    inverse
                        .attribute
                        .inverse_of()
                        .is_some_and(|(entity, forward)| {
                            forward.first_declaration() == field.attribute
                                && instance.entity().is_a(entity)
                                && (inverse.form == Form::Holder
                                    || target.related(inverse.attribute.name()).next()
                                        == Some(instance))
                        })
                };
                seen.insert(target.id())
                    && target.entities().nth(1).is_none()
                    && self.plan(target.entity(), false).iter().any(names_it)
            })
    }
}
