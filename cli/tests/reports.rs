//! Elements, `audit --validate`, `--report` and `--baseline`.

use std::fs;
use std::io::Read;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

/// Just enough of IFC. A point's `X` must be positive.
const SCHEMA: &str = "SCHEMA s;
ENTITY IfcRoot; GlobalId : STRING; Name : STRING; UNIQUE one : GlobalId; END_ENTITY;
ENTITY IfcProduct SUBTYPE OF (IfcRoot); Shape : OPTIONAL IfcRepresentationItem; END_ENTITY;
ENTITY IfcTypeObject SUBTYPE OF (IfcRoot); Shape : IfcRepresentationItem; END_ENTITY;
ENTITY IfcRelationship SUBTYPE OF (IfcRoot); Users : SET OF IfcRoot; Used : IfcRepresentationItem; END_ENTITY;
ENTITY IfcRepresentationItem; X : REAL; Parts : LIST OF IfcRepresentationItem; WHERE positive : X > 0.0; END_ENTITY;
ENTITY IfcPresentationLayerAssignment; AssignedItems : SET OF IfcRepresentationItem; END_ENTITY;
RULE small FOR (IfcRepresentationItem);
WHERE all_ : SIZEOF(QUERY(i <* IfcRepresentationItem | i.X > 100.0)) = 0; END_RULE;
END_SCHEMA;";

const ITEM: &str = "IFCREPRESENTATIONITEM";

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("s.exp", SCHEMA);
        folder.write(
            "columns.ifc",
            include_str!("../../schemas/models/columns_4x2_faulty.ifc"),
        );
        folder.write(
            "columns.ids",
            include_str!("../../schemas/columns/columns.ids"),
        );
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// `I` stands for the item's entity.
    fn model(&self, name: &str, records: &str) {
        let header =
            "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('S'));";
        let data = records.replace("=I(", &format!("={ITEM}("));
        let text =
            format!("ISO-10303-21;HEADER;{header}ENDSEC;DATA;\n{data}\nENDSEC;END-ISO-10303-21;");
        self.write(name, &text);
    }

    /// The exit status, the standard output and the standard error.
    fn run(&self, words: &str) -> (i32, String, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
        command.args(words.split(' ')).current_dir(&self.0);
        command
            .env("EXPRESS_SCHEMA_PATH", self.0.path())
            .env("EXPRESS_CACHE_DIR", self.0.path().join("cache"));
        let output = command.env("SOURCE_DATE_EPOCH", "86400").output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        (output.status.code().unwrap(), out, err)
    }

    fn json(&self, words: &str) -> (i32, Value) {
        let (status, out, err) = self.run(&format!("{words} --format json"));
        (status, serde_json::from_str(&out).expect(&err))
    }
}

fn each<'v>(list: &'v Value, field: &str) -> Vec<&'v Value> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|one| &one[field])
        .collect()
}

#[test]
fn a_fault_leads_to_the_nearest_elements() {
    let folder = Folder::new();
    let chain = String::from_iter((2..50_000).map(|n| format!("#{n}=I(1.,(#{}));", n - 1)));
    let crowd = String::from_iter((100..200).map(|n| format!("#{n}=IFCPRODUCT('{n}','P',#1);")));
    for (records, expected) in [
        (
            "#2=I(1.,(#1)); #3=IFCPRODUCT('a','A',#2); #4=IFCPRODUCT('b','B',$);",
            vec![3],
        ),
        (
            "#2=IFCTYPEOBJECT('t','T',#1); #3=I(1.,(#1)); #4=IFCPRODUCT('a','A',#3);",
            vec![2],
        ),
        (
            "#2=IFCRELATIONSHIP('r','',(#4,#3),#1); #3=IFCPRODUCT('a','A',$); #4=IFCPRODUCT('b','B',$);",
            vec![3, 4],
        ),
        (
            "#2=I(1.,()); #3=IFCPRESENTATIONLAYERASSIGNMENT((#1,#2)); #4=IFCPRODUCT('a','A',#2);",
            vec![],
        ),
        (
            "#2=I(1.,(#1,#3)); #3=I(1.,(#2)); #4=IFCPRODUCT('a','A',#3);",
            vec![4],
        ),
        (
            &format!("{chain}#50000=IFCPRODUCT('a','A',#49999);"),
            vec![50_000],
        ),
        (&crowd, (100..120).collect()),
    ] {
        folder.model("m.ifc", &format!("#1=I(-1.,()); {records}"));
        let (_, report) = folder.json("validate m.ifc");
        assert_eq!(
            json!(each(&report["findings"][0]["elements"], "instance")),
            json!(expected)
        );
    }
    let text = folder.run("validate m.ifc").1;
    assert!(
        text.contains("in #100 IfcProduct '100' 'P' and others"),
        "{text}"
    );
}

