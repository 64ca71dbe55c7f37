//! The programs and inputs of the benchmarks, built under `target/bench`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use super::measure::Output;
use crate::shell::{self, cargo, command, release_expressc, root, shared};

pub struct Bench {
    pub dir: PathBuf,
    pub expressc: PathBuf,
    pub ifc4: PathBuf,
    pub house: PathBuf,
}

impl Bench {
    pub fn prepare() -> Result<Self> {
        let dir = root().join("target/bench");
        fs::create_dir_all(&dir)?;
        let expressc = release_expressc()?;
        shell::run(&mut cargo(
            "build --release --package expressc --example bench_probe --target-dir target",
        ))?;
        Ok(Self {
            dir,
            expressc,
            ifc4: shared("corpus/schemas/ifc/IFC4.exp")?,
            house: shared("corpus/models/exports/AC20-FZK-Haus.ifc")?,
        })
    }

    /// So many copies of a model in one file.
    pub fn scaled(&self, model: &Path, copies: usize) -> Result<PathBuf> {
        let path = self.dir.join(format!(
            "{copies}x{}",
            model.file_name().unwrap_or_default().display()
        ));
        if !path.exists() {
            let partial = path.with_extension("partial");
            shell::run(
                command("python3")
                    .arg(shared("tools/scale_model.py")?)
                    .arg(model)
                    .arg(copies.to_string())
                    .arg(&partial),
            )?;
            fs::rename(partial, &path)?;
        }
        Ok(path)
    }

    pub fn probe(&self, job: &str, model: &Path) -> (Command, Output) {
        let mut probe = command(root().join("target/release/examples/bench_probe"));
        probe
            .arg(job)
            .arg(&self.ifc4)
            .arg(model)
            .args((job == "write").then(|| self.dir.join("ours.ifc")));
        (probe, Output::Probe)
    }

    pub fn evaluator(&self, schema: &Path, model: &Path) -> (Command, Output) {
        let mut validate = command(&self.expressc);
        validate
            .args(["validate", "--format", "json", "--schema"])
            .arg(schema)
            .arg(model);
        (validate, Output::Report)
    }

    /// Writes a crate for a schema, and gives cargo with these words for it.
    pub fn generated_crate(&self, schema: &Path, name: &str, words: &str) -> Result<Command> {
        let mut generate = command(&self.expressc);
        generate
            .arg("generate")
            .arg(schema)
            .args(["--runtime-path", "runtime"]);
        self.crate_from(generate, name, words)
    }

    /// As [`Self::generated_crate`], from a `generate` command that lacks only the crate's name and folder.
    pub fn crate_from(&self, mut generate: Command, name: &str, words: &str) -> Result<Command> {
        let folder = self.dir.join(name);
        shell::run(generate.args(["--crate", name, "--out"]).arg(&folder))?;
        let manifest = fs::read_to_string(folder.join("Cargo.toml"))?;
        fs::write(folder.join("Cargo.toml"), manifest + "\n[workspace]\n")?;
        let mut cargo = cargo(words);
        cargo
            .current_dir(folder)
            .env("CARGO_TARGET_DIR", self.dir.join("target"));
        Ok(cargo)
    }

    /// Builds the validator of a generated crate, and gives what runs it on a model.
    pub fn validator(
        &self,
        schema: &Path,
        name: &str,
    ) -> Result<impl Fn(&Path) -> (Command, Output) + use<>> {
        shell::run(&mut self.generated_crate(schema, name, "build --quiet --release")?)?;
        let program = self.dir.join(format!("target/release/{name}-validate"));
        Ok(move |model: &Path| {
            let mut validate = command(&program);
            validate.args(["--format", "json"]).arg(model);
            (validate, Output::Report)
        })
    }
}
