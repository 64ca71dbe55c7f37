//! Reads and writes the properties, materials and units of IFC elements, and audits models. It works on every
//! version from IFC2X3 to IFC4X3, with a generated schema or one that is loaded at run time.
//!
//! In IFC, an element's type, storey, material and properties are separate instances, linked to it by relationships
//! that differ between versions. The trait [`IfcInstance`] follows those links, and [`IfcModel`] changes properties.
//! [`IfcElements`] creates, copies and removes whole elements, and [`compare`] lists those that differ in two models.
//!
//! ```
//! # let path = "../../schemas/models/columns_4.ifc";
//! use express_ifc::{IfcInstance, IfcModel};
//!
//! let mut model = express_evaluator::open(path)?;
//! let column = model.instances_of("IfcColumn")?.next().ok_or("no column")?;
//! assert_eq!(column.container().ok_or("in no storey")?.try_text("Name")?, Some("Ground floor"));
//! assert_eq!(column.property("Pset_ColumnCommon", "FireRating").ok_or("none")?.value().to_string(), "R60");
//!
//! let id = column.id();
//! model.set_property(id, "Pset_ColumnCommon", "FireRating", "R90")?; // the other columns keep R60
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Feature | Adds |
//! |---|---|
//! | `templates` | the definitions of standard property sets, and Rust types generated from them |
//! | `audit` | checks of a model against those definitions, an mvdXML view or an IDS |
//! | `migration` | the IFC-specific passes that express-migrate runs |
//! | `reference` | property sets and views as sections of a reference site |

#![deny(missing_docs)]

#[cfg(feature = "audit")]
pub mod audit;
#[cfg(feature = "migration")]
pub mod migration;
#[cfg(feature = "reference")]
pub mod reference;
#[cfg(feature = "templates")]
pub mod templates;

mod checked;
mod classifications;
mod elements;
mod error;
mod global_id;
mod instance;
mod layout;
mod materials;
mod model;
mod properties;
mod ratio;
mod relations;
mod rules;
mod typed;
mod unit_symbols;
mod units;
mod view_definition;
mod wording;
#[cfg(feature = "templates")]
mod xml;

pub use classifications::Classification;
pub use elements::{
    Appended, Comparison, Difference, ElementAction, ElementChange, IfcElements, LengthUnit,
    Placement, compare,
};
pub use error::{Error, Result};
pub use express_runtime as runtime;
pub use global_id::GlobalId;
pub use instance::IfcInstance;
pub use model::IfcModel;
pub use properties::{Property, PropertySet, PropertyValue};
pub use rules::rule_functions;
pub use typed::TypedSet;
pub use units::Units;
pub use uuid::Uuid;
pub use view_definition::withdraw_views;

/// What only generated code calls. It is no API for programs.
#[doc(hidden)]
pub mod __private {
    pub use crate::typed::{Head, Item, Reader, Scalar, Writer};
}

/// Includes the module that `Templates::compile` wrote in build.rs.
///
/// The argument is the schema's name in lower case: `mod psets { include_psets!("ifc4"); }`.
#[macro_export]
macro_rules! include_psets {
    ($name:literal) => {
        include!(concat!(env!("OUT_DIR"), "/", $name, "_psets.rs"));
    };
}
