//! What the name of a file, or its first bytes, say about how it is packed.

use std::path::Path;

pub(super) const GZIP: &[u8] = b"\x1f\x8b";
const MODEL_EXTENSIONS: [&str; 6] = ["ifc", "ifcxml", "stp", "step", "p21", "spf"];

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
    MODEL_EXTENSIONS.contains(&&*extension(Path::new(name)))
}

/// `a.ifc` for `a.ifczip`, `a.ifc.gz` and itself.
fn unpacked(path: &Path) -> String {
    let (name, extension) = (
        path.file_name().unwrap_or_default().to_string_lossy(),
        extension(path),
    );
    let suffix = ["gzip", "zip", "gz", "z"]
        .into_iter()
        .find(|suffix| extension.ends_with(suffix));
    name[..name.len() - suffix.map_or(0, str::len)]
        .trim_end_matches('.')
        .to_owned()
}

/// Whether it is the name of a model, plain or packed.
pub(crate) fn names_model(path: &Path) -> bool {
    has_model_extension(&unpacked(path))
}

/// The name of the model in a new archive. Other readers go by its extension, in lower case.
pub(super) fn member_name(archive: &Path, schema: &str) -> String {
    let name = unpacked(archive);
    let usual = if schema.to_ascii_lowercase().starts_with("ifc") {
        "ifc"
    } else {
        "stp"
    };
    match name.rsplit_once('.').filter(|(_, extension)| {
        has_model_extension(&name) || extension.eq_ignore_ascii_case("xml")
    }) {
        Some((stem, extension)) => format!("{stem}.{}", extension.to_ascii_lowercase()),
        None => format!("{name}.{usual}"),
    }
}
