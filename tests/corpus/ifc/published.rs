//! The published templates and views.

use express_ifc::audit::{Mvd, Status};
use express_ifc::templates::Templates;
use express_tests::{corpus, read_corpus_model};

#[test]
fn the_xml_and_the_libraries_define_the_same_sets() {
    for (version, count) in [("IFC2X3", 318), ("IFC4", 513), ("IFC4X3_ADD2", 760)] {
        let file = express_schemas::official(&format!("{version}-psets"))
            .unwrap()
            .file_name();
        let [xml, library] = [format!("psets/{version}"), format!("psets/p21/{file}")]
            .map(|path| Templates::open(corpus(&path)).unwrap());
        assert_eq!(
            (
                xml.iter().count(),
                library.iter().count(),
                xml.warnings(),
                library.warnings()
            ),
            (count, count, &[][..], &[][..])
        );
        // With the corrections, only their lists of items differ.
        let mut lost = xml.changes_to(&library);
        lost.retain(|change| match change.id {
            "set-applicability-changed" => version == "IFC2X3" || change.message.contains("lists"),
            id => id.ends_with("-removed") && id != "items-removed",
        });
        assert!(lost.is_empty(), "{version}: {lost:#?}");
    }
}

#[test]
fn the_known_defects_are_mended_in_both_publications() {
    let wall_type = "#1=IFCWALLTYPE('a',$,$,$,$,(#2),$,$,$,.STANDARD.);";
    let bath = "#1=IFCSANITARYTERMINALTYPE('a',$,$,$,$,(#2),$,$,$,.BATH.);";
    let item = |item: &str| {
        format!("{bath}#3=IFCPROPERTYENUMERATEDVALUE('BathType',$,(IFCLABEL('{item}')),$);")
    };
    let occurrence = |entity: &str, kind: &str| {
        format!(
            "#1={entity}('a',$,$,$,$,$,$,$,{kind});#4=IFCRELDEFINESBYPROPERTIES('c',$,$,$,(#1),#2);"
        )
    };
    let ifc2x3 = vec![
        ("WallCommon", wall_type.to_owned(), true),
        ("SlabCommon", wall_type.to_owned(), false),
        (
            "ProvisionForVoid",
            occurrence("IFCBUILDINGELEMENTPROXY", "$"),
            true,
        ),
        ("ProvisionForVoid", wall_type.to_owned(), false),
        (
            "CoveringCeiling",
            occurrence("IFCCOVERING", ".CEILING."),
            true,
        ),
        (
            "CoveringCeiling",
            occurrence("IFCCOVERING", ".FLOORING."),
            false,
        ),
    ];
    let ifc4 = vec![
        (
            "SensorTypeLevelSensor",
            occurrence("IFCSENSOR", ".LEVELSENSOR."),
            true,
        ),
        (
            "SensorTypeLevelSensor",
            occurrence("IFCSENSOR", ".GASSENSOR."),
            false,
        ),
        (
            "FanCentrifugal",
            occurrence("IFCFAN", ".CENTRIFUGALRADIAL."),
            true,
        ),
        ("FanCentrifugal", occurrence("IFCFAN", ".VANEAXIAL."), false),
        ("SanitaryTerminalTypeBath", item("WHIRLPOOL"), true),
        ("SanitaryTerminalTypeBath", item("SPA"), true),
        ("SanitaryTerminalTypeBath", item("PUDDLE"), false),
    ];
    for (version, library, cases) in [("IFC2X3", "IFC2X3", ifc2x3), ("IFC4", "IFC4_ADD2", ifc4)] {
        let paths = [
            format!("psets/{version}"),
            format!("psets/p21/Pset_{library}.ifc"),
        ];
        let publications = paths.map(|path| Templates::open(corpus(&path)).unwrap());
        for proxy in publications
            .iter()
            .filter_map(|all| all.get("Qto_BuildingElementProxyQuantities"))
        {
            assert_eq!(proxy.properties()[1].data_type(), Some("IfcVolumeMeasure"));
        }
        for (set, data, passes) in cases {
            let model = crate::model(
                version,
                &format!("{data}#2=IFCPROPERTYSET('b',$,'Pset_{set}',$,(#3));"),
            );
            for templates in &publications {
                let check = &templates.check(&model)[0];
                assert_eq!(
                    (check.applicable(), check.failed().is_empty()),
                    (1, passes),
                    "{set} {data}"
                );
            }
        }
    }
}

#[test]
fn the_companions_are_pinned_as_the_corpus_says() {
    let pins = std::fs::read_to_string(corpus("pins.tsv")).unwrap();
    for companion in express_schemas::companions() {
        let path = companion.url().splitn(4, '/').last().unwrap();
        assert!(
            pins.contains(&format!("\t{path}\t{}", companion.sha256())),
            "{}",
            companion.name()
        );
    }
}

#[test]
fn every_view_loads_and_the_official_ones_only_count() {
    let house = read_corpus_model(&corpus("models/exports/AC20-FZK-Haus.ifc"));
    let folders = ["views", "xbim", "bsi-examples", "python-mvdxml"]
        .map(|name| corpus("mvd").join(name).read_dir().unwrap());
    let files: Vec<_> = folders
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().unwrap() != "ifc")
        .collect();
    assert_eq!(files.len(), 27);
    for file in files {
        let view = Mvd::open(&file).unwrap();
        assert!(
            view.warnings()
                .iter()
                .all(|warning| warning.line().is_some())
        );
        let is_official = file.parent().unwrap().ends_with("views");
        assert!(
            view.check(&house)
                .iter()
                .all(|check| !is_official || check.status() == Status::Info)
        );
    }
    let checks = Mvd::open(corpus("mvd/views/IFC4_ADD2.mvdxml"))
        .unwrap()
        .check(&house);
    let users = |name: &str| {
        checks
            .iter()
            .find(|check| check.root().unwrap().1 == "IfcWall" && check.name() == name)
            .unwrap()
            .passed()
            .len()
    };
    // Four of the house's 13 walls reach the roof, and none has a surface or a layer set without a usage.
    assert_eq!(
        [
            "Spatial Containment",
            "Body Clipping Geometry",
            "Surface Geometry",
            "Material Layer Set"
        ]
        .map(users),
        [13, 4, 0, 0]
    );

    let window = read_corpus_model(&corpus("mvd/xbim/MinimalWindow.ifc"));
    let checks = Mvd::open(corpus("mvd/xbim/MinimalWindow.mvdXML"))
        .unwrap()
        .check(&window);
    assert_eq!(checks[0].passed(), [window.by_number(13).unwrap()]);
}
