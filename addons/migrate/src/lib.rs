//! Migrates models from one version of a schema to another.
//!
//! Mechanical changes are found by comparing the two schemas: attributes that were added, moved or renamed, or a type
//! that became a SELECT. Changes that need a decision come from a [`Map`]. Maps for the versions of IFC are bundled.
//!
//! ```text
//! MAP 1 FROM fences TO hedges;
//! ENTITY post; BECOMES bush; height := length / 1000.0; END_ENTITY;
//! ```
//!
//! ```
//! # let path = "../../schemas/models/columns_2x3.ifc";
//! let model = express_evaluator::open(path)?;
//! let target = express_evaluator::schema_named("COLUMNS_4X2")?;
//! let migrated = express_migrate::Migration::new(model.schema(), target, Vec::new())?.run(&model)?;
//! assert!(migrated.model.validate().is_valid());
//! for change in migrated.changes.iter().filter(|change| change.kind.is_loss()) {
//!     println!("{}: {}", change.subject, change.message);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![deny(missing_docs)]

mod change;
mod error;
mod map;
mod migration;
mod renames;
mod skeleton;
mod step;
mod successors;
mod types;

pub use change::{Change, Kind};
pub use error::{Error, Result};
pub use map::Map;
pub use migration::{Migrated, Migration};
pub use skeleton::skeleton;
pub use successors::Successors;
