//! Reads the instances. Open elements are frames on a stack of its own, so their depth costs no recursion.

use express_runtime::{Code, Schema, Source};
use quick_xml::events::Event;

use super::events::Events;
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
