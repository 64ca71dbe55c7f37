//! One typed API over several versions of a schema.

mod fences_1 {
    express_runtime::include_schema!("fences_1");
}
mod fences_2 {
    express_runtime::include_schema!("fences_2");
}
mod fences_3 {
    express_runtime::include_schema!("fences_3");
}
mod fences {
    express_runtime::include_schema!("fences");
}

mod only_posts {
    pub mod fences_1 {
        express_runtime::include_schema!("only_posts/fences_1");
    }
    pub mod fences_2 {
        express_runtime::include_schema!("only_posts/fences_2");
    }
    pub mod fences_3 {
        express_runtime::include_schema!("only_posts/fences_3");
    }
    pub mod posts {
        express_runtime::include_schema!("only_posts/posts");
    }
}

use express_compiler::{Config, Input};
use express_runtime::{ErrorKind, Result, Value};
use express_tests::{part_21, workspace};
use fences::{Amount, Model, Post, Rail, RemarkRef, Spans, Wood};

use crate::saved;

const FILES: [(&str, &str); 3] = [
    (
        "FENCES_1",
        "#1=POLE('P',2.,.OAK.,4.,SPAN(0.5),1999); #2=RAIL('R',(#1),.T.,#2);",
    ),
    (
        "FENCES_2",
        "#1=POST('P',2.,.OAK.,4,SPAN(0.5),'1999'); #2=RAIL('R',(#1),.T.,#2);",
    ),
    (
        "FENCES_3",
        "#1=POST('P','red',2.,.OAK.,4,SPANS(0.5),'1999'); #2=RAIL('R',(#1),.T.,#2);",
    ),
];

fn model(version: usize) -> Model {
    let (schema, data) = FILES[version - 1];
    Model::from_bytes(part_21(schema, data)).unwrap()
}

fn first_post(model: &Model) -> fences::PostRef<'_> {
    model.all::<Post>().next().unwrap()
}

#[test]
fn one_function_reads_every_version() -> Result<()> {
    for model in [1, 2, 3].map(model) {
        let post = first_post(&model);
        assert_eq!(post.name()?, Some("P"));
        assert_eq!(
            (post.height()?, post.half()?, post.nails()?),
            (2.0, Some(1.0), 4.0)
        );
        assert_eq!(post.made_of()?, Wood::Oak);
        assert_eq!(post.note()?, Some(RemarkRef::Spans(0.5)));
        let rail = post.carries().next().unwrap();
        assert_eq!(rail.held_by()?, [post]);
        assert!(rail.treated()?);
        assert_eq!(rail.next()?, Some(rail.upcast::<fences::Part>()));
        assert_eq!(model.all::<fences::Part>().len(), 2);
    }
    Ok(())
}

#[test]
fn a_setter_writes_the_value_as_the_version_has_it() -> Result<()> {
    let expected = [
        "#1=POLE('Q',3.,.PINE.,7.,SPAN(1.5),1999);",
        "#1=POST('Q',3.,.PINE.,7,SPAN(1.5),'1999');",
        "#1=POST('Q','red',3.,.PINE.,7,SPANS(1.5),'1999');",
    ];
    for (mut model, record) in [1, 2, 3].map(model).into_iter().zip(expected) {
        let id = first_post(&model).id();
        let mut post = model.edit(id)?;
        post.set_name(Some("Q".into()))?;
        post.set_height(Spans(3.0))?;
        post.set_made_of(Wood::Pine)?;
        post.set_nails(Amount(7.0))?;
        post.set_note(Some(Spans(1.5).into()))?;
        assert!(saved(&model).contains(record), "{}", saved(&model));
        assert!(model.validate().is_valid());
    }
    Ok(())
}

#[test]
fn a_value_that_the_version_lacks_is_refused() -> Result<()> {
    assert_eq!(Wood::ALL, [Wood::Oak, Wood::Pine, Wood::Larch, Wood::Elm]);
    for (version, has, lacks) in [(1, Wood::Elm, Wood::Larch), (3, Wood::Larch, Wood::Elm)] {
        let mut model = model(version);
        let id = first_post(&model).id();
        model.edit(id)?.set_made_of(has)?;
        let error = model.edit(id)?.set_made_of(lacks).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidValue);
        assert!(error.to_string().contains(lacks.as_str()), "{error}");
        assert_eq!(model.get(id)?.made_of()?, has);
        assert_eq!(model.edit(id)?.set_nails(Amount(1.5)).is_ok(), version == 1);
    }
    Ok(())
}

