//! Generates the schemas that the suite runs: those in `schemas/`, the one that the manual
//! uses, and one for each table of facts.

use std::error::Error;
use std::fs;

use express_compiler::{Config, Input};

#[path = "src/facts.rs"]
mod facts;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "src/random_schema.rs"]
mod random_schema;

fn main() -> Result<(), Box<dyn Error>> {
    let quiet = ["unused-parameter", "unused-variable"]
        .into_iter()
        .fold(Config::new(), Config::allow);
    quiet.compile("schemas/workshop.exp")?;
    quiet.compile("schemas/hazards.exp")?;
    quiet.compile("schemas/nesting.exp")?;
    quiet.compile("schemas/spelled.exp")?;
    quiet.compile("schemas/walks.exp")?;
    quiet
        .clone()
        .common("fences")
        .compile_all(["schemas/fences.exp"])?;
    quiet.compile("compat/generated/yard.exp")?;
    let only_posts = quiet.clone().common("posts").only(["pole"]);
    let gates = quiet.clone().extern_schema("COLUMNS_4X2", "::columns_4x2");
    express_schemas::compile_with(&gates, ["COLUMNS_4X2", "schemas/gates.exp"])?;
    let locks = gates.extern_schema("gates", "crate::extensions::gates");
    express_schemas::compile_with(
        &locks,
        ["COLUMNS_4X2", "schemas/gates.exp", "schemas/locks.exp"],
    )?;
    let columns = ["COLUMNS_2X3", "COLUMNS_4", "COLUMNS_4X2"];
    express_schemas::compile_with(&quiet.clone().common("columns"), columns)?;
    let out_dir = std::env::var("OUT_DIR")?;
    let random = Config::new().load_text("random.exp", random_schema::schema(0))?;
    random.generate().write_to(&out_dir)?;
    let nested = |inner: String, level| format!("(n = {level}) OR (n > {level}) AND ({inner})");
    let condition = (0..70).rev().fold("FALSE".to_owned(), nested);
    let deep = format!(
        "SCHEMA deep; ENTITY e; n : INTEGER; WHERE below : {condition}; END_ENTITY; END_SCHEMA;"
    );
    let deep = Config::new().load_text("deep.exp", deep)?;
    deep.generate().write_to(&out_dir)?;
    let reserved = "SCHEMA Aux; ENTITY post; height : REAL; END_ENTITY; END_SCHEMA;";
    let reserved = Config::new().load_text("reserved.exp", reserved)?;
    reserved.generate().write_to(&out_dir)?;
    let versions = only_posts.load_all(["schemas/fences.exp"])?;
    only_posts
        .generate(&versions)?
        .write_to(format!("{out_dir}/only_posts"))?;
    let points = Config::new().only(["point"]).load("schemas/workshop.exp")?;
    points.generate().write_to(format!("{out_dir}/points"))?;
    let with_rules = Config::new()
        .only(["plate"])
        .rule_file("schemas/workshop_rules.exp");
    println!("cargo::rerun-if-changed=schemas/workshop_rules.exp");
    let with_rules = with_rules.load("schemas/workshop.exp")?;
    with_rules
        .generate()
        .write_to(format!("{out_dir}/with_rules"))?;
    let no_rules = Config::new()
        .only(["IfcAxis2Placement3D"])
        .rules(false)
        .load("../schemas/bundled/COLUMNS_4X2.exp")?;
    no_rules
        .generate()
        .write_to(format!("{out_dir}/no_rules"))?;
    Config::new()
        .errata("schemas/slips.errata")
        .compile("schemas/slips.exp")?;
    let templates = express_ifc::templates::Templates::for_schema("COLUMNS_4")?
        .with(express_ifc::templates::Templates::open("ifc/templates")?);
    templates.compile(express_evaluator::schema_named("COLUMNS_4")?)?;
    for name in ["facts", "more_facts"] {
        let path = format!("cases/{name}.toml");
        println!("cargo::rerun-if-changed={path}");
        let table: facts::Facts = toml::from_str(&fs::read_to_string(&path)?)?;
        let generated = Config::new()
            .load(Input::text(path, table.schema_text()))?
            .generate();
        generated.write_to(format!("{out_dir}/{name}"))?;
    }
    Ok(())
}
