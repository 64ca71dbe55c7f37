//! An XML model whose header has been read.

use std::fmt;

use express_runtime::{Cancellation, Code, Header, Schema, Source};
use express_text::xml;

use super::body::Body;
use super::front::Front;
use crate::error::Result;
use crate::part_21;

/// An XML model in any layout, of which only the header is parsed, so that you can choose its schema.
pub struct Document {
    text: String,
    front: Front,
    threads: usize,
    cancellation: Cancellation,
}

impl Document {
    /// Decodes a file's content, reads its header, and finds out which schema it is for.
    ///
    /// # Errors
    /// If it is not a model, is not valid in its encoding, or has a later version of the lossless layout.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self> {
        let bytes = bytes.into();
        let warning = xml::encoding_warning(&bytes);
        let text = xml::decode(bytes)?;
        let mut front = Front::read(&text)?;
        if let Some(warning) = warning {
            front.notes.line = 1;
            front.notes.error(Code::Encoding, || warning);
        }
        Ok(Self {
            text,
            front,
            threads: 0,
            cancellation: Cancellation::new(),
        })
    }

    /// Sets how many threads [`Self::translate`] uses. 0, the default, means [`express_runtime::threads`]. The
    /// result is the same for any number.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Lets another thread stop [`Self::translate`], which then fails.
    #[must_use]
    pub fn cancellation(self, cancellation: Cancellation) -> Self {
        Self {
            cancellation,
            ..self
        }
    }

    /// Its header. `schemas` has the schema that the file names, or else the one that its namespace implies.
    pub fn header(&self) -> &Header {
        &self.front.header
    }

    /// Translates the instances to Part 21, for `Model::read`. That model's lines and findings refer to the XML, and
    /// saving it writes Part 21.
    ///
    /// Anything that cannot be translated is left out, and is an error in the model's `read_findings`. So `Model::read`
    /// refuses such a file unless `ReadOptions::tolerant` is set.
    ///
    /// # Errors
    /// If the XML is not well-formed, or its root is not that of a model.
    pub fn translate(&self, schema: &'static Schema) -> Result<Source> {
        let body = Body {
            text: &self.text,
            front: &self.front,
            schema,
            threads: match self.threads {
                0 => express_runtime::threads(),
                count => count,
            },
            cancellation: &self.cancellation,
        };
        body.translate(self.head(schema))
    }

    /// The Part 21 text before the first record.
    fn head(&self, schema: &Schema) -> String {
        let header = match &self.front.exact_header {
            Some(exact) => exact.replace(['\n', '\r'], " "),
            None => part_21::header(self.header()),
        };
        let schemas = match &self.header().schemas[..] {
            [] => part_21::strings(&[schema.name().to_owned()]),
            named => part_21::strings(named),
        };
        format!("ISO-10303-21;\nHEADER;\n{header}\nFILE_SCHEMA({schemas});\nENDSEC;\nDATA;\n")
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document")
            .field("header", self.header())
            .finish_non_exhaustive()
    }
}
