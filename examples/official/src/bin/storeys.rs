//! Counts the elements on each storey, in IFC2X3 and IFC4 files alike.
//!
//! Usage: storeys MODEL.ifc...

use std::collections::BTreeMap;
use std::error::Error;

use express_runtime::{Instance, Model, ReadOptions, Result, Source};
use official_examples::{ifc2x3, ifc4};

fn main() -> Result<(), Box<dyn Error>> {
    for path in std::env::args().skip(1) {
        let source = Source::open(&path)?;
        let schema = [ifc2x3::schema(), ifc4::schema()]
            .into_iter()
            .find(|schema| source.declares(schema));
        let model = Model::read_as(
            source,
            schema.ok_or("neither IFC2X3 nor IFC4")?,
            &ReadOptions::new(),
        )?;
        println!("{path} ({})", model.schema().name());
        for storey in model.instances_of("IfcBuildingStorey")? {
            println!("  {}", storey.get("Name")?.as_str().unwrap_or("unnamed"));
            count_elements(storey)?
                .iter()
                .for_each(|(entity, count)| println!("    {count:5} {entity}"));
        }
    }
    Ok(())
}

/// By name, since the two versions agree on these attributes but have types of their own.
fn count_elements(storey: Instance<'_>) -> Result<BTreeMap<&'static str, usize>> {
    let mut counts = BTreeMap::new();
    for link in storey.get("ContainsElements")?.references() {
        for element in link.get("RelatedElements")?.references() {
            *counts.entry(element.entity().name()).or_default() += 1;
        }
    }
    Ok(counts)
}
