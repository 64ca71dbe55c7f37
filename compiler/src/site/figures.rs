//! The pictures that pages show. Each file is called after its content, which is also what marks it as ours.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use crate::prose::flow::percent_encoded;

/// The folder of the styles, scripts and figures.
pub const ASSETS: &str = "assets";

/// By the address of their bytes in memory, so that one that is shown many times is hashed once.
#[derive(Debug, Default)]
pub struct Figures(Mutex<BTreeMap<usize, Figure>>);

#[derive(Debug)]
struct Figure {
    /// `None` if it is no bitmap.
    path: Option<String>,
    bytes: Arc<[u8]>,
}

impl Figures {
    /// Its address from a page that `root` leads up from; `None` if it is no picture.
    pub fn address(&self, root: &str, bytes: &Arc<[u8]>) -> Option<String> {
        if let Some(path) = self.path(bytes) {
            return Some(format!("{root}{path}"));
        }
        // As a file of the site, an SVG could be opened by itself and run its scripts. In a page's <img> it cannot.
        let is_svg = memchr::memmem::find(bytes, b"<svg").is_some();
        is_svg.then(|| format!("data:image/svg+xml,{}", percent_encoded(bytes, b"\"#%&'<>")))
    }

    fn path(&self, bytes: &Arc<[u8]>) -> Option<String> {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let figure = known
            .entry(bytes.as_ptr().addr())
            .or_insert_with(|| Figure {
                path: file_name(bytes).map(|name| format!("{ASSETS}/{name}")),
                bytes: bytes.clone(),
            });
        figure.path.clone()
    }

    /// By their paths.
    pub fn into_files(self) -> BTreeMap<String, Arc<[u8]>> {
        let all = self.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        all.into_values()
            .filter_map(|figure| Some((figure.path?, figure.bytes)))
            .collect()
    }
}

/// `None` if it is not one of the bitmaps that browsers show.
pub fn file_name(bytes: &[u8]) -> Option<String> {
    let extension = match bytes {
        [0x89, b'P', b'N', b'G', ..] => "png",
        [0xff, 0xd8, 0xff, ..] => "jpg",
        [b'G', b'I', b'F', b'8', ..] => "gif",
        _ if bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"WEBP") => "webp",
        _ => return None,
    };
    // FNV-1a, since a later release must arrive at the same name.
    let hash = bytes.iter().fold(0xcbf2_9ce4_8422_2325_u64, |hash, &byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    Some(format!("figure-{hash:016x}.{extension}"))
}
