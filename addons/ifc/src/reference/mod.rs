//! Property sets and model views as sections and pages of a reference site.
//!
//! A schema lists a column's attributes. Its page should also list the property sets that apply to it, and the mvdXML
//! *concepts* that use it. Both functions return plain data for the compiler's `site::Additions`.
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
