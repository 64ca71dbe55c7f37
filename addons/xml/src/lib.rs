//! Reads and writes models as XML (ifcXML, ISO 10303-28), and generates the XSDs that describe them.
//!
//! Part 21 gives an instance's values by position; XML gives them by name:
//!
//! ```text
//! #5=POST('P1',#7);        <post id="i5" mark="P1"><foot ref="i7"/></post>
//! ```
//!
//! To write, choose a [`Layout`]: the lossless one works for any schema, and IFC has official ones (ifcXML). To read
//! any layout, use [`source`] for a file or [`Document`] for bytes; with the feature `evaluator`, `open` also finds the schema.
//!
//! ```
//! # let model = express_evaluator::open("../../schemas/models/columns_4.ifc")?;
//! use express_runtime::{Model, ReadOptions};
//! use express_xml::{Document, Layout};
//!
//! let mut xml = Vec::new();
//! Layout::lossless(model.schema()).write_to(&model, &mut xml)?;
//! let source = Document::from_bytes(xml)?.translate(model.schema())?;
//! let copy = Model::read_as(source, model.schema(), &ReadOptions::new())?;
//! assert_eq!(copy.by_number(30).and_then(|column| column.text("Name")), Some("C1"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![deny(missing_docs)]

mod config;
mod error;
mod ifc;
mod layout;
mod part_21;
mod read;
mod types;
mod write;
mod xsd;

use std::path::Path;

pub use config::Config;
pub use error::{Error, Result};
use express_runtime::files::{self, Content};
use express_runtime::{Schema, Source};
pub use layout::Layout;
pub use read::Document;
pub use write::Warning;

fn content(path: &Path) -> Result<Content> {
    Ok(files::unpack(std::fs::read(path)?)?)
}

/// Loads an XML or Part 21 file, compressed or not, as a `Source` for a generated `Model::read`.
///
/// # Errors
/// If the file cannot be loaded, or is neither Part 21 nor well-formed XML.
pub fn source(path: impl AsRef<Path>, schema: &'static Schema) -> Result<Source> {
    let source = || match content(path.as_ref())? {
        Content::Part21(source) => Ok(source),
        Content::Markup(bytes) => Document::from_bytes(bytes)?.translate(schema),
    };
    source().map_err(|error| error.in_file(path.as_ref()))
}

/// Opens a model in XML or Part 21 under the schema that it names, as `express_evaluator::open` does for Part 21.
///
/// # Errors
/// As [`source`], or if the schema is not found.
#[cfg(feature = "evaluator")]
pub fn open(path: impl AsRef<Path>) -> Result<express_runtime::Model> {
    let loader = express_evaluator::Loader::new();
    let open = || {
        let source = match content(path.as_ref())? {
            Content::Part21(source) => source,
            Content::Markup(bytes) => {
                let document = Document::from_bytes(bytes)?;
                document.translate(loader.schema_for(document.header()).map_err(Error::new)?)?
            }
        };
        loader.read(source).map_err(Error::new)
    };
    open().map_err(|error| error.in_file(path.as_ref()))
}
