//! Handles a start tag, according to its parent element.

use std::rc::Rc;

use express_runtime::{Code, ValueType};
use express_text::xml::{Name, Reader};

use super::holder::{Holder, Role};
use super::names::{Item, Kind, Member, Shape, Target};
use super::namespaces::{FOREIGN, Vocabulary};
use super::notes::brief;
use super::records::Record;
use super::scalars::scalar;
use super::tag::{Tag, is_value_format};
use super::translator::{Frame, Translator};
use crate::types::{Class, leaves};

impl Translator<'_> {
    pub fn open(&mut self, element: Name, reader: &Reader) {
        let name = element.local();
        match self.stack.last() {
            None => return self.open_root(element, reader),
            Some(Frame::Skipped) => return self.stack.push(Frame::Skipped),
            Some(Frame::Description) => return self.open_in_description(name),
            Some(Frame::Section) if name == "uos" && !self.front.is_lossless => {
                return self.open_uos(element, reader);
            }
            Some(Frame::Reference) => {
                return self.skip(Code::AttributeCount, || {
                    format!("<{element}> stands inside a reference, so it is not read")
                });
            }
            _ => {}
        }
        if self.sections.namespaces.vocabulary(element, reader) != Vocabulary::Model {
            // Not Code::UnknownEntity, which suggests that the model is of another schema.
            return self.skip(Code::AttributeCount, || format!("<{element}> {FOREIGN}"));
        }
        let tag = Tag::new(reader, &self.sections.namespaces, &mut self.notes);
        match self.stack.last() {
            Some(Frame::Instance { .. }) => self.open_attribute(name, &tag),
            Some(Frame::Holder(_)) => self.open_item(name, &tag),
            Some(&Frame::Complex { number, .. }) => match self.names.part(name) {
                Some(shape) => self.open_record(shape, number, &tag, false),
                None => self.skip(Code::UnknownEntity, || {
                    format!("<{}> is no part of an entity of the schema", brief(name))
                }),
            },
            _ => {
                let is_in_front = self
                    .front
                    .first_instance
                    .is_none_or(|first| reader.position() <= first);
                self.open_in_section(name, &tag, is_in_front);
            }
        }
    }

    /// An element that is named after its entity.
    pub fn open_instance(&mut self, shape: Rc<Shape>, tag: &Tag, closes_holder: bool) {
        if let Some(id) = tag.reference {
            self.refer(id, tag);
            return self.stack.push(Frame::Reference);
        }
        let shape = match tag.type_name {
            Some(name) => self.subtype(shape, name),
            None => shape,
        };
        let number = self.number(tag);
        self.deliver(number);
        self.open_record(shape, number, tag, closes_holder);
    }

    /// The entity that `xsi:type` names, which must be `declared` or one of its subtypes.
    fn subtype(&mut self, declared: Rc<Shape>, name: &str) -> Rc<Shape> {
        let entity = declared.entity;
        let (code, fault) = match self.item(name) {
            Item::Instance(named) if named.entity.is_a(entity) => return named,
            Item::Instance(_) => (Code::Type, "no subtype of"),
            _ => (
                Code::UnknownEntity,
                "not an entity of the schema, so it cannot stand for",
            ),
        };
        self.notes.error(code, || {
            let entity = entity.name();
            format!(
                "the xsi:type {} is {fault} {entity}; the instance is read as {entity}",
                brief(name)
            )
        });
        declared
    }

    /// `None`, with a note, if the value of such an attribute is not read.
    fn member<'s>(&mut self, shape: &'s Shape, name: &str) -> Option<&'s Member> {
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
            self.notes.deviation(
                "a derived attribute has a value; the one that the schema computes is used",
            );
            return None;
        }
        Some(member)
    }

    fn open_record(&mut self, shape: Rc<Shape>, number: u64, tag: &Tag, closes_holder: bool) {
        let buffers = self.spare_buffers.pop().unwrap_or_default();
        let mut record = Record::new(shape.clone(), number, self.notes.line, buffers);
        for (name, value) in tag.values() {
            if is_value_format(name) && shape.member(name).is_none() {
                continue;
            }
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
            self.write_text(member, value, &mut record.text);
            record.fill(place, start, &mut self.notes);
        }
        self.stack.push(Frame::Instance {
            record,
            closes_holder,
        });
    }

    /// Appends the value of an XML attribute as Part 21.
    fn write_text(&mut self, member: &Member, text: &str, out: &mut String) {
        if member.kind.levels.is_empty() {
            return scalar(out, member.kind.class, text, 0, &mut self.notes);
        }
        let mut holder = self.holder(member.kind.clone(), Role::of(member), &Tag::default());
        holder
            .values
            .add_text(&holder.kind, text, 0, &mut self.notes);
        holder.write(out, self.front.is_lossless, &mut self.notes);
        self.recycle(holder);
    }

    /// An element that is named after an attribute of the open instance.
    fn open_attribute(&mut self, name: &str, tag: &Tag) {
        let Some(Frame::Instance { record, .. }) = self.stack.last() else {
            return;
        };
        let shape = record.shape.clone();
        let Some(member) = self.member(&shape, name) else {
            return self.stack.push(Frame::Skipped);
        };
        let kind = &member.kind;
        let holder = self.holder(kind.clone(), Role::of(member), tag);
        self.stack.push(Frame::Holder(holder));
        if let Some(id) = tag.reference {
            return self.refer(id, tag);
        }
        let may_be_instance = matches!(kind.class, Class::Entity | Class::Select)
            && (tag.has_values || (!tag.is_nil && (tag.type_name.is_some() || tag.id.is_some())));
        match (
            tag.type_name.map(|name| self.item(name)),
            kind.element.resolved(),
        ) {
            (Some(Item::Instance(shape)), _) if may_be_instance => {
                if kind.class == Class::Select {
                    self.notes
                        .deviation("the element of a SELECT is itself the instance");
                }
                self.open_instance(shape, tag, true);
            }
            (Some(Item::Unknown), _) if may_be_instance => {
                self.stack.pop();
                self.skip(Code::UnknownEntity, || {
                    format!(
                        "{} is not an entity of the schema",
                        brief(tag.type_name.unwrap_or_default())
                    )
                });
            }
            (None, ValueType::Entity(entity))
                if may_be_instance && (kind.levels.is_empty() || tag.has_values) =>
            {
                let shape = self.names.shape(entity, false);
                self.open_instance(shape, tag, true);
            }
            _ if may_be_instance && tag.has_values => {
                self.stack.pop();
                self.skip(Code::Type, || {
                    format!("<{name}> has attributes, but no xsi:type to say of which entity")
                });
            }
            (ty, _) => {
                if matches!(ty, Some(Item::Unknown)) {
                    self.refuse_type(name, tag);
                }
                tag.refuse_values(name, &[], &mut self.notes);
            }
        }
    }

    fn refuse_type(&mut self, element: &str, tag: &Tag) {
        self.notes.error(Code::Type, || {
            let ty = brief(tag.type_name.unwrap_or_default());
            format!("<{element}> cannot have the xsi:type {ty}, so that is not read")
        });
    }

    /// An element inside that of an attribute: an instance, a reference, a value or a row.
    fn open_item(&mut self, name: &str, tag: &Tag) {
        let item = self.item(name);
        let Some(Frame::Holder(holder)) = self.stack.last_mut() else {
            return;
        };
        let kind = holder.kind.clone();
        // An element without attributes is known to be the instance itself only by its first child.
        if holder.values.len() == 0
            && let ValueType::Entity(entity) = kind.element.resolved()
            && !matches!(&item, Item::Instance(shape) if shape.entity.is_a(entity))
            && let shape = self.names.shape(entity, false)
            && shape.member(name).is_some()
        {
            self.open_instance(shape, &Tag::default(), true);
            return self.open_attribute(name, tag);
        }
        holder.values.positions.extend(tag.position);
        let is_plain = !matches!(holder.role, Role::Item(_))
            && kind.class != Class::Select
            && kind.levels.is_empty();
        match (item, tag.reference) {
            (Item::Instance(shape), _) => self.open_instance(shape, tag, false),
            (Item::Reference, Some(id)) => {
                self.refer(id, tag);
                self.stack.push(Frame::Reference);
            }
            (item, _) => {
                if is_plain && matches!(item, Item::Typed(..)) {
                    self.notes.deviation(
                        "a value is wrapped in a type, although its attribute is no SELECT",
                    );
                }
                self.open_value(item, kind, name, tag);
            }
        }
    }

    /// `outer` is the type of the holder around it.
    fn open_value(&mut self, item: Item, outer: Rc<Kind>, name: &str, tag: &Tag) {
        let is_unset = matches!(item, Item::Unset);
        let (kind, type_name) = match item {
            Item::Typed(own, name)
                if outer.class == Class::Select && !is_inner_list(&outer, &own) =>
            {
                (own, Some(name))
            }
            Item::Typed(own, _) if !own.levels.is_empty() => (own, None),
            Item::Row if !outer.levels.is_empty() => (self.names.element_of(outer.levels[0]), None),
            Item::Typed(..) | Item::Plain | Item::Unset if outer.levels.is_empty() => (outer, None),
            Item::Typed(..) | Item::Plain | Item::Unset => (
                self.names.element_of(outer.levels[outer.levels.len() - 1]),
                None,
            ),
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
        let bare = |name| str::trim_end_matches(name, "-wrapper");
        if tag
            .type_name
            .is_some_and(|ty| !bare(ty).eq_ignore_ascii_case(bare(name)))
        {
            self.refuse_type(name, tag);
        }
        tag.refuse_values(name, &[], &mut self.notes);
        let holder = self.holder(kind, Role::Item(type_name), tag);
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
