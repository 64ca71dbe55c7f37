//! Compiles official schemas from `EXPRESS_SCHEMA_PATH`, or from where `expressc fetch` put them.

fn main() -> Result<(), express_compiler::Error> {
    ["IFC2X3", "IFC4", "IFC4X2"]
        .into_iter()
        .try_for_each(express_schemas::compile)
}
