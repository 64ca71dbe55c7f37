//! Reads a file window by window, for a model that will not be saved, so that its text is never all in memory.
//!
//! Of each window only what the store points into is kept: the line ends, from which findings get their lines, and the
//! strings. A window with anything but well-formed records is kept whole, so the code that looks at such text
//! finds it as usual.
//!
//! This takes only a file that is well-formed in every window. Any other is left to the ordinary reader.

use std::io::Read;
use std::ops::ControlFlow;
use std::sync::Mutex;

use super::body::MAX_CHUNKS;
use super::chunk::{Chunk, ChunkParser};
use super::cursor::Cursor;
use super::recover::likely_record;
use super::strings::Dialect;
use crate::job;
use crate::parallel::{self, locked};
use crate::schema::Dictionary;
use crate::store::shapes::UNREAD;
use crate::store::{Cell, MAX_OFFSET, Record, Tag};

const MIN_WINDOW: usize = 96 << 10;
/// An allocator rounds each segment up to whole pages, so a large file takes less memory in large windows.
const USUAL_WINDOW: usize = 1 << 20;
/// How much more is read at least, in search of the end of a window.
const STEP: usize = 4 << 10;

/// Buffers that earlier windows have left. Fresh pages would cost a third as much as parsing what is in them, and
/// to free a buffer of another thread takes the lock of its allocator.
#[derive(Default)]
struct Spares<T>(Mutex<Vec<Vec<T>>>);

impl<T> Spares<T> {
    fn take(&self) -> Vec<T> {
        locked(&self.0).pop().unwrap_or_default()
    }

    /// One that a long record has made large is neither kept nor copied.
    fn is_small(buffer: &Vec<T>) -> bool {
        buffer.capacity() * size_of::<T>() <= 4 * USUAL_WINDOW
    }

    fn put(&self, mut buffer: Vec<T>) {
        if Self::is_small(&buffer) {
            buffer.clear();
            locked(&self.0).push(buffer);
        }
    }
}

/// Runs of text, each of which ends where a record seems to begin. `None` stands for one that cannot be had.
struct Windows<'s, R> {
    file: R,
    /// How many bytes it has yet to give.
    left: usize,
    spares: &'s Spares<u8>,
    size: usize,
    /// What has been read of the next window.
    ahead: Vec<u8>,
    has_ended: bool,
}

impl<R: Read> Windows<'_, R> {
    fn window(&mut self) -> Option<Vec<u8>> {
        let mut text = self.spares.take();
        text.append(&mut self.ahead);
        let mut wanted = self.size + STEP;
        loop {
            let missing = wanted.saturating_sub(text.len());
            let count = missing.min(self.left);
            let start = text.len();
            text.reserve_exact(count);
            // `read_to_end` would take several system calls, while other threads wait for their windows.
            text.resize(start + count, 0);
            self.file.read_exact(&mut text[start..]).ok()?;
            self.left -= count;
            if let Some(cut) = likely_record(&text, self.size, text.len()) {
                self.ahead = text.split_off(cut);
                return Some(text);
            }
            if count < missing {
                // A window with the end of the section is kept whole, so it should have no records.
                let end = memchr::memmem::rfind(&text, b"\nENDSEC;").map(|line_end| line_end + 1);
                match end.filter(|&end| end > STEP) {
                    Some(end) => self.ahead = text.split_off(end),
                    None => self.has_ended = true,
                }
                return Some(text);
            }
            wanted = Some(text.len() * 2).filter(|&wanted| wanted <= MAX_OFFSET)?;
        }
    }
}

impl<R: Read> Iterator for Windows<'_, R> {
    /// With whether it is the last.
    type Item = Option<(Vec<u8>, bool)>;

    fn next(&mut self) -> Option<Self::Item> {
        let window = (!self.has_ended).then(|| self.window())?;
        self.has_ended |= window.is_none();
        Some(window.map(|text| (text, self.has_ended)))
    }
}

