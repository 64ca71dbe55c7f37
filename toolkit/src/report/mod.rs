//! The result of a job as owned data, and its formats.

mod change;
mod check;
mod data;
mod html;
mod json;
mod text;

pub use change::Change;
pub use check::{Check, Failure};
pub use data::Report;
pub(crate) use data::{Audit, Body, Migration};
pub use html::HtmlPage;
pub use text::TextOptions;
