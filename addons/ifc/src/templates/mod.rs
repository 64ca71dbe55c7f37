//! The definitions of standard property and quantity sets, and of users' own.
//!
//! A schema says only that a set has a name and some properties. A *template* says that the set `Pset_ColumnCommon`
//! is for columns, and that its `LoadBearing` is an `IfcBoolean`. In a build.rs they become Rust:
//!
//! ```no_run
//! use express_ifc::templates::{self, Templates};
//!
//! let schema = templates::schema("IFC4.exp")?;
//! Templates::open("psets")?.only(["Pset_Column*"])?.compile(schema)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod applicability;
mod changes;
mod collection;
mod conform;
mod corrections;
#[cfg(any(feature = "audit", feature = "migration"))]
pub(crate) mod fit;
mod library;
#[cfg(feature = "migration")]
mod outline;
mod psd;
mod rust;
mod rust_names;
mod template;

pub use changes::Change;
pub use collection::Templates;
pub use express_evaluator::{schema, schema_named};
pub use template::{Kind, PropertyTemplate, SetTemplate};
