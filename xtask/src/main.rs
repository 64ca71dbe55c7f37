//! Maintenance tasks: `cargo xtask regen`, `lint`, `epsg`, `corpus` and `bench`.

mod bench;
mod corpus;
mod duels;
mod editor;
mod epsg;
mod lint;
mod regen;
mod shell;

use std::process::ExitCode;

const USAGE: &str = "\
usage: cargo xtask TASK

  regen [--check]    rewrite generated/, or fail if it is stale
  lint               find modules that import each other, and code that rustfmt gives up on
  epsg PROJ_DB       rewrite the table of EPSG codes from a proj.db
  corpus [STEP...]   run all that needs ../shared, or only some steps
  bench [PART...]    measure beside the peers";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let result = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["regen"] => regen::run(false),
        ["regen", "--check"] => regen::run(true),
        ["lint"] => lint::run(),
        ["epsg", database] => epsg::run(database),
        ["corpus", ref steps @ ..] => corpus::run(steps),
        ["bench", ref parts @ ..] => bench::run(parts),
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    result.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
