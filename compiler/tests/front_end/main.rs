//! The front end, through the public API.

mod api;
mod cases;
mod declarations;
mod descriptions;
mod expressions;
mod interfaces;
mod invariants;
mod limits;
mod lowering;
mod properties;
mod recovery;
mod support;
mod syntax;
