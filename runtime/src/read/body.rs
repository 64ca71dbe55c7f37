//! Cuts the text after the header into chunks, and parses them at once.
//!
//! Each chunk begins at a guess: something that looks like a record, but may lie inside a string
//! or a comment. A guess is taken only if the chunk before it ends exactly there; otherwise that
//! stretch is parsed again from the true place.

use super::chunk::{Chunk, ChunkParser};
use super::cursor::Cursor;
use super::recover::likely_record;
use super::strings::Dialect;
use crate::error::Result;
use crate::parallel;
use crate::schema::Dictionary;

const MIN_CHUNK: usize = 256 << 10;
/// Leaves most of the 16-bit segment numbers to edits.
const MAX_CHUNKS: usize = 8192;
/// Keeps the start of each record within 32 bits of its segment's base.
const MAX_CHUNK: usize = 1 << 30;

pub(super) fn parse(
    dictionary: &'static Dictionary,
    dialect: Dialect,
    text: &[u8],
    start: usize,
) -> Result<Vec<Chunk>> {
    let size = MIN_CHUNK.max(text.len() / MAX_CHUNKS);
    let cuts = (start + size..text.len()).step_by(size);
    let cuts = cuts.filter_map(|cut| likely_record(text, cut, text.len().min(cut + size)));
    let bounds: Vec<usize> = [start]
        .into_iter()
        .chain(cuts)
        .chain([text.len()])
        .collect();
    let guesses = parallel::map(bounds.windows(2), |range| {
        let mut cursor = Cursor::new(&text[..range[1]], range[0]);
        let guess = (range[1] - range[0] <= MAX_CHUNK)
            .then(|| ChunkParser::new(dictionary, dialect, &mut cursor).run(range[1], true));
        // What a foreign section took in may go on in the next chunk.
        guess?
            .ok()?
            .filter(|chunk| !chunk.ends_in_foreign_section())
    });

    let mut cursor = Cursor::new(text, start);
    let mut chunks: Vec<Chunk> = Vec::new();
    for (range, mut guess) in bounds.windows(2).zip(guesses) {
        while cursor.position < range[1] && !chunks.last().is_some_and(Chunk::is_last) {
            let chunk = match guess.take().filter(|_| cursor.position == range[0]) {
                Some(chunk) => Some(chunk),
                None => {
                    let limit = range[1].min(cursor.position + MAX_CHUNK);
                    ChunkParser::new(dictionary, dialect, &mut cursor).run(limit, false)?
                }
            };
            chunks.extend(chunk.inspect(|chunk| cursor.position = chunk.end));
        }
    }
    Ok(chunks)
}
