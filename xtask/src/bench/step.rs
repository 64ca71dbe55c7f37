//! What an instance of a STEP model costs to validate, against one of the large IFC model.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::measure::in_turn;
use super::setup::Bench;
use crate::shell::shared;

pub fn run(bench: &Bench) -> Result<()> {
    let (ap214, ap242) = (
        shared("corpus/schemas/step/AP214E3.exp")?,
        shared("corpus/schemas/step/AP242.exp")?,
    );
    let field = |name: &str| shared(&format!("corpus/field/models/{name}"));
    let (large, part) = (bench.scaled(&bench.house, 40)?, field("silla.step")?);

    println!(
        "\n| `expressc validate` on | Instances | Processor time each | Times the large model's |\n|---|--:|--:|--:|"
    );
    for (name, schema, model) in [
        (
            "`CAN_Cable-v0_Slot.step`",
            &ap214,
            field("CAN_Cable-v0_Slot.step")?,
        ),
        ("`Pump_Base.step`", &ap214, field("Pump_Base.step")?),
        (
            "`nist_ctc_02_asme1_ap242.stp`",
            &ap242,
            field("nist_ctc_02_asme1_ap242.stp")?,
        ),
        ("`silla.step`", &ap214, part.clone()),
        ("10 copies of it", &ap214, bench.scaled(&part, 10)?),
        (
            "100 copies as one assembly, each with its contexts",
            &ap214,
            assembly(bench, &part)?,
        ),
    ] {
        let empty = bench.dir.join("empty.stp");
        fs::write(
            &empty,
            "ISO-10303-21;HEADER;ENDSEC;DATA;ENDSEC;END-ISO-10303-21;",
        )?;
        let sides = [
            (schema, &model),
            (schema, &empty),
            (&bench.ifc4, &large),
            (&bench.ifc4, &empty),
        ];
        let [step, step_schema, ifc, ifc_schema] = in_turn(
            5,
            sides.map(|(schema, model)| bench.evaluator(schema, model)),
        )?;
        let [own, theirs] = [(step, step_schema), (ifc, ifc_schema)].map(|(whole, compiling)| {
            (whole.processor_seconds - compiling.processor_seconds) / whole.work as f64
        });
        println!(
            "| {name} | {} | {:.1} µs | {:.1} |",
            step.work,
            own * 1e6,
            own / theirs
        );
    }
    Ok(())
}

/// A hundred copies of a part, each placed in the first by a transformation.
fn assembly(bench: &Bench, part: &Path) -> Result<PathBuf> {
    const FIRST_NUMBER: usize = 100_000_000;
    let path = bench.dir.join("assembly.stp");
    let text = fs::read_to_string(bench.scaled(part, 100)?)?;
    let shapes: Vec<&str> = text
        .lines()
        .filter(|line| line.contains("ADVANCED_BREP_SHAPE_REPRESENTATION"))
        .filter_map(|line| Some(line.split_once('=')?.0.trim()))
        .collect();
    let (records, end) = text.split_at(text.rfind("ENDSEC;").context("the part has no data")?);
    let mut out = fs::File::create(&path)?;
    out.write_all(records.as_bytes())?;
    for (place, shape) in shapes.iter().enumerate().skip(1) {
        let [point, axes, motion, link] =
            [0, 1, 2, 3].map(|offset| FIRST_NUMBER + 4 * place + offset);
        writeln!(
            out,
            "#{point}=CARTESIAN_POINT('',({place}.,0.,0.));\n#{axes}=AXIS2_PLACEMENT_3D('',#{point},$,$);\n\
                 #{motion}=ITEM_DEFINED_TRANSFORMATION('','',#{axes},#{axes});\n\
                 #{link}=(REPRESENTATION_RELATIONSHIP('','',{shape},{})\
                 REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#{motion})SHAPE_REPRESENTATION_RELATIONSHIP());",
            shapes[0]
        )?;
    }
    out.write_all(end.as_bytes())?;
    Ok(path)
}
