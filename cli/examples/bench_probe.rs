//! Our side of `cargo xtask bench`: does one job on a model and prints its seconds and the instances.
//!
//! Usage: bench_probe load|write|edit SCHEMA MODEL [OUT]

use std::time::Instant;

use anyhow::{Result, bail, ensure};
use express_runtime::{Model, ReadOptions, Source, WriteOptions};

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [job, schema, path, rest @ ..] = &arguments[..] else {
        bail!("usage: bench_probe JOB SCHEMA MODEL [OUT]")
    };
    // Reading and writing use only a schema's tables, which are the same as in generated code.
    let schema = express_evaluator::schema(schema)?;
    let mut start = Instant::now();
    let mut model = Model::read_as(Source::open(path)?, schema, &ReadOptions::new())?;
    if job != "load" {
        start = Instant::now();
    }
    match (job.as_str(), rest) {
        ("load", []) => {}
        ("write", [out]) => model.save_with(out, &WriteOptions::new().normalised(true))?,
        ("edit", []) => edit(&mut model)?,
        _ => bail!("there is no such job"),
    }
    println!("{} {}", start.elapsed().as_secs_f64(), model.len());
    Ok(())
}

/// Moves 100,000 placements to other parents, and asks the new parent for its children each time.
fn edit(model: &mut Model) -> Result<()> {
    let placements: Vec<_> = model
        .instances_of("IfcLocalPlacement")?
        .map(|placement| placement.id())
        .collect();
    for turn in 0..100_000 {
        let [child, parent] =
            [7919, 104_729].map(|prime| placements[turn * prime % placements.len()]);
        model.set(child, "PlacementRelTo", parent)?;
        let children = model.instance(parent)?.get("ReferencedByPlacements")?;
        ensure!(
            children.references().any(|other| other.id() == child),
            "{parent} lacks {child}"
        );
    }
    Ok(())
}
