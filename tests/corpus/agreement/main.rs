//! The evaluator, generated code and IfcOpenShell, on the corpus and on seeded mutants of it.

mod mutation;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use express_tests::{
    corpus, corpus_models, expressc, ifcopenshell_python, read_corpus_model, schema_path, workspace,
};
use mutation::Mutator;
use serde_json::Value as Json;

/// Makes the command and a generated validator run all code by its definition.
const UNTYPED: &str = "EXPRESS_UNTYPED_RULES";
const MUTANTS: usize = 10_000;
/// Of those that still fit their declarations, for each schema that IfcOpenShell has.
const ORACLE_MUTANTS: usize = 250;
/// A larger model gets two mutants, and the rest are shared among the smaller.
const SMALL: u64 = 40_000;

/// The validator that `cargo xtask corpus generated` has built for a schema.
fn generated_validator(schema: &str) -> Command {
    let folder = workspace().join("target/conformance/target/release");
    let programs = fs::read_dir(folder)
        .expect("`cargo xtask corpus generated` has run")
        .map(|entry| entry.unwrap().path());
    let is_for_schema = |program: &PathBuf| {
        let help = program
            .to_string_lossy()
            .ends_with("-validate")
            .then(|| Command::new(program).arg("--help").output().unwrap());
        help.is_some_and(|help| {
            help.stdout
                .starts_with(format!("Validates models against {schema}.").as_bytes())
        })
    };
    Command::new(
        programs
            .into_iter()
            .find(is_for_schema)
            .expect("each schema of the corpus has a validator"),
    )
}

