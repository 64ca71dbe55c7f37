//! Whole elements of real deliveries, as IfcOpenShell and ifcdiff see them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;

use express_evaluator::Loader;
use express_ifc::templates::Templates;
use express_ifc::{
    ElementAction, IfcElements, IfcInstance, IfcModel, LengthUnit, Placement, Units, compare,
};
use express_runtime::{AnyId, Instance, Model, Severity, Source, Value};
use express_tests::{corpus, expressc, ifcopenshell_python, official_schema, schema_path, succeed};
use express_toolkit::Toolkit;
use serde_json::{Value as Json, json};

#[allow(dead_code, reason = "its `main` looks the schema up by name")]
#[path = "../../../examples/hall/src/main.rs"]
mod example;

/// Of each delivery, so many entities have an element in the sample.
const SAMPLE: usize = 4;

fn ask(jobs: &[Json]) -> Vec<Json> {
    let mut python = Command::new(ifcopenshell_python(false));
    let output = succeed(
        python
            .arg("corpus/ifc/elements.py")
            .arg(json!(jobs).to_string()),
    );
    let text = String::from_utf8(output.stdout).unwrap();
    text.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn open(path: &Path) -> Model {
    let source = Source::open(path).unwrap();
    let name = source
        .header()
        .schema_names()
        .next()
        .unwrap()
        .to_uppercase();
    let name = if name == "IFC4X3" {
        "IFC4X3_ADD2"
    } else {
        &name
    };
    Loader::new()
        .under(official_schema(name))
        .read(source)
        .unwrap()
}

/// How many errors it has of each rule or code.
fn errors(model: &Model) -> BTreeMap<String, usize> {
    let mut counts = BTreeMap::new();
    for finding in model.validate().findings() {
        if finding.severity() == Severity::Error {
            let label = finding.rule().unwrap_or(finding.code().as_str());
            *counts
                .entry(format!(
                    "{label} {}",
                    finding.attribute().unwrap_or_default()
                ))
                .or_default() += 1;
        }
    }
    counts
}

/// Of each entity the element that has most to lose, and of those an even choice.
fn sample(model: &Model) -> Vec<Instance<'_>> {
    let has_shape = |product: &Instance| product.related("Representation").next().is_some();
    let is_spatial = |product: &Instance| {
        product.is_a("IfcSite") || product.is_a("IfcBuilding") || product.is_a("IfcBuildingStorey")
    };
    let mut products = Vec::from_iter(model.instances_of("IfcProduct").unwrap());
    if !products.iter().all(is_spatial) {
        products.retain(|product| !is_spatial(product));
    }
    if products.iter().any(has_shape) {
        products.retain(has_shape);
    }
    let mut richest = BTreeMap::new();
    for product in products {
        let best = richest.entry(product.entity().name()).or_insert(product);
        if product.referrers().count() > best.referrers().count() {
            *best = product;
        }
    }
    let step = richest.len().div_ceil(SAMPLE).max(1);
    richest.into_values().rev().step_by(step).collect()
}

/// The first place where two answers differ by more than rounding.
fn mismatch(old: &Json, new: &Json, tolerance: f64) -> Option<String> {
    match (old, new) {
        (Json::Number(a), Json::Number(b)) => {
            let [a, b] = [a, b].map(|number| number.as_f64().unwrap());
            ((a - b).abs() > tolerance.max(1e-9 * a.abs())).then(|| format!("{a} became {b}"))
        }
        (Json::Array(a), Json::Array(b)) if a.len() == b.len() => {
            a.iter().zip(b).find_map(|(a, b)| mismatch(a, b, tolerance))
        }
        (Json::Object(a), Json::Object(b)) if a.keys().eq(b.keys()) => {
            a.iter().find_map(|(key, value)| {
                // A mesh only approximates a curve.
                let tolerance = if key == "box" { 1e-3 } else { tolerance };
                Some(format!("{key}: {}", mismatch(value, &b[key], tolerance)?))
            })
        }
        _ => (old != new).then(|| format!("{old} became {new}")),
    }
}

fn deliveries() -> Vec<PathBuf> {
    let mut paths = Vec::from_iter(
        corpus("deliveries")
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().path()),
    );
    paths.sort();
    paths
}

