//! Loads a file whole. Most of that time goes to fresh pages of memory, which threads can share.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub(crate) fn load(path: &Path) -> io::Result<Vec<u8>> {
    load_from(File::open(path)?)
}

/// `file` stands at its start.
pub(crate) fn load_from(mut file: File) -> io::Result<Vec<u8>> {
    let mut bytes = read_in_blocks(&mut file)?;
    file.read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// As much as a large file has now, and nothing of any other. The position follows what was read.
#[cfg(unix)]
fn read_in_blocks(file: &mut File) -> io::Result<Vec<u8>> {
    use std::io::{Seek, SeekFrom};
    use std::os::unix::fs::FileExt;

    const BLOCK: usize = 4 << 20;

    let len = usize::try_from(file.metadata()?.len()).unwrap_or_default();
    if len <= BLOCK {
        return Ok(Vec::new());
    }
    // `vec!` would abort where this gives an error.
    Vec::<u8>::new().try_reserve_exact(len)?;
    let mut bytes = vec![0; len];
    let read = |(place, block): (usize, &mut [u8])| match crate::job::is_cancelled() {
        // The call fails then, and nobody sees the block.
        true => Ok(()),
        false => file.read_exact_at(block, (place * BLOCK) as u64),
    };
    let results = crate::parallel::map(bytes.chunks_mut(BLOCK).enumerate(), read);
    results.into_iter().collect::<io::Result<()>>()?;
    file.seek(SeekFrom::Start(len as u64))?;
    Ok(bytes)
}

#[cfg(not(unix))]
fn read_in_blocks(_: &mut File) -> io::Result<Vec<u8>> {
    Ok(Vec::new())
}
