//! Runs the example programs.

use std::ffi::OsStr;
use std::fs;
use std::process::Command;

use crate::shared;

fn run(program: impl AsRef<OsStr>, arguments: &[&dyn AsRef<OsStr>]) -> String {
    let output = Command::new(program).args(arguments).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(
        output.status.success(),
        "{text}{}",
        String::from_utf8_lossy(&output.stderr)
    );
    text
}

/// The column that `build_column` makes, and the same as IFC4: no record of it differs but the
/// placements, whose first attribute IFC4X2 only moved to the supertype.
fn built_columns(dir: &tempfile::TempDir) -> [std::path::PathBuf; 2] {
    let paths = ["4x2.ifc", "4.ifc"].map(|name| dir.path().join(name));
    assert!(run(env!("CARGO_BIN_EXE_build_column"), &[&paths[0]]).ends_with(" 0 findings\n"));
    fs::write(
        &paths[1],
        fs::read_to_string(&paths[0])
            .unwrap()
            .replace("'IFC4X2'", "'IFC4'"),
    )
    .unwrap();
    paths
}

#[test]
fn the_built_column_is_valid_for_ifcopenshell_too() {
    let dir = tempfile::tempdir().unwrap();
    let python = std::env::var_os("IFCOPENSHELL_4X2_PYTHON")
        .expect("`cargo xtask corpus` names a Python whose IfcOpenShell has IFC4X2");
    let answer = run(
        python,
        &[
            &shared("tools/oracle.py"),
            &"findings",
            &built_columns(&dir)[0],
        ],
    );
    assert!(
        answer.contains(r#""schema":"IFC4X2""#) && answer.contains(r#""rules":[],"structure":[]"#),
        "{answer}"
    );
}

#[test]
fn the_schedule_shows_a_bulk_edit_of_one_line() {
    let dir = tempfile::tempdir().unwrap();
    let [_, model] = built_columns(&dir);
    let before = fs::read_to_string(&model).unwrap();
    assert_eq!(
        run(
            env!("CARGO_BIN_EXE_set_property"),
            &[&model, &"Pset_ColumnCommon", &"FireRating", &"R90"]
        ),
        "1 properties set\n"
    );
    assert_eq!(
        fs::read_to_string(&model).unwrap(),
        before.replace("'R60'", "'R90'")
    );
    let row = "C1\tGround floor\t300 × 300\tC30/37\tPset_ColumnCommon.FireRating=R90; Pset_ColumnCommon.LoadBearing=TRUE";
    assert_eq!(
        run(env!("CARGO_BIN_EXE_schedule"), &[&model])
            .lines()
            .nth(1),
        Some(row)
    );
}

#[test]
fn the_schedule_reads_ifc2x3_too() {
    let listing = run(
        env!("CARGO_BIN_EXE_schedule"),
        &[&shared("corpus/models/exports/example.ifc")],
    );
    let cells: Vec<_> = listing.lines().nth(1).unwrap().split('\t').collect();
    assert!(
        cells.len() == 5 && cells[4].contains("Pset_ColumnCommon.LoadBearing="),
        "{listing}"
    );
}

#[test]
fn storeys_takes_both_versions() {
    let [duplex, house] = ["duplex", "AC20-FZK-Haus"]
        .map(|name| shared(&format!("corpus/models/exports/{name}.ifc")));
    let listing = run(env!("CARGO_BIN_EXE_storeys"), &[&duplex, &house]);
    let (old, new) = listing.split_once("(IFC4)").unwrap();
    assert!(
        old.contains("(IFC2X3)")
            && old.contains("Level 2")
            && new.contains("Erdgeschoss")
            && new.contains("9 IfcWallStandardCase"),
        "{listing}"
    );
}