#[test]
fn elements_survive_extracting_and_appending_and_leave_no_error_when_removed() {
    let dir = tempfile::tempdir().unwrap();
    let mut jobs = Vec::new();
    let mut faults = Vec::new();
    for path in deliveries() {
        let name = path.file_stem().unwrap().display().to_string();
        let model = open(&path);
        let elements = sample(&model);
        assert!(!elements.is_empty(), "{name} has no product");
        let global_ids = Vec::from_iter(elements.iter().map(|element| element.text("GlobalId")));

        let extracted = model.extract(elements.iter().copied()).unwrap();
        let is_in_metres = Units::of(&model)
            .to_si(1.0, "IfcLengthMeasure", None)
            .unwrap()
            == 1.0;
        let mut appended = Model::with_schema(model.schema());
        let unit = if is_in_metres {
            LengthUnit::Millimetre
        } else {
            LengthUnit::Metre
        };
        appended.create_project("Other units", unit).unwrap();
        let (first, others) = elements.split_at(1);
        for some in [first, others] {
            appended.append(&model, some.iter().copied()).unwrap();
        }
        let mut removed = model.clone();
        removed.remove_elements(elements.iter().copied()).unwrap();
        assert!(
            elements
                .iter()
                .all(|element| removed.instance(*element).is_err())
        );

        let before = errors(&model);
        for (job, result) in [
            ("extracting", &extracted),
            ("appending", &appended),
            ("removing", &removed),
        ] {
            let mut more = errors(result);
            more.retain(|label, count| before.get(label).is_none_or(|old| old < count));
            faults.extend(
                more.keys()
                    .map(|label| format!("{name}: {job} adds the error {label}")),
            );
        }
        jobs.push(json!(["describe", path, global_ids]));
        for (suffix, result) in [("extracted", &extracted), ("appended", &appended)] {
            let out = dir.path().join(format!("{name}-{suffix}.ifc"));
            result.save(&out).unwrap();
            jobs.push(json!(["describe", out, global_ids]));
        }
    }
    let answers = ask(&jobs);
    let originals = answers
        .iter()
        .step_by(3)
        .flat_map(|answer| answer.as_array().unwrap());
    let meshed = originals
        .clone()
        .filter(|element| !element["box"].is_null())
        .count();
    println!(
        "{} elements, of which IfcOpenShell meshes {meshed}",
        originals.count()
    );
    assert!(meshed >= 40, "only {meshed} elements have a mesh");
    for (jobs, answers) in jobs.chunks(3).zip(answers.chunks(3)) {
        for copy in [1, 2] {
            for (place, global_id) in jobs[0][2].as_array().unwrap().iter().enumerate() {
                let fault = mismatch(&answers[0][place], &answers[copy][place], 0.0);
                faults.extend(fault.map(|fault| format!("{} {global_id}: {fault}", jobs[copy][1])));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_merge_into_other_units_changes_no_element_and_a_second_adds_nothing() {
    let mut faults = Vec::new();
    for path in deliveries() {
        if path.metadata().unwrap().len() > 400_000 {
            continue;
        }
        let model = open(&path);
        let mut merged = Model::with_schema(model.schema());
        merged
            .create_project("Other units", LengthUnit::Foot)
            .unwrap();
        merged.merge(&model).unwrap();
        let comparison = compare(&model, &merged);
        let changes = comparison
            .changes()
            .iter()
            .filter(|change| change.entity() != "IfcProject");
        let name = path.file_name().unwrap().display();
        faults.extend(changes.take(3).map(|change| format!("{name}: {change:?}")));
        let keyed = |model: &Model| model.instances_of("IfcRoot").unwrap().len();
        let before = keyed(&merged);
        merged.merge(&model).unwrap();
        if keyed(&merged) != before {
            faults.push(format!("{name}: {before} became {}", keyed(&merged)));
        }
        let mut doubled = model.clone();
        doubled.merge(&model).unwrap();
        if doubled.len() != model.len() {
            faults.push(format!("{name}: merging it with itself adds instances"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn each_product_of_the_examples_is_extracted_and_removed_without_a_new_error() {
    for name in [
        "IFC4X1-wall-elemented-case",
        "IFC4X3-linear-placement-of-signal",
    ] {
        let model = open(&corpus(&format!("models/examples/{name}.ifc")));
        let before = errors(&model);
        let mut rest = model.clone();
        let mut entities = BTreeSet::new();
        let products = Vec::from_iter(model.instances_of("IfcProduct").unwrap());
        for &product in &products {
            if entities.insert(product.entity().name()) {
                let part = model.extract([product]).unwrap();
                assert!(
                    errors(&part).keys().all(|label| before.contains_key(label)),
                    "{product}"
                );
                let comparison = compare(&model, &part);
                let mut changes = comparison.changes().iter();
                assert_eq!(
                    changes.find(|change| change.action() != ElementAction::Removed),
                    None
                );
            }
        }
        let parts = products
            .iter()
            .filter(|one| one.is_a("IfcElement") && !one.is_a("IfcWall"));
        rest.remove_elements(parts.copied()).unwrap();
        assert!(
            errors(&rest).keys().all(|label| before.contains_key(label)),
            "{name}"
        );
    }
}

#[test]
fn a_comparison_sees_the_place_on_the_map_and_the_properties_of_a_material() {
    let old = open(&corpus("deliveries/acca-signals-4x3add1.ifc"));
    let mut new = old.clone();
    let conversion = old
        .instances_of("IfcMapConversion")
        .unwrap()
        .next()
        .unwrap();
    new.set(conversion, "Eastings", 1.5).unwrap();
    let comparison = compare(&old, &new);
    let [change] = comparison.changes() else {
        panic!("{comparison:?}")
    };
    let difference = &change.differences()[0];
    assert_eq!(difference.what(), "georeferencing");
    assert!(difference.new_value().unwrap().contains(", Eastings 1.5, "));

    let mut old = open(&corpus("deliveries/archicad-walls-4.ifc"));
    let wall = old.instances_of("IfcWall").unwrap().next().unwrap();
    let material = wall.materials()[0].id();
    old.set_property(material, "Ours", "Grade", "A").unwrap();
    let mut new = old.clone();
    new.set_property(material, "Ours", "Grade", "B").unwrap();
    assert_eq!(
        compare(&old, &new).changes()[0].differences()[0].what(),
        "material"
    );
}

#[test]
fn a_schedule_gives_a_map_conversion_in_the_unit_of_the_map() {
    let mut model = open(&corpus("deliveries/civil3d-railway-4x3.ifc"));
    let system = model
        .instances_of("IfcProjectedCRS")
        .unwrap()
        .next()
        .unwrap()
        .id();
    let values = [
        ("UnitType", "LENGTHUNIT"),
        ("Prefix", "KILO"),
        ("Name", "METRE"),
    ];
    let values = values.map(|(name, item)| (name, Value::Enumeration(item.to_owned())));
    let kilometre = model.create(&["IfcSIUnit"], values).unwrap();
    model.set(system, "MapUnit", kilometre).unwrap();
    let table = Toolkit::new()
        .table(&model.into(), "IfcMapConversion", ["Eastings"])
        .unwrap();
    assert_eq!(Vec::from_iter(table.rows()), [["1892000", "km"]]);
}

#[test]
fn compare_agrees_with_ifcdiff() {
    let names = ["archicad-walls-2x3", "bonsai-house-4", "icprefab-floor-2x3"];
    let pairs = names
        .map(|name| [1, 2].map(|revision| corpus(&format!("deliveries/{name}-rev{revision}.ifc"))));
    let answers = ask(&Vec::from_iter(
        pairs.iter().map(|[old, new]| json!(["differ", old, new])),
    ));
    let mut agreed = 0;
    for (paths, answer) in pairs.iter().zip(answers) {
        let [old, new] = paths.each_ref().map(|path| open(path));
        let is_its_subject = |key: &str| {
            let element = [&new, &old]
                .into_iter()
                .find_map(|model| model.by_key("GlobalId", key).unwrap());
            element.is_some_and(|element| {
                let entities = ["IfcElement", "IfcSpatialStructureElement"];
                entities.iter().any(|entity| element.is_a(entity))
                    && !element.is_a("IfcFeatureElement")
            })
        };
        let mut ours: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
        let comparison = compare(&old, &new);
        for change in comparison
            .changes()
            .iter()
            .filter(|change| is_its_subject(change.key()))
        {
            let aspects =
                change
                    .differences()
                    .iter()
                    .filter_map(|difference| match difference.what() {
                        "placement" | "shape" | "openings" => Some("geometry"),
                        "type" => Some("type"),
                        what if what.contains('.') => Some("property"),
                        what => what.starts_with(char::is_uppercase).then_some("attributes"),
                    });
            let whole = match change.action() {
                ElementAction::Added => Some("added"),
                ElementAction::Removed => Some("removed"),
                _ => None,
            };
            for aspect in aspects.chain(whole) {
                ours.entry(aspect).or_default().insert(change.key());
            }
        }
        for (aspect, keys) in answer.as_object().unwrap() {
            let theirs =
                BTreeSet::from_iter(keys.as_array().unwrap().iter().filter_map(Json::as_str));
            let ours = ours.remove(&**aspect).unwrap_or_default();
            assert_eq!(ours, theirs, "{aspect} in {}", paths[0].display());
            agreed += theirs.len();
        }
    }
    assert!(agreed > 100, "ifcdiff found only {agreed} changes");
}

fn run_on(model: &Path, words: &str, more: Option<PathBuf>) {
    let mut command = expressc();
    command
        .args(words.split(' ').take(1))
        .arg(model)
        .args(words.split(' ').skip(1))
        .args(more);
    succeed(command.env("EXPRESS_SCHEMA_PATH", schema_path()));
}

fn boxes(model: &Model, path: &Path, ids: &[AnyId]) -> Json {
    model.save(path).unwrap();
    let global_ids = ids
        .iter()
        .map(|&id| model.instance(id).unwrap().text("GlobalId"));
    let answer = ask(&[json!(["describe", path, Vec::from_iter(global_ids)])]).remove(0);
    answer
        .as_array()
        .unwrap()
        .iter()
        .map(|element| element["box"].clone())
        .collect()
}

#[test]
fn the_example_builds_twenty_standard_columns_in_fifty_lines() {
    assert!(
        include_str!("../../../examples/hall/src/main.rs")
            .lines()
            .count()
            <= 50
    );
    let schema = express_evaluator::schema(official_schema("IFC4")).unwrap();
    let model = example::hall(schema, &Templates::open(corpus("psets/IFC4")).unwrap()).unwrap();
    assert_eq!(model.validate().findings().len(), 0);
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("hall.ifc");
    let columns = Vec::from_iter(
        model
            .instances_of("IfcColumnStandardCase")
            .unwrap()
            .map(AnyId::from),
    );
    let expected = (0..20).map(|i| {
        let [x, y] = [i % 5, i / 5].map(|bay| f64::from(bay) * 6.0);
        json!([x - 0.15, y - 0.15, 0, x + 0.15, y + 0.15, 3])
    });
    assert_eq!(
        mismatch(&expected.collect(), &boxes(&model, &path, &columns), 1e-6),
        None
    );
    run_on(&path, "validate --strict --rules ifc-statements", None);
    run_on(&path, "audit --psets", Some(corpus("psets/IFC4")));
}

#[test]
fn a_wall_with_a_door_is_built_and_removed_in_every_version() -> express_ifc::Result<()> {
    let dir = tempfile::tempdir().unwrap();
    for (version, unit, metre) in [
        ("IFC2X3", LengthUnit::Centimetre, 100.0),
        ("IFC4", LengthUnit::Foot, 1.0 / 0.3048),
        ("IFC4X3_ADD2", LengthUnit::Metre, 1.0),
    ] {
        let mut model =
            Model::with_schema(express_evaluator::schema(official_schema(version)).unwrap());
        let project = model.create_project("House", unit)?;
        let building = model.create_in(project, "IfcBuilding", "House")?;
        let storey = model.create_in(building, "IfcBuildingStorey", "First floor")?;
        model.place(storey, [0.0, 0.0, 3.0 * metre])?;
        let corners = [[0.0, 0.0], [5.0, 0.0], [5.0, 0.2], [0.0, 0.2]];
        let outline =
            model.create_outline(&corners.map(|corner| corner.map(|length| length * metre)))?;
        let wall = model.create_in(storey, "IfcWall", "W1")?;
        model.place(wall, Placement::at([metre, 0.0, 0.0]).turned(90.0))?;
        model.extrude(wall, outline, 2.5 * metre)?;
        model.set_axis(wall, [0.0; 3], [5.0 * metre, 0.0, 0.0])?;
        let brick = model.ensure_material("Brick")?;
        let kind = model.create_object("IfcWallType", "Inner")?;
        model.assign_material([kind], brick)?;
        model.assign_type([wall], kind)?;
        let square = model.create_profile(
            "IfcRectangleProfileDef",
            &[("XDim", metre), ("YDim", metre)],
        )?;
        let opening = model.create_in(wall, "IfcOpeningElement", "O1")?;
        model.place(opening, [2.0 * metre, 0.0, 0.0])?;
        model.extrude(opening, square, 2.0 * metre)?;
        let door = model.create_in(opening, "IfcDoor", "D1")?;
        model.extrude(door, square, 2.0 * metre)?;
        let column = model.create_in(storey, "IfcColumn", "C1")?;
        model.extrude(column, square, metre)?;
        assert_eq!(
            model.validate().findings().len(),
            0,
            "{version}: {:?}",
            errors(&model)
        );
        assert_eq!(
            model.instance(door)?.container().map(AnyId::from),
            Some(storey)
        );

        let path = dir.path().join("wall.ifc");
        let of_door = json!([0.5, 1.5, 3, 1.5, 2.5, 5]);
        let expected = json!([[0.8, 0, 3, 1, 5, 5.5], of_door]);
        assert_eq!(
            mismatch(&expected, &boxes(&model, &path, &[wall, door]), 1e-6),
            None,
            "{version}"
        );
        model.remove_elements([wall])?;
        assert_eq!(
            model.validate().findings().len(),
            0,
            "{version}: {:?}",
            errors(&model)
        );
        assert!(
            [opening, outline, kind, brick]
                .iter()
                .all(|&id| model.instance(id).is_err())
        );
        assert_eq!(
            mismatch(&json!([of_door]), &boxes(&model, &path, &[door]), 1e-6),
            None,
            "{version}"
        );
    }
    Ok(())
}