/// Gives `sink` each chunk in order, and adds what is kept of its text to `source`. `file` has `len` bytes, and stands
/// after the header, which is in `source`. `None` if it must be read whole after all.
pub(super) fn parse(
    dictionary: &'static Dictionary,
    dialect: Dialect,
    (file, len): (impl Read + Send, usize),
    source: &mut Vec<u8>,
    mut sink: impl FnMut(&mut Chunk) -> Option<()> + Send,
) -> Option<()> {
    let size = (len / 64)
        .clamp(MIN_WINDOW, USUAL_WINDOW)
        .max(len / MAX_CHUNKS);
    let texts = Spares::default();
    let cells = Spares(Mutex::default());
    let records = Spares(Mutex::default());
    let strings = Spares::default();
    let windows = Windows {
        file,
        left: len.saturating_sub(source.len()),
        spares: &texts,
        size,
        ahead: Vec::new(),
        has_ended: false,
    };
    let read = |window: Option<(Vec<u8>, bool)>| {
        let (text, is_last) = window.filter(|_| !job::is_cancelled())?;
        let mut cursor = Cursor::new(&text, 0);
        let parser = ChunkParser::new(dictionary, dialect, &mut cursor)
            .reusing(cells.take(), records.take());
        let may_spread = parallel::threads() > 1 && text.len() > (len / 8).max(2 * size);
        let mut chunk = parser.spreading(may_spread).run(text.len(), true).ok()??;
        if chunk.is_last() != is_last || chunk.ends_in_foreign_section() {
            return None;
        }
        let is_plain =
            chunk.markers.is_empty() && chunk.records.iter().all(|record| record.shape != UNREAD);
        let kept = if is_plain {
            let kept = reduced(&mut chunk, &text, strings.take());
            texts.put(text);
            kept
        } else {
            text
        };
        if Spares::is_small(&chunk.segment.cells) {
            let exact = chunk.segment.cells.to_vec();
            cells.put(std::mem::replace(&mut chunk.segment.cells, exact));
        }
        Some((chunk.shrunk(), kept))
    };
    let mut outcome = Some(());
    parallel::pipe(windows, read, |result| {
        outcome = result.and_then(|(mut chunk, kept)| {
            chunk.move_by(source.len());
            source.extend_from_slice(&kept);
            strings.put(kept);
            sink(&mut chunk)?;
            records.put(chunk.records);
            Some(())
        });
        outcome.map_or(ControlFlow::Break(()), ControlFlow::Continue)
    });
    outcome
}

/// The line ends of a window, and then its strings, in the empty `kept`. The chunk is made to point into that.
fn reduced(chunk: &mut Chunk, text: &[u8], mut kept: Vec<u8>) -> Vec<u8> {
    kept.resize(offsets_to_lines(chunk, text), b'\n');
    for cell in chunk
        .segment
        .cells
        .iter_mut()
        .filter(|cell| cell.is(Tag::SourceText))
    {
        let string = &text[cell.as_range()];
        *cell = Cell::range(Tag::SourceText, kept.len(), string.len())
            .expect("it was in a longer text");
        kept.extend_from_slice(string);
    }
    kept
}

/// Replaces each offset by the number of line ends before it, and gives the number of all.
fn offsets_to_lines(chunk: &mut Chunk, text: &[u8]) -> usize {
    let ends = || memchr::memchr_iter(b'\n', text);
    let begins_line = |record: &Record| record.offset() == 0 || text[record.offset() - 1] == b'\n';
    let first_is_at_start = chunk
        .records
        .first()
        .is_some_and(|first| first.offset() == 0);
    // Counting line ends is much faster than finding them.
    if first_is_at_start
        && chunk.notes.is_empty()
        && text.ends_with(b"\n")
        && chunk.records.iter().all(begins_line)
        && ends().count() == chunk.records.len()
    {
        for (line, record) in chunk.records.iter_mut().enumerate() {
            record.set_offset(line);
        }
        return chunk.records.len();
    }
    let ends: Vec<usize> = ends().collect();
    let mut line = 0;
    for record in &mut chunk.records {
        line += ends[line..]
            .iter()
            .take_while(|&&end| end < record.offset())
            .count();
        record.set_offset(line);
    }
    for note in &mut chunk.notes {
        note.offset = ends.partition_point(|&end| end < note.offset);
    }
    ends.len()
}
