//! One rule file for several versions of a schema.

use express_evaluator::{Config, Input, Loader};
use express_runtime::Source;
use express_tests::part_21;
use tempfile::TempDir;

const FENCE_1: &str = "SCHEMA fence_1; TYPE wood = ENUMERATION OF (oak); END_TYPE;
    ENTITY post; made_of : wood; height : STRING; END_ENTITY; END_SCHEMA;";
const FENCE_2: &str = "SCHEMA fence_2; TYPE wood = ENUMERATION OF (oak, pine); END_TYPE;
    TYPE swing = ENUMERATION OF (inward); END_TYPE;
    ENTITY post; made_of : wood; height : REAL; cap : OPTIONAL STRING; END_ENTITY;
    ENTITY gate; hung_on : post; opens : swing; END_ENTITY; END_SCHEMA;";
const MODELS: [(&str, &str); 2] = [
    ("FENCE_1", "#1=POST(.OAK.,'tall');"),
    (
        "FENCE_2",
        "#1=POST(.PINE.,0.5,'flat'); #2=GATE(#1,.INWARD.);",
    ),
];

fn versions() -> (TempDir, Config) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("1.exp"), FENCE_1).unwrap();
    std::fs::write(folder.path().join("2.exp"), FENCE_2).unwrap();
    let config = Config::new().include_dir(&folder);
    (folder, config)
}

fn rule_file(declarations: &str) -> Input {
    let head = r#"SCHEMA mine; REFERENCE FROM fence_2; (*"mine.__schemas" FENCE_* *)"#;
    Input::text("mine.exp", format!("{head}\n{declarations}\nEND_SCHEMA;"))
}

/// For each version, the labels of the clauses that have a finding.
fn broken(declarations: &str) -> express_evaluator::Result<Vec<String>> {
    let (folder, config) = versions();
    let each = ["1.exp", "2.exp"]
        .into_iter()
        .zip(MODELS)
        .map(|(file, (name, data))| {
            let loader = Loader::new()
                .config(config.clone())
                .under(folder.path().join(file));
            let model = loader.read(Source::from_bytes(part_21(name, data))?)?;
            let rules = loader.rules(model.schema(), rule_file(declarations))?;
            assert!(rules.warnings().is_empty(), "{:?}", rules.warnings());
            let report = rules.validate(&model)?;
            assert_eq!(report.errors().count(), report.findings().len(), "{report}");
            let labels = report
                .errors()
                .filter_map(|finding| Some(finding.rule()?.split_once('.')?.1));
            Ok(Vec::from_iter(labels).join(" "))
        });
    each.collect()
}

#[test]
fn a_name_that_a_version_lacks_is_absent() {
    let rules = "FUNCTION is_a(x : GENERIC_ENTITY; name : STRING) : LOGICAL; RETURN (name IN TYPEOF(x)); END_FUNCTION;
        FUNCTION swings(g : gate) : LOGICAL; RETURN (g\\gate.opens = swing.inward); END_FUNCTION;
        RULE r FOR (post, gate); WHERE
          entity_ : SIZEOF(gate) > 0;
          attribute : SIZEOF(QUERY(p <* post | NOT EXISTS(p.cap))) = 0;
          item : SIZEOF(QUERY(p <* post | p.made_of <> wood.pine)) = 0;
          bare_item : SIZEOF(QUERY(p <* post | NOT (p.made_of IN [pine]))) = 0;
          role : SIZEOF(QUERY(p <* post | SIZEOF(USEDIN(p, 'FENCE_2.GATE.HUNG_ON')) = 0)) = 0;
          parameter : SIZEOF(QUERY(g <* gate | swings(g))) = 0;
          home : SIZEOF(QUERY(p <* post | is_a(p, 'FENCE_2.POST') AND ('FENCE_1.POST' IN TYPEOF(p)))) = 0;
        END_RULE;";
    assert_eq!(
        broken(rules).unwrap(),
        [
            "entity_ attribute item bare_item role home",
            "parameter home"
        ]
    );
}

#[test]
fn a_rule_or_clause_for_other_versions_is_left_out_with_its_faults() {
    let rules = r#"FUNCTION is_low(p : post) : LOGICAL; RETURN (p.height < 1.0); END_FUNCTION;
        RULE r FOR (post); WHERE
          low : SIZEOF(QUERY(p <* post | is_low(p))) = 0; (*"low.__schemas" fence_2 *)
          words : SIZEOF(QUERY(p <* post | p.height = 'tall')) = 0; (*"words.__schemas" fence_1 *)
        END_RULE;
        RULE old FOR (post); (*"old.__schemas" fence_1, fence_0 *) WHERE none : SIZEOF(post) = 0; END_RULE;"#;
    assert_eq!(broken(rules).unwrap(), ["words none", "low"]);
    let (_folder, config) = versions();
    assert!(
        express_evaluator::check(&config, [rule_file(rules)])
            .unwrap()
            .is_empty()
    );

    let for_both = rule_file(&rules.replace(r#"(*"low.__schemas" fence_2 *)"#, ""));
    let found = express_evaluator::check(&config, [for_both]).unwrap();
    let found = Vec::from_iter(found.iter().map(|one| (one.code(), one.line(), one.help())));
    assert_eq!(found, [("type-mismatch", 2, Some("this is so in FENCE_1"))]);
}

#[test]
fn a_name_that_no_version_has_is_an_error() {
    let (_folder, config) = versions();
    for condition in [
        "EXISTS(p.kap)",
        "SIZEOF(gaet) > 0",
        "p.made_of = wood.pien",
        "'FENCE_2.GAET' IN TYPEOF(p)",
        "gate[1].opens = swing.inwrad",
        "gate[1].oepns = swing.inward",
        "is_tall(p)",
    ] {
        let rules = format!(
            "RULE r FOR (post, gate); WHERE SIZEOF(QUERY(p <* post | {condition})) = 0; END_RULE;"
        );
        let error = broken(&rules).unwrap_err();
        assert_eq!(error.diagnostics().len(), 1, "{condition}: {error}");
        let found = express_evaluator::check(&config, [rule_file(&rules)]).unwrap();
        let found = Vec::from_iter(
            found
                .iter()
                .map(|one| (one.severity().to_string(), one.column())),
        );
        assert_eq!(
            found,
            [("error".to_owned(), error.diagnostics()[0].column())],
            "{condition}"
        );
    }
}

#[test]
fn an_extension_of_a_listed_version_takes_its_rules() {
    let (_folder, config) = versions();
    let text =
        "SCHEMA garden; USE FROM fence_1; ENTITY stake SUBTYPE OF (post); END_ENTITY; END_SCHEMA;";
    let loader = Loader::new()
        .config(config)
        .under(Input::text("garden.exp", text));
    let source = Source::from_bytes(part_21("GARDEN", "#7=STAKE(.OAK.,'low');")).unwrap();
    let model = loader.read(source).unwrap();
    let rules = rule_file(
        "RULE r FOR (post); WHERE SIZEOF(QUERY(p <* post | 'FENCE_2.POST' IN TYPEOF(p))) = 0; END_RULE;",
    );
    let report = loader
        .rules(model.schema(), rules)
        .unwrap()
        .validate(&model)
        .unwrap();
    assert!(report.findings()[0].instance_numbers().eq([7]), "{report}");
}
