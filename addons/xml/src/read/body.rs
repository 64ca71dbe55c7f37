//! Reads the instances. Open elements are frames on a stack of its own, so their depth costs no recursion.

use std::borrow::Cow;
use std::rc::Rc;

use express_runtime::{Code, Schema, Source, ValueType};
use quick_xml::events::{BytesStart, Event};

use super::events::Events;
use super::holder::{Holder, Role};
use super::names::{Item, Kind, Member, Names, Shape, Target};
use super::notes::{Notes, brief};
use super::numbers::Numbers;
use super::records::{Output, Record, split};
use super::scalars::Values;
use super::tag::Tag;
use crate::error::Result;
use crate::types::{Class, leaves};
use crate::{ifc, part_21};

pub(super) const HEADERS: [&str; 3] = ["header", "iso_10303_28_header", "model-header"];
/// What lies around the instances in the `uos` layout.
pub(super) const SECTIONS: [&str; 3] = ["uos", "express", "schema_population"];

enum Frame {
    Section,
    /// With whether the element also stands for the attribute, whose holder then closes with it.
    Instance(Record, bool),
    Complex(u64, u64, Vec<Record>),
    Holder(Holder),
    /// With whether it is the content of a reference, which may only repeat what the instance has.
    Skipped(bool),
}

struct Reader {
    names: Names,
    numbers: Numbers,
    notes: Notes,
    output: Output,
    stack: Vec<Frame>,
    is_lossless: bool,
    is_uos: bool,
    scratch: Values,
}

pub(super) fn translate(
    text: &str,
    schema: &'static Schema,
    is_lossless: bool,
    head: String,
) -> Result<Source> {
    let mut events = Events::new(text);
    let mut reader = Reader {
        names: Names::new(schema),
        numbers: Numbers::new(text),
        notes: Notes::default(),
        output: Output::new(head),
        stack: Vec::new(),
        is_lossless,
        is_uos: false,
        scratch: Values::default(),
    };
    while let Some(event) = events.next()? {
        reader.notes.line = events.line();
        match event {
            Event::Start(element) => reader.open(&element, &events)?,
            Event::End(_) => reader.close(),
            Event::Text(text) => reader.text(text.into_inner()),
            Event::PI(instruction) if instruction.target() == part_21::INSTRUCTION => {
                reader.exact_value(instruction.content())
            }
            _ => {}
        }
    }
    // Each reference to it is an error of its own, which knows only the number.
    for (number, id) in reader.numbers.undefined() {
        reader.notes.error(Code::Notation, || {
            format!(
                "no element has the id `{}`, which findings call #{number}",
                brief(id)
            )
        });
    }
    reader.output.finish(reader.notes)
}

impl Reader {
    fn skip(&mut self, code: Code, message: impl FnOnce() -> String) {
        self.notes.error(code, message);
        self.stack.push(Frame::Skipped(false));
    }

    fn item(&mut self, name: &str) -> Item {
        let (item, is_misspelt) = self.names.item(name);
        if is_misspelt {
            self.notes
                .deviation("a name is in another letter case than the schema's");
        }
        item
    }

