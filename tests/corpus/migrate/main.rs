//! The maps of IFC on real and random models. `cargo xtask corpus duels` makes the random one.

mod back;
mod decisions;
mod sets;

use std::collections::{BTreeMap, BTreeSet};

use express_ifc::IfcInstance;
use express_migrate::{Migrated, Migration};
use express_runtime::{Instance, Model, Schema};
use express_tests::{
    corpus_models, model_of, official_schema, read_corpus_model, records, workspace,
};

const VERSIONS: [&str; 5] = ["IFC2X3", "IFC4", "IFC4X1", "IFC4X2", "IFC4X3_ADD2"];

fn versions() -> [&'static Schema; 5] {
    VERSIONS.map(|name| express_evaluator::schema(official_schema(name)).unwrap())
}

fn step(model: &Model, to: &'static Schema) -> Migrated {
    Migration::new(model.schema(), to, Vec::new())
        .unwrap()
        .run(model)
        .unwrap()
}

#[test]
fn a_model_of_every_entity_gains_no_kind_of_structural_error_there_and_back() {
    let kinds = |model: &Model| {
        model
            .validate()
            .errors()
            .filter(|finding| finding.rule().is_none())
            .map(|finding| finding.code().as_str())
            .collect::<BTreeSet<_>>()
    };
    let mut model = read_corpus_model(&workspace().join("target/duel-IFC2X3.ifc"));
    let (had, size, all) = (kinds(&model), model.len(), versions());
    for &to in all[1..].iter().chain(all[..4].iter().rev()) {
        model = step(&model, to).model;
        assert!(
            kinds(&model).is_subset(&had),
            "{}: {:?}",
            to.name(),
            kinds(&model)
        );
    }
    assert!(model.len() > size * 8 / 10);
}

#[test]
fn every_entity_that_a_step_removes_is_mapped_or_has_a_reason() {
    let mut removed = 0;
    for pair in versions().windows(2) {
        let gone: Vec<_> = pair[0]
            .entities()
            .filter(|entity| {
                !entity.is_abstract()
                    && pair[1]
                        .entity(entity.name())
                        .is_none_or(|new| new.is_abstract())
            })
            .collect();
        let data: String = gone
            .iter()
            .zip(1..)
            .map(|(entity, number)| format!("#{number}={}();", entity.name().to_uppercase()))
            .collect();
        let changes = step(&model_of(pair[0], &data), pair[1]).changes;
        let unmapped: Vec<_> = changes
            .iter()
            .filter(|change| change.message.contains("no map says"))
            .map(|change| &change.subject)
            .collect();
        assert!(unmapped.is_empty(), "{unmapped:?}");
        removed += gone.len();
    }
    assert!(removed > 100);
}

/// By each product's number.
fn answers(model: &Model) -> BTreeMap<u64, String> {
    let number = |instance: Instance| instance.id().number();
    let describe = |product: Instance| {
        let properties = product.property_sets().into_iter().flat_map(|set| {
            let own = set
                .properties()
                .iter()
                .filter(|property| property.instance() != set.instance());
            own.map(|property| {
                format!(
                    "{:?}.{:?} = {}",
                    set.name(),
                    property.name(),
                    plain(property.value())
                )
            })
            .collect::<Vec<_>>()
        });
        format!(
            "{:?} {:?} {:?}",
            product.container().map(number),
            product
                .materials()
                .into_iter()
                .map(number)
                .collect::<Vec<_>>(),
            properties.collect::<BTreeSet<_>>()
        )
    };
    model
        .instances_of("IfcProduct")
        .unwrap()
        .map(|product| (number(product), describe(product)))
        .collect()
}

/// IFC4X3 has counts as integers.
fn plain(value: express_ifc::PropertyValue<Instance>) -> String {
    match value {
        express_ifc::PropertyValue::Single(value) => value
            .untyped()
            .as_f64()
            .map_or_else(|| value.to_string(), |real| real.to_string()),
        other => format!("{:?}", std::mem::discriminant(&other)),
    }
}

#[test]
fn properties_materials_and_containers_stay() {
    let (all, mut products) = (versions(), 0);
    let migrations: Vec<_> = all
        .windows(2)
        .map(|pair| Migration::new(pair[0], pair[1], Vec::new()).unwrap())
        .collect();
    for path in corpus_models()
        .iter()
        .filter(|path| path.extension().is_some_and(|extension| extension == "ifc"))
    {
        let mut model = read_corpus_model(path);
        let Some(first) = VERSIONS[..2]
            .iter()
            .position(|&name| name == model.schema().name())
        else {
            continue;
        };
        let before = answers(&model);
        for migration in &migrations[first..] {
            model = migration.run(&model).unwrap().model;
        }
        let after = answers(&model);
        for (number, answer) in &before {
            assert_eq!(
                Some(answer),
                after.get(number),
                "{} #{number}",
                path.display()
            );
        }
        products += before.len();
    }
    assert!(products > 500, "{products}");
}

