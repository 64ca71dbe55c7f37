//! What `--psets`, `--mvd` and `--xml-config` add to a site.

use std::fs;

use tempfile::TempDir;

use crate::expressc;

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../schemas/columns");

fn page(site: &TempDir, name: &str) -> String {
    fs::read_to_string(site.path().join(name)).unwrap()
}

/// The words of a section, with single blanks.
fn section(page: &str, id: &str) -> String {
    let (_, rest) = page
        .split_once(&format!("<section id=\"{id}\">"))
        .expect(id);
    let pieces = rest.split_once("</section>").unwrap().0.split('<');
    let words = pieces.flat_map(|piece| {
        piece
            .split_once('>')
            .unwrap_or_default()
            .1
            .split_whitespace()
    });
    words.collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_holds(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in:\n{text}");
    }
}

#[test]
fn the_newest_version_gets_every_section() {
    let site = tempfile::tempdir().unwrap();
    let options = "--prose prose --psets templates.ifc --psets quantities.xml --mvd columns.mvdxml --mvd elements.mvdxml --xml-config xsd-configuration.xml";
    let run = expressc(
        SAMPLES,
        &format!(
            "doc COLUMNS_4 COLUMNS_4X2 {options} -o {}",
            site.path().display()
        ),
    );
    assert_eq!((run.code, &*run.err), (0, ""));

    let column = page(&site, "IfcColumn.html");
    assert_eq!(
        section(&column, "about-property_sets"),
        "Property sets Pset_ColumnCommon LoadBearing, FireRating, Reference Pset_Pilaster if it is PILASTER Projection"
    );
    assert_holds(
        &section(&column, "about-concepts"),
        &[
            "In a storey Each column stands in a storey. A column that passes through",
            "Structure IfcBuildingStorey It is mandatory on export for Structural. Template: Containment",
            "Instance diagram IfcColumn ContainedInStructure IfcRelContainedIn",
            "Set Property Value Pset_ColumnCommon Reference Exists = TRUE",
        ],
    );
    assert_holds(
        &section(&column, "about-xsd"),
        &["xs:extension base=&#34;ifc: IfcBuildingElement"],
    );
    assert_holds(
        &section(&column, "about-mvdxml"),
        &["&#60;ConceptRoot uuid", "Structure[Type]="],
    );
    assert_holds(&section(&column, "change-log"), &["Rust API Old XML"]);
    assert_holds(
        &section(
            &page(&site, "IfcColumnStandardCase.html"),
            "about-inherited_concepts",
        ),
        &["From IfcColumn", "Structure IfcBuildingStorey"],
    );
    assert_holds(
        &section(&page(&site, "Containment.html"), "about-instance_diagram"),
        &["RelatingStructure [Structure]"],
    );

    assert_holds(
        &section(&column, "about-quantity_sets"),
        &["Qto_ColumnSizes Height, Volume"],
    );
    assert_holds(
        &section(&column, "about-inherited_concepts"),
        &["From IfcElement", "Tagged Tag Exists = TRUE"],
    );

    let set = page(&site, "Pset_ColumnCommon.html");
    assert_holds(
        &section(&set, "about-applies_to"),
        &["IfcColumn IfcColumnType It may stand on a type"],
    );
    assert_holds(
        &section(&set, "about-properties"),
        &["LoadBearing IfcBoolean Whether anything rests on it. de Tragend"],
    );
    assert_holds(
        &page(&site, "names.js"),
        &[
            r#"["Pset_Pilaster","property set","Pset_Pilaster.html"]"#,
            r#"["Tragend","de: Pset_ColumnCommon.LoadBearing","Pset_ColumnCommon.html#entry-LoadBearing"]"#,
            r#"["Poteau","fr: IfcColumn","IfcColumn.html"]"#,
        ],
    );
    let older = page(&site, "COLUMNS_4/IfcColumn.html");
    assert!(!older.contains("about-") && !older.contains("Poteau"));

    let run = expressc(
        SAMPLES,
        &format!("doc COLUMNS_4X2 -o {}", site.path().display()),
    );
    assert_holds(&run.out, &["and removed"]);
    assert!(
        !site.path().join("Pset_Pilaster.html").exists() && !site.path().join("COLUMNS_4").exists()
    );
}

#[test]
fn a_view_is_sanitised_and_its_overrides_and_cycles_hold() {
    let view = r#"<mvdXML><Templates>
        <ConceptTemplate uuid="1" name="IfcColumn" applicableEntity="IfcElement"><Rules><AttributeRule AttributeName="IsTypedBy"><EntityRules>
          <EntityRule EntityName="IfcRelDefinesByType"><References IdPrefix="T"><Template ref="1"/></References></EntityRule>
        </EntityRules></AttributeRule></Rules></ConceptTemplate><ConceptTemplate uuid="2" name="Other"/></Templates>
      <Views><ModelView><Roots>
        <ConceptRoot applicableRootEntity="IfcElement"><Concepts>
          <Concept name="Replaced"><Template ref="1"/></Concept><Concept name="Kept"><Template ref="2"/></Concept></Concepts></ConceptRoot>
        <ConceptRoot applicableRootEntity="IfcAbsent"><Concepts><Concept><Template ref="2"/></Concept></Concepts></ConceptRoot>
        <ConceptRoot applicableRootEntity="IfcColumn">
          <Applicability><Template ref="2"/><TemplateRules><TemplateRule Parameters="Tag='C'"/></TemplateRules></Applicability>
          <Concepts><Concept name="&lt;script>" override="true"><Template ref="1"/>
            <Definitions><Definition><Body><![CDATA[<p onclick="x()">Safe<script>x()</script>]]></Body></Definition></Definitions>
            <TemplateRules operator="nor"><TemplateRule Parameters="A='1' OR B='2'"/></TemplateRules></Concept>
          <Concept name="Lost"><Template ref="9"/></Concept></Concepts></ConceptRoot>
      </Roots></ModelView></Views></mvdXML>"#;
    let site = tempfile::tempdir().unwrap();
    fs::write(site.path().join("v.mvdxml"), view).unwrap();
    assert_eq!(expressc(&site, "doc COLUMNS_4 --mvd v.mvdxml -o .").code, 0);

    let column = page(&site, "IfcColumn.html");
    assert!(!column.contains("<script>") && !column.contains("x()"));
    assert_holds(
        &section(&column, "about-concepts"),
        &[
            "Safe Only for instances that have, by Other : Tag C None of: Rule A=",
            "as in [T…] IfcColumn (template 1)",
            "The view lacks its template, 9.",
        ],
    );
    let inherited = section(&column, "about-inherited_concepts");
    assert!(
        inherited.contains("Kept") && !inherited.contains("Replaced"),
        "{inherited}"
    );
    assert_holds(&page(&site, "IfcBuildingElement.html"), &["Replaced"]);
    assert_holds(
        &page(&site, "Other.html"),
        &["IfcAbsent (not in this schema)"],
    );
}

#[test]
fn a_wrong_file_stops_it_before_anything_is_written() {
    let site = tempfile::tempdir().unwrap();
    for (option, message) in [
        ("--mvd columns.ids", "columns.ids:2: this is no model view"),
        ("--xml-config columns.mvdxml", "this is no configuration"),
        ("--psets absent", "absent"),
        ("--prose columns.ids", "give the folder"),
    ] {
        let run = expressc(
            SAMPLES,
            &format!("doc COLUMNS_4 {option} -o {}", site.path().display()),
        );
        assert_eq!(run.code, 2);
        assert_holds(&run.err, &[message]);
    }
    assert_eq!(fs::read_dir(&site).unwrap().count(), 0);
}
