//! What the name of a file, or its first bytes, say about how it is packed.

use std::path::Path;

use super::formats::{self, FORMATS};

pub(super) const GZIP: &[u8] = b"\x1f\x8b";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Packing {
    Zip,
    Gzip,
}

impl Packing {
    pub fn of_content(bytes: &[u8]) -> Option<Self> {
        let is_zip = bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06");
        if is_zip {
            Some(Self::Zip)
        } else {
            bytes.starts_with(GZIP).then_some(Self::Gzip)
        }
    }

    /// `.stpZ` is used for both, so there the packing of the `original` decides.
    pub fn of_extension(extension: &str, original: Option<Self>) -> Option<Self> {
        match extension {
            "gz" | "gzip" => Some(Self::Gzip),
            "stpz" => original.or(Some(Self::Zip)),
            _ => extension.ends_with("zip").then_some(Self::Zip),
        }
    }
}

/// In lower case.
pub(super) fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_ascii_lowercase()
}

pub(super) fn has_model_extension(name: &str) -> bool {
    formats::with_extension(&extension(Path::new(name))).is_some()
}

/// `a.ifc` for `a.ifczip`, `a.ifc.gz`, `a.ifcZ` and itself.
pub fn unpacked_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let extension = extension(path);
    let is_packed = |suffix: &&str| match extension.strip_suffix(suffix) {
        Some(rest) if *suffix == "z" => formats::with_extension(rest).is_some(),
        rest => rest.is_some(),
    };
    let suffix = ["gzip", "zip", "gz", "z"].into_iter().find(is_packed);
    name[..name.len() - suffix.map_or(0, str::len)]
        .trim_end_matches('.')
        .to_owned()
}

/// Whether it is the name of a model, plain or packed.
pub(crate) fn names_model(path: &Path) -> bool {
    has_model_extension(&unpacked_name(path))
}

/// Whether it ends in `.xml` or `.ifcxml`.
#[cfg(feature = "zip")]
pub(super) fn names_xml(name: &str) -> bool {
    extension(Path::new(name)).ends_with("xml")
}

/// The name of the text in a new archive. Other readers go by a model's extension, in lower case.
/// buildingSMART's agreement CV-2x3-154 excludes zip's Unicode names.
pub(super) fn member_name(archive: &Path, schema: Option<&str>) -> String {
    let name = unpacked_name(archive).replace(|c: char| !c.is_ascii(), "_");
    let has_extension = schema.is_none() || has_model_extension(&name);
    match (name.rsplit_once('.').filter(|_| has_extension), schema) {
        (Some((stem, extension)), _) => format!("{stem}.{}", extension.to_ascii_lowercase()),
        (None, _) => format!("{name}.{}", extension_for(schema.unwrap_or_default())),
    }
}

fn extension_for(schema: &str) -> &'static str {
    let schema = schema.to_ascii_lowercase();
    let mut formats = FORMATS.iter();
    let own = formats.find(|format| {
        format
            .schemas
            .is_some_and(|start| schema.starts_with(start))
    });
    own.expect("one is for all schemas").extension
}

/// Lower for a file that is rather read.
#[cfg(feature = "zip")]
pub(super) fn rank(name: &str) -> u8 {
    formats::with_extension(&extension(Path::new(name))).map_or(u8::MAX, |format| format.rank)
}
