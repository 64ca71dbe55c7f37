//! The schedule of each published delivery of the three versions. These tests need the corpus.

use std::path::{Path, PathBuf};
use std::process::Command;

use express_ifc::IfcInstance;
use versions::{ifc, ifc4};

fn deliveries() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../../shared/corpus/deliveries")
}

fn schedule(path: &Path) -> Vec<Vec<String>> {
    let mut program = Command::new(env!("CARGO_BIN_EXE_schedule-of-any-version"));
    let output = program.arg(path).output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{}: {errors}", path.display());
    let text = String::from_utf8(output.stdout).unwrap();
    let cells = |line: &str| line.split('\t').map(str::to_owned).collect();
    text.lines().skip(1).map(cells).collect()
}

#[test]
fn each_schedule_has_what_reflection_reads() {
    let paths = deliveries()
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let is_of_the_versions = |path: &PathBuf| {
        let name = path.file_name().unwrap().to_string_lossy();
        !name.contains("4x3add1") && !name.contains("4x3rc4")
    };
    let paths: Vec<_> = paths.filter(is_of_the_versions).collect();
    assert!(paths.len() >= 20);
    for path in paths {
        let rows = schedule(&path);
        let model = express_evaluator::open(&path).unwrap();
        let elements = model.instances_of("IfcElement").unwrap();
        assert_eq!(rows.len(), elements.len(), "{}", path.display());
        for (row, element) in rows.iter().zip(elements) {
            let names = [Some(element), element.type_object()].map(|one| one?.text("Name"));
            let names = names.map(|name| name.unwrap_or_default().replace(char::is_control, " "));
            assert_eq!(row[..2], names, "{element} of {}", path.display());
        }
    }
}

#[test]
fn the_generated_code_has_the_findings_of_the_evaluator() {
    for name in ["revit-room-4x3.ifc", "tricad-pipes-4.ifc"] {
        let path = deliveries().join(name);
        let loaded = express_evaluator::open(&path).unwrap();
        let generated = ifc::Model::open_tolerant(&path).unwrap();
        assert_eq!(
            generated.validate().to_string(),
            loaded.validate().to_string()
        );
        assert_eq!(
            ifc4::Model::try_from(loaded).is_ok(),
            name.ends_with("-4.ifc")
        );
    }
}

#[test]
fn the_manual_has_this_program() {
    let manual = include_str!("../../../../docs/generating.md");
    for source in [
        include_str!("../build.rs"),
        include_str!("../src/lib.rs"),
        include_str!("../src/main.rs"),
    ] {
        assert!(manual.contains(source), "{source}");
    }
}
