//! Reads the documentation of an EXPRESS schema from a folder of Markdown.
//!
//! A file is called after the declaration that it describes, as `post.md`:
//!
//! ```text
//! An upright that carries a _rail_.
//!
//! ## Attributes
//! ### height
//! From the ground to the cap.
//! ```
//!
//! The result is plain data for the compiler, which puts it into doc comments and reference sites.
//!
//! ```
//! let folder = "../../schemas/columns/prose";
//! let schema = "../../schemas/bundled/COLUMNS_4X2.exp";
//! let config = express_compiler::Config::new().prose(express_prose::read(folder)?);
//! let generated = config.load(schema)?.generate();
//! assert!(generated.files().any(|(_, rust)| rust.contains("/// > **NOTE** ")));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The layouts in which buildingSMART keeps the text of IFC are read too. Raw HTML is sanitised, and a figure is
//! taken only from inside the folder.

#![deny(missing_docs)]

mod asides;
mod cost;
mod error;
mod figures;
mod files;
mod folder;
mod formula;
mod html;
mod ifc_doc;
mod markdown;
mod page;
mod tree;

pub use error::{Error, Result};
pub use express_compiler::prose::Prose;
pub use folder::read;
pub use html::Reader;
