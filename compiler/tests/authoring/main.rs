//! Formatting, long forms and an editor's questions, through the public API.

#![cfg(feature = "query")]

mod completion;
mod flatten;
mod format;
mod format_properties;
mod navigation;
mod problems;
mod rename;
mod support;
