//! Says what a file is when it is not Part 21.

use super::formats::FORMATS;
use crate::error::{Error, ErrorKind};
use crate::text::shortened;

const SIGNATURES: &[(&[u8], &str)] = &[
    (b"%PDF", "a PDF document"),
    (
        b"\x1f\x8b",
        "gzip inside another packed file; unpack it first",
    ),
    (b"7z\xbc\xaf", "a 7-Zip archive; unpack it first"),
    (b"Rar!", "a RAR archive; unpack it first"),
    (
        b"PK\x03\x04",
        "an archive inside an archive; unpack it first",
    ),
    (
        b"\xd0\xcf\x11\xe0",
        "a compound document, such as a Revit project; export it first",
    ),
    (
        b"\0\x05\x16\x07",
        "the metadata that macOS keeps in a `._` file",
    ),
    (b"AC10", "a DWG drawing"),
    (b"glTF", "a glTF model"),
    (b"\x89PNG", "a PNG picture"),
    (b"\xff\xd8\xff", "a JPEG picture"),
    (b"\x89HDF", "an HDF5 file"),
    (b"SQLite format", "an SQLite database"),
    (b"\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text; save it as UTF-8"),
    (
        b"version https://git-lfs",
        "a Git LFS pointer; run `git lfs pull`",
    ),
    (b"{", "JSON"),
    (b"[", "JSON"),
    (b"solid ", "an STL mesh"),
];

pub(crate) fn not_part_21(bytes: &[u8]) -> Error {
    let start = bytes
        .strip_prefix(b"\xef\xbb\xbf")
        .unwrap_or(bytes)
        .trim_ascii_start();
    let text = String::from_utf8_lossy(&start[..start.len().min(4096)]);
    let lower = text.to_ascii_lowercase();
    let kind = match SIGNATURES
        .iter()
        .find(|(signature, _)| start.starts_with(signature))
    {
        Some((_, kind)) => (*kind).to_owned(),
        None if start.is_empty() => "empty".to_owned(),
        None if start.starts_with(b"<<<<<<<") => "a merge conflict; resolve it first".to_owned(),
        None if start[0] == b'<' && lower.contains("<html") => "an HTML page".to_owned(),
        None if start[0] == b'<' => {
            let mut known = FORMATS.iter().filter_map(|format| format.xml);
            match known.find(|(word, _)| lower.contains(word)) {
                Some((_, name)) => {
                    format!("{name}, which `expressc` and the crate express-xml read")
                }
                None => "XML".to_owned(),
            }
        }
        None if lower.starts_with("schema") || lower.starts_with("(*") => {
            "an EXPRESS schema, not a model".to_owned()
        }
        None if text.contains('\0') => "binary data".to_owned(),
        None => format!(
            "text that begins with `{}`",
            shortened(text.lines().next().unwrap_or_default())
        ),
    };
    Error::new(
        ErrorKind::Format,
        format!("not a Part 21 file, which begins with `ISO-10303-21;`: it is {kind}"),
    )
}
