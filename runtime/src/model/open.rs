//! Opening a file.

use std::fmt;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::core::Core;
use super::file_schema;
use crate::container::{self, Container};
use crate::error::{Error, ErrorKind, Result};
use crate::finding::{Code, Finding, Severity};
use crate::header::Header;
use crate::job::{Cancellation, Job};
use crate::read::{self, Document, Indexing, Preamble};
use crate::reflect::Schema;
use crate::store::Store;
use crate::text::{counted, shortened};

/// A loaded file of which only the header is parsed, so that you can choose the schema before reading the rest.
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
    /// Only its start, if there is `rest`.
    text: Vec<u8>,
    /// The file and its length, if it is to be read without keeping its text.
    rest: Option<(File, usize)>,
    container: Container,
    preamble: Preamble,
    path: Option<PathBuf>,
    /// Of a translated file: the line there of each line here, and what translating found.
    origin: (Vec<u64>, Vec<Finding>),
}

/// Options for reading a file: which faults are tolerated, the encoding, threads and cancellation.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    is_tolerant: bool,
    allows_any_schema: bool,
    encoding: Option<String>,
    omits_text: bool,
    pub(crate) indexing: Indexing,
    job: Job,
}

impl ReadOptions {
    /// Strict reading: a file that cannot be read completely, or that names another schema, is an error.
    pub fn new() -> Self {
        Self::default()
    }

    /// Returns the model even if parts of the file could not be read. They are kept as text, and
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

    /// Sets the encoding of unescaped bytes in strings, such as `gbk`, `shift_jis` or `windows-1251`: any
    /// ASCII-compatible encoding of the WHATWG Encoding Standard. By default they are read as UTF-8 if that is valid,
    /// and else as Windows-1252. A byte order mark overrides this option.
    ///
    /// Reading fails with [`ErrorKind::UnknownName`] if there is no such encoding.
    #[must_use]
    pub fn encoding(self, name: impl Into<String>) -> Self {
        Self {
            encoding: Some(name.into()),
            ..self
        }
    }

    /// Whether to keep the file's text in memory, which is the default. With `false`, the model cannot be saved and has
    /// no [`source`](crate::Model::source). A large file that is opened by [`Source::open_with`] then takes about a
    /// third less memory.
    #[must_use]
    pub fn keep_text(self, keeps_text: bool) -> Self {
        Self {
            omits_text: !keeps_text,
            ..self
        }
    }

    /// Sets the number of threads for this call. 0, the default, leaves it to [`set_threads`](crate::set_threads).
    #[must_use]
    pub fn threads(mut self, count: usize) -> Self {
        self.job.threads = count;
        self
    }

    /// Lets another thread stop the call, which then fails with [`ErrorKind::Cancelled`].
    #[must_use]
    pub fn cancellation(mut self, cancellation: Cancellation) -> Self {
        self.job.cancellation = Some(cancellation);
        self
    }

    pub(crate) fn code_page(&self) -> Result<Option<&'static Encoding>> {
        let find = |name: &String| {
            // `cp932` and `cp936` are what Windows users know, but no labels of the WHATWG.
            let label = match &*name.to_ascii_lowercase() {
                "cp932" => "shift_jis",
                "cp936" => "gbk",
                "cp949" => "euc-kr",
                "cp950" => "big5",
                _ => name,
            };
            let found = Encoding::for_label(label.as_bytes())
                .filter(|encoding| encoding.is_ascii_compatible());
            let message = || {
                format!(
                    "`{}` is no encoding for strings; some are gbk, big5, shift_jis, euc-kr, windows-1251 and utf-8",
                    shortened(name)
                )
            };
            found.ok_or_else(|| Error::new(ErrorKind::UnknownName, message()))
        };
        self.encoding.as_ref().map(find).transpose()
    }
}

