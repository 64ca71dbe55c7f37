//! Holds every WHERE rule against IfcOpenShell's, on random models that are kept for the tests.
//!
//! A `duel` row of `tests/differences.tsv` ends with the instances that it covers, as `Instances: 2 in IFC2X3, 1 in IFC4.`
//! The models are seeded, so any other count is a new difference.

use std::collections::BTreeSet;
use std::process::Stdio;

use anyhow::{Context, Result, ensure};

use crate::shell::{command, python_with_ifcopenshell, release_expressc, root, shared};

pub fn run() -> Result<()> {
    let rows = std::fs::read_to_string(root().join("tests/differences.tsv"))?;
    for schema in ["IFC2X3", "IFC4", "IFC4X3_ADD2"] {
        let mut duel = command(python_with_ifcopenshell(false)?);
        duel.arg(shared("tools/rule_duel.py")?)
            .arg(release_expressc()?)
            .arg(shared(&format!("corpus/schemas/ifc/{schema}.exp"))?)
            .args(["--keep", &format!("target/duel-{schema}.ifc")]);
        let output = duel.stderr(Stdio::inherit()).output()?;
        let printed = String::from_utf8(output.stdout)?;
        compare(&rows, schema, &printed).with_context(|| format!("in the duel on {schema}"))?;
    }
    Ok(())
}

fn compare(rows: &str, schema: &str, printed: &str) -> Result<()> {
    ensure!(
        printed.contains("rules agreed both ways"),
        "the tool did not finish"
    );
    let found = BTreeSet::from_iter(
        duel_rows(printed).filter_map(|(kind, rest)| Some((kind, rest.split_once(' ')?.0))),
    );
    let suffix = format!(" in {schema}");
    let explained = BTreeSet::from_iter(duel_rows(rows).filter_map(|(kind, reason)| {
        let mut counts = reason
            .rsplit_once("Instances: ")?
            .1
            .trim_end_matches('.')
            .split(", ");
        Some((kind, counts.find_map(|count| count.strip_suffix(&suffix))?))
    }));
    ensure!(
        found == explained,
        "not explained: {:?}; explained but not found: {:?}",
        &found - &explained,
        &explained - &found
    );
    Ok(())
}

/// The second and the third column.
fn duel_rows(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.lines()
        .filter_map(|row| row.strip_prefix("duel\t")?.split_once('\t'))
}

#[test]
fn a_row_covers_only_its_count_in_its_schema() {
    let rows = "duel\textra a.b\tA reason. Instances: 2 in IFC4, 7 in IFC4X3_ADD2.";
    let passes = |schema, count| {
        let printed =
            format!("duel\textra a.b\t{count} instances, first #1\nrules agreed both ways");
        compare(rows, schema, &printed).is_ok()
    };
    assert!(passes("IFC4", 2) && passes("IFC4X3_ADD2", 7));
    assert!(!passes("IFC4", 3) && !passes("IFC2X3", 2));
}
