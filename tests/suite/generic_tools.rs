//! What a tool for any schema needs: types as data, chosen numbers, keys, clones and removal in bulk.

use express_runtime::{
    AggregateKind, AttributeInfo, AttributeKind, Bound, EntityInfo, ErrorKind, Model, Result,
    Value, ValueType,
};
use express_tests::evaluated;

use crate::{saved, workshop};

fn attribute(entity: EntityInfo, name: &str) -> AttributeInfo {
    entity
        .attributes()
        .find(|attribute| attribute.name() == name)
        .unwrap()
}

#[test]
fn types_are_data() {
    let text = "TYPE code = STRING(4) FIXED; END_TYPE; TYPE key = code; END_TYPE; TYPE tone = ENUMERATION OF (dark, light); END_TYPE;
        TYPE inner = SELECT (tone); END_TYPE; TYPE any = SELECT (e, inner); END_TYPE;
        ENTITY e; n : INTEGER; grid : LIST [2:?] OF UNIQUE ARRAY [0:n] OF OPTIONAL key; END_ENTITY;";
    let schema = evaluated(text);
    let (entity, named) = (schema.entity("e").unwrap(), |name| {
        schema.defined_type(name).unwrap()
    });
    let ValueType::Aggregate(list) = attribute(entity, "grid").value_type() else {
        panic!()
    };
    let ValueType::Aggregate(array) = list.element() else {
        panic!()
    };
    let facts = |one: express_runtime::AggregateInfo| {
        (
            one.kind(),
            one.bounds(),
            one.has_unique_elements(),
            one.has_optional_elements(),
        )
    };
    assert_eq!(
        facts(list),
        (
            AggregateKind::List,
            (Bound::Fixed(2), Bound::Unbounded),
            true,
            false
        )
    );
    assert_eq!(
        facts(array),
        (
            AggregateKind::Array,
            (Bound::Fixed(0), Bound::Computed),
            false,
            true
        )
    );
    assert_eq!(
        (array.element(), named("key").underlying()),
        (
            ValueType::Defined(named("key")),
            Some(ValueType::Defined(named("code")))
        )
    );
    let ValueType::String(Some(width)) = array.element().resolved() else {
        panic!()
    };
    assert_eq!((width.limit(), width.is_fixed()), (Bound::Fixed(4), true));
    assert_eq!(
        named("any").leaves().unwrap(),
        [ValueType::Entity(entity), ValueType::Defined(named("tone"))]
    );
    assert_eq!(
        (
            named("tone").items(),
            named("any").items(),
            named("tone").leaves()
        ),
        (Some(vec!["DARK", "LIGHT"]), None, None)
    );
}

#[test]
fn entities_know_their_kin_and_inverses_their_attributes() {
    let entity = |name| workshop::schema().entity(name).unwrap();
    let (part, stock_rod) = (entity("part"), entity("stock_rod"));
    assert!(stock_rod.all_supertypes().eq([part, entity("rod")]));
    assert!(
        part.all_subtypes()
            .map(EntityInfo::name)
            .eq(["plate", "rod", "stock_rod", "bought"])
    );
    assert!(stock_rod.is_a(part) && !part.is_a(stock_rod));
    assert_eq!(
        attribute(stock_rod, "notes").inverse_of(),
        Some((entity("note"), attribute(entity("note"), "about")))
    );
    let span = attribute(stock_rod, "span");
    assert_eq!(
        (span.kind(), span.first_declaration()),
        (AttributeKind::Derived, attribute(part, "size"))
    );
    assert!(
        part.unique_keys()
            .eq([("part.one_code", vec![attribute(part, "code")])])
    );
}

#[test]
fn items_are_parsed() {
    assert_eq!(
        ["painted", ".RAW.", "T"].map(|text| text.parse().ok()),
        [
            workshop::Finish::Painted,
            workshop::Finish::Raw,
            workshop::Finish::T
        ]
        .map(Some)
    );
    assert_eq!(
        "glossy"
            .parse::<workshop::Finish>()
            .unwrap_err()
            .to_string(),
        "Finish has no item `glossy`, but RAW, PAINTED, T"
    );
}

