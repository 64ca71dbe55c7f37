//! Opens a model in any form. Every job gets its models here.

use std::path::Path;

use express_runtime::__private::command;
use express_runtime::files::Content;
use express_runtime::{Model, Schema};
use express_xml::Document;

use crate::error::{Result, malformed_xml};
use crate::loss;
use crate::model_file::{ModelFile, Origin};
use crate::toolkit::Toolkit;

impl Toolkit {
    /// Opens a Part 21 or XML file, compressed or not, and detects the format from the content; `-` is standard input.
    /// Reading is tolerant: [`ModelFile::read_errors`] lists what could not be read.
    ///
    /// # Errors
    /// If the file cannot be loaded or is not a model, or its schema is not found or has errors.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<ModelFile> {
        let path = path.as_ref();
        let opened = self.read(path, Origin::Opened);
        opened.map_err(|error| error.in_file(path))
    }

    /// As [`Self::open`], but does not keep the file's text, which saves memory on a large file. The model cannot be
    /// saved or migrated.
    ///
    /// # Errors
    /// As [`Self::open`].
    pub fn open_read_only(&self, path: impl AsRef<Path>) -> Result<ModelFile> {
        let path = path.as_ref();
        let opened = self.read(path, Origin::ReadOnly);
        opened.map_err(|error| error.in_file(path))
    }

    fn read(&self, path: &Path, origin: Origin) -> Result<ModelFile> {
        let keeps_text = origin != Origin::ReadOnly;
        let (content, container) = match (!keeps_text).then(|| command::header_of(path)).flatten() {
            Some(source) => (Content::Part21(source), Default::default()),
            None => self.as_job(|| command::load(path))?,
        };
        let is_xml = matches!(content, Content::Markup(_));
        let (schema, source) = match content {
            Content::Part21(source) => (self.schemas.of_model(source.header())?, source),
            Content::Markup(bytes) => {
                let document = Document::from_bytes(bytes).map_err(malformed_xml)?;
                let schema = self.schemas.of_model(document.header())?;
                let document = document
                    .threads(self.threads)
                    .cancellation(self.cancellation.clone());
                let source = document.translate(schema);
                self.cancellation.check()?;
                (schema, source.map_err(malformed_xml)?)
            }
        };
        let mut file = ModelFile {
            model: Model::read_as(source, schema, &self.read_options().keep_text(keeps_text))?,
            path: path.to_owned(),
            origin,
            container,
            inputs: Vec::new(),
            losses: Vec::new(),
        };
        if is_xml && origin != Origin::ReadOnly {
            file.losses = loss::in_reading_xml(&file.read_errors());
        }
        Ok(file)
    }

    /// The schema of the model in a file, without reading its instances.
    pub(crate) fn schema_of(&self, path: &Path) -> Result<&'static Schema> {
        match self.as_job(|| command::load(path))?.0 {
            Content::Part21(source) => self.schemas.of_model(source.header()),
            Content::Markup(bytes) => self.schemas.of_model(Document::from_bytes(bytes)?.header()),
        }
    }
}
