//! What a start tag means where it stands.

use std::rc::Rc;

use express_runtime::{Code, ValueType};
use express_text::xml::{self, Name};

use super::holder::{Holder, Role};
use super::names::{Item, Kind, Member, Shape, Target};
use super::notes::brief;
use super::reader::{Frame, HEADERS, Reader, SECTIONS};
use super::records::Record;
use super::tag::Tag;
use crate::types::{Class, leaves};

impl Reader {
    pub fn open(&mut self, name: Name, events: &xml::Reader) {
        let name = name.local();
        let tag = Tag::new(events, &mut self.notes);
        match self.stack.last() {
            None => self.stack.push(Frame::Section),
            Some(&Frame::Skipped(is_reference)) => {
                if is_reference {
                    self.notes
                        .deviation("a reference has content of its own, which is not read");
                }
                self.stack.push(Frame::Skipped(false));
            }
            Some(Frame::Section) => self.open_in_section(name, &tag),
            Some(Frame::Complex(number, ..)) => match (*number, self.names.part(name)) {
                (number, Some(shape)) => self.open_record(shape, number, &tag, false),
                _ => self.skip(Code::UnknownEntity, || {
                    format!("<{}> is no part of an entity of the schema", brief(name))
                }),
            },
            Some(Frame::Instance(..)) => self.open_attribute(name, &tag),
            Some(Frame::Holder(_)) => self.open_item(name, &tag),
        }
    }

    fn open_in_section(&mut self, name: &str, tag: &Tag) {
        match (name, self.item(name)) {
            (_, Item::Instance(shape)) => self.open_instance(shape, tag, false),
            ("complex-instance", _) => {
                let number = self.number(tag);
                self.stack
                    .push(Frame::Complex(number, self.notes.line, Vec::new()));
            }
            ("uos", _) => {
                self.is_uos = true;
                self.stack.push(Frame::Section);
            }
            _ if HEADERS.contains(&name) || SECTIONS.contains(&name) => {
                self.stack.push(Frame::Skipped(false))
            }
            _ => self.skip(Code::UnknownEntity, || {
                format!("<{}> is not an entity of the schema", brief(name))
            }),
        }
    }

    pub fn open_instance(&mut self, shape: Rc<Shape>, tag: &Tag, closes_holder: bool) {
        if let Some(id) = &tag.reference {
            self.refer(id, tag);
            return self.stack.push(Frame::Skipped(true));
        }
        let shape = match tag.type_name().map(|name| self.item(name)) {
            Some(Item::Instance(subtype)) => subtype,
            _ => shape,
        };
        let number = self.number(tag);
        self.deliver(number);
        self.open_record(shape, number, tag, closes_holder);
    }

    fn member(&mut self, shape: &Shape, name: &str) -> Option<Member> {
        let Some((member, is_misspelt)) = shape.member(name) else {
            self.notes.error(Code::AttributeCount, || {
                format!(
                    "{} has no attribute {}, so that is not read",
                    shape.entity.name(),
                    brief(name)
                )
            });
            return None;
        };
        if is_misspelt {
            self.notes
                .deviation("a name is in another letter case than the schema's");
        }
        if matches!(member.target, Target::Derived) {
            self.notes
                .deviation("a derived attribute has a value, which is not read");
            return None;
        }
        Some(member.clone())
    }

    fn open_record(&mut self, shape: Rc<Shape>, number: u64, tag: &Tag, closes_holder: bool) {
        let mut record = Record {
            slots: vec![None; shape.fields.len()],
            shape: shape.clone(),
            number,
            line: self.notes.line,
            text: String::with_capacity(96),
        };
        for (name, value) in &tag.values {
            let Some(member) = self.member(&shape, name) else {
                continue;
            };
            let Target::Slot(place) = member.target else {
                self.notes.error(Code::Type, || {
                    format!("the inverse attribute {name} cannot have text")
                });
                continue;
            };
            let start = record.text.len();
            let mut holder = Holder {
                values: std::mem::take(&mut self.scratch),
                ..self.holder(
                    member.kind.clone(),
                    Role::Attribute(member),
                    &Tag::default(),
                )
            };
            holder
                .values
                .add_text(&holder.kind, value, 0, &mut self.notes);
            holder.write(&mut record.text, self.is_lossless, &mut self.notes);
            record.fill(place, start, &mut self.notes);
            self.scratch = holder.values;
            self.scratch.clear();
        }
        self.stack.push(Frame::Instance(record, closes_holder));
    }

