//! A model and its instances: the public API over the store.
//!
//! ```text
//! ENTITY tree; species : STRING; parent : OPTIONAL tree;
//! DERIVE is_wild : BOOLEAN := NOT EXISTS(parent);
//! INVERSE children : SET OF tree FOR parent; END_ENTITY;
//! ```
//!
//! An [`Instance`] gives all four attributes alike, by name: `species` and `parent` from its record,
//! `is_wild` by running the schema's code, and `children` from the inverse index. It borrows the
//! [`Model`], so edits take ids. An edit is checked whole before anything changes.

mod call;
mod computed;
mod copy;
mod core;
mod edit;
mod encode;
mod field;
mod file_schema;
mod functions;
mod host;
mod instance;
mod keys;
mod lookup;
mod navigate;
mod open;
mod remove;
mod save;
mod spelling;
mod unread;
mod untyped;
mod validation;

pub use call::Call;
pub use edit::Editor;
pub use field::{Field, value_of};
pub use functions::Functions;
pub use instance::Instance;
pub use open::{ReadOptions, Source};
pub use save::WriteOptions;
pub use unread::{Unread, UnreadKind, container_of, unread_parts};
pub use untyped::{Dynamic, Model};
