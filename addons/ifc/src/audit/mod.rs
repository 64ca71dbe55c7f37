//! Checks a model against property set templates, an mvdXML view or an IDS.
//!
//! The schema allows a column any properties, or none. Three kinds of file require more, and checking each returns a
//! list of [`Check`]s: [templates](crate::templates::Templates::check) define the standard property sets, an [`Mvd`]
//! defines the patterns of instances that an exchange uses, and an [`Ids`] states one client's requirements.
//!
//! ```
//! # let model = "../../schemas/models/columns_4.ifc";
//! # let requirements = "../../schemas/columns/columns.ids";
//! use express_ifc::audit::{Ids, Status};
//!
//! let model = express_evaluator::open(model)?;
//! let checks = Ids::open(requirements)?.check(&model);
//! assert_eq!(checks[0].status(), Status::Pass);
//! for failure in checks.iter().flat_map(|check| check.failed()) {
//!     println!("{}: {}", failure.instance(), failure.message());
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod check;
mod fault;
mod format;
mod ids;
mod matcher;
mod mvd;
mod options;
mod page;
mod sets;
mod workers;

pub use check::{Check, Failure, Row, Status};
pub use ids::Ids;
pub use mvd::{Direction, Mvd};
pub use options::AuditOptions;
pub use page::Page;