    fn open_attribute(&mut self, name: &str, tag: &Tag) {
        let Some(Frame::Instance(record, _)) = self.stack.last() else {
            return;
        };
        let Some(member) = self.member(&record.shape.clone(), name) else {
            return self.stack.push(Frame::Skipped(false));
        };
        let holder = self.holder(member.kind.clone(), Role::Attribute(member), tag);
        let (kind, is_itself) = (
            holder.kind.clone(),
            holder.takes_instances()
                && (tag.xsi_type.is_some() || !tag.values.is_empty() || tag.id.is_some()),
        );
        self.stack.push(Frame::Holder(holder));
        match (
            &tag.reference,
            tag.type_name().map(|name| self.item(name)),
            kind.element.resolved(),
        ) {
            (Some(id), ..) => self.refer(id, tag),
            _ if !is_itself || (tag.is_nil && tag.values.is_empty()) => {}
            (_, Some(Item::Instance(shape)), _) => {
                if kind.class == Class::Select {
                    self.notes
                        .deviation("the element of a SELECT is itself the instance");
                }
                self.open_instance(shape, tag, true);
            }
            (_, Some(Item::Unknown), _) => {
                self.stack.pop();
                self.skip(Code::UnknownEntity, || {
                    format!(
                        "{} is not an entity of the schema",
                        brief(tag.type_name().unwrap_or_default())
                    )
                });
            }
            (_, None, ValueType::Entity(entity))
                if kind.levels.is_empty() || !tag.values.is_empty() =>
            {
                let shape = self.names.shape(entity, false);
                self.open_instance(shape, tag, true);
            }
            _ if tag.values.is_empty() => {}
            _ => {
                self.stack.pop();
                self.skip(Code::Type, || {
                    format!("<{name}> has attributes, but no xsi:type to say of which entity")
                });
            }
        }
    }

    fn open_item(&mut self, name: &str, tag: &Tag) {
        let Some(Frame::Holder(holder)) = self.stack.last() else {
            return;
        };
        let (kind, is_first) = (holder.kind.clone(), holder.values.len() == 0);
        let is_plain = matches!(holder.role, Role::Attribute(_))
            && kind.class != Class::Select
            && kind.levels.is_empty();
        let item = self.item(name);
        // An element without attributes is known to be the instance itself only by its first child.
        if let (ValueType::Entity(entity), true, false) = (
            kind.element.resolved(),
            is_first,
            matches!(&item, Item::Instance(shape) if shape.entity.all_supertypes().chain([shape.entity]).any(|other| ValueType::Entity(other) == kind.element.resolved())),
        ) {
            let shape = self.names.shape(entity, false);
            if shape.member(name).is_some() {
                self.open_instance(shape, &Tag::default(), true);
                return self.open_attribute(name, tag);
            }
        }
        let is_unset = matches!(item, Item::Unset);
        if is_plain && matches!(item, Item::Typed(..)) {
            self.notes
                .deviation("a value is wrapped in a type, although its attribute is no SELECT");
        }
        let (kind, name) = match item {
            Item::Instance(shape) => return self.open_instance(shape, tag, false),
            Item::Reference if tag.reference.is_some() => {
                self.refer(tag.reference.as_deref().unwrap_or_default(), tag);
                return self.stack.push(Frame::Skipped(true));
            }
            Item::Typed(own, name)
                if kind.class == Class::Select && !is_inner_list(&kind, &own) =>
            {
                (own, Some(name))
            }
            Item::Typed(own, _) if !own.levels.is_empty() => (own, None),
            Item::Row if !kind.levels.is_empty() => (Kind::new(kind.levels[0].element()), None),
            Item::Typed(..) | Item::Plain | Item::Unset if kind.levels.is_empty() => (kind, None),
            Item::Typed(..) | Item::Plain | Item::Unset => (self.names.element_of(&kind), None),
            _ => {
                return self.skip(Code::UnknownEntity, || {
                    format!(
                        "<{}> is not an entity or a type of the schema, or does not belong here",
                        brief(name)
                    )
                });
            }
        };
        if tag.reference.is_some() {
            self.notes.error(Code::Dangling, || {
                "a reference to a value is not followed".to_owned()
            });
        }
        let holder = self.holder(kind, Role::Item(name), tag);
        self.stack.push(Frame::Holder(Holder {
            is_nil: holder.is_nil || is_unset || tag.reference.is_some(),
            ..holder
        }));
    }
}

/// Whether a wrapper is one of the lists around the values of a SELECT, and no such value itself.
fn is_inner_list(outer: &Kind, own: &Kind) -> bool {
    !own.levels.is_empty()
        && outer.levels.iter().any(|level| level.element() == own.ty)
        && !leaves(outer.element).contains(&own.ty)
}
