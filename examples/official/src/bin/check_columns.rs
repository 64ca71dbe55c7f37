//! The quick start, on the official IFC4X2.
//!
//! Usage: check_columns MODEL.ifc

#[path = "../../../quickstart/src/columns.rs"]
mod columns;

use official_examples::ifc4x2 as ifc;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os()
        .nth(1)
        .ok_or("usage: check_columns MODEL.ifc")?;
    Ok(columns::check(path.as_ref())?)
}