    fn open(&mut self, element: &BytesStart, events: &Events) -> Result<()> {
        let (name, tag) = (
            element.local_name().into_inner(),
            Tag::new(events.attributes(element), &mut self.notes)?,
        );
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
        Ok(())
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

    fn number(&mut self, tag: &Tag) -> u64 {
        let number = tag.id.as_ref().and_then(|id| self.numbers.define(id));
        if number.is_none() && tag.id.is_some() {
            self.notes.deviation("an id is used again; references mean its first element, and this one gets a number of its own");
        }
        number.unwrap_or_else(|| self.numbers.free())
    }

    /// Tells the holder above, if there is one.
    fn deliver(&mut self, number: u64) {
        if let Some(Frame::Holder(holder)) = self.stack.last_mut() {
            holder.values.next().extend(["#", &number.to_string()]);
        }
    }

    fn refer(&mut self, id: &str, tag: &Tag) {
        if !tag.is_nil && !self.is_lossless {
            self.notes.deviation("a reference lacks xsi:nil");
        }
        if !tag.values.is_empty() {
            self.notes
                .deviation("a reference has content of its own, which is not read");
        }
        let number = self.numbers.of(id);
        self.deliver(number);
    }

    fn open_instance(&mut self, shape: Rc<Shape>, tag: &Tag, closes_holder: bool) {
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

    fn holder(&self, kind: Rc<Kind>, role: Role, tag: &Tag) -> Holder {
        Holder {
            role,
            kind,
            line: self.notes.line,
            values: Values::default(),
            text: String::new(),
            is_nil: tag.is_nil,
            extra_bits: tag.extra_bits,
            sizes: tag.sizes.clone(),
        }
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

    fn text(&mut self, text: Cow<str>) {
        match self.stack.last_mut() {
            Some(Frame::Holder(holder))
                if holder.values.len() == 0 || !text.trim_ascii().is_empty() =>
            {
                holder.text += &text
            }
            Some(Frame::Skipped(_) | Frame::Holder(_)) => {}
            _ if text.trim_ascii().is_empty() => {}
            _ => self.notes.error(Code::Syntax, || {
                format!(
                    "the text `{}` belongs to no attribute",
                    brief(text.trim_ascii())
                )
            }),
        }
    }

    /// `Name=…`, which holds over whatever else the instance says of that attribute.
    fn exact_value(&mut self, content: &str) {
        let Some(Frame::Instance(record, _)) = self.stack.last_mut() else {
            return;
        };
        let (name, value) = content.trim().split_once('=').unwrap_or_default();
        let is_one_value =
            !value.contains(['\n', '\r']) && split(&format!("{value},")).count() == 2;
        match record.shape.member(name).map(|(member, _)| member.target) {
            Some(Target::Slot(place)) if is_one_value => {
                record.slots[place] = Some(record.text.len()..record.text.len() + value.len());
                record.text += value;
            }
            _ => self.notes.error(Code::Syntax, || {
                "this instruction is not `Attribute=value` for its instance".to_owned()
            }),
        }
    }

    fn close(&mut self) {
        match self.stack.pop() {
            Some(Frame::Instance(record, closes_holder)) => {
                match self.stack.last_mut() {
                    Some(Frame::Complex(.., parts)) => parts.push(record),
                    _ => self.output.add_simple(&record),
                }
                if closes_holder {
                    self.close();
                }
            }
            Some(Frame::Complex(number, line, parts)) => {
                self.output.add_complex(number, line, &parts)
            }
            Some(Frame::Holder(holder)) => self.close_holder(holder),
            _ => {}
        }
    }

    fn close_holder(&mut self, mut holder: Holder) {
        self.notes.line = holder.line;
        let is_empty = holder.values.len() == 0
            && !holder.is_nil
            && holder.kind.levels.is_empty()
            && holder.text.trim_ascii().is_empty();
        if let (ValueType::Entity(entity), true, Role::Attribute(_)) = (
            holder.kind.element.resolved(),
            is_empty && !self.is_uos,
            &holder.role,
        ) && !entity.is_abstract()
        {
            // An instance of the declared entity, with nothing set.
            let shape = self.names.shape(entity, false);
            self.stack.push(Frame::Holder(holder));
            self.open_instance(shape, &Tag::default(), true);
            return self.close();
        }
        match (self.stack.last_mut(), &holder.role) {
            (Some(Frame::Holder(outer)), Role::Item(name)) => {
                let name = name.clone();
                if outer.text.trim_ascii().is_empty() {
                    outer.text.clear();
                }
                // The lossless layout never flattens, though an unset row may stand first.
                let depth = if self.is_lossless {
                    outer.kind.levels.len()
                } else if name.is_some() {
                    0
                } else {
                    holder.kind.levels.len()
                };
                outer.values.depth = outer.values.depth.max(depth);
                let out = outer.values.next();
                out.extend(name.iter().flat_map(|name| [name, "("]));
                holder.write(out, self.is_lossless, &mut self.notes);
                out.extend(name.map(|_| ')'));
            }
            (
                Some(Frame::Instance(record, _)),
                &Role::Attribute(Member {
                    target: Target::Slot(place),
                    ..
                }),
            ) => {
                if holder.kind.levels.len() == 2 && holder.sizes.is_empty() {
                    holder.sizes.extend(
                        ifc::rows_of_surface(|name| record.written(name))
                            .and_then(|rows| Some([rows, holder.values.len().checked_div(rows)?]))
                            .into_iter()
                            .flatten(),
                    );
                }
                if holder.values.len() == 0
                    && !holder.kind.levels.is_empty()
                    && !holder.text.trim_ascii().is_empty()
                {
                    self.notes
                        .deviation("a list is written as the text of its element");
                }
                let start = record.text.len();
                holder.write(&mut record.text, self.is_lossless, &mut self.notes);
                record.fill(place, start, &mut self.notes);
            }
            (
                Some(Frame::Instance(record, _)),
                &Role::Attribute(Member {
                    target: Target::Inverse(attribute),
                    ..
                }),
            ) => {
                for other in split(&holder.values.text)
                    .filter_map(|value| value.strip_prefix('#')?.parse().ok())
                {
                    self.output.owners.entry(other).or_default().push((
                        attribute,
                        record.number,
                        holder.line,
                    ));
                }
            }
            _ => {}
        }
    }
}

/// Whether a wrapper is one of the lists around the values of a SELECT, and no such value itself.
fn is_inner_list(outer: &Kind, own: &Kind) -> bool {
    !own.levels.is_empty()
        && outer.levels.iter().any(|level| level.element() == own.ty)
        && !leaves(outer.element).contains(&own.ty)
}
