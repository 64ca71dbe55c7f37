//! The state of a translation. Open elements are frames on a stack, so their depth costs no recursion.

use std::rc::Rc;

use express_runtime::{Code, Schema};

use super::front::Front;
use super::holder::{Holder, Role};
use super::names::{Item, Kind, Names};
use super::namespaces::Namespaces;
use super::notes::{Notes, brief};
use super::numbers::Numbers;
use super::output::{Output, Repeat};
use super::records::{Buffers, Record};
use super::scalars::Values;
use super::tag::{Tag, is_value_format};

pub(super) enum Frame {
    /// The root, or a `uos` in it.
    Section,
    Instance {
        record: Record,
        /// The element also stands for the attribute, whose holder then closes with it.
        closes_holder: bool,
    },
    Complex {
        number: u64,
        line: u64,
        parts: Vec<Record>,
    },
    Holder(Holder),
    /// An element that refers to an instance, and should be empty.
    Reference,
    /// One that describes the schema.
    Description,
    /// One that has been reported, or read as the header.
    Skipped,
}

/// What is known of the elements around the instances.
#[derive(Clone, Default)]
pub(super) struct Sections {
    pub namespaces: Namespaces,
    pub is_uos: bool,
    /// How often one has been opened or closed.
    pub changes: usize,
    /// The name and the line of a root that no layout has.
    pub unknown_root: Option<(String, u64)>,
}

impl Sections {
    /// Whether both are states of one translation within the same section.
    pub fn is_in_same_as(&self, other: &Self) -> bool {
        self.changes == other.changes
    }
}

pub(super) struct Translator<'d> {
    pub front: &'d Front,
    pub names: Names,
    pub numbers: Numbers<'d>,
    pub notes: Notes,
    pub output: Output,
    pub stack: Vec<Frame>,
    pub sections: Sections,
    /// The memory of closed elements, for the next ones.
    pub spare_values: Vec<Values>,
    pub spare_buffers: Vec<Buffers>,
}

impl<'d> Translator<'d> {
    pub fn new(schema: &'static Schema, front: &'d Front, numbers: Numbers<'d>) -> Self {
        Self {
            front,
            names: Names::new(schema),
            numbers,
            notes: Notes::default(),
            output: Output::default(),
            stack: Vec::new(),
            sections: Sections::default(),
            spare_values: Vec::new(),
            spare_buffers: Vec::new(),
        }
    }

    /// Prepares for a chunk inside `sections`. What has been looked up in the schema stays.
    pub fn restart(&mut self, sections: &Sections) {
        self.numbers = Numbers::for_chunk();
        self.notes = Notes::default();
        self.output = Output::default();
        self.stack = vec![Frame::Section];
        self.sections = sections.clone();
    }

    pub fn is_between_instances(&self) -> bool {
        matches!(self.stack.last(), Some(Frame::Section))
    }

    /// Reports the element that is being opened, and leaves out all in it.
    pub fn skip(&mut self, code: Code, message: impl FnOnce() -> String) {
        self.notes.error(code, message);
        self.stack.push(Frame::Skipped);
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
        let number = tag.id.and_then(|id| self.numbers.define(id));
        if number.is_none() && tag.id.is_some() {
            self.notes.deviation(
                "an id is used again; references mean its first element, and this one gets a number of its own",
            );
        }
        number.unwrap_or_else(|| self.numbers.free())
    }

    /// Adds a reference to the holder above, if there is one.
    pub fn deliver(&mut self, number: u64) {
        if let Some(Frame::Holder(holder)) = self.stack.last_mut() {
            let out = holder.values.next();
            out.push('#');
            out.push_str(itoa::Buffer::new().format(number));
        }
    }

    pub fn refer(&mut self, id: &str, tag: &Tag) {
        if !tag.is_nil && !self.front.is_lossless {
            self.notes.deviation("a reference lacks xsi:nil");
        }
        if let Some(Item::Unknown) = tag.type_name.map(|name| self.item(name)) {
            self.notes
                .deviation("the xsi:type of a reference is not in the schema");
        }
        let number = self.numbers.of(id);
        self.deliver(number);
        if tag.has_values {
            self.notes
                .deviation("a reference has attributes of its own");
            let values = tag.values().filter(|(name, _)| !is_value_format(name));
            let repeats = values.map(|(name, text)| Repeat {
                instance: number,
                name: name.to_owned(),
                text: text.to_owned(),
                line: self.notes.line,
            });
            self.output.repeats.extend(repeats);
        }
    }

    pub fn holder(&mut self, kind: Rc<Kind>, role: Role, tag: &Tag) -> Holder {
        let mut count = |name: &str, text: &str| {
            let count = text.parse().ok();
            if count.is_none() {
                self.notes.error(Code::Type, || {
                    format!("`{}` is no {name}, so that is not read", brief(text))
                });
            }
            count
        };
        let extra_bits = tag.extra_bits.and_then(|text| count("extraBits", text));
        let sizes = tag.array_size.map(|text| {
            let sizes = text.split_ascii_whitespace();
            sizes.map_while(|size| count("arraySize", size)).collect()
        });
        Holder {
            role,
            kind,
            line: self.notes.line,
            values: self.spare_values.pop().unwrap_or_default(),
            text: String::new(),
            is_nil: tag.is_nil,
            extra_bits: extra_bits.unwrap_or(0),
            sizes: sizes.unwrap_or_default(),
        }
    }

    pub fn recycle(&mut self, mut holder: Holder) {
        holder.values.clear();
        self.spare_values.push(holder.values);
    }
}