#[test]
fn the_maps_keep_the_meaning() {
    let all = versions();
    let data = "#1=IFCCALENDARDATE(5,3,2024);#2=IFCLOCALTIME(7,8,9.,#3,$);#3=IFCCOORDINATEDUNIVERSALTIMEOFFSET(1,30,.BEHIND.);#4=IFCDATEANDTIME(#1,#2);
#5=IFCWORKPLAN('g',$,$,$,$,'id',#4,$,$,90.,$,#1,$,$,$);
#6=IFCAIRTERMINALTYPE('h',$,'n',$,$,$,$,$,$,.IRIS.);
#7=IFCDOORSTYLE('i',$,'n',$,$,$,$,$,.SINGLE_SWING_LEFT.,.NOTDEFINED.,.T.,.F.);
#8=IFCQUANTITYCOUNT('n',$,$,2.);#9=IFCQUANTITYCOUNT('n',$,$,2.5);
#10=IFCSTYLEDITEM($,(#11),$);#11=IFCPRESENTATIONSTYLEASSIGNMENT((#12));#12=IFCCURVESTYLE('c',$,$,$);
#13=IFCSPACE('j',$,$,$,$,$,$,$,.ELEMENT.,.INTERNAL.,$);#14=IFCRELSPACEBOUNDARY('k',$,$,$,#13,$,$,.VIRTUAL.,.INTERNAL.);";
    let mut model = model_of(all[0], data);
    for &to in &all[1..] {
        model = step(&model, to).model;
    }
    let mut found = records(&model);
    assert!(found.pop().unwrap().starts_with("#16=IFCVIRTUALELEMENT('"));
    assert_eq!(
        found,
        [
            "#5=IFCWORKPLAN('g',$,$,$,$,'id','2024-03-05T07:08:09-01:30',$,$,'PT90S',$,'2024-03-05T00:00:00',$,$);",
            "#6=IFCAIRTERMINALTYPE('h',$,'n',$,$,$,$,$,'IRIS',.USERDEFINED.);",
            "#7=IFCDOORTYPE('i',$,'n',$,$,$,$,$,$,.DOOR.,.SINGLE_SWING_LEFT.,.T.,$);",
            "#8=IFCQUANTITYCOUNT('n',$,$,2,$);",
            "#9=IFCQUANTITYNUMBER('n',$,$,2.5,$);",
            "#10=IFCSTYLEDITEM($,(#12),$);",
            "#12=IFCCURVESTYLE('c',#15,$,$,$);",
            "#13=IFCSPACE('j',$,$,$,$,$,$,$,.ELEMENT.,.INTERNAL.,$);",
            "#14=IFCRELSPACEBOUNDARY('k',$,$,$,#13,#16,$,.VIRTUAL.,.INTERNAL.);",
            "#15=IFCDRAUGHTINGPREDEFINEDCURVEFONT('continuous');",
        ]
    );
    let data =
        "#1=IFCWORKPLAN('g',$,$,$,$,$,'2024-03-05T07:08:09',$,$,$,$,'2024-03-05T07:08:09',$,$);";
    let back = step(&model_of(all[1], data), all[0]).model;
    let text = records(&back).concat();
    assert!(
        text.contains("=IFCCALENDARDATE(5,3,2024);") && text.contains("=IFCLOCALTIME(7,8,9.,$,$);"),
        "{text}"
    );
}

#[test]
fn the_maps_meet_rules_that_the_older_version_lacks() {
    let all = versions();
    let data = "#1=IFCCARTESIANPOINT((0.,0.,0.));#2=IFCAXIS2PLACEMENT3D(#1,$,$);#3=IFCDIRECTION((0.,1.,0.));
#4=IFCGEOMETRICREPRESENTATIONCONTEXT($,$,3,$,#2,#3);#5=IFCCURVESTYLE('c',$,$,$);#6=IFCREPRESENTATIONCONTEXT($,$);
#7=IFCCOLUMNTYPE('0q88rtmmnMD3nZGMWcTeGN',$,'Post',$,$,$,$,$,$,.USERDEFINED.);";
    let model = model_of(all[0], data);
    let migrated = step(&model, all[1]);
    let report = migrated.model.validate();
    assert!(report.is_valid(), "{report}");
    assert!(
        !migrated.changes.iter().any(|change| change.kind.is_loss()),
        "{:?}",
        migrated.changes
    );
}

