//! Audits a model, migrates it and saves it. It prints the JSON of `expressc audit` and of `expressc migrate`.
//!
//! Usage: upgrade MODEL IDS SCHEMA OUT

use std::io::stdout;
use std::process::ExitCode;

use express_toolkit::{Ids, MigrateOptions, Requirements, SaveOptions, Toolkit};

fn main() -> express_toolkit::Result<ExitCode> {
    let arguments = Vec::from_iter(std::env::args_os().skip(1));
    let [model, ids, schema, out] = &arguments[..] else {
        eprintln!("usage: upgrade MODEL IDS SCHEMA OUT");
        return Ok(ExitCode::from(2));
    };
    let toolkit = Toolkit::new();
    let model = toolkit.open(model)?;

    let audit = toolkit.audit(&model, &Requirements::new().ids(Ids::open(ids)?))?;
    audit.write_json(stdout())?;

    let mut migrated = toolkit.migrate(&model, &MigrateOptions::to(schema))?;
    migrated.save(out, &SaveOptions::new().allow_loss(true))?;
    migrated.report().write_json(stdout())?;

    Ok(audit.outcome().exit_code().into())
}