#[test]
fn a_number_can_be_chosen_if_it_is_free() -> Result<()> {
    let mut model = workshop("#5=NOTE(#9); #6=UNKNOWN(); #7=POINT((1.,1.));");
    for taken in [0, 5, 6, 7, 9] {
        assert_eq!(
            model
                .create_numbered(taken, &["sample"], [])
                .unwrap_err()
                .kind(),
            ErrorKind::InvalidId
        );
    }
    let point = model.by_number(7).unwrap().id();
    model.remove(point)?;
    for free in [2, 7, 1 << 40] {
        let id = model.create_numbered(free, &["sample"], [])?;
        assert_eq!(
            (id.number(), model.by_number(free).unwrap().id()),
            (free, id)
        );
    }
    assert!(model.instance(point).is_err());
    assert_eq!(model.create(&["sample"], [])?.number(), (1 << 40) + 1);
    assert_eq!(
        crate::tolerantly(saved(&model))
            .instances_of("sample")?
            .len(),
        4
    );
    Ok(())
}

#[test]
fn keys_are_found_through_edits() -> Result<()> {
    let text = "ENTITY e; id : OPTIONAL STRING; x : REAL; up : OPTIONAL e; DERIVE path : STRING := up.id + '/' + id;
        UNIQUE one : id; pair : x, up; far : path; END_ENTITY; ENTITY f SUBTYPE OF (e); END_ENTITY;";
    let mut model = Model::with_schema(evaluated(text));
    let find = |model: &Model, key: &str, value: Value| {
        let look_up = |model: &Model| {
            let found = model.by_key(key, value.clone());
            found.map(|found| found.map(|found| found.id()))
        };
        // A clone's first lookups scan, and later ones use an index.
        let scanned = look_up(&model.clone()).ok();
        assert!((0..20).all(|_| look_up(model).ok() == scanned));
        look_up(model)
    };
    let a = model.create(&["e"], [("id", "a".into())])?;
    assert_eq!(
        (
            find(&model, "ID", "a".into())?,
            find(&model, "f.id", "a".into())?,
            find(&model, "id", "A".into())?
        ),
        (Some(a), None, None)
    );
    let b = model.create(
        &["f"],
        [("id", "b".into()), ("x", 2.into()), ("up", a.into())],
    )?;
    assert_eq!(
        find(&model, "e.pair", Value::List(vec![2.into(), a.into()]))?,
        Some(b)
    );
    assert_eq!(
        (
            find(&model, "f.id", "b".into())?,
            find(&model, "path", "a/b".into())?
        ),
        (Some(b), Some(b))
    );
    model.set(a, "id", "b")?;
    assert_eq!(
        (
            find(&model, "id", "a".into())?,
            find(&model, "id", "b".into())?,
            find(&model, "path", "b/b".into())?
        ),
        (None, Some(a), Some(b))
    );
    model.detach_and_remove(a)?;
    model.create(&["e"], [])?;
    assert_eq!(
        (
            find(&model, "id", "b".into())?,
            find(&model, "id", Value::Unset)?
        ),
        (Some(b), None)
    );
    assert_eq!(
        find(&model, "x", 2.into()).unwrap_err().kind(),
        ErrorKind::UnknownName
    );
    Ok(())
}

#[test]
fn a_clone_shares_the_ids_that_it_had_and_nothing_else() -> Result<()> {
    let mut model = workshop("/* kept */ #1=SAMPLE('a',$,$,$,$,$,$,$);");
    let first = model.by_number(1).unwrap().id();
    let mut clone = model.clone();
    assert_eq!(
        (saved(&clone), clone.by_number(1).unwrap().id()),
        (saved(&model), first)
    );
    clone.set(first, "text", "b")?;
    assert_eq!(model.instance(first)?.get("text")?.as_str(), Some("a"));
    let [own, clones] =
        [&mut model, &mut clone].map(|model| model.create(&["sample"], []).unwrap());
    assert!(model.instance(clones).is_err() && clone.instance(own).is_err());
    assert!(clone.clone().instance(clones).is_ok() && clone.clone().instance(first).is_ok());
    Ok(())
}

