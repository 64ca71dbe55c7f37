//! An open element that stands for one attribute, or for one value inside such an element.

use std::rc::Rc;

use express_runtime::{AttributeInfo, Code};

use super::names::{Kind, Member, Target};
use super::notes::Notes;
use super::scalars::Values;
use crate::types::sizes;

pub(super) enum Role {
    /// An explicit attribute.
    Slot { place: usize, is_optional: bool },
    /// An inverse attribute, with the attribute that it inverts.
    Inverse(AttributeInfo),
    /// A value inside another holder, with the name of its type if it is that of a SELECT.
    Item(Option<Rc<str>>),
}

impl Role {
    pub fn of(member: &Member) -> Self {
        match member.target {
            Target::Slot(place) => Self::Slot {
                place,
                is_optional: member.is_optional,
            },
            Target::Inverse(attribute) => Self::Inverse(attribute),
            Target::Derived => Self::Item(None),
        }
    }
}

pub(super) struct Holder {
    pub role: Role,
    pub kind: Rc<Kind>,
    pub line: u64,
    pub values: Values,
    pub text: String,
    pub is_nil: bool,
    pub extra_bits: usize,
    /// `arraySize`
    pub sizes: Vec<usize>,
}

impl Holder {
    pub fn has_text(&self) -> bool {
        !self.text.trim_ascii().is_empty()
    }

    /// Whether it is for a single value, and says nothing of it.
    pub fn is_empty(&self) -> bool {
        self.values.len() == 0 && !self.is_nil && self.kind.levels.is_empty() && !self.has_text()
    }

    /// Appends its whole value. In other layouts than the lossless one, writers leave elements empty for `$`.
    pub fn write(&mut self, out: &mut String, is_lossless: bool, notes: &mut Notes) {
        let kind = &self.kind;
        let has_text = self.has_text();
        match self.values.len() {
            0 if self.is_nil && !has_text => return out.push('$'),
            0 if !has_text && !kind.class.is_simple() && kind.levels.is_empty() => {
                return out.push('$');
            }
            0 => self
                .values
                .add_text(kind, &self.text, self.extra_bits, notes),
            _ if has_text => notes.error(Code::Syntax, || {
                "text between elements is not read".to_owned()
            }),
            _ => {}
        }
        self.values.sort_by_position();
        let is_optional = matches!(
            self.role,
            Role::Slot {
                is_optional: true,
                ..
            }
        );
        match (self.values.len(), &kind.levels[..]) {
            (1, []) => out.push_str(&self.values.text),
            (count, []) => {
                notes.error(Code::Type, || {
                    format!("{count} values stand where one belongs")
                });
                out.extend(["(", &self.values.text, ")"]);
            }
            (0, levels) if is_optional && !is_lossless && sizes(&levels[..1]).0 > 0 => {
                notes.deviation("an optional list that must not be empty is; it is read as unset");
                out.push('$');
            }
            _ => self.values.write_list(out, kind, &self.sizes, notes),
        }
    }
}
