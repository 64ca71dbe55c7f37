//! Each attribute that changes between two versions is decided in the map of that step.

use express_compiler::diff;
use express_migrate::Map;
use express_runtime::{EntityInfo, Schema, ValueType};
use express_tests::official_schema;

/// After any other change, such as a widened type, each old value fits and means the same.
const CHANGES: [&str; 6] = [
    "attribute-renamed",
    "attribute-made-required",
    "type-replaced",
    "type-narrowed",
    "type-wrapped",
    "type-unwrapped",
];

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
}

/// Equal for types whose values mean the same, such as REAL and IfcReal, or any two of text.
fn meaning(ty: ValueType) -> String {
    match (ty, ty.resolved()) {
        (ValueType::Defined(ty), ValueType::Real) if ty.name() != "IfcReal" => {
            ty.name().replace("NonNegative", "Positive")
        }
        (ValueType::Defined(ty), _) if ["IfcDate", "IfcDateTime"].contains(&ty.name()) => {
            "date".to_owned()
        }
        (_, ValueType::Aggregate(list)) => meaning(list.element()),
        (_, ValueType::String(_)) => "text".to_owned(),
        (_, ValueType::Binary(_)) => "bits".to_owned(),
        (_, ValueType::Defined(ty)) => ty.name().to_owned(),
        (_, ValueType::Entity(entity)) => entity.name().to_owned(),
        (_, simple) => format!("{simple:?}"),
    }
}

/// By a statement for the entity or a relative, one that drops it, or a remark that names `Entity.Attribute`.
fn is_decided(map: &str, entity: EntityInfo, attribute: &str) -> bool {
    let family = entity
        .all_supertypes()
        .chain([entity])
        .chain(entity.all_subtypes());
    let family: Vec<_> = family.map(EntityInfo::name).collect();
    let mut blocks = map
        .split("\nENTITY ")
        .filter_map(|block| block.split("END_ENTITY").next()?.split_once(';'));
    let is_listed = |names| words(names).any(|name| family.contains(&name));
    family
        .iter()
        .any(|name| map.contains(&format!("{name}.{attribute}")))
        || blocks.any(|(names, body)| {
            is_listed(names) && words(body).any(|word| word == attribute)
                || words(names).any(|name| name == entity.name())
                    && body.trim_start().starts_with("DROPPED")
        })
}

fn undecided(map: &str, old: &'static Schema, new: &'static Schema) -> (usize, Vec<String>) {
    let [before, after] = [old, new].map(|schema| express_evaluator::compiled(schema).unwrap());
    let diff = diff::compare(before, after);
    let type_of = |entity: EntityInfo, name: &str| {
        let mut family = [entity].into_iter().chain(entity.all_subtypes());
        let attribute = family.find_map(|one| one.attributes().find(|one| one.name() == name))?;
        Some(meaning(attribute.value_type()))
    };
    let changes = diff
        .changes()
        .iter()
        .filter(|change| CHANGES.contains(&change.id()));
    let mut count = 0;
    let mut left = Vec::new();
    for change in changes {
        let Some((name, attribute)) = change.subject().split_once('.') else {
            continue;
        };
        let (old_name, old_attribute) = (change.old_subject().and_then(|old| old.split_once('.')))
            .unwrap_or((diff.old_name(name).unwrap_or(name), attribute));
        let Some((was, is)) = old.entity(old_name).zip(new.entity(name)) else {
            continue;
        };
        let is_inverse = is
            .attributes()
            .any(|one| one.name() == attribute && one.inverse_of().is_some());
        let types = [type_of(was, old_attribute), type_of(is, attribute)];
        let is_same = change.id().starts_with("type-") && types[0] == types[1];
        // Dates are folded, or taken apart, wherever they stand.
        let is_date = types.contains(&Some("date".to_owned())) && change.id().starts_with("type-");
        count += 1;
        if !(is_inverse || is_same || is_date || is_decided(map, was, attribute)) {
            left.push(format!("{} {}", change.subject(), change.message()));
        }
    }
    (count, left)
}

#[test]
fn each_changed_attribute_is_decided() {
    let mut count = 0;
    let mut all = Vec::new();
    for text in express_schemas::maps() {
        let map = Map::from_text("map", *text).unwrap();
        let (from, to) = map.schemas();
        if from.starts_with("IFC") {
            let [old, new] =
                [from, to].map(|name| express_evaluator::schema(official_schema(name)).unwrap());
            let (changed, left) = undecided(text, old, new);
            count += changed;
            all.extend(left.into_iter().map(|one| format!("{from} {to} {one}")));
        }
    }
    assert!(all.is_empty(), "{}", all.join("\n"));
    assert!(count > 300, "{count}");
}
