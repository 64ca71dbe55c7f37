//! Documentation for a schema's declarations, as data that is independent of its source format.
//!
//! A schema says that a `post` has a `height`, but not how it is measured. [`Prose`] holds such documentation,
//! by name. [`Config::prose`](crate::Config::prose) adds it to generated doc comments and reference sites.
//! The crate `express-prose` reads it from Markdown.
//!
//! ```
//! use express_compiler::Config;
//! use express_compiler::prose::{Entry, Prose, Role, Text};
//!
//! let height = Entry::new("height").text(Text::paragraph("From the ground to the cap."));
//! let prose = Prose::from_iter([Entry::new("post").part(Role::Attribute, height)]);
//!
//! let text = "SCHEMA s; ENTITY post; height : REAL; END_ENTITY; END_SCHEMA;";
//! let generated = Config::new().prose(prose).load_text("s.exp", text)?.generate();
//! assert!(generated.files().any(|(_, rust)| rust.contains("/// From the ground to the cap.")));
//! # Ok::<(), express_compiler::Error>(())
//! ```

pub(crate) mod annotated;
pub(crate) mod attach;
mod collection;
pub(crate) mod description;
mod entry;
pub(crate) mod flow;
pub(crate) mod names;
mod plain;
mod text;
mod warnings;

pub use collection::Prose;
pub use entry::{Entry, Role};
pub(crate) use text::Node;
pub use text::{Aside, Element, Text};
