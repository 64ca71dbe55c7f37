//! Standard sets, on models that have every property of every template.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use express_ifc::templates::{Kind, PropertyTemplate, SetTemplate, Templates};
use express_ifc::{GlobalId, IfcInstance, Uuid};
use express_runtime::{AnyId, AttributeKind, Model, Schema, Value, ValueType};
use express_tests::{
    corpus, expressc, official_schema, read_corpus_model, schema_path, succeed, workspace,
};

const LIBRARIES: [(&str, &str); 3] = [
    ("IFC2X3", "Pset_IFC2X3.ifc"),
    ("IFC4", "Pset_IFC4_ADD2.ifc"),
    ("IFC4X3_ADD2", "Pset_IFC4X3.ifc"),
];

fn rooted(model: &mut Model, entity: &str, values: Vec<(&str, Value)>) -> Option<AnyId> {
    let id = GlobalId::from(Uuid::from_u128(model.len() as u128));
    let values = values.into_iter().chain([("GlobalId", id.into())]);
    model.create(&[entity], values).ok()
}

/// An occurrence or a type of the first class of the template that has instances.
fn owner(model: &mut Model, set: &SetTemplate) -> Option<AnyId> {
    let schema = model.schema();
    set.entities().find_map(|(class, item)| {
        let class = schema.entity(class)?;
        let entity = [class]
            .into_iter()
            .chain(class.all_subtypes())
            .find(|one| !one.is_abstract())?;
        entity
            .attributes()
            .find(|one| one.name() == "ObjectPlacement" || one.name() == "RepresentationMaps")?;
        set.applies_to(schema, entity.name())?;
        let explicit = entity
            .attributes()
            .filter(|one| one.kind() == AttributeKind::Explicit);
        let values = explicit.filter_map(|one| {
            let ValueType::Defined(ty) = one.value_type().resolved() else {
                return None;
            };
            let item = item
                .filter(|_| one.name() == "PredefinedType")
                .unwrap_or("NOTDEFINED");
            ty.items()?
                .contains(&item)
                .then(|| (one.name(), Value::Enumeration(item.to_owned())))
        });
        rooted(model, entity.name(), values.collect())
    })
}

fn property(model: &mut Model, template: &PropertyTemplate) -> Option<AnyId> {
    let name = ("Name", template.name().into());
    let made = match template.kind() {
        Kind::Single => {
            let ty = model.schema().defined_type(template.data_type()?)?;
            let value: Value = match ValueType::Defined(ty).resolved() {
                ValueType::String(_) => "2024-03-05".into(),
                ValueType::Boolean | ValueType::Logical => true.into(),
                _ => 1_i64.into(),
            };
            let value = ("NominalValue", Value::typed(ty.name(), value));
            model.create(&["IfcPropertySingleValue"], [name, value])
        }
        Kind::Enumerated => {
            let item = Value::typed("IfcLabel", template.items().first()?.as_str());
            model.create(
                &["IfcPropertyEnumeratedValue"],
                [name, ("EnumerationValues", vec![item].into())],
            )
        }
        _ => return None,
    };
    made.ok()
}

fn model_with_all(schema: &'static Schema, templates: &Templates) -> Model {
    let mut model = Model::with_schema(schema);
    for set in templates.iter().filter(|set| !set.is_quantity_set()) {
        let Some(owner) = owner(&mut model, set) else {
            continue;
        };
        let mut names = BTreeSet::new();
        let members = set
            .properties()
            .iter()
            .filter(|one| names.insert(one.name()));
        let members: Vec<_> = members
            .filter_map(|one| property(&mut model, one))
            .collect();
        if members.is_empty() {
            continue;
        }
        let values = vec![
            ("Name", set.name().into()),
            ("HasProperties", members.into()),
        ];
        let set = rooted(&mut model, "IfcPropertySet", values).unwrap();
        if model.set(owner, "HasPropertySets", vec![set]).is_err() {
            let values = vec![
                ("RelatedObjects", vec![owner].into()),
                ("RelatingPropertyDefinition", set.into()),
            ];
            rooted(&mut model, "IfcRelDefinesByProperties", values).unwrap();
        }
    }
    // Some templates ask for a class that their own schema lacks, or for a text in ObjectType.
    let checks = templates.check(&model);
    let failed = checks.iter().flat_map(|check| check.failed());
    let misplaced: Vec<_> = failed.map(|failure| failure.instance().id()).collect();
    drop(checks);
    model.detach_and_remove_all(misplaced).unwrap();
    model
}

