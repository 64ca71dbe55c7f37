//! Checks a model against property set templates, an mvdXML view or an IDS.
//!
//! A schema lets a column have any properties, or none. Three kinds of file ask for more, and each gives a list of
//! [`Check`]s: [templates](crate::templates::Templates::check) say what the standard sets look like, an [`Mvd`]
//! says which patterns of instances an exchange uses, and an [`Ids`] says what one client needs.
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
