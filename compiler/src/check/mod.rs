//! Type-checks expressions and statements, and lowers them into the IR.
//!
//! A schema has code as well as data: WHERE rules, derived attributes and functions.
//!
//! ```text
//! ENTITY post; height : REAL; WHERE tall : heigth > 'one'; END_ENTITY;
//! ```
//!
//! Here `heigth` is no attribute, and a real cannot be compared with a string. Once it is mended, the rule
//! becomes an [`Expr`](crate::ir::Expr) in which each name is an id.
//!
//! A fault is reported only where no run could make sense of the code: the standard leaves much to
//! run time, such as which member of a SELECT or which subtype a value is.

mod aggregates;
mod algorithms;
mod bounds;
mod calls;
mod checker;
mod declarations;
mod expressions;
mod facts;
mod generic_attributes;
mod items;
mod kinship;
mod left_out;
mod names;
mod operators;
mod places;
mod qualifiers;
mod specialization;
mod statements;
mod string_notes;
mod ty;
mod type_strings;
mod variables;

pub use declarations::{Probe, check};