fn migrated(path: &Path, to: &str) -> PathBuf {
    let out = path.with_extension(format!("{to}.ifc"));
    let folders = std::env::split_paths(&schema_path())
        .chain([corpus("psets/p21")])
        .collect::<Vec<_>>();
    let mut command = expressc();
    command.env(
        "EXPRESS_SCHEMA_PATH",
        std::env::join_paths(folders).unwrap(),
    );
    command
        .arg("migrate")
        .arg(path)
        .args(["--to", to, "--allow-loss", "-o"]);
    succeed(command.arg(&out));
    out
}

fn failures(model: &Model, templates: &Templates) -> Vec<String> {
    let checks = templates.check(model);
    let failed = checks.iter().flat_map(|check| check.failed());
    failed.map(|failure| format!("{failure:?}")).collect()
}

/// `Set.Property` for each property of an owner, by its number.
fn places(model: &Model) -> Vec<(u64, String)> {
    let mut all = Vec::new();
    for owner in model.instances_of("IfcObjectDefinition").unwrap() {
        for set in owner.property_sets() {
            let place = |name| (owner.id().number(), format!("{}.{name}", set.name()));
            all.extend(set.properties().iter().map(|one| place(one.name())));
        }
    }
    all
}

#[test]
fn a_model_that_follows_its_templates_follows_those_of_each_other_version() {
    let libraries = LIBRARIES.map(|(name, file)| {
        (
            name,
            Templates::open(corpus("psets/p21").join(file)).unwrap(),
        )
    });
    for (from, old_templates) in &libraries {
        let old = model_with_all(
            express_evaluator::schema(official_schema(from)).unwrap(),
            old_templates,
        );
        assert_eq!(failures(&old, old_templates), [""; 0]);
        let path = workspace().join(format!("target/all-sets-{from}.ifc"));
        old.save(&path).unwrap();
        for (to, templates) in libraries.iter().filter(|(to, _)| to != from) {
            let new = read_corpus_model(&migrated(&path, to));
            assert_eq!(failures(&new, templates), [""; 0], "{from} to {to}");
            let mut before = places(&old);
            before.retain(|(owner, _)| new.by_number(*owner).is_some());
            let after = places(&new);
            assert!(
                before.len() > 700 && after.len() == before.len(),
                "{from} to {to}: {} of {}",
                after.len(),
                before.len()
            );
            let has = |place: &str| after.iter().any(|(_, one)| one == place);
            let expected: &[&str] = match (*from, *to) {
                ("IFC2X3", "IFC4") => &[
                    "Pset_SpaceCoveringRequirements.FloorCovering",
                    "IFC2X3_Pset_BuildingCommon.MainFireUse",
                ],
                ("IFC2X3", _) => &[
                    "Pset_BuildingStoreyCommon.GrossPlannedArea",
                    "Pset_DoorWindowGlazingType.GlassColour",
                ],
                ("IFC4X3_ADD2", "IFC2X3") => &["Pset_BuildingStoreyCommon.GrossAreaPlanned"],
                ("IFC4", "IFC2X3") => &[
                    "Pset_BuildingStoreyCommon.GrossAreaPlanned",
                    "Pset_SpaceCommon.FloorCovering",
                ],
                ("IFC4", _) => &[
                    "Pset_FastenerWeld.WeldLegLength",
                    "Pset_BuildingCommon.NumberOfStoreys",
                ],
                _ => &[
                    "Pset_FastenerWeld.z",
                    "Pset_DoorWindowGlazingType.GlassColor",
                ],
            };
            assert_eq!(
                Vec::from_iter(expected.iter().filter(|one| !has(one))),
                [&""; 0],
                "{from} to {to}"
            );
        }
    }
}