impl Source {
    /// Loads a file and reads its header.
    ///
    /// # Errors
    /// If it cannot be loaded, or is not a Part 21 file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let mut source = container::load(path)
            .map_err(Error::from)
            .and_then(Self::from_bytes)
            .map_err(|error| error.in_file(path))?;
        source.container.came_from(path);
        source.path = Some(path.to_owned());
        Ok(source)
    }

    /// As [`Self::open`], with the threads and the cancellation of `options`. Unless they
    /// [keep the text](ReadOptions::keep_text), a large file is left open and loaded when its model is read.
    ///
    /// # Errors
    /// As [`Self::open`], or if the call is cancelled.
    pub fn open_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let path = path.as_ref();
        options.job.finish(
            || match options.omits_text.then(|| Self::header_of(path)).flatten() {
                Some(source) => Ok(Self {
                    path: Some(path.to_owned()),
                    ..source
                }),
                None => Self::open(path),
            },
        )
    }

    /// Reads no more than the start of a file. `None` unless it is large and plain, with a header that is well-formed.
    pub(crate) fn header_of(path: &Path) -> Option<Self> {
        const START: usize = 32 << 10;
        const LARGE: usize = 1 << 20;
        let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
        let len = usize::try_from(metadata.len())
            .ok()
            .filter(|&len| len > LARGE)?;
        let mut file = File::open(path).ok()?;
        let mut text = vec![0; START];
        file.read_exact(&mut text).ok()?;
        let unmarked = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&text);
        unmarked.starts_with(b"ISO-10303-21;").then_some(())?;
        let mut source = Self::from_text(text, Container::default()).ok()?;
        source.container.came_from(path);
        source.rest = Some((file, len));
        source.has_whole_header().then_some(source)
    }

    /// Whether more text could not have changed how the header was read. A line end in it says what ends all lines.
    fn has_whole_header(&self) -> bool {
        let Preamble { end, notes, .. } = &self.preamble;
        *end < self.text.len() / 2
            && self.text[..*end].contains(&b'\n')
            && notes.iter().all(|note| note.code == Code::Encoding)
    }

    /// Loads the text if only its start is at hand.
    fn load_rest(&mut self) -> Result<()> {
        if let Some((mut file, _)) = self.rest.take() {
            file.rewind()?;
            self.text = container::load_from(file)?;
            self.preamble = Preamble::read(&self.text, self.preamble.code_page)?;
        }
        Ok(())
    }

    /// `None` if the file must be loaded whole.
    fn read_streamed(
        &self,
        schema: &'static Schema,
        options: &ReadOptions,
    ) -> Option<Result<(Store, Document)>> {
        let (file, len) = self
            .rest
            .as_ref()
            .filter(|_| options.omits_text && self.has_whole_header())?;
        let mut file: &File = file;
        let mut preamble = self.preamble.clone();
        let declared = self.declared_among(schema).unwrap_or(schema).dictionary();
        file_schema::check(&mut preamble, declared, options.allows_any_schema).ok()?;
        file.seek(SeekFrom::Start(preamble.end as u64)).ok()?;
        let header = &self.text[..preamble.end];
        read::read_streamed(
            schema.dictionary(),
            header,
            (file, *len),
            preamble,
            options.indexing,
        )
    }

    /// Reads the header of a file's content.
    ///
    /// # Errors
    /// If it is not a Part 21 file.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self> {
        let (text, container) = container::unwrap(bytes.into())?;
        Self::from_text(text, container)
    }

    pub(crate) fn from_text(text: Vec<u8>, container: Container) -> Result<Self> {
        Ok(Self {
            preamble: Preamble::read(&text, None)?,
            text,
            rest: None,
            container,
            path: None,
            origin: Default::default(),
        })
    }

    /// Wraps Part 21 text that was translated from another format, such as XML. `lines` has the line in the original
    /// file for each line of `text`; findings and instances report those. `findings` are the errors and warnings of the
    /// translation, each with its line.
    ///
    /// # Errors
    /// As [`Self::from_bytes`].
    pub fn translated(
        text: Vec<u8>,
        lines: Vec<u64>,
        findings: impl IntoIterator<Item = (Code, u64, String)>,
    ) -> Result<Self> {
        let findings = findings.into_iter().map(|(code, line, message)| Finding {
            line: Some(line),
            ..Finding::new(code, message)
        });
        Ok(Self {
            origin: (lines, findings.collect()),
            ..Self::from_text(text, Container::default())?
        })
    }

    /// The header as the file has it.
    pub fn header(&self) -> &Header {
        &self.preamble.header
    }

    /// Whether FILE_SCHEMA names this schema, in any letter case. An official schema with a known
    /// [edition](Schema::edition) also matches the aliases that exporters write for it, and a generated extension
    /// matches the names of its base schema.
    pub fn declares(&self, schema: &Schema) -> bool {
        self.declared_among(schema).is_some()
    }

    /// The schema itself or one that it extends, whichever the file names.
    fn declared_among<'s>(&self, schema: &'s Schema) -> Option<&'s Schema> {
        let mut names = self.header().schema_names();
        match names.any(|name| schema.dictionary().is_called(name)) {
            true => Some(schema),
            false => schema.bases().find_map(|base| self.declared_among(base)),
        }
    }

    /// The one of several schemas that the file names.
    pub(crate) fn version_among(
        &self,
        versions: impl DoubleEndedIterator<Item = &'static Schema> + Clone,
        options: &ReadOptions,
    ) -> Result<&'static Schema> {
        let is_named = |schema: &&Schema| {
            self.header()
                .schema_names()
                .any(|name| name.eq_ignore_ascii_case(schema.name()))
        };
        let exact = versions.clone().rfind(is_named);
        let declared = exact.or_else(|| versions.clone().rfind(|schema| self.declares(schema)));
        let last = versions
            .clone()
            .next_back()
            .filter(|_| options.allows_any_schema);
        declared.or(last).ok_or_else(|| {
            let names: Vec<_> = versions.map(Schema::name).collect();
            let error = file_schema::none_of(self.header(), &names);
            match &self.path {
                Some(path) => error.in_file(path),
                None => error,
            }
        })
    }

    pub(super) fn read(mut self, schema: &'static Schema, options: &ReadOptions) -> Result<Core> {
        let path = self.path.take();
        let core = options.job.finish(|| self.read_all(schema, options));
        core.map_err(|error| match path {
            Some(path) => error.in_file(&path),
            None => error,
        })
    }

    fn read_all(mut self, schema: &'static Schema, options: &ReadOptions) -> Result<Core> {
        if let Some(code_page) = options
            .code_page()?
            .filter(|_| self.container.utf16.is_none())
        {
            self.preamble = Preamble::read(&self.text, Some(code_page))?;
        }
        let declared = self.declared_among(schema).unwrap_or(schema).dictionary();
        let (mut store, mut document) = match self.read_streamed(schema, options) {
            Some(streamed) => streamed?,
            None => {
                self.load_rest()?;
                file_schema::check(&mut self.preamble, declared, options.allows_any_schema)?;
                read::read(
                    schema.dictionary(),
                    self.text,
                    self.preamble,
                    options.indexing,
                )?
            }
        };
        document.lacks_text = options.omits_text;
        (store.original_lines, document.of_translation) = self.origin;
        file_schema::explain_unknown_entities(&mut document, declared);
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
