//! Prints a schedule of a model's columns, whatever its version: storey, type, material and property values.
//!
//! Usage: schedule MODEL.ifc

use express_ifc::IfcInstance;
use express_runtime::Instance;

fn name(instance: Instance<'_>) -> &str {
    instance.text("Name").unwrap_or_default()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: schedule MODEL")?;
    let model = express_evaluator::open(path)?;
    println!("Column\tStorey\tType\tMaterial\tProperties");
    for column in model.instances_of("IfcColumn")? {
        let named = [Some(column), column.container(), column.type_object()];
        let mut cells = Vec::from(named.map(|one| one.map_or("", name).to_owned()));
        cells.push(Vec::from_iter(column.materials().into_iter().map(name)).join(" + "));
        let mut values = Vec::new();
        for set in column.property_sets() {
            for one in set.properties() {
                values.push(format!("{}.{}={}", set.name(), one.name(), one.value()));
            }
        }
        values.sort();
        println!("{}\t{}", cells.join("\t"), values.join("; "));
    }
    Ok(())
}