/// The records after a migration, and the subjects of its losses.
fn migrated(from: &str, to: &str, data: &str) -> (String, Vec<String>) {
    let [from, to] =
        [from, to].map(|name| express_evaluator::schema(official_schema(name)).unwrap());
    let result = step(&model_of(from, data), to);
    let losses = result
        .changes
        .into_iter()
        .filter(|change| change.kind.is_loss());
    (
        records(&result.model).concat(),
        losses.map(|change| change.subject).collect(),
    )
}

#[test]
fn values_keep_their_meaning_where_the_convention_changed() {
    let fixed = "#1=IFCBOUNDARYFACECONDITION($,-1.,0.,5.);";
    let (forwards, lost) = migrated("IFC2X3", "IFC4", fixed);
    assert!(
        forwards.contains("($,IFCBOOLEAN(.T.),IFCMODULUSOFSUBGRADEREACTIONMEASURE(0.),")
            && lost.is_empty()
    );
    assert_eq!(
        migrated("IFC4", "IFC2X3", &forwards),
        (fixed.to_owned(), vec![])
    );
    let free = "#1=IFCBOUNDARYFACECONDITION($,IFCBOOLEAN(.F.),IFCMODULUSOFSUBGRADEREACTIONMEASURE(-1.),$);";
    let (back, lost) = migrated("IFC4", "IFC2X3", free);
    assert_eq!(back, "#1=IFCBOUNDARYFACECONDITION($,0.,$,$);");
    assert_eq!(
        lost,
        ["IfcBoundaryFaceCondition.TranslationalStiffnessByAreaY"]
    );

    let summer = "#1=IFCCOORDINATEDUNIVERSALTIMEOFFSET(1,$,.AHEAD.);#2=IFCLOCALTIME(14,30,0.,#1,1);\
        #3=IFCPROPERTYREFERENCEVALUE('Start',$,$,#2);";
    let (records, lost) = migrated("IFC2X3", "IFC4", summer);
    assert_eq!(
        records,
        "#3=IFCPROPERTYSINGLEVALUE('Start',$,IFCTIME('14:30:00+01:00'),$);"
    );
    assert_eq!(lost, ["IfcLocalTime.DaylightSavingOffset"]);
}

#[test]
fn a_flow_element_takes_the_class_of_its_type() {
    let data = "#1=IFCFLOWTERMINAL('a',$,$,$,$,$,$,$);#2=IFCFLOWTERMINAL('b',$,$,$,$,$,$,$);\
        #3=IFCLAMPTYPE('c',$,$,$,$,$,$,$,$,.NOTDEFINED.);#4=IFCRELDEFINESBYTYPE('d',$,$,$,(#1),#3);";
    let (records, lost) = migrated("IFC2X3", "IFC4", data);
    assert!(
        records.starts_with("#1=IFCLAMP(") && records.contains("#2=IFCFLOWTERMINAL("),
        "{records}"
    );
    assert!(lost.is_empty(), "{lost:?}");
}

#[test]
fn each_edition_of_ifc4x3_keeps_the_parts_of_its_facilities() {
    let candidate = "#1=IFCFACILITYPART('a',$,$,$,$,$,$,$,$,IFCRAILWAYPARTTYPEENUM(.TRACKSTRUCTURE.),.LATERAL.);";
    let addendum = "#1=IFCRAILWAYPART('a',$,$,$,$,$,$,$,$,.LATERAL.,.TRACKSTRUCTURE.);";
    for edition in ["RC1", "RC2", "RC3", "RC4", "ADD1"] {
        let data = if edition == "ADD1" {
            addendum
        } else {
            candidate
        };
        let (records, lost) = migrated(&format!("IFC4X3_{edition}"), "IFC4X3_ADD2", data);
        assert_eq!(
            records,
            "#1=IFCRAILWAYPART('a',$,$,$,$,$,$,$,$,.LATERAL.,.TRACK.);"
        );
        assert!(lost.is_empty(), "{edition}: {lost:?}");
    }
}

#[test]
fn a_representation_gets_the_type_that_allows_its_items() {
    for (from, to, kind, items, expected) in [
        ("IFC2X3", "IFC4", "SurfaceModel", "#2", "'Brep'"),
        ("IFC4", "IFC2X3", "Clipping", "#3", "'SolidModel'"),
    ] {
        let data = format!(
            "#1=IFCSHAPEREPRESENTATION($,'Body','{kind}',({items}));#2=IFCFACETEDBREP($);#3=IFCCSGSOLID($);"
        );
        let (records, lost) = migrated(from, to, &data);
        assert!(
            records.contains(expected) && lost.is_empty(),
            "{records} {lost:?}"
        );
    }
}
