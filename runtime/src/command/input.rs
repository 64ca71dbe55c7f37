//! Loading a command's file, and the options that only commands set.

use std::io::{self, Read};
use std::path::Path;

use crate::container::{self, Container};
use crate::error::Result;
use crate::files::{self, Content};
use crate::job::{Cancellation, Job};
use crate::model::{ReadOptions, Source};
use crate::read::Indexing;
use crate::validate::ValidateOptions;

/// A file, or standard input for `-`. Errors do not name it.
pub(super) fn bytes_of(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if path == Path::new("-") {
        io::stdin().lock().read_to_end(&mut bytes)?;
    } else {
        bytes = container::load(path)?;
    }
    Ok(bytes)
}

/// What a file or standard input holds, and the archive or gzip around it. Errors do not name the file.
pub fn load(path: &Path) -> Result<(Content, Container)> {
    files::unpack_with_container(bytes_of(path)?)
}

/// Only the header of a large and plain file, whose model is to be read without keeping its text.
pub fn header_of(path: &Path) -> Option<Source> {
    Source::header_of(path).filter(|_| path != Path::new("-"))
}

/// Runs `work` with a thread count and a cancellation, for the calls that take no options of their own.
pub fn as_job<T>(
    threads: usize,
    cancellation: Option<Cancellation>,
    work: impl FnOnce() -> Result<T>,
) -> Result<T> {
    let job = Job {
        threads,
        cancellation,
    };
    job.finish(work)
}

/// Makes a report say how often each rule was TRUE, FALSE and UNKNOWN.
pub fn count_verdicts(mut options: ValidateOptions, counts: bool) -> ValidateOptions {
    options.counts_verdicts = counts;
    options
}

/// For a model that is validated once and then dropped. It cannot be edited or saved.
pub fn only_to_validate(mut options: ReadOptions) -> ReadOptions {
    options.indexing = Indexing::Declared;
    options.keep_text(false)
}

/// Refuses an encoding that does not exist, before any file is read.
pub fn with_encoding(options: ReadOptions, name: &str) -> Result<ReadOptions> {
    let options = options.encoding(name);
    options.code_page().map(|_| options)
}