#[test]
fn a_member_of_a_select_that_only_some_versions_have_is_kept() -> Result<()> {
    let data = "#1=POST($,2.,.OAK.,4,DATE('May'),$); #2=POST($,2.,.OAK.,4,#3,$); #3=WIRE($);";
    let mut model = Model::from_bytes(part_21("FENCES_2", data))?;
    let notes: Vec<_> = model
        .all::<Post>()
        .map(|post| post.note().unwrap().unwrap())
        .collect();
    assert_eq!(notes[0], RemarkRef::Other(Value::typed("date", "May")));
    assert!(notes[1].downcast::<fences_2::Wire>().is_some());

    let wire = notes[1].clone().into();
    let id = first_post(&model).id();
    model.edit(id)?.set_note(Some(wire))?;
    assert!(saved(&model).contains("#1=POST($,2.,.OAK.,4,#3,$);"));
    Ok(())
}

#[test]
fn views_and_models_convert_to_their_version_and_back() -> Result<()> {
    let model = model(3);
    let post = first_post(&model);
    assert!(
        post.downcast::<fences_1::Pole>().is_none() && post.downcast::<fences_2::Post>().is_none()
    );
    let own = post.downcast::<fences_3::Post>().unwrap();
    assert_eq!(own.colour()?, Some("red"));
    assert_eq!(own.downcast::<Post>(), Some(post));

    let error = fences_1::Model::from_model(model.clone()).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the model is of the schema fences_3, not of fences_1"
    );
    let own = fences_3::Model::from_model(model)?;
    assert_eq!(Model::from_model(own)?.all::<Rail>().len(), 1);
    assert_eq!(Model::new().schema().name(), "fences_3");
    Ok(())
}

#[test]
fn a_file_of_no_version_is_refused() {
    let error = Model::from_bytes(part_21("WALLS", "")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::SchemaMismatch);
    assert_eq!(
        error.to_string(),
        "the file is of the schema WALLS, not of fences_1 or fences_2 or fences_3"
    );
}

#[test]
fn only_takes_the_name_of_any_version() -> Result<()> {
    use only_posts::{fences_3, posts};

    let model = posts::Model::from_bytes(part_21(FILES[2].0, FILES[2].1))?;
    let post = model.all::<posts::Post>().next().unwrap();
    assert_eq!(
        post.downcast::<fences_3::Post>().unwrap().colour()?,
        Some("red")
    );
    Ok(())
}

#[test]
fn the_docs_say_what_is_left_out_and_why() {
    let config = Config::new().common("fences");
    let versions = config
        .load_all([workspace().join("tests/schemas/fences.exp")])
        .unwrap();
    let generated = config.generate(&versions).unwrap();
    let common = generated
        .files()
        .filter(|(path, _)| path.with_extension("").starts_with("fences"));
    let text: String = common.map(|(_, text)| text).collect();
    for expected in [
        "It is `pole` in `fences_1`; `post` in `fences_2` and `fences_3`.",
        "- `colour`: only in `fences_3`",
        "- `set_on : OPTIONAL INTEGER` in `fences_1`; `set_on : OPTIONAL date` in `fences_2` and `fences_3`: no one",
        "`elm`, only in `fences_1`",
        "Left out, since they are only in `fences_2` and `fences_3`:\n/// `infill`, `wire`.",
    ] {
        assert!(text.contains(expected), "{expected}");
    }
    assert!(!text.contains("fn colour") && !text.contains("fn set_on"));
}

#[test]
fn a_common_module_that_cannot_be_is_refused() {
    let text = |name| Input::text(name, format!("SCHEMA {name}; END_SCHEMA;"));
    for (module, schemas, reason) in [
        ("../x", &["a", "b"][..], "must begin with a small letter"),
        ("type", &["a", "b"], "keyword"),
        ("b", &["a", "b"], "has that name"),
        ("c", &["a"], "two or more schemas"),
    ] {
        let config = Config::new().common(module);
        let loaded = config.load_all(schemas.iter().copied().map(text)).unwrap();
        let error = config.generate(&loaded).unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    }
}
