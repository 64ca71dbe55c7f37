fn main() -> Result<(), express_compiler::Error> {
    let entities = [
        "IfcElement",
        "IfcBuildingStorey",
        "IfcMaterial",
        "IfcTypeObject",
    ];
    let config = express_compiler::Config::new().common("ifc").only(entities);
    express_schemas::compile_with(&config, ["IFC2X3", "IFC4", "IFC4X3_ADD2"])
}
