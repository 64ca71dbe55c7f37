//! Schemas that are generated as extensions of another crate's.

pub mod gates {
    express_runtime::include_schema!("gates");
}

mod locks {
    express_runtime::include_schema!("locks");
}

use columns_4x2::{
    IfcColumn, IfcColumnRef, IfcLabel, IfcPositiveLengthMeasure, IfcProduct, IfcValueRef,
};
use express_compiler::{Config, Input};
use express_runtime::{ErrorKind, Id, Logical};
use express_tests::workspace;
use gates::{Fixing, FixingRef, Gate, GatePost, Swing};

use crate::saved;

type Result = std::result::Result<(), Box<dyn std::error::Error>>;

const GUID: &str = "0000000000000000000001";

fn base_file() -> std::path::PathBuf {
    workspace().join("schemas/models/columns_4x2.ifc")
}

/// A function of a library that knows only the base.
fn names(model: &columns_4x2::Model) -> Vec<Option<&str>> {
    model
        .all::<IfcColumn>()
        .map(|column| name(&column))
        .collect()
}

fn name<'m>(column: &IfcColumnRef<'m>) -> Option<&'m str> {
    column.name().unwrap()
}

#[test]
fn it_opens_the_files_of_its_base() -> Result {
    let base = columns_4x2::Model::open(base_file())?;
    let extended = gates::Model::open(base_file())?;
    assert_eq!(names(&extended), names(&base));
    assert_eq!(extended.validate().to_string(), base.validate().to_string());
    assert_eq!(extended.read_findings().len(), 0);
    Ok(())
}

#[test]
fn its_entities_go_where_their_supertypes_do() -> Result {
    let mut model = gates::Model::new();
    let post = model.insert(GatePost::new(GUID.into(), IfcPositiveLengthMeasure(0.5)))?;
    let gate = model.insert(Gate {
        closes_on: Some(post.into_select()),
        ..Gate::new(post, Swing::Inward)
    })?;
    let link = columns_4x2::IfcRelAggregates::new(
        GUID.replace('1', "2").into(),
        post.upcast(),
        vec![post.upcast()],
    );
    model.insert(link)?;
    model.edit(post)?.set_name(Some("G1".into()))?;

    let product: Id<IfcProduct> = post.upcast();
    assert_eq!(model.get(product)?.name()?, Some("G1"));
    let view = model.get(post)?;
    assert_eq!((name(&view), view.decomposes().count()), (Some("G1"), 1));
    assert_eq!(view.check_tall()?, Logical::False);
    assert_eq!(view.check_correct_predefined_type()?, Logical::True);
    assert_eq!(
        view.gates().next().unwrap().closes_on()?,
        Some(FixingRef::IfcColumn(view.upcast::<IfcColumn>()))
    );

    model
        .edit(gate)?
        .set_closes_on(Some(Fixing::IfcLabel(IfcLabel("wall".into()))))?;
    let again = gates::Model::from_bytes(saved(&model))?;
    assert_eq!(
        again.all::<Gate>().next().unwrap().closes_on()?,
        Some(FixingRef::IfcLabel("wall"))
    );
    assert!(
        again
            .validate()
            .errors()
            .any(|finding| finding.rule() == Some("gate_post.tall"))
    );
    Ok(())
}

#[test]
fn a_model_of_the_base_has_none_of_its_entities() -> Result {
    let mut base = columns_4x2::Model::open(base_file())?;
    assert_eq!(base.all::<GatePost>().len(), 0);
    let error = base
        .insert(GatePost::new(GUID.into(), IfcPositiveLengthMeasure(2.0)))
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::SchemaMismatch);
    assert_eq!(
        error.to_string(),
        "the model is of the schema COLUMNS_4X2, which has no entity gate_post of gates"
    );
    assert!(gates::Model::from_model(base).is_err());
    Ok(())
}

#[test]
fn an_extension_may_have_several_bases_and_rename_what_it_takes() -> Result {
    let mut model = locks::Model::new();
    let post = model.insert(locks::LockPost {
        extra: Some(IfcLabel("brass".into()).into()),
        ..locks::LockPost::new(
            GUID.into(),
            IfcPositiveLengthMeasure(2.0),
            IfcLabel("Smith".into()),
        )
    })?;
    assert!(
        saved(&model).contains("2.,'Smith',MAKER('brass'));"),
        "{}",
        saved(&model)
    );
    let view = model.get(post)?;
    assert_eq!(
        (view.height()?, view.made_by()?, view.global_id()?),
        (2.0, "Smith", GUID)
    );
    assert_eq!(view.extra()?, Some(IfcValueRef::IfcLabel("brass")));
    assert_eq!(model.all::<GatePost>().len(), 1);
    Ok(())
}

#[test]
fn an_extern_schema_must_be_interfaced_and_have_a_path() {
    let text =
        "SCHEMA base; ENTITY post; END_ENTITY; END_SCHEMA; SCHEMA more; USE FROM base; END_SCHEMA;";
    for (schema, path, reason) in [
        ("bass", "::base", "did you mean `base`?"),
        ("more", "::more", "no schema takes a declaration from"),
        ("base", "base", "must lead to its module"),
        ("base", "::base; fn f() {}", "must lead to its module"),
    ] {
        let error = Config::new()
            .extern_schema(schema, path)
            .load(Input::text("a.exp", text))
            .unwrap_err();
        assert!(error.to_string().contains(reason), "{error}");
    }
}
