//! `expressc diff`, through the binary.

mod command;
mod verdicts;

use std::fs;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

/// A folder of schemas and models in which the command runs.
struct Folder(TempDir);

impl Folder {
    /// Holds `v1.exp`, `v2.exp` and so on, each with one of the bodies.
    fn with_versions(bodies: &[&str]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        for (number, body) in (1..).zip(bodies) {
            folder.write(
                &format!("v{number}.exp"),
                &format!("SCHEMA s;\n{body}\nEND_SCHEMA;\n"),
            );
        }
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn run(&self, arguments: &str) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
        command
            .args(arguments.split_whitespace())
            .current_dir(&self.0);
        command
            .env("NO_COLOR", "1")
            .env_remove("EXPRESS_SCHEMA_PATH");
        command
            .env("EXPRESS_CACHE_DIR", self.0.path())
            .output()
            .unwrap()
    }

    fn stdout(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        let errors = String::from_utf8_lossy(&output.stderr);
        assert_ne!(output.status.code(), Some(2), "{arguments}: {errors}");
        String::from_utf8(output.stdout).unwrap()
    }

    /// The changes of each step.
    fn steps(&self, arguments: &str) -> Vec<Vec<Value>> {
        let lines = self.stdout(&format!("diff {arguments} --format json"));
        let steps = lines
            .lines()
            .map(|line| serde_json::from_str::<Value>(line).unwrap());
        steps
            .map(|step| step["changes"].as_array().unwrap().clone())
            .collect()
    }
}

/// For each change, some of its fields with spaces between.
fn fields(changes: &[Value], names: &[&str]) -> Vec<String> {
    let row = |change: &Value| {
        let values = names.iter().map(|&name| change[name].as_str().unwrap());
        values.collect::<Vec<_>>().join(" ")
    };
    changes.iter().map(row).collect()
}
