//! Common views, extensions, models of the evaluator and serde.

mod columns_2x3 {
    express_runtime::include_schema!("columns_2x3");
}
mod columns_4 {
    express_runtime::include_schema!("columns_4");
}
mod columns_4x2 {
    express_runtime::include_schema!("columns_4x2");
}
mod columns {
    express_runtime::include_schema!("columns");
}
mod gates {
    express_runtime::include_schema!("gates");
}
mod aux {
    express_runtime::include_schema!("aux");
}

use std::path::PathBuf;

use express_compiler::{Config, Generated, Input};
use express_ifc::IfcInstance;
use express_runtime::{ExtendedModel, ReadOptions, Source};
use express_tests::workspace;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

fn sample(version: &str) -> PathBuf {
    workspace().join(format!("schemas/models/columns_{version}.ifc"))
}

#[test]
fn common_views() -> Result {
    for (version, schema) in ["2x3", "4", "4x2"].into_iter().zip(columns::schemas()) {
        let mut model = columns::Model::open(sample(version))?;
        assert_eq!(model.schema().name(), schema.name());
        let column: columns::IfcColumnRef<'_> = model
            .all::<columns::IfcColumn>()
            .next()
            .ok_or("no column")?;
        assert!(column.container().is_some());
        assert_eq!(
            column.downcast::<columns_4::IfcColumn>().is_some(),
            version == "4"
        );
        let id = column.id();
        model.edit(id)?.set_name(Some("C9".into()))?;
        assert_eq!(
            model.get(id.upcast::<columns::IfcRoot>())?.name()?,
            Some("C9")
        );

        let loaded = columns::Model::from_model(express_evaluator::open(sample(version))?)?;
        assert_eq!(
            loaded.all::<columns::IfcColumn>().len(),
            model.all::<columns::IfcColumn>().len()
        );
    }
    Ok(())
}

#[test]
fn extensions() -> Result {
    let model: ExtendedModel<gates::Schema, ::columns_4x2::Schema> =
        gates::Model::open_tolerant(sample("4x2"))?;
    let count = model.all::<::columns_4x2::IfcColumn>().len();
    let again =
        gates::Model::try_from(model.clone().into_dynamic()).map_err(|_| "another schema")?;
    let base: ::columns_4x2::Model = again.into_base();
    assert_eq!(base.all::<::columns_4x2::IfcColumn>().len(), count);
    assert!(gates::Model::default().is_empty() && gates::Model::new().is_empty());

    let source = Source::open(sample("4x2"))?;
    for other in [
        gates::Model::open(sample("4x2"))?,
        gates::Model::from_bytes(std::fs::read(sample("4x2"))?)?,
        gates::Model::read(source, &ReadOptions::new())?,
        gates::Model::from_model(base)?,
    ] {
        assert_eq!(other.len(), model.len());
    }
    Ok(())
}

#[test]
fn a_schema_has_a_name_that_windows_reserves() -> Result {
    let mut model = aux::Model::new();
    let post = model.insert(aux::Post::new(2.0))?;
    assert_eq!(model.get(post)?.height()?, 2.0);
    assert_eq!(model.schema().name(), "Aux");
    Ok(())
}

#[test]
fn serde() -> Result {
    let material = columns_4::IfcMaterial::new("C30".into());
    let text = serde_json::to_string(&material)?;
    assert_eq!(
        serde_json::from_str::<columns_4::IfcMaterial>(&text)?,
        material
    );
    Ok(())
}

#[test]
fn generating() -> Result {
    let config = Config::new().common("both").extern_schema("base", "::base");
    let text = "SCHEMA base; ENTITY post; END_ENTITY; END_SCHEMA;
        SCHEMA a; USE FROM base; END_SCHEMA; SCHEMA b; USE FROM base; END_SCHEMA;";
    let generated: Generated =
        config.generate(&config.load_all([Input::text("all.exp", text)])?)?;
    assert!(generated.files().any(|(path, _)| path.ends_with("both.rs")));
    Ok(())
}

#[allow(dead_code)]
fn build_script() -> std::result::Result<Option<PathBuf>, express_compiler::Error> {
    Config::new().compile_all(["a.exp", "b.exp"])?;
    express_schemas::compile("IFC4")?;
    express_schemas::compile_with(&Config::new(), ["IFC2X3", "IFC4"])?;
    Ok(express_schemas::official("IFC4").and_then(|schema| schema.locate_verified()))
}
