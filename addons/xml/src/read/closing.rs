//! Text and end tags, which complete values and records.

use std::borrow::Cow;

use express_runtime::{Code, ValueType};

use super::holder::{Holder, Role};
use super::names::{Member, Target};
use super::notes::brief;
use super::reader::{Frame, Reader};
use super::records::split;
use super::tag::Tag;
use crate::ifc;

impl Reader {
    pub fn text(&mut self, text: Cow<str>) {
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
    pub fn exact_value(&mut self, content: &str) {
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

    pub fn close(&mut self) {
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
