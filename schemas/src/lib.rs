//! Finds EXPRESS schemas by name: in the user's folders, in the cache of official schemas, and
//! among the small ones that this crate bundles.
//!
//! ```
//! let found = express_schemas::find("columns_4x2")?;
//! assert_eq!(found.name(), "COLUMNS_4X2");
//! assert!(found.bundled_text().is_some_and(|text| text.contains("ENTITY IfcColumn")));
//! # Ok::<(), express_schemas::NotFound>(())
//! ```
//!
//! The feature `compile` adds `compile`, which generates Rust for a schema by its name in a build.rs.

#![deny(missing_docs)]

mod bundled;
mod catalog;
#[cfg(feature = "compile")]
mod compile;
mod declared_names;
#[cfg(feature = "editions")]
mod digest;
#[cfg(feature = "fetch")]
mod fetch;
#[cfg(feature = "editions")]
mod file_schema;
mod lookup;
mod not_found;

#[doc(hidden)]
pub use bundled::element_families;
pub use bundled::{Bundled, bundled, bundled_templates, errata, maps, packs};
#[doc(hidden)]
pub use catalog::editions;
pub use catalog::{Official, catalog, companions, official};
#[cfg(feature = "compile")]
pub use compile::{compile, compile_with};
#[cfg(feature = "compile")]
#[doc(hidden)]
pub use compile::{with_edition, with_lookup, with_official_errata};
#[cfg(feature = "fetch")]
pub use fetch::{FetchError, Fetcher};
#[cfg(feature = "editions")]
#[doc(hidden)]
pub use file_schema::{find_declared, identify};
pub use lookup::{Found, cache_dir, find};
pub use not_found::NotFound;
