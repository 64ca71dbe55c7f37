//! The pictures that pages show. Each file is called after its content, which is also what marks it as ours.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use crate::prose::flow::percent_encoded;

/// The folder of the styles, scripts and figures.
pub const ASSETS: &str = "assets";

/// By their paths.
#[derive(Debug, Default)]
pub struct Figures(Mutex<BTreeMap<String, Arc<[u8]>>>);

impl Figures {
    /// Its address from a page that `root` leads up from; `None` if it is no picture.
    pub fn address(&self, root: &str, bytes: &Arc<[u8]>) -> Option<String> {
        let Some(name) = file_name(bytes) else {
            // As a file of the site, an SVG could be opened by itself and run its scripts. In a page's <img> it cannot.
            let is_svg = memchr::memmem::find(bytes, b"<svg").is_some();
            return is_svg
                .then(|| format!("data:image/svg+xml,{}", percent_encoded(bytes, b"\"#%&'<>")));
        };
        let path = format!("{ASSETS}/{name}");
        let address = format!("{root}{path}");
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(path, bytes.clone());
        Some(address)
    }

    pub fn into_files(self) -> BTreeMap<String, Arc<[u8]>> {
        self.0.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

/// `None` if it is not one of the bitmaps that browsers show.
pub fn file_name(bytes: &[u8]) -> Option<String> {
    let extension = match bytes {
        [0x89, b'P', b'N', b'G', ..] => "png",
        [0xff, 0xd8, 0xff, ..] => "jpg",
        [b'G', b'I', b'F', b'8', ..] => "gif",
        [
            b'R',
            b'I',
            b'F',
            b'F',
            _,
            _,
            _,
            _,
            b'W',
            b'E',
            b'B',
            b'P',
            ..,
        ] => "webp",
        _ => return None,
    };
    // FNV-1a, since a later release must arrive at the same name.
    let hash = bytes.iter().fold(0xcbf2_9ce4_8422_2325_u64, |hash, &byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    Some(format!("figure-{hash:016x}.{extension}"))
}
