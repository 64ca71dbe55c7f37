//! Cuts the text after the header into chunks, and parses them at once.
//!
//! Each chunk begins at a guess: something that looks like a record, but may lie inside a string
//! or a comment. A guess is taken only if the chunk before it ends exactly there; otherwise that
//! stretch is parsed again from the true place.

use std::ops::ControlFlow;

use super::chunk::{Chunk, ChunkParser};
use super::cursor::Cursor;
use super::recover::likely_record;
use super::strings::Dialect;
use crate::error::Result;
use crate::job;
use crate::parallel;
use crate::schema::Dictionary;
use crate::store::MAX_OFFSET;

const MIN_CHUNK: usize = 256 << 10;
/// Leaves most of the 16-bit segment numbers to edits.
pub(super) const MAX_CHUNKS: usize = 8192;

/// Gives `sink` each chunk in order.
pub(super) fn parse(
    dictionary: &'static Dictionary,
    dialect: Dialect,
    text: &[u8],
    start: usize,
    mut sink: impl FnMut(Chunk) -> Result<()> + Send,
) -> Result<()> {
    let size = MIN_CHUNK.max(text.len() / MAX_CHUNKS);
    let cuts = (start + size..text.len()).step_by(size);
    let cuts = cuts.filter_map(|cut| likely_record(text, cut, text.len().min(cut + size)));
    let bounds: Vec<usize> = [start]
        .into_iter()
        .chain(cuts)
        .chain([text.len()])
        .collect();
    // Beside any other stretch, the threads have enough to do.
    let is_large = |range: &[usize]| {
        parallel::threads() > 1
            && range[1] - range[0] > MAX_OFFSET.min(text.len() / 8).max(2 * size)
    };
    let guess = |range: &[usize]| {
        let mut cursor = Cursor::new(&text[..range[1]], range[0]);
        let guess = (range[1] - range[0] <= MAX_OFFSET).then(|| {
            ChunkParser::new(dictionary, dialect, &mut cursor)
                .spreading(is_large(range))
                .run(range[1], true)
        });
        // What a foreign section took in may go on in the next chunk.
        guess?
            .ok()?
            .filter(|chunk| !chunk.ends_in_foreign_section())
            .map(Chunk::shrunk)
    };
    let (mut cursor, mut has_ended) = (Cursor::new(text, start), false);
    let mut take = |range: &[usize], mut guess: Option<Chunk>| {
        while cursor.position < range[1] && !has_ended {
            let chunk = match guess.take().filter(|_| cursor.position == range[0]) {
                Some(chunk) => Some(chunk),
                None => {
                    let limit = range[1].min(cursor.position + MAX_OFFSET);
                    ChunkParser::new(dictionary, dialect, &mut cursor)
                        .spreading(is_large(range))
                        .run(limit, false)?
                        .map(Chunk::shrunk)
                }
            };
            if let Some(chunk) = chunk {
                (cursor.position, has_ended) = (chunk.end, chunk.is_last());
                job::check()?;
                sink(chunk)?;
            }
        }
        Ok(())
    };
    let mut outcome = Ok(());
    parallel::pipe(
        bounds.windows(2),
        |range| (range, guess(range)),
        |(range, guess)| {
            outcome = take(range, guess);
            if outcome.is_ok() {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        },
    );
    outcome
}