fn json_lines(command: &mut Command, files: &[PathBuf]) -> Vec<Json> {
    let output = command.args(files).output().unwrap();
    let mut lines: Vec<Json> = String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(
        lines.len(),
        files.len(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    // A generated validator knows nothing of IFC or STEP, and so names no elements.
    for finding in lines
        .iter_mut()
        .filter_map(|line| line.get_mut("findings")?.as_array_mut())
        .flatten()
    {
        finding.as_object_mut().unwrap().remove("elements");
    }
    lines
}

/// The models and their mutants, by schema; the mutants are in `dir`, in random order.
fn files(dir: &Path) -> BTreeMap<&'static str, (Vec<PathBuf>, Vec<PathBuf>)> {
    let (models, mut rng) = (corpus_models(), fastrand::Rng::with_seed(10303));
    let is_small = |path: &&PathBuf| fs::metadata(path).unwrap().len() < SMALL;
    let share = MUTANTS.div_ceil(models.iter().filter(is_small).count()) + 2;
    let mut files = BTreeMap::<_, (Vec<_>, Vec<_>)>::new();
    for path in &models {
        let model = read_corpus_model(path);
        let (mutator, (originals, mutants)) = (
            Mutator::new(&model),
            files.entry(model.schema().name()).or_default(),
        );
        originals.push(path.clone());
        let count = if is_small(&path) { share } else { 2 };
        for (number, text) in (0..count)
            .map_while(|_| mutator.mutant(&mut rng))
            .enumerate()
        {
            let mutant = dir.join(format!("{number}-{}", path.file_name().unwrap().display()));
            fs::write(&mutant, text).unwrap();
            mutants.push(mutant);
        }
    }
    files
        .values_mut()
        .for_each(|(_, mutants)| rng.shuffle(mutants));
    files
}

#[test]
fn the_evaluator_agrees_with_generated_code_and_with_ifcopenshell() {
    let dir = workspace().join("target/mutants");
    fs::create_dir_all(&dir).unwrap();
    let (mut compared, mut differences) = (0, BTreeMap::<String, Vec<String>>::new());
    for (schema, (originals, mutants)) in files(&dir) {
        let all = [&mutants[..], &originals].concat();
        let mut evaluator = expressc();
        let mut evaluated = json_lines(
            evaluator
                .args(["validate", "--format", "json", "--verdicts"])
                .env("EXPRESS_SCHEMA_PATH", schema_path()),
            &all,
        );
        // One thread here and several there shows that their number does not matter either.
        let generated = json_lines(
            generated_validator(schema).args(["--format", "json", "--threads", "1"]),
            &all,
        );
        let mut untyped = expressc();
        untyped.args(["validate", "--format", "json", "--verdicts"]);
        untyped
            .env("EXPRESS_SCHEMA_PATH", schema_path())
            .env(UNTYPED, "1");
        for (typed, untyped) in evaluated.iter().zip(json_lines(&mut untyped, &all)) {
            assert_eq!(*typed, untyped);
        }
        report_coverage(schema, &mut evaluated);
        evaluated
            .iter()
            .zip(&generated)
            .for_each(|(evaluated, generated)| assert_eq!(evaluated, generated));
        compared += mutants.len();

        if matches!(schema, "IFC2X3" | "IFC4" | "IFC4X3_ADD2") {
            let fitting = mutants
                .iter()
                .zip(&evaluated)
                .filter(|(path, report)| fits(report) && fs::metadata(path).unwrap().len() < SMALL);
            let (paths, reports): (Vec<_>, Vec<_>) = fitting
                .take(ORACLE_MUTANTS)
                .map(|(path, report)| (path.clone(), report))
                .unzip();
            assert_eq!(paths.len(), ORACLE_MUTANTS);
            let answers = json_lines(
                Command::new(ifcopenshell_python(false))
                    .arg(corpus("../tools/oracle.py"))
                    .arg("findings"),
                &paths,
            );
            for (report, answer) in reports.into_iter().zip(&answers) {
                compare(report, answer).for_each(|kind| {
                    differences
                        .entry(kind)
                        .or_default()
                        .push(report["file"].to_string())
                });
            }
        }
    }
    assert!(compared >= MUTANTS);
    let differing: BTreeSet<_> = differences.values().flatten().collect();
    println!(
        "{compared} mutants agree; {} of {} differ from IfcOpenShell in {} ways",
        differing.len(),
        3 * ORACLE_MUTANTS,
        differences.len()
    );
    let explained = fs::read_to_string(workspace().join("tests/differences.tsv")).unwrap();
    let is_explained = |kind: &str| {
        let start = format!("mutants\t{kind}\t");
        explained.lines().any(|row| row.starts_with(&start))
    };
    let unexplained: Vec<_> = differences
        .iter()
        .filter(|(kind, _)| !is_explained(kind))
        .map(|(kind, files)| (kind, files.len(), &files[0]))
        .collect();
    assert!(unexplained.is_empty(), "{unexplained:#?}");
}

#[test]
fn generated_code_agrees_on_the_duels_and_on_the_ap214_files_of_the_field() {
    let duel = |schema| {
        (
            schema,
            vec![workspace().join(format!("target/duel-{schema}.ifc"))],
        )
    };
    let mut field = Vec::from_iter(
        fs::read_dir(corpus("field/models"))
            .unwrap()
            .map(|entry| entry.unwrap().path()),
    );
    field.retain(|path| {
        express_runtime::Source::open(path)
            .unwrap()
            .header()
            .schema_names()
            .any(|name| name.to_uppercase().starts_with("AUTOMOTIVE_DESIGN"))
    });
    assert!(field.len() > 10);
    for (schema, files) in ["IFC2X3", "IFC4", "IFC4X3_ADD2"]
        .map(duel)
        .into_iter()
        .chain([("AUTOMOTIVE_DESIGN", field)])
    {
        let evaluated = json_lines(
            expressc()
                .args(["validate", "--format", "json"])
                .env("EXPRESS_SCHEMA_PATH", schema_path()),
            &files,
        );
        assert!(
            evaluated.iter().all(|report| report["instances"] != 0),
            "`cargo xtask corpus duels` has run"
        );
        let generated = json_lines(
            generated_validator(schema).args(["--format", "json"]),
            &files,
        );
        assert!(evaluated == generated, "{schema}");
        let mut untyped = generated_validator(schema);
        untyped.args(["--format", "json"]).env(UNTYPED, "1");
        assert!(generated == json_lines(&mut untyped, &files), "{schema}");
    }
}

fn findings(report: &Json) -> impl Iterator<Item = &Json> {
    report["findings"].as_array().unwrap().iter()
}

fn fits(report: &Json) -> bool {
    findings(report).all(|finding| finding["severity"] == "warning" || !finding["rule"].is_null())
}

/// The differences, named as conformance.py names them.
fn compare(report: &Json, answer: &Json) -> impl Iterator<Item = String> + use<> {
    let ours = findings(report).filter_map(|finding| {
        match (
            finding["code"].as_str()?,
            finding["rule"].as_str()?.to_lowercase(),
        ) {
            ("where", rule) => Some((finding["instance"].as_u64()?, rule)),
            ("global", rule) => Some((0, rule.split('.').next()?.to_owned())),
            _ => None,
        }
    });
    let theirs = answer["rules"].as_array().unwrap().iter().map(|pair| {
        (
            pair[0].as_u64().unwrap(),
            pair[1].as_str().unwrap().to_lowercase(),
        )
    });
    let (ours, theirs): (BTreeSet<_>, BTreeSet<_>) = (ours.collect(), theirs.collect());
    let missing = theirs
        .difference(&ours)
        .map(|(_, rule)| format!("missing {rule}"));
    missing
        .chain(
            ours.difference(&theirs)
                .map(|(_, rule)| format!("extra {rule}")),
        )
        .collect::<BTreeSet<_>>()
        .into_iter()
}

/// Prints how many rules were seen both ways, and takes the counts out of the reports.
fn report_coverage(schema: &str, reports: &mut [Json]) {
    let mut seen = BTreeMap::<String, [bool; 2]>::new();
    for verdicts in reports
        .iter_mut()
        .filter_map(|report| report.as_object_mut()?.remove("verdicts"))
    {
        for (rule, counts) in verdicts.as_object().unwrap() {
            let [was_true, was_false] = seen.entry(rule.clone()).or_default();
            *was_true |= counts["true"] != 0;
            *was_false |= counts["false"] != 0;
        }
    }
    let both = seen.values().filter(|&&seen| seen == [true, true]).count();
    println!(
        "{schema}: {} rules were evaluated, and {both} were seen both TRUE and FALSE",
        seen.len()
    );
}
