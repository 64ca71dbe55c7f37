//! `expressc fmt`, `flatten` and `lsp`.

mod flatten;
mod fmt;
mod lsp;
mod support;
