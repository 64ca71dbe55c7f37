//! A model and its instances: the public face of the store.

mod computed;
mod copy;
mod core;
mod edit;
mod encode;
mod field;
mod instance;
mod open;
mod remove;
mod save;
mod untyped;

pub use edit::Editor;
pub use field::Field;
pub use instance::Instance;
pub use open::{ReadOptions, Source};
pub use save::WriteOptions;
pub use untyped::{Dynamic, Model};
