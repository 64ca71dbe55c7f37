//! `expressc validate`, `eval`, `convert`, `migrate` and `generate`.

mod elements;
mod eval;
mod folders;
mod generate;
mod losses;
mod outputs;
mod rules;
mod schema_choice;
mod validate;

use std::fs;
use std::process::Command;

use tempfile::TempDir;

const SCHEMA: &str = "SCHEMA s;
FUNCTION endless(n : INTEGER) : BOOLEAN; RETURN (endless(n)); END_FUNCTION;
ENTITY post; mark : STRING; height : REAL; next : OPTIONAL post;
INVERSE previous : SET OF post FOR next;
UNIQUE one_mark : mark;
WHERE tall : height > 1.0; ends : (height < 99.0) OR endless(0);
END_ENTITY;
END_SCHEMA;";

struct Run {
    code: i32,
    out: String,
    err: String,
}

/// A folder with `s.exp`, in which schemas are found by name, and a model for each `(name, records)`.
fn folder(models: &[(&str, &str)]) -> TempDir {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("s.exp"), SCHEMA).unwrap();
    for (name, data) in models {
        let header = "FILE_DESCRIPTION((''),'2;1'); FILE_NAME('','',(''),(''),'','',''); FILE_SCHEMA(('S'));";
        fs::write(
            dir.path().join(name),
            format!(
                "ISO-10303-21; HEADER; {header} ENDSEC; DATA;\n{data}\nENDSEC; END-ISO-10303-21;"
            ),
        )
        .unwrap();
    }
    dir
}

fn command(dir: &TempDir, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
    command
        .args(arguments.split(' '))
        .current_dir(dir)
        .env_remove("CLICOLOR_FORCE")
        .env_remove("NO_COLOR");
    command
        .env("EXPRESS_SCHEMA_PATH", dir.path())
        .env("EXPRESS_CACHE_DIR", dir.path().join("cache"));
    command
}

fn finish(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run {
        code: output.status.code().unwrap(),
        out,
        err,
    }
}

fn expressc(dir: &TempDir, arguments: &str) -> Run {
    finish(&mut command(dir, arguments))
}
