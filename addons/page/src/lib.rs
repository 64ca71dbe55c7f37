//! Writes a report on models as one self-contained HTML page: a summary, then the faults by requirement, with a filter.
//!
//! It knows no schema. `express-toolkit` and `express-ifc` fill it from their results, and most programs use those.
//!
//! ```
//! use express_page::{Page, Row, Status};
//!
//! let mut page = Page::new("Audit");
//! page.add_model("house.ifc");
//! let row = Row::new("It has none.").instance(37, "IfcWall");
//! page.add_section(Status::Fail, "Walls have a name", "Walls have a name (0 of 1 pass)", [], [row]);
//! let mut html = Vec::new();
//! page.write_to(&mut html)?;
//! assert!(String::from_utf8(html)?.contains("It has none."));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![deny(missing_docs)]

mod page;
mod row;
mod status;

pub use page::Page;
pub use row::Row;
pub use status::Status;