#[test]
fn many_are_removed_at_once_or_none() -> Result<()> {
    let text = "TYPE crew = SET [1:?] OF e; END_TYPE; TYPE who = SELECT (crew); END_TYPE; ENTITY e; END_ENTITY;
        ENTITY team; maybe : OPTIONAL SET [1:?] OF e; any : OPTIONAL SET OF e; must : SET [1:?] OF e; by_ : OPTIONAL who; END_ENTITY;";
    let mut model = Model::with_schema(evaluated(text));
    let ids = (0..50_000)
        .map(|_| model.create(&["e"], []))
        .collect::<Result<Vec<_>>>()?;
    let all = || Value::from(ids.clone());
    let team = model.create(
        &["team"],
        [
            ("maybe", all()),
            ("any", all()),
            ("must", all()),
            ("by_", Value::typed("crew", all())),
        ],
    )?;
    assert_eq!(
        model.detach_and_remove_all(ids[1..].iter().chain(&ids[1..3]).copied())?,
        [team]
    );
    assert!(model.detach_and_remove_all([ids[0], ids[1]]).is_err());
    assert!(saved(&model).contains("TEAM((#1),(#1),(#1),CREW((#1)));"));
    model.detach_and_remove(ids[0])?;
    assert!(saved(&model).contains("TEAM($,(),(),$);"));
    Ok(())
}

#[test]
fn a_list_grows_and_shrinks_by_single_elements() -> Result<()> {
    let schema = evaluated(
        "TYPE mark = STRING; END_TYPE; TYPE any = SELECT (mark, e); END_TYPE;
         ENTITY e; INVERSE teams : BAG OF team FOR members; END_ENTITY;
         ENTITY team; members : OPTIONAL LIST OF e; others : LIST OF any; leader : OPTIONAL e; END_ENTITY;",
    );
    let mut model =
        express_tests::model_of(schema, "#1=E();#2=TEAM((#1, #9),(),$);#3=TEAM($,(),$);");
    let [first, read, blank] = [1, 2, 3].map(|number| model.by_number(number).unwrap().id());
    model.push_to(read, "others", Value::typed("mark", "A"))?;
    model.push_to(read, "others", first)?;
    model.push_to(read, "members", first)?;
    for (attribute, element) in [
        ("members", read.into()),
        ("leader", first.into()),
        ("others", Value::Unset),
    ] {
        let error = model.push_to(read, attribute, element).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidValue);
    }
    assert_eq!(model.remove_from(blank, "members", first)?, None);
    assert!(saved(&model).contains("#2=TEAM((#1,#9,#1),(MARK('A'),#1),$);#3=TEAM($,(),$);"));

    // Past 65,535 elements, a list is stored in another way.
    let mut expected = std::collections::VecDeque::new();
    let mut random = fastrand::Rng::with_seed(1);
    for step in 0..100_000 {
        let member = model.create(&["e"], [])?;
        model.push_to(blank, "members", member)?;
        model.push_to(read, "others", member)?;
        expected.push_back(member);
        if step % 4 == 0 {
            let distance = random.usize(..expected.len().min(5));
            let position = if random.bool() {
                distance
            } else {
                expected.len() - 1 - distance
            };
            let gone = expected.remove(position).unwrap();
            assert_eq!(model.remove_from(blank, "members", gone)?, Some(position));
            assert_eq!(model.instance(gone)?.related("teams").count(), 0);
        }
    }
    let members = model.instance(blank)?.related("members");
    assert!(
        members
            .map(|member| member.id())
            .eq(expected.iter().copied())
    );
    assert_eq!(model.instance(read)?.related("others").count(), 100_001);
    assert_eq!(model.instance(expected[0])?.related("teams").count(), 1);
    Ok(())
}
