//! Our side of `cargo xtask bench`: does one job on a model and prints its seconds and the instances.
//!
//! Usage: bench_probe load|write|edit|properties|ids SCHEMA MODEL [OUT|IDS]
//!        bench_probe report SCHEMA MODEL IDS [NAME]
//!        bench_probe cancel SCHEMA MODEL load|validate|audit IDS
//!        bench_probe columns SCHEMA COUNT

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, bail, ensure};
use express_ifc::audit::Ids;
use express_ifc::{IfcElements, IfcInstance, LengthUnit, PropertyValue};
use express_runtime::{Model, ReadOptions, Source, WriteOptions};
use express_toolkit::{
    Cancellation, ReportFormat, Reports, Requirements, Toolkit, ValidateOptions,
};

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [job, schema, path, rest @ ..] = &arguments[..] else {
        bail!("usage: bench_probe JOB SCHEMA MODEL [OUT]")
    };
    if let ("report", [ids, name @ ..]) = (job.as_str(), rest) {
        return report(schema, path, ids, name.first());
    }
    if let ("cancel", [job, ids]) = (job.as_str(), rest) {
        return cancel(schema, path, job, ids);
    }
    // Reading and writing use only a schema's tables, which are the same as in generated code.
    let schema = express_evaluator::schema(schema)?;
    if job == "columns" {
        return columns(Model::with_schema(schema), path.parse()?);
    }
    let mut start = Instant::now();
    let source = if path.ends_with("xml") {
        express_xml::source(path, schema)?
    } else {
        Source::open(path)?
    };
    let mut model = Model::read_as(source, schema, &ReadOptions::new())?;
    if job != "load" {
        start = Instant::now();
    }
    let mut work = model.len();
    match (job.as_str(), rest) {
        ("properties", []) => work = properties(&model)?,
        ("ids", [path]) => {
            work = Ids::open(path)?
                .check(&model)
                .iter()
                .map(|check| check.failed().len())
                .sum()
        }
        ("load", []) => {}
        ("write", [out]) => model.save_with(out, &WriteOptions::new().normalised(true))?,
        ("edit", []) => edit(&mut model)?,
        _ => bail!("there is no such job"),
    }
    println!("{} {}", start.elapsed().as_secs_f64(), work);
    Ok(())
}

/// Cancels a job at each tenth of its time, and prints the longest wait for its end and how often it was stopped.
fn cancel(schema: &str, path: &str, job: &str, ids: &str) -> Result<()> {
    let shared = Toolkit::new().under(schema);
    let model = shared.open_read_only(path)?;
    let requirements = Requirements::new().ids(Ids::open(ids)?);
    let is_stopped = |toolkit: Toolkit| {
        let error = match job {
            "load" => toolkit.open_read_only(path).err(),
            "validate" => toolkit.validate(&model, &ValidateOptions::new()).err(),
            _ => toolkit.audit(&model, &requirements).err(),
        };
        error.is_some_and(|error| error.is_cancelled())
    };
    let start = Instant::now();
    is_stopped(shared.clone());
    let whole = start.elapsed();
    let mut longest = Duration::ZERO;
    let mut stopped = 0;
    for tenths in 0..10 {
        let cancellation = Cancellation::new();
        let toolkit = shared.clone().cancellation(cancellation.clone());
        std::thread::scope(|scope| {
            let worker = scope.spawn(|| is_stopped(toolkit));
            std::thread::sleep(whole * tenths / 10);
            let start = Instant::now();
            cancellation.cancel();
            stopped += usize::from(worker.join().expect("the job does not panic"));
            longest = longest.max(start.elapsed());
        });
    }
    ensure!(stopped > 0, "the job was never stopped");
    println!("{} {stopped}", longest.as_secs_f64());
    Ok(())
}

/// Times the writing of the format that `name` stands for, or without one the load and the audit.
fn report(schema: &str, model: &str, ids: &str, name: Option<&String>) -> Result<()> {
    let toolkit = Toolkit::new().under(schema);
    toolkit.schema(schema)?;
    let requirements = Requirements::new().ids(Ids::open(ids)?);
    let mut start = Instant::now();
    let report = toolkit.audit(&toolkit.open_read_only(model)?, &requirements)?;
    let failures = report.checks()[0].faults().count();
    let mut reports = Reports::new("Audit");
    reports.push(report);
    if let Some(name) = name {
        start = Instant::now();
        reports.write(ReportFormat::from_path(name)?, black_box(Vec::new()))?;
    }
    println!("{} {failures}", start.elapsed().as_secs_f64());
    Ok(())
}

/// Builds columns with one call for each step, as a program's loop would, and then moves each to another storey.
fn columns(mut model: Model, count: u32) -> Result<()> {
    let start = Instant::now();
    let project = model.create_project("Hall", LengthUnit::Millimetre)?;
    let lower = model.create_in(project, "IfcBuildingStorey", "Lower")?;
    let upper = model.create_in(project, "IfcBuildingStorey", "Upper")?;
    let profile = model.create_profile("IfcCircleProfileDef", &[("Radius", 200.0)])?;
    let column_type = model.create_object("IfcColumnType", "Round")?;
    let concrete = model.ensure_material("C30/37")?;
    let mut columns = Vec::new();
    for number in 0..count {
        let column = model.create_in(lower, "IfcColumn", &format!("C{number}"))?;
        model.place(column, [f64::from(number) * 6000.0, 0.0, 0.0])?;
        model.extrude(column, profile, 3000.0)?;
        model.assign_type([column], column_type)?;
        model.assign_material([column], concrete)?;
        columns.push(column);
    }
    for column in columns {
        model.contain([column], upper)?;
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

/// Reads every property of every product, and counts those that IfcOpenShell lists too.
fn properties(model: &Model) -> Result<usize> {
    let sets = model
        .instances_of("IfcProduct")?
        .flat_map(|product| product.property_sets());
    let count = |set: express_ifc::PropertySet| {
        let is_predefined =
            |property: &express_ifc::Property| property.instance() == set.instance();
        let is_listed = |property: &&express_ifc::Property| match black_box(property.value()) {
            PropertyValue::Single(express_runtime::Value::Unset) => !is_predefined(property),
            _ => true,
        };
        set.properties().iter().filter(is_listed).count()
    };
    Ok(sets.map(count).sum())
}
