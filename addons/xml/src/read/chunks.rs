//! Parts of a large file that other threads translate.

use std::ops::Range;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::vec;

use super::notes::Notes;
use super::numbers::Defined;
use super::output::Output;
use super::translator::Translator;

/// In bytes of XML.
const CHUNK: usize = 1 << 18;

/// Ranges that probably hold whole instances: each begins and ends at a start tag that is indented as that of the
/// `first` instance is. The rest of the file, with the root's end tag, is in none.
pub(super) fn guess(text: &str, first: usize) -> Vec<Range<usize>> {
    let line_start = text[..first].trim_end_matches([' ', '\t']).len();
    let mark = format!("\n{}<", &text[line_start..first]);
    let finder = memchr::memmem::Finder::new(&mark);
    let bytes = text.as_bytes();
    let next = |&start: &usize| {
        let from = start + CHUNK;
        let mut tags = finder
            .find_iter(bytes.get(from..)?)
            .map(|at| from + at + mark.len() - 1);
        tags.find(|&tag| bytes.get(tag + 1).is_some_and(u8::is_ascii_alphabetic))
    };
    let starts: Vec<_> = std::iter::successors(Some(first), next).collect();
    starts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// The translation of one range. Its lines count from the start of that.
pub(super) struct Chunk {
    output: Output,
    notes: Notes,
    defined: Defined,
}

impl Chunk {
    pub fn take_from(worker: &mut Translator) -> Self {
        Self {
            output: std::mem::take(&mut worker.output),
            notes: std::mem::take(&mut worker.notes),
            defined: worker.numbers.take_defined(),
        }
    }

    /// `false`, with nothing appended, if its ids clash with earlier ones.
    pub fn append_to(self, translator: &mut Translator, first_line: u32) -> bool {
        let fits = translator.numbers.append(self.defined);
        if fits {
            let lines_before = u64::from(first_line) - 1;
            translator.output.append(self.output, lines_before);
            translator.notes.append(self.notes, lines_before);
        }
        fits
    }
}

type Task = (Range<usize>, Sender<Option<Chunk>>);

/// The ranges that no thread has taken yet. Its clones share them.
#[derive(Clone)]
pub(super) struct Queue(Arc<Mutex<vec::IntoIter<Task>>>);

impl Queue {
    /// With a receiver for the result of each range.
    pub fn new(ranges: &[Range<usize>]) -> (Self, Vec<Receiver<Option<Chunk>>>) {
        let task = |range: &Range<usize>| {
            let (sender, receiver) = channel();
            ((range.clone(), sender), receiver)
        };
        let (tasks, receivers): (Vec<_>, _) = ranges.iter().map(task).unzip();
        (Self(Arc::new(Mutex::new(tasks.into_iter()))), receivers)
    }

    /// Stops early if chunk after chunk fails, as in a file whose guesses are all wrong.
    pub fn drain(self, mut translate: impl FnMut(&Range<usize>) -> Option<Chunk>) {
        const MOST_FAILURES: usize = 16;
        let take = || self.0.lock().unwrap_or_else(PoisonError::into_inner).next();
        let mut failures = 0;
        while failures < MOST_FAILURES
            && let Some((range, sender)) = take()
        {
            let chunk = translate(&range);
            let is_whole = chunk.is_some();
            let is_wanted = sender.send(chunk).is_ok();
            failures = if is_whole && is_wanted {
                0
            } else {
                failures + 1
            };
        }
    }
}
