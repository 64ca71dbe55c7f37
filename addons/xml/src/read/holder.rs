//! An open element that stands for one attribute, or for one value inside such an element.

use std::rc::Rc;

use express_runtime::Code;

use super::names::{Kind, Member};
use super::notes::Notes;
use super::scalars::Values;
use crate::types::{Class, sizes};

pub(super) enum Role {
    Attribute(Member),
    /// With the name of its type, if it is the value of a SELECT.
    Item(Option<Rc<str>>),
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
    /// Appends its whole value. In other layouts than the lossless one, writers leave elements empty for `$`.
    pub fn write(&mut self, out: &mut String, is_lossless: bool, notes: &mut Notes) {
        let (kind, has_text) = (&self.kind, !self.text.trim_ascii().is_empty());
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
        let is_optional = matches!(&self.role, Role::Attribute(member) if member.is_optional);
        if kind.levels.is_empty() {
            if self.values.len() > 1 {
                notes.error(Code::Type, || {
                    format!("{} values stand where one belongs", self.values.len())
                });
            }
            out.extend(if self.values.len() > 1 {
                ["(", &self.values.text, ")"]
            } else {
                ["", &self.values.text, ""]
            });
        } else if self.values.len() == 0
            && is_optional
            && !is_lossless
            && sizes(&kind.levels[..1]).0 > 0
        {
            notes.deviation("an optional list that must not be empty is; it is read as unset");
            out.push('$');
        } else {
            self.values.write_list(out, kind, &self.sizes, notes);
        }
    }

    pub fn takes_instances(&self) -> bool {
        matches!(self.kind.class, Class::Entity | Class::Select)
    }
}
