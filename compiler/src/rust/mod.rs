//! The Rust back end: a module for a schema, from its IR and its plan.
//!
//! ```text
//! ENTITY tree; species : STRING; WHERE named : species <> ''; END_ENTITY;
//! ```
//!
//! This gives a struct `Tree` to insert, a view `TreeRef` with `species()` and `check_named()`, and `TreeMut` with
//! `set_species`. They are a thin layer over the schema's image, which the runtime reads, and a function for the rule.
//!
//! Each file is a list of items that are built as tokens and printed one by one, on several threads.

mod code;
mod common;
mod crate_root;
mod docs;
mod entities;
mod expressions;
mod externs;
mod generator;
mod held;
mod ids;
mod members;
mod mentions;
mod module;
mod names;
mod print;
mod prose;
mod selection;
#[cfg(feature = "site")]
mod signatures;
mod spelling;
mod statements;
mod tables;
mod type_names;
mod typed_layer;
mod types;
mod views;
mod wishes;

pub(crate) use common::generate as generate_common;
pub(crate) use crate_root::{MODULES, crate_root};
pub(crate) use module::{MARKER, generate};
#[cfg(feature = "site")]
pub(crate) use signatures::Signatures;
pub(crate) use spelling::is_keyword;
pub(crate) use wishes::{ExternSchema, Wishes};
