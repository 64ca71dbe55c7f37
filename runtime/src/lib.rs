//! Reads, edits, validates and writes Part 21 files (`.ifc`, `.stp`) for code that
//! `express-compiler` generates from an EXPRESS schema.
//!
//! Start at [`include_schema!`] and [`Model`]. A generated module has a view for each entity, with
//! typed accessors; each view dereferences to an [`Instance`], which reaches the same values by name.
//!
//! ```
//! # use express_runtime::__private::example::{self as garden, FILE};
//! use express_runtime::Value;
//!
//! let mut model = garden::Model::from_bytes(FILE)?;
//! let tree = model.instances_of("Tree")?.next().expect("the file has a tree");
//! assert_eq!(tree.get("Species")?.as_str(), Some("oak"));
//!
//! model.set(tree.id(), "Species", Value::Unset)?;
//! assert_eq!(model.validate().findings()[0].attribute(), Some("Species"));
//! # Ok::<(), express_runtime::Error>(())
//! ```
//!
//! The feature `zip` adds compressed models: zip archives such as `.ifczip`, and gzip. The feature `serde` adds
//! `Serialize` and `Deserialize` to ids, values and generated types, and `Serialize` to instances and reports.

#![deny(missing_docs)]

mod binary;
mod command;
mod container;
mod correspondence;
mod error;
#[allow(missing_docs)]
mod eval;
mod example;
pub mod files;
mod finding;
mod header;
mod id;
#[allow(missing_docs)]
mod image;
mod job;
mod logical;
mod model;
mod parallel;
mod read;
mod reflect;
#[allow(missing_docs)]
mod schema;
#[cfg(feature = "serde")]
mod serde_impls;
mod store;
mod text;
mod typed;
mod validate;
mod value;
mod write;

pub use binary::Binary;
pub use error::{Error, ErrorKind, Result};
pub use finding::{Code, Finding, Severity};
pub use header::Header;
pub use id::{AnyId, Holds, Id, Is};
pub use job::Cancellation;
pub use logical::Logical;
pub use model::{Call, Dynamic, Functions, Instance, Model, ReadOptions, Source, WriteOptions};
pub use parallel::{set_threads, threads};
pub use reflect::{
    AggregateInfo, AggregateKind, AttributeInfo, AttributeKind, Bound, EntityInfo, Schema,
    TypeInfo, ValueType, Width,
};
pub use typed::{Complex, Entity, ExtendedModel, GeneratedSchema};
pub use validate::{Report, ValidateOptions};
pub use value::Value;

/// What only generated code and the `expressc` command call. It is no API for programs.
#[doc(hidden)]
pub mod __private {
    pub mod command {
        pub use crate::command::*;
    }
    pub mod example {
        pub use crate::example::*;
    }
    pub use crate::eval::{Context, Datum, Program, Step};
    pub mod typed {
        pub use crate::eval::{Element, Item, List, Number, Object, Text, Truth, Typed};
        pub use crate::eval::{conjunction, disjunction};
        pub use crate::{__and as and, __or as or};
    }
    pub use crate::header::declared_schemas;
    pub use crate::image::{Damaged, Native, Supplement};
    pub use crate::model::{Editor, Field, value_of};
    pub use crate::schema::extras::*;
    pub use crate::schema::tables::*;
    pub use crate::text::{Printable, counted, matches_glob};
    pub use crate::typed::support::*;
}
