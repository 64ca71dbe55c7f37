//! Reads the instances. Open elements are frames on a stack of its own, so their depth costs no recursion.

use express_runtime::{Code, Schema, Source};
use express_text::xml::{self, Event};

use super::names::Names;
use super::notes::{Notes, brief};
use super::numbers::Numbers;
use super::reader::Reader;
use super::records::Output;
use super::scalars::Values;
use crate::error::Result;
use crate::part_21;

pub(super) fn translate(
    text: &str,
    schema: &'static Schema,
    is_lossless: bool,
    head: String,
) -> Result<Source> {
    let mut events = xml::Reader::new(text);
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
    while let Some(event) = events.read()? {
        reader.notes.line = events.line().into();
        match event {
            Event::Start(name) => reader.open(name, &events),
            Event::End(_) => reader.close(),
            Event::Text(text) => reader.text(text),
            Event::Instruction {
                target: part_21::INSTRUCTION,
                content,
            } => reader.exact_value(content),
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
