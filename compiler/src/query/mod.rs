//! The queries of a language server: diagnostics, go to definition, references, rename, hover and completion.
//!
//! ```
//! use express_compiler::Config;
//! use express_compiler::query::{Position, Workspace};
//!
//! let mut workspace = Workspace::new(Config::new())?;
//! workspace.open("s.exp", "SCHEMA s;\nENTITY post; height : REAL;\nWHERE heigth > 0; END_ENTITY; END_SCHEMA;");
//! let fix = workspace.problems("s.exp")[0].fix().unwrap().clone();
//! workspace.edit("s.exp", fix.location().range(), fix.text());
//! let found = workspace.definitions("s.exp", Position::new(2, 8));
//! assert_eq!(found[0].range().start, Position::new(1, 13));
//! # Ok::<(), express_compiler::Error>(())
//! ```
//!
//! Nothing here depends on LSP. After an edit the changed declarations are parsed again, and all
//! are checked again; only the last result is kept. Problems are those of [`Config::check`](crate::Config::check).
//! The other answers come from a second run, in which a declaration with a syntax error takes part as
//! error recovery repairs it.

mod answers;
mod catalog;
mod completion;
mod entries;
mod files;
mod highlights;
mod index;
mod lines;
mod loose_words;
mod navigation;
mod parsed;
mod rename;
mod workspace;

pub use answers::{Completion, Edit, Hover, Kind, Location, Problem, Symbol};
pub use lines::Position;
pub use workspace::Workspace;
