//! What IFC's rule packs add to `validate`, and whether that follows the size of a shell.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::measure::{Measurement, in_turn};
use super::setup::Bench;

const PACKS: [&str; 4] = ["--rules", "ifc-agreements", "--rules", "ifc-statements"];
/// The faces around the tube of the torus.
const GIRTH: u32 = 100;

pub fn run(bench: &Bench) -> Result<()> {
    println!(
        "\n| `validate` | Plain | With both packs | Ratio | Ratio of processor time | ns for each instance |"
    );
    println!("|---|--:|--:|--:|--:|--:|");
    row(bench, "The house", &bench.house)?;
    row(bench, "The large model", &bench.scaled(&bench.house, 40)?)?;
    for faces in [10_000, 100_000] {
        row(
            bench,
            &format!("One shell of {faces} faces"),
            &torus(bench, faces)?,
        )?;
    }
    Ok(())
}

fn row(bench: &Bench, name: &str, model: &Path) -> Result<()> {
    let mut with_packs = bench.evaluator(&bench.ifc4, model);
    with_packs.0.args(PACKS);
    let [plain, packs] = in_turn(5, [bench.evaluator(&bench.ifc4, model), with_packs])?;
    let ratio = |of: fn(Measurement) -> f64| of(packs) / of(plain);
    println!(
        "| {name} | {plain} | {packs} | {:.2} | {:.2} | {:.0} |",
        ratio(|run| run.seconds),
        ratio(|run| run.processor_seconds),
        packs.seconds * 1e9 / packs.work as f64
    );
    Ok(())
}

/// A faceted B-rep whose one closed shell has so many flat quadrilaterals.
fn torus(bench: &Bench, faces: u32) -> Result<PathBuf> {
    let path = bench.dir.join("torus.ifc");
    let mut out = BufWriter::new(File::create(&path)?);
    writeln!(
        out,
        "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;
        #1=IFCBUILDINGELEMENTPROXY('0000000000000000000001',$,'Torus',$,$,$,#2,$,$);
        #2=IFCPRODUCTDEFINITIONSHAPE($,$,(#3));
        #3=IFCSHAPEREPRESENTATION(#4,'Body','Brep',(#6));
        #4=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-6,#5,$);
        #5=IFCAXIS2PLACEMENT3D(#10,$,$);
        #6=IFCFACETEDBREP(#7);"
    )?;
    let rings = faces / GIRTH;
    // Each face takes four numbers, the first for its point.
    let point = |ring: u32, step: u32| 10 + 4 * (ring % rings * GIRTH + step % GIRTH);
    let angle = |step: u32, of: u32| std::f64::consts::TAU * f64::from(step) / f64::from(of);
    for (ring, step) in (0..faces).map(|face| (face / GIRTH, face % GIRTH)) {
        let (z, outwards) = angle(step, GIRTH).sin_cos();
        let (sine, cosine) = angle(ring, rings).sin_cos();
        let [x, y] = [cosine, sine].map(|share| share * (10.0 + outwards));
        let corners = [(0, 0), (1, 0), (1, 1), (0, 1)];
        let [a, b, c, d] = corners.map(|(along, around)| point(ring + along, step + around));
        writeln!(out, "#{a}=IFCCARTESIANPOINT(({x:.9},{y:.9},{z:.9}));")?;
        writeln!(out, "#{}=IFCPOLYLOOP((#{a},#{b},#{c},#{d}));", a + 1)?;
        writeln!(out, "#{}=IFCFACEOUTERBOUND(#{},.T.);", a + 2, a + 1)?;
        writeln!(out, "#{}=IFCFACE((#{}));", a + 3, a + 2)?;
    }
    let all: Vec<_> = (0..faces)
        .map(|face| format!("#{}", 13 + 4 * face))
        .collect();
    writeln!(out, "#7=IFCCLOSEDSHELL(({}));", all.join(","))?;
    writeln!(out, "ENDSEC;END-ISO-10303-21;")?;
    out.flush()?;
    Ok(path)
}
