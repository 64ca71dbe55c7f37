//! Reading and comparing templates, and the audit of standard sets.

use std::fs;

use express_ifc::templates::Templates;

use crate::sample;

const AWKWARD: &str = include_str!("templates/awkward.xml");

#[test]
fn a_faulty_template_costs_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let odd = AWKWARD
        .replace("Awkward", "Odd")
        .replace("<TypeComplexProperty", "<TypeUnheardOf");
    for (name, text) in [
        ("a.xml", AWKWARD),
        ("cut.xml", &AWKWARD[..300]),
        ("odd.xml", &odd),
        ("other.xml", "<html/>"),
        ("notes.txt", ""),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let templates = Templates::open(folder.path()).unwrap();
    assert_eq!(
        templates
            .iter()
            .map(|set| set.properties().len())
            .collect::<Vec<_>>(),
        [12, 11]
    );
    let places = templates.warnings().iter().map(|warning| {
        (
            warning.file().unwrap().rsplit(['/', '\\']).next().unwrap(),
            warning.line().is_some(),
        )
    });
    assert!(
        places.eq([("cut.xml", true), ("odd.xml", true), ("other.xml", true)]),
        "{:?}",
        templates.warnings()
    );
}

#[test]
fn a_definition_stays_text_in_rust() {
    let rust = Templates::from_bytes("a.xml", AWKWARD)
        .unwrap()
        .generate(sample("").schema());
    assert!(
        rust.contains(r"/// 1\. \[link\] \<b\> https:\//example.org/a\_b")
            && !rust.contains("```")
            && !rust.contains('\u{202e}'),
        "{rust}"
    );
}

#[test]
fn changes_name_what_breaks() {
    let newer = AWKWARD
        .replace("<EnumItem>A<", "<EnumItem>B<")
        .replace("IfcInteger", "IfcReal")
        .replace(">Range<", ">Span<")
        .replace("TYPEDRIVENOVERRIDE", "OCCURRENCEDRIVEN");
    let [old, new] = [AWKWARD, &newer].map(|text| Templates::from_bytes("a.xml", text).unwrap());
    let changes: Vec<_> = old
        .changes_to(&new)
        .into_iter()
        .map(|change| (change.id, change.breaks_old_files))
        .collect();
    assert_eq!(
        changes,
        [
            ("set-applicability-changed", true),
            ("items-removed", true),
            ("items-added", false),
            ("property-removed", true),
            ("property-type-changed", true),
            ("property-added", false)
        ]
    );
    assert!(old.changes_to(&old).is_empty());
}

#[test]
fn each_finding_says_how_to_mend_it() {
    let model = sample(
        "#80=IFCPROPERTYSINGLEVALUE('Tragend',$,$,$);
        #81=IFCPROPERTYSINGLEVALUE('FireRating',$,IFCBOOLEAN(.T.),$);
        #82=IFCPROPERTYSET('a',$,'Pset_ColumnCommon',$,(#80,#81));
        #83=IFCRELDEFINESBYPROPERTIES('b',$,$,$,(#10,#30),#82);
        #84=IFCPROPERTYSET('c',$,'Pset_ColumnsCommon',$,(#80));
        #85=IFCPROPERTYSET('d',$,'PSET_Pilaster',$,(#80));
        #86=IFCPROPERTYSET('e',$,'Pset_Pilaster',$,());
        #87=IFCRELDEFINESBYPROPERTIES('f',$,$,$,(#30),#86);",
    );
    let checks = Templates::for_schema("COLUMNS_4").unwrap().check(&model);
    let messages: Vec<_> = checks
        .iter()
        .flat_map(|check| check.failed())
        .map(|failure| failure.message())
        .collect();
    let endings = [
        "did you mean 'LoadBearing'?",
        "must be an IfcLabel, but is an IfcBoolean",
        "is for IfcColumn, but is on #10 IfcBuildingStorey",
        "did you mean 'Pset_ColumnCommon'?",
        "is for IfcColumn/PILASTER, but is on #30 IfcColumn",
        "did you mean 'Pset_Pilaster'?",
    ];
    assert!(
        messages.len() == endings.len()
            && messages
                .iter()
                .zip(endings)
                .all(|(message, end)| message.ends_with(end)),
        "{messages:#?}"
    );
    assert_eq!(
        checks
            .iter()
            .map(|check| check.status().to_string())
            .collect::<Vec<_>>(),
        ["fail", "pass", "warning"]
    );
}

#[test]
fn a_note_lists_the_members_that_a_message_has_no_room_for() {
    let model = sample(
        "#80=IFCPROPERTYSINGLEVALUE('Colour',$,$,$); #81=IFCPROPERTYSET('a',$,'Pset_Awkward',$,(#80));",
    );
    let text = AWKWARD.replace("Awkward \"set\" */", "Pset_Awkward");
    let templates = Templates::from_bytes("a.xml", text).unwrap();
    let set = templates.iter().next().unwrap();
    let checks = templates.check(&model);
    assert!(
        checks[0]
            .failed()
            .iter()
            .any(|one| one.message().ends_with("and 4 more"))
    );
    for member in set.properties() {
        assert!(checks[0].notes()[0].contains(member.name()));
    }
}
