//! The state of reading: a frame for each open element.

use std::rc::Rc;

use express_runtime::Code;

use super::holder::{Holder, Role};
use super::names::{Item, Kind, Names};
use super::notes::Notes;
use super::numbers::Numbers;
use super::records::{Output, Record};
use super::scalars::Values;
use super::tag::Tag;

pub(super) const HEADERS: [&str; 3] = ["header", "iso_10303_28_header", "model-header"];
/// What lies around the instances in the `uos` layout.
pub(super) const SECTIONS: [&str; 3] = ["uos", "express", "schema_population"];

pub(super) enum Frame {
    Section,
    /// With whether the element also stands for the attribute, whose holder then closes with it.
    Instance(Record, bool),
    Complex(u64, u64, Vec<Record>),
    Holder(Holder),
    /// With whether it is the content of a reference, which may only repeat what the instance has.
    Skipped(bool),
}

pub(super) struct Reader {
    pub names: Names,
    pub numbers: Numbers,
    pub notes: Notes,
    pub output: Output,
    pub stack: Vec<Frame>,
    pub is_lossless: bool,
    pub is_uos: bool,
    pub scratch: Values,
}

impl Reader {
    pub fn skip(&mut self, code: Code, message: impl FnOnce() -> String) {
        self.notes.error(code, message);
        self.stack.push(Frame::Skipped(false));
    }

    pub fn item(&mut self, name: &str) -> Item {
        let (item, is_misspelt) = self.names.item(name);
        if is_misspelt {
            self.notes
                .deviation("a name is in another letter case than the schema's");
        }
        item
    }

    pub fn number(&mut self, tag: &Tag) -> u64 {
        let number = tag.id.as_ref().and_then(|id| self.numbers.define(id));
        if number.is_none() && tag.id.is_some() {
            self.notes.deviation("an id is used again; references mean its first element, and this one gets a number of its own");
        }
        number.unwrap_or_else(|| self.numbers.free())
    }

    /// Tells the holder above, if there is one.
    pub fn deliver(&mut self, number: u64) {
        if let Some(Frame::Holder(holder)) = self.stack.last_mut() {
            holder
                .values
                .next()
                .extend(["#", itoa::Buffer::new().format(number)]);
        }
    }

    pub fn refer(&mut self, id: &str, tag: &Tag) {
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

    pub fn holder(&self, kind: Rc<Kind>, role: Role, tag: &Tag) -> Holder {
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
}
