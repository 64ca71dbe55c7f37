//! Formats EXPRESS text, and flattens a modular schema into its long form.
//!
//! ```
//! let tidy = express_compiler::format::text("schema s;entity post;height:real;end_entity;end_schema;");
//! assert_eq!(tidy, "SCHEMA s;\n\nENTITY post;\n  height : REAL;\nEND_ENTITY;\n\nEND_SCHEMA;\n");
//! ```
//!
//! Only white space and the letter case of reserved words change. The layout follows from the tokens
//! alone, except that a remark stays beside, above or apart from the code as it was, since that decides
//! what it describes.

mod blocks;
mod file;
mod first_edition;
mod flatten;
mod gaps;
mod phrases;

use std::path::{Path, PathBuf};

use crate::load::files;
use crate::source::Sources;
use crate::syntax::{self, Symbols};
use crate::{Config, Diagnostic, Error, Input, limits, parallel};

/// Formats a schema, and keeps its line endings (LF or CRLF). A declaration with a syntax error is left as it is.
pub fn text(text: &str) -> String {
    if text.len() > limits::FILE_SIZE {
        return text.to_owned();
    }
    parallel::with_big_stack(|| file::format(text))
}

/// A file's content after formatting. See [`bytes`].
#[derive(Clone, Debug)]
pub struct Formatted {
    bytes: Vec<u8>,
    before: String,
    after: String,
    errors: Vec<Diagnostic>,
}

impl Formatted {
    /// The formatted content, in the file's original encoding.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The original text, decoded.
    pub fn before(&self) -> &str {
        &self.before
    }

    /// The formatted text.
    pub fn after(&self) -> &str {
        &self.after
    }

    /// The syntax errors, with their positions in the original text.
    pub fn errors(&self) -> &[Diagnostic] {
        &self.errors
    }
}

/// As [`text`], for a file's content in any encoding that schemas are read in. Diagnostics call it `file_name`.
/// Content without a schema is left as it is.
///
/// ```
/// let formatted = express_compiler::format::bytes("s.exp", b"SCHEMA s;--m\xb2\r\nEND_SCHEMA;")?;
/// assert_eq!(formatted.bytes(), b"SCHEMA s; --m\xb2\r\n\r\nEND_SCHEMA;\r\n");
/// # Ok::<(), express_compiler::Error>(())
/// ```
///
/// # Errors
/// If the content is too large, or is so damaged that it could not be written back as it is.
pub fn bytes(file_name: &str, content: &[u8]) -> Result<Formatted, Error> {
    let refuse = |reason: &str| {
        Err(Error::message(format!(
            "{file_name} is not formatted: {reason}"
        )))
    };
    if content.len() > limits::FILE_SIZE {
        return refuse(&format!(
            "it is larger than {} MiB",
            limits::FILE_SIZE >> 20
        ));
    }
    let before = express_text::decode_lossy(content.to_owned());
    let (file, mut reports) = parallel::with_big_stack(|| {
        syntax::parse_file(&before, 0, &mut Symbols::new(), &mut |_, _| None)
    });
    let after = if file.schemas.is_empty() {
        before.clone()
    } else {
        text(&before)
    };
    let bytes = express_text::encode_like(content, &after);
    if express_text::encode_like(content, &before) != content
        || express_text::decode_lossy(bytes.clone()) != after
    {
        return refuse("it has bytes that are not valid in its encoding, and they would be lost");
    }
    reports.retain(|report| report.is_fatal());
    let mut sources = Sources::default();
    sources.add(file_name.to_owned(), before.clone());
    let errors = Config::new().judge(reports, &sources);
    Ok(Formatted {
        bytes,
        before,
        after,
        errors,
    })
}

/// The `.exp` files in a folder at any depth, sorted. Hidden files and folders, and cargo's `target`, are skipped.
///
/// # Errors
/// If the folder cannot be read.
pub fn files_in(folder: impl AsRef<Path>) -> Result<Vec<PathBuf>, Error> {
    let folder = folder.as_ref();
    let mut paths = files::entries(folder).map_err(|error| Error::io(folder, error))?;
    paths.retain(|path| files::is_express(path) && path.is_file());
    paths.extend(files::below(&[folder.to_owned()]));
    paths.retain(|path| !files::is_hidden(path));
    paths.sort();
    Ok(paths)
}

/// The *long form* of a modular schema: one formatted schema with all that it imports, as [`Config::load`] would load
/// it.
///
/// ```
/// use express_compiler::{Config, Input, format};
///
/// let text = "SCHEMA botany; ENTITY tree; END_ENTITY; ENTITY moss; END_ENTITY; END_SCHEMA;
///     SCHEMA garden; USE FROM botany (tree AS shade); END_SCHEMA;";
/// let long_form = format::long_form(&Config::new(), Input::text("garden.exp", text))?;
/// assert!(long_form.contains("ENTITY shade;") && !long_form.contains("moss"));
/// # Ok::<(), express_compiler::Error>(())
/// ```
///
/// # Errors
/// As `Config::load`; and if merging the schemas would change what a name refers to.
pub fn long_form(config: &Config, input: impl Into<Input>) -> Result<String, Error> {
    let input = input.into();
    let schema = config.load(input.clone())?;
    parallel::with_big_stack(|| flatten::long_form(config, input, &schema))
}

/// As [`long_form`], in the first edition of EXPRESS (ISO 10303-11:1994). The conversion follows annex G of the second
/// edition.
///
/// ```
/// use express_compiler::{Config, Input, format};
///
/// let text = "SCHEMA s; TYPE wood = EXTENSIBLE ENUMERATION OF (oak); END_TYPE;
///     TYPE timber = ENUMERATION BASED_ON wood WITH (pine); END_TYPE; END_SCHEMA;";
/// let long_form = format::first_edition_long_form(&Config::new(), Input::text("s.exp", text))?;
/// assert!(long_form.contains("wood = ENUMERATION OF (oak, pine);") && long_form.contains("timber = wood;"));
/// # Ok::<(), express_compiler::Error>(())
/// ```
///
/// # Errors
/// As [`long_form`]; and if the schema cannot be expressed in the first edition.
pub fn first_edition_long_form(config: &Config, input: impl Into<Input>) -> Result<String, Error> {
    let text = long_form(config, input)?;
    parallel::with_big_stack(|| first_edition::convert(&text))
}
