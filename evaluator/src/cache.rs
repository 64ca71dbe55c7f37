//! Images of compiled schemas and rule files on disk, so that a command need not compile its schema on every run.
//!
//! It is only a cache. An entry is named by a digest of all that it depends on, is written atomically and is checked
//! when read. Whatever goes wrong, the schema is compiled as if there were no cache.
//!
//! A file is a checksum in 32 hex digits, then each notice on a line, an empty line, and the image.

use std::fs;
use std::hash::Hash;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use xxhash_rust::xxh3::{Xxh3Default, xxh3_128_with_seed};

const EXTENSION: &str = "plan";
/// The oldest entries go when all together are larger. AP242's takes about 2 MB.
const MAX_BYTES: u64 = 64 << 20;
/// A smaller image is compiled in a few milliseconds.
const MIN_IMAGE: usize = 64 << 10;
const CHECKSUM_DIGITS: usize = 32;

pub struct Entry {
    pub notices: Vec<String>,
    pub image: String,
}

pub fn is_slow_to_compile(image_of_schema: &str) -> bool {
    image_of_schema.len() >= MIN_IMAGE
}

/// The place of one entry.
pub struct Slot {
    path: PathBuf,
    /// Seeds the checksum, so that an entry under another's name is not taken.
    seed: u64,
}

impl Slot {
    /// `None` if this program cannot be told from another build of its version.
    pub fn new(folder: &Path, inputs: impl Hash) -> Option<Self> {
        let program = fs::metadata(std::env::current_exe().ok()?).ok()?;
        let mut hasher = Xxh3Default::new();
        (
            env!("CARGO_PKG_VERSION"),
            program.len(),
            program.modified().ok()?,
        )
            .hash(&mut hasher);
        inputs.hash(&mut hasher);
        let key = hasher.digest128();
        Some(Self {
            path: folder.join(format!("{key:032x}.{EXTENSION}")),
            seed: key as u64,
        })
    }

    pub fn load(&self) -> Option<Entry> {
        // Opening a pipe would wait for ever.
        let size = fs::metadata(&self.path)
            .ok()
            .filter(fs::Metadata::is_file)?
            .len();
        let mut bytes = Vec::with_capacity(size.min(MAX_BYTES) as usize + 1);
        let file = fs::File::open(&self.path).ok()?;
        file.take(MAX_BYTES).read_to_end(&mut bytes).ok()?;
        decode(bytes, self.seed)
    }

    pub fn store(&self, entry: &Entry) {
        let bytes = encode(entry, self.seed);
        let fits = bytes.len() as u64 <= MAX_BYTES;
        let has_plain_notices = entry
            .notices
            .iter()
            .all(|line| !line.is_empty() && !line.contains('\n'));
        let is_free = fs::symlink_metadata(&self.path).map_or(true, |there| there.is_file());
        let Some(folder) = self
            .path
            .parent()
            .filter(|_| fits && has_plain_notices && is_free)
        else {
            return;
        };
        if fs::create_dir_all(folder).is_ok() {
            trim(folder, MAX_BYTES - bytes.len() as u64);
            let _ = express_runtime::files::save(&self.path, |out| Ok(out.write_all(&bytes)?));
        }
    }
}

fn checksum(content: &[u8], seed: u64) -> String {
    format!("{:032x}", xxh3_128_with_seed(content, seed))
}

pub fn encode(entry: &Entry, seed: u64) -> Vec<u8> {
    let notices: String = entry
        .notices
        .iter()
        .map(|line| format!("\n{line}"))
        .collect();
    let content = format!("{notices}\n\n{}", entry.image);
    (checksum(content.as_bytes(), seed) + &content).into_bytes()
}

pub fn decode(bytes: Vec<u8>, seed: u64) -> Option<Entry> {
    let (stated, content) = bytes.split_at_checked(CHECKSUM_DIGITS)?;
    if stated != checksum(content, seed).as_bytes() {
        return None;
    }
    let mut image = String::from_utf8(bytes).ok()?;
    let (head, _) = image.split_once("\n\n")?;
    let notices = head.split('\n').skip(1).map(str::to_owned).collect();
    image.drain(..head.len() + 2);
    Some(Entry { notices, image })
}

/// Removes the oldest entries until the rest take at most so many bytes.
fn trim(folder: &Path, most: u64) {
    let describe = |file: fs::DirEntry| {
        let path = Some(file.path()).filter(|path| path.extension() == Some(EXTENSION.as_ref()))?;
        let metadata = file.metadata().ok()?;
        Some((metadata.modified().ok()?, metadata.len(), path))
    };
    let files = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut entries: Vec<(SystemTime, u64, PathBuf)> = files.filter_map(describe).collect();
    entries.sort();
    let mut total = 0;
    for (_, size, path) in entries.into_iter().rev() {
        total += size;
        if total > most {
            let _ = fs::remove_file(path);
        }
    }
}