#[test]
fn one_audit_has_the_schema_and_the_requirements_in_every_format() {
    let folder = Folder::new();
    let named = folder
        .read("columns.ifc")
        .replace("'C2'", r"'=1;+T\X\FCr\X\01<'");
    folder.write("columns.ifc", &named);
    let files = ["r.bcf", "r.csv", "r.html", "r.json", "r.sarif", "r.xml"]
        .map(|name| format!(" --report {name}"));
    let (status, report) = folder.json(&format!(
        "audit columns.ifc --validate --ids columns.ids{}",
        files.concat()
    ));
    assert_eq!(status, 1);
    assert_eq!(
        each(&report["checks"], "kind"),
        ["schema", "schema", "ids", "ids"]
    );
    assert_eq!(
        each(&report["checks"], "status"),
        ["fail", "fail", "pass", "fail"]
    );
    assert_eq!(
        serde_json::from_str::<Value>(&folder.read("r.json")).unwrap(),
        report
    );
    assert!(folder.read("r.html").contains("1970-01-02 00:00:00 UTC"));

    let table = folder.read("r.csv");
    assert!(
        table.starts_with("\u{feff}Model,") && table.contains(",\"'=1;'+Tür\u{1}<\","),
        "{table}"
    );
    assert_eq!(table.matches("\r\n").count(), 5);

    let junit = folder.read("r.xml");
    assert!(
        junit.contains(r#"tests="4" failures="3" errors="0""#) && junit.contains(r"Tür\u{1}&lt;"),
        "{junit}"
    );

    let sarif: Value = serde_json::from_str(&folder.read("r.sarif")).unwrap();
    let line = |location: &Value| location[0]["physicalLocation"]["region"]["startLine"].clone();
    let lines = Vec::from_iter(
        each(&sarif["runs"][0]["results"], "locations")
            .into_iter()
            .map(line),
    );
    assert_eq!(lines, [27, 28, 26, 27]);

    let mut zip =
        zip::ZipArchive::new(fs::File::open(folder.0.path().join("r.bcf")).unwrap()).unwrap();
    let mut all = String::new();
    (0..zip.len()).for_each(|place| drop(zip.by_index(place).unwrap().read_to_string(&mut all)));
    assert_eq!(
        ["<Topic ", "<Component "].map(|tag| all.matches(tag).count()),
        [3, 4]
    );
}

#[test]
fn a_report_is_refused_before_the_work_starts() {
    let folder = Folder::new();
    folder.run("validate columns.ifc --report old.json");
    assert_eq!(folder.run("convert columns.ifc -o columns.xml").0, 0);
    for (words, reason) in [
        ("columns.ifc --report r.pdf", "ends in .html"),
        ("columns.xml --report columns.xml", "would replace"),
        (
            "columns.ifc --baseline old.json --report old.json",
            "would replace",
        ),
    ] {
        let (status, out, err) = folder.run(&format!("validate {words}"));
        assert!(
            status == 2 && out.is_empty() && err.contains(reason),
            "{err}"
        );
    }
    for damaged in [
        "",
        "{\"file\": \"a\"}",
        "[]",
        &folder.read("old.json")[..99],
    ] {
        folder.write("bad.json", damaged);
        let (status, out, err) = folder.run("validate columns.ifc --baseline bad.json");
        assert!(
            status == 2 && out.is_empty() && err.contains("bad.json: the baseline is no"),
            "{err}"
        );
    }
}

/// A product for each name, numbered from `first`, whose shape has this `X`.
fn products(first: u32, products: &[(&str, f64)]) -> String {
    let one = |(number, (name, x)): (u32, &(&str, f64))| {
        format!(
            "#{number}=I({x:?},());\n#{}=IFCPRODUCT('{name}','',#{number});\n",
            number + 1
        )
    };
    (first..).step_by(2).zip(products).map(one).collect()
}

#[test]
fn only_new_faults_fail_against_a_baseline_whatever_their_numbers() {
    let folder = Folder::new();
    folder.model(
        "old.ifc",
        &products(1, &[("a", -1.0), ("b", -1.0), ("c", 200.0)]),
    );
    for command in ["validate", "audit --validate"] {
        assert_eq!(
            folder
                .run(&format!("{command} old.ifc --report old.json"))
                .0,
            1
        );
        for (now, status, [new, known, fixed]) in [
            (&[("c", 300.0), ("b", -2.0), ("a", -1.0)][..], 0, [0, 3, 0]),
            (&[("a", -1.0), ("b", 1.0), ("c", 1.0)], 0, [0, 1, 2]),
            (&[("a", -1.0), ("d", -1.0), ("c", 200.0)], 1, [1, 2, 1]),
            (&[("a", -1.0), ("b", -1.0), ("d", 200.0)], 1, [1, 2, 1]),
        ] {
            folder.model("new.ifc", &products(50, now));
            let found = folder.json(&format!("{command} new.ifc --baseline old.json"));
            let counts = json!({"new": new, "known": known, "fixed": fixed});
            assert_eq!(
                (found.0, &found.1["baseline"]),
                (status, &counts),
                "{command} {now:?}"
            );
        }
        let text = folder
            .run(&format!("{command} new.ifc --baseline old.json"))
            .1;
        assert!(
            text.contains("'d'")
                && !text.contains("'a'")
                && text.ends_with("1 new, 2 known, 1 fixed\n"),
            "{text}"
        );
    }
}

#[test]
fn a_report_without_elements_is_a_baseline_by_its_counts() {
    let folder = Folder::new();
    let finding = json!({"code": "where", "rule": "IfcRepresentationItem.positive", "entity": "IfcRepresentationItem", "message": ""});
    folder.write(
        "old.json",
        &json!({"file": "m.ifc", "findings": [finding]}).to_string(),
    );
    folder.model("m.ifc", &products(7, &[("a", -1.0), ("b", -1.0)]));
    let (status, report) = folder.json("validate m.ifc --baseline old.json");
    assert_eq!(
        (status, json!(each(&report["findings"], "known"))),
        (1, json!([true, false]))
    );
}

#[test]
fn a_fingerprint_survives_renumbering() {
    let folder = Folder::new();
    let fingerprints = |first, names: [&str; 2]| {
        folder.model("m.ifc", &products(first, &names.map(|name| (name, -1.0))));
        folder.run("validate m.ifc --report r.sarif");
        let sarif: Value = serde_json::from_str(&folder.read("r.sarif")).unwrap();
        json!(each(&sarif["runs"][0]["results"], "partialFingerprints"))
    };
    let old = fingerprints(1, ["a", "b"]);
    let new = fingerprints(70, ["c", "a"]);
    assert!(old[0] == new[1] && old[1] != new[0] && old[0] != old[1]);
}
