//! Mistakes in an mvdXML file.

use express_ifc::audit::{Mvd, Status};

use crate::sample;

/// The concept on line 5 has the template on line 2. The last concept has nothing to do with either.
const SOUND: &str = r#"<mvdXML><Templates>
<ConceptTemplate uuid="t" applicableSchema="COLUMNS_4"><Rules><AttributeRule AttributeName="Description"/><AttributeRule AttributeName="IsTypedBy"><EntityRules><EntityRule EntityName="IfcRelDefinesByType"><AttributeRules><AttributeRule AttributeName="RelatingType" RuleID="Type"/></AttributeRules></EntityRule></EntityRules></AttributeRule></Rules></ConceptTemplate>
<ConceptTemplate uuid="u"/></Templates><Views><ModelView applicableSchema="COLUMNS_4"><Roots>
<ConceptRoot applicableRootEntity="IfcColumn"><Concepts>
<Concept><Template ref="t"/><Requirements><Requirement requirement="excluded" applicability="both"/></Requirements><TemplateRules operator="and"><TemplateRule Parameters="Type[Type]='IfcProject'"/></TemplateRules></Concept>
</Concepts></ConceptRoot><ConceptRoot applicableRootEntity="IfcProject">
<Concept name="other"><Template ref="u"/><Requirement requirement="mandatory"/></Concept></ConceptRoot></Roots></ModelView></Views></mvdXML>"#;

/// The status and the notes of the check that is not `other`.
fn outcome(file: &str) -> (Status, String) {
    let model = sample("");
    let checks = Mvd::from_bytes("a.mvdxml", file).unwrap().check(&model);
    let (others, own): (Vec<_>, Vec<_>) = checks.iter().partition(|check| check.name() == "other");
    assert_eq!((others[0].status(), own.len()), (Status::Pass, 1), "{file}");
    (own[0].status(), own[0].notes().join("\n"))
}

#[test]
fn a_mistake_fails_its_own_check_with_its_line() {
    assert_eq!(outcome(SOUND), (Status::Pass, String::new()));
    for (old, new, line, cause) in [
        (
            "<TemplateRule ",
            "<Templaterule ",
            5,
            "did you mean 'TemplateRule'?",
        ),
        ("Parameters=", "Parameter=", 5, "did you mean 'Parameters'?"),
        (
            "Parameters=",
            "negation='yes' Parameters=",
            5,
            "none of true, false",
        ),
        ("excluded", "mandatroy", 5, "did you mean 'mandatory'?"),
        ("both", "exprot", 5, "did you mean 'export'?"),
        ("\"and\"", "\"andd\"", 5, "none of and, or"),
        (
            "Requirements>",
            "Requirments>",
            5,
            "did you mean 'Requirements'?",
        ),
        ("ref=\"t\"", "ref=\"gone\"", 5, "no template 'gone'"),
        ("<Template ref=\"t\"/>", "", 5, "lacks its <Template>"),
        (
            "<Concept>",
            "<Concept baseConcept='gone'>",
            5,
            "no other concept 'gone'",
        ),
        ("Type[Type]", "Tpye[Type]", 5, "no RuleID 'Tpye'"),
        (
            "'IfcProject'",
            "'IfcProjekt'",
            5,
            "did you mean 'IfcProject'?",
        ),
        (
            "\"IfcColumn\"",
            "\"IfcColum\"",
            4,
            "did you mean 'IfcColumn'?",
        ),
        (
            "<Concepts>",
            "<Applicability minOccurrence='x'/><Concepts>",
            4,
            "no whole number",
        ),
        ("Concepts>", "Conceptz>", 4, "did you mean 'Concept"),
        ("IsTypedBy", "IsTypeBy", 2, "did you mean 'IsTypedBy'?"),
        (
            "RelatingType",
            "RelatingObject",
            2,
            "no IfcRelDefinesByType with an attribute 'RelatingObject'",
        ),
        (
            "IfcRelDefinesByType",
            "IfcRelDefineByType",
            2,
            "did you mean 'IfcRelDefinesByType'?",
        ),
        (
            "EntityRules>",
            "Entityrules>",
            2,
            "did you mean 'EntityRules'?",
        ),
        (
            "<AttributeRules>",
            "<References><Template ref='gone'/></References><AttributeRules>",
            2,
            "no template",
        ),
    ] {
        let (status, notes) = outcome(&SOUND.replace(old, new));
        let start = format!("a.mvdxml:{line}: ");
        let is_noted = notes
            .lines()
            .any(|note| note.starts_with(&start) && note.contains(cause));
        assert!(
            status == Status::Fail && is_noted,
            "{new}: {status} {notes}"
        );
    }
}

#[test]
fn a_misspelt_concept_is_a_failed_check() {
    let file = SOUND
        .replace("<Concept>", "<Concpet>")
        .replace("</Concept>\n", "</Concpet>\n");
    let note = "a.mvdxml:5: <Concepts> cannot hold <Concpet>; did you mean 'Concept'?";
    assert_eq!(outcome(&file), (Status::Fail, note.to_owned()));
}

#[test]
fn an_unknown_name_fails_only_what_it_could_decide() {
    let for_two = SOUND.replace("COLUMNS_4", "COLUMNS_4 IFC4X3_ADD2");
    let misspelt = SOUND.replace("IsTypedBy", "IsTypeBy");
    for (file, status) in [
        (SOUND.replace("Description", "Descripton"), Status::Pass),
        (for_two.replace("IfcColumn", "IfcBridge"), Status::Warning),
        (for_two.replace("IfcColumn", "IfcColum"), Status::Fail),
        (
            misspelt.replace(
                "<Requirement requirement=\"excluded\" applicability=\"both\"/>",
                "",
            ),
            Status::Warning,
        ),
        (
            misspelt
                .replace("<ModelView", "<ModelView owner='bSI'")
                .replace("name=\"other\"", ""),
            Status::Info,
        ),
    ] {
        let model = sample("");
        let checks = Mvd::from_bytes("a.mvdxml", &file).unwrap().check(&model);
        assert_eq!(checks[0].status(), status, "{file}");
    }
}
