//! Runs a translator over the whole file, and splices in the chunks that other threads have translated.

use std::thread;

use express_runtime::{Cancellation, Code, Schema, Source};
use express_text::xml::{Event, Reader};

use super::chunks::{self, Chunk, Queue};
use super::front::Front;
use super::late;
use super::notes::brief;
use super::numbers::Numbers;
use super::translator::Translator;
use crate::error::Result;
use crate::part_21;

/// Bytes between two checks for cancellation.
const STRIDE: usize = 1 << 18;

pub(super) struct Body<'d> {
    pub text: &'d str,
    pub front: &'d Front,
    pub schema: &'static Schema,
    pub threads: usize,
    pub cancellation: &'d Cancellation,
}

impl<'d> Body<'d> {
    pub fn translate(&self, head: String) -> Result<Source> {
        let mut reader = Reader::new(self.text);
        let mut translator = Translator::new(self.schema, self.front, Numbers::new(self.text));
        translator.notes = self.front.notes.clone();
        translator.output.text = head;
        if let Some(first) = self.front.first_instance {
            self.read_to(first, &mut reader, &mut translator)?;
            if self.threads > 1 && translator.is_between_instances() {
                self.read_chunks(&mut reader, &mut translator)?;
            }
        }
        self.read_to(usize::MAX, &mut reader, &mut translator)?;
        translator.check_root()?;
        self.finish(translator)
    }

    /// Up to the first event that begins at or after `end`.
    fn read_to(
        &self,
        end: usize,
        reader: &mut Reader<'d>,
        translator: &mut Translator,
    ) -> Result<()> {
        let mut next_check = reader.position();
        while reader.position() < end && !translator.numbers.has_failed() {
            if reader.position() >= next_check {
                self.cancellation.check()?;
                next_check = reader.position() + STRIDE;
            }
            let Some(event) = reader.read()? else { break };
            translator.notes.line = reader.line().into();
            match event {
                Event::Start(name) => translator.open(name, reader),
                Event::End(_) => translator.close(),
                Event::Text(text) => translator.text(&text),
                Event::Instruction {
                    target: part_21::INSTRUCTION,
                    content,
                } => translator.exact_value(content),
                _ => {}
            }
        }
        Ok(())
    }

    /// Each chunk starts at a guess. One that turns out wrong, or that could not be translated alone, is read here.
    fn read_chunks(&self, reader: &mut Reader<'d>, translator: &mut Translator) -> Result<()> {
        let ranges = chunks::guess(self.text, reader.position());
        let template = reader.fork(reader.position());
        let sections = translator.sections.clone();
        let (queue, results) = Queue::new(&ranges);
        let work = |queue: Queue| {
            let mut worker = Translator::new(self.schema, self.front, Numbers::for_chunk());
            queue.drain(|range| {
                worker.restart(&sections);
                let mut reader = template.fork(range.start);
                self.read_to(range.end, &mut reader, &mut worker).ok()?;
                let is_whole = reader.position() == range.end
                    && worker.is_between_instances()
                    && worker.sections.is_in_same_as(&sections)
                    && !worker.numbers.has_failed();
                is_whole.then(|| Chunk::take_from(&mut worker))
            });
        };
        thread::scope(|scope| {
            for queue in vec![queue; self.threads.min(ranges.len())] {
                // If no thread can be started, the queue is dropped and no chunk arrives.
                _ = thread::Builder::new().spawn_scoped(scope, move || work(queue));
            }
            for (range, result) in ranges.iter().zip(results) {
                self.read_to(range.start, reader, translator)?;
                let is_right_guess = reader.position() == range.start
                    && translator.is_between_instances()
                    && translator.sections.is_in_same_as(&sections);
                if is_right_guess
                    && let Ok(Some(chunk)) = result.recv()
                    && chunk.append_to(translator, reader.skip_to(range.start))
                {
                    reader.skip_to(range.end);
                }
            }
            Ok(())
        })
    }

    fn finish(&self, mut translator: Translator) -> Result<Source> {
        let last_line = translator.notes.line;
        // Each reference to it is an error of its own, which knows only the number.
        for (number, id) in translator.numbers.undefined() {
            translator.notes.error(Code::Notation, || {
                format!(
                    "no element has the id `{}`, which findings call #{number}",
                    brief(id)
                )
            });
        }
        let Translator {
            mut output,
            mut names,
            mut notes,
            ..
        } = translator;
        late::apply(&mut output, &mut names, &mut notes, self.cancellation)?;
        let (text, lines) = output.finish(last_line);
        Ok(Source::translated(text, lines, notes.into_findings())?)
    }
}
