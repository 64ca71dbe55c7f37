//! Property sets and model views as sections and pages of a reference site.
//!
//! A schema says what a column may hold. Its page should also say which sets are made for it, and in which
//! patterns, or *concepts*, it is used. Both functions give plain data for the compiler's `site::Additions`.
//!
//! ```
//! use express_ifc::reference;
//! use express_ifc::templates::Templates;
//!
//! let schema = express_evaluator::schema_named("COLUMNS_4X2")?;
//! let sets = reference::sets(&Templates::for_schema(schema.name())?, schema);
//! # let view = "../../schemas/columns/columns.mvdxml";
//! let concepts = reference::concepts(view, schema, &mut express_prose::Reader::new())?;
//! let sections = sets.with(concepts);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod concept_templates;
mod concepts;
mod parameters;
mod sets;
mod source;

pub use concepts::concepts;
pub use sets::sets;
