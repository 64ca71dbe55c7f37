//! `ids.rs`: a name for each place in the tables that the other files refer to.

use rustc_hash::FxHashSet;

use super::names::PrivateNames;

/// rustc takes as long over a constant as over a short function, so the unused ones are left out.
pub(super) fn ids_file(names: &PrivateNames, mentioned: &FxHashSet<&str>) -> String {
    let modules = [
        ("entity", "EntityId", &names.entities),
        ("attr", "AttributeId", &names.attributes),
        ("ty", "TypeId", &names.types),
        ("item", "Symbol", &names.symbols),
        ("aggregate", "AggregateId", &names.aggregates),
        ("code", "CodeId", &names.codes),
    ];
    let mut text = "use ::express_runtime::__private as rt;\n".to_owned();
    for (module, id, names) in modules {
        text += &format!("\npub mod {module} {{\n    use super::rt::{id} as Id;\n");
        for (place, name) in names.iter().enumerate() {
            let name = name.to_ascii_uppercase();
            if mentioned.contains(format!("{module}::{name}").as_str()) {
                text += &format!("    pub const {name}: Id = Id({place});\n");
            }
        }
        text += "}\n";
    }
    text
}
