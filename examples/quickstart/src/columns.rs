//! Lists a model's columns with their types, and the rules that they break. The same code serves
//! the bundled schema and the official one.

use crate::ifc;

pub fn check(path: &std::path::Path) -> express_runtime::Result<()> {
    let model = ifc::Model::open(path)?;
    for column in model.all::<ifc::IfcColumn>() {
        println!("{column} {}", column.name()?.unwrap_or_default());
        for link in column.is_typed_by() {
            let kind = link.relating_type()?;
            println!("  typed by {kind} {}", kind.name()?.unwrap_or_default());
        }
        if column.check_correct_predefined_type()?.is_false() {
            println!("  violates CorrectPredefinedType");
        }
        if column.check_correct_type_assigned()?.is_false() {
            println!("  violates CorrectTypeAssigned");
        }
    }
    Ok(())
}
