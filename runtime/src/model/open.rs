//! Opening a file.

use std::fmt;
use std::path::{Path, PathBuf};

use super::core::Core;
use crate::container::{self, Container};
use crate::error::{Error, ErrorKind, Result};
use crate::finding::{Code, Severity};
use crate::header::{Header, HeaderEntity};
use crate::read::{self, Preamble};
use crate::reflect::Schema;
use crate::text::{counted, shortened};

/// A file of which only the header has been read, so that its schema can be chosen.
///
/// ```
/// # use express_runtime::__private::example::{self as garden, FILE};
/// use express_runtime::{ReadOptions, Source};
///
/// let source = Source::from_bytes(FILE)?;
/// assert_eq!(source.header().schema_names().next(), Some("GARDEN"));
/// let model = garden::Model::read(source, &ReadOptions::new().tolerant(true))?;
/// assert!(model.read_findings().is_empty());
/// # Ok::<(), express_runtime::Error>(())
/// ```
pub struct Source {
    text: Vec<u8>,
    container: Container,
    preamble: Preamble,
    path: Option<PathBuf>,
}

/// How much a read puts up with.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    is_tolerant: bool,
    allows_any_schema: bool,
}

impl ReadOptions {
    /// Refuses a file that cannot be read whole, or that names another schema.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives the model even if parts of the file could not be read. They are kept as text, and
    /// [`Model::read_findings`](crate::Model::read_findings) lists them.
    #[must_use]
    pub fn tolerant(self, is_tolerant: bool) -> Self {
        Self {
            is_tolerant,
            ..self
        }
    }

    /// Reads the file whatever its FILE_SCHEMA says, with a warning if that differs.
    #[must_use]
    pub fn any_schema(self, allows_any_schema: bool) -> Self {
        Self {
            allows_any_schema,
            ..self
        }
    }
}

impl Source {
    /// Loads a file and reads its header.
    ///
    /// # Errors
    /// If it cannot be loaded, or is no Part 21 file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let source = container::load(path)
            .map_err(Error::from)
            .and_then(Self::from_bytes)
            .map_err(|error| error.in_file(path))?;
        Ok(Self {
            path: Some(path.to_owned()),
            ..source
        })
    }

    /// Reads the header of a file's content.
    ///
    /// # Errors
    /// If it is no Part 21 file.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self> {
        let (text, container) = container::unwrap(bytes.into())?;
        Ok(Self {
            preamble: Preamble::read(&text)?,
            text,
            container,
            path: None,
        })
    }

    /// The header as the file has it.
    pub fn header(&self) -> &Header {
        &self.preamble.header
    }

    /// Whether FILE_SCHEMA names this schema, in any letter case.
    pub fn declares(&self, schema: &Schema) -> bool {
        self.header()
            .schema_names()
            .any(|name| name.eq_ignore_ascii_case(schema.name()))
    }

    pub(super) fn read(mut self, schema: &'static Schema, options: &ReadOptions) -> Result<Core> {
        let path = self.path.take();
        self.read_all(schema, options).map_err(|error| match path {
            Some(path) => error.in_file(&path),
            None => error,
        })
    }

    fn read_all(mut self, schema: &'static Schema, options: &ReadOptions) -> Result<Core> {
        self.check_schema(schema, options)?;
        let (store, document) = read::read(schema.dictionary(), self.text, self.preamble)?;
        let core = Core::new(schema, store, document, self.container);
        if options.is_tolerant || core.document.is_complete() {
            return Ok(core);
        }
        let findings = core.read_findings();
        let errors: Vec<_> = findings
            .iter()
            .filter(|finding| finding.severity() == Severity::Error)
            .collect();
        let first = errors.first().map(ToString::to_string).unwrap_or_default();
        let message = format!(
            "{first} ({} in all; `open_tolerant` reads the rest)",
            counted(errors.len(), "fault")
        );
        Err(Error::new(ErrorKind::Incomplete, message).with_findings(findings))
    }

    fn check_schema(&mut self, schema: &Schema, options: &ReadOptions) -> Result<()> {
        let Some(statement) = self
            .preamble
            .statement(HeaderEntity::Schema)
            .filter(|_| !self.declares(schema))
        else {
            return Ok(());
        };
        let declared = shortened(&self.header().schema_names().collect::<Vec<_>>().join(", "));
        let message = match declared.as_str() {
            "" => format!("FILE_SCHEMA names no schema; read as {}", schema.name()),
            _ if options.allows_any_schema => format!(
                "the file is of the schema {declared}, but is read as {}",
                schema.name()
            ),
            _ => {
                let hint = "`ReadOptions::any_schema` or `--any-schema` reads it all the same";
                let message = format!(
                    "the file is of the schema {declared}, not of {}; {hint}",
                    schema.name()
                );
                return Err(Error::new(ErrorKind::SchemaMismatch, message));
            }
        };
        let offset = statement.range.start;
        self.preamble
            .notes
            .push(read::Note::new(Code::Header, offset, message));
        Ok(())
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source")
            .field("path", &self.path)
            .field("header", self.header())
            .finish_non_exhaustive()
    }
}

impl Core {
    /// A model without instances. It has the text of an empty file, so it saves as any other.
    pub fn empty(schema: &'static Schema) -> Self {
        const EMPTY: &str = "ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\nENDSEC;\nEND-ISO-10303-21;\n";
        let read =
            Source::from_bytes(EMPTY).and_then(|source| source.read(schema, &ReadOptions::new()));
        let mut core = read.expect("an empty file is valid in any schema");
        (core.header, core.is_new) = (Header::for_new_model(schema.name()), true);
        core
    }
}
