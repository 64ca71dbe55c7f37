//! A report on models as one HTML page that needs no other file: a summary, then the faults by requirement, with
//! a filter.
//!
//! It knows no schema. `express-toolkit` and `express-ifc` fill it from their results, and most programs use those.
//!
//! ```
//! use express_page::{Page, Row};
//!
//! let mut page = Page::new("Audit");
//! page.add_model("house.ifc");
//! let row = Row::new("It has none.").instance(37, "IfcWall");
//! page.add_section("fail", "Walls have a name", "Walls have a name (0 of 1 pass)", [], [row]);
//! let mut html = Vec::new();
//! page.write_to(&mut html)?;
//! assert!(String::from_utf8(html)?.contains("It has none."));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![deny(missing_docs)]

mod page;
mod row;

pub use page::Page;
pub use row::Row;
