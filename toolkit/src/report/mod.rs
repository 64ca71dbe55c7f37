//! The result of a job as owned data, and its formats.

mod baseline;
mod change;
mod check;
mod data;
mod failure;
mod formats;
mod identity;
mod reports;
mod subject;
mod validation;

pub use baseline::Baseline;
pub use change::Change;
pub use check::Check;
pub use data::{BaselineCounts, Report};
pub(crate) use data::{Body, Migration};
pub use failure::Failure;
pub(crate) use formats::csv::cell as csv_cell;
pub use formats::{ReportFormat, TextOptions};
pub use reports::Reports;
pub use subject::Element;
pub(crate) use subject::Subjects;
pub(crate) use validation::Validation;
