//! The files that make generated modules a crate.

use std::io::Write;
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, bail};
use express_compiler::{Generated, Schema, whole_crate};

use crate::output::printable;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Where the crate finds `express-runtime`.
#[derive(Clone, Copy)]
pub enum Runtime<'a> {
    Path(&'a Path),
    /// An address, and perhaps a revision.
    Git(&'a str, Option<&'a str>),
    /// The source that this program was built from.
    OwnSource,
}

/// What a crate is made of, besides the modules of its schemas.
pub struct Contents<'a> {
    pub name: &'a str,
    pub schemas: &'a [Schema],
    /// The name of the module of common views.
    pub common: Option<&'a str>,
    /// The stem and the text of each module of property sets.
    pub sets: &'a [(String, String)],
    /// The rules call the host functions of express-ifc.
    pub calls_ifc: bool,
    pub runtime: Runtime<'a>,
    /// Each extern schema, and the Rust path of its module.
    pub externs: &'a [(String, String)],
    pub extern_crates: &'a [PathBuf],
}

pub fn check_name(name: &str) -> Result<String, &'static str> {
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_');
    let library = name.replace('-', "_");
    match library.as_str() {
        _ if !is_plain => {
            Err("a crate's name begins with a letter, and has only letters, digits, - and _")
        }
        "std" | "core" | "alloc" | "test" | "express_runtime" => {
            Err("Rust or the runtime has this name already")
        }
        _ if whole_crate::is_keyword(&library) => Err("a keyword of Rust cannot name a crate"),
        _ => Ok(name.to_owned()),
    }
}

/// The crate's files, without a Cargo.toml, lib.rs or validator that the user has made their own.
pub fn generate(contents: &Contents, modules: Generated, out: &Path) -> anyhow::Result<Generated> {
    let manifest = |marker: &str| -> anyhow::Result<String> {
        let source = dependency(contents.runtime, out)?;
        Ok(manifest(
            marker,
            contents.name,
            &source,
            contents.calls_ifc || !contents.sets.is_empty(),
        ) + &extern_dependencies(contents, out)?)
    };
    let Contents {
        name,
        schemas,
        common,
        sets,
        ..
    } = *contents;
    let functions = contents
        .calls_ifc
        .then_some(["express_ifc", "rule_functions"]);
    let extras = whole_crate::Extras {
        common,
        sets,
        functions,
    };
    let (generated, kept) = whole_crate::generate(name, schemas, modules, extras, out, manifest)?;
    for path in kept {
        writeln!(
            anstream::stderr(),
            "note: {} is your own, so it is left as it is",
            path.display()
        )?;
    }
    Ok(generated)
}

fn manifest(marker: &str, name: &str, source: &str, needs_ifc: bool) -> String {
    // The add-on lies in the same repository as the runtime.
    let beside = match source
        .strip_prefix("path = ")
        .and_then(|path| path.strip_suffix('"'))
    {
        Some(path) => format!("path = {path}/../addons/ifc\""),
        None => source.to_owned(),
    };
    let add_on = if needs_ifc {
        format!("express-ifc = {{ version = \"{VERSION}\", {beside} }}\n")
    } else {
        String::new()
    };
    format!(
        r#"# {marker}. Delete this line to keep your edits.

[package]
name = "{name}"
version = "0.1.0"
edition = "2024"

[features]
serde = ["express-runtime/serde"]
zip = ["express-runtime/zip"]

[dependencies]
{add_on}express-runtime = {{ version = "{VERSION}", {source} }}
"#,
    )
}

/// A line for each crate that holds an extern schema.
fn extern_dependencies(contents: &Contents, out: &Path) -> anyhow::Result<String> {
    let mut lines = String::new();
    let mut libraries = Vec::new();
    for dir in contents.extern_crates {
        let path = dir.join("Cargo.toml");
        let manifest =
            std::fs::read_to_string(&path).with_context(|| path.display().to_string())?;
        let name = package_name(&manifest)
            .with_context(|| format!("{} names no package", path.display()))?;
        lines += &format!(
            "{name} = {{ {} }}\n",
            path_entry(&as_given(dir.canonicalize()?, dir, out)?)?
        );
        libraries.push(name.replace('-', "_"));
    }
    for (schema, path) in contents.externs {
        let library = path
            .strip_prefix("::")
            .and_then(|path| path.split("::").next());
        if let Some(library) =
            library.filter(|library| !libraries.iter().any(|known| known == library))
        {
            bail!(
                "the crate needs the crate {library}, which has {schema}; give its folder with --extern-crate DIR"
            );
        }
    }
    Ok(lines)
}

fn package_name(manifest: &str) -> Option<String> {
    let package = manifest
        .lines()
        .skip_while(|line| line.trim() != "[package]");
    let mut entries = package.filter_map(|line| line.split_once('='));
    let (_, value) = entries.find(|(key, _)| key.trim() == "name")?;
    check_name(value.split(['"', '\'']).nth(1)?).ok()
}

/// A string of JSON is one of TOML too.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// A relative path stays so, for a crate that is committed beside the one that it depends on.
fn as_given(found: PathBuf, given: &Path, out: &Path) -> std::io::Result<PathBuf> {
    Ok(match given.is_relative() {
        true => relative(&found, &resolved(out)?),
        false => found,
    })
}

fn dependency(runtime: Runtime, out: &Path) -> anyhow::Result<String> {
    let path = match runtime {
        Runtime::Git(url, None) => return Ok(format!("git = {}", quoted(url))),
        Runtime::Git(url, Some(rev)) => {
            return Ok(format!("git = {}, rev = {}", quoted(url), quoted(rev)));
        }
        Runtime::Path(path) => {
            let found = [path.to_owned(), path.join("runtime")]
                .into_iter()
                .find(|dir| holds_runtime(dir));
            let found = found
                .with_context(|| {
                    format!("{} does not hold the crate express-runtime", path.display())
                })?
                .canonicalize()?;
            as_given(found, path, out)?
        }
        Runtime::OwnSource => own_runtime()?,
    };
    path_entry(&path)
}

fn path_entry(path: &Path) -> anyhow::Result<String> {
    let text = path
        .to_str()
        .context("Cargo.toml can only hold a path that is UTF-8")?;
    Ok(format!(
        "path = {}",
        quoted(&if path.is_relative() {
            text.replace(std::path::MAIN_SEPARATOR, "/")
        } else {
            text.to_owned()
        })
    ))
}

fn own_runtime() -> anyhow::Result<PathBuf> {
    const CHOICES: &str =
        "`--runtime-git URL` or `--runtime-path DIR` says where expressc's source is";
    let beside = Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("");
    let Some(path) = ["runtime".to_owned(), format!("express-runtime-{VERSION}")]
        .iter()
        .map(|name| beside.join(name))
        .find(|dir| holds_runtime(dir))
    else {
        bail!(
            "the crate needs express-runtime, which is not on crates.io, and the source that this expressc was built from is gone: {CHOICES}"
        );
    };
    let shown = printable(&path.display().to_string());
    writeln!(
        anstream::stderr(),
        "note: the crate finds express-runtime at {shown}, so it builds on this machine only; to share it, {CHOICES}"
    )?;
    Ok(path)
}

fn holds_runtime(dir: &Path) -> bool {
    std::fs::read_to_string(dir.join("Cargo.toml"))
        .is_ok_and(|manifest| manifest.contains("name = \"express-runtime\""))
}

/// The real path of a folder that may not exist yet.
fn resolved(dir: &Path) -> std::io::Result<PathBuf> {
    let mut real = PathBuf::new();
    for part in std::path::absolute(dir)?.components() {
        match part {
            Component::ParentDir => drop(real.pop()),
            _ => real.push(part),
        }
        real = real.canonicalize().unwrap_or(real);
    }
    Ok(real)
}

fn relative(target: &Path, from: &Path) -> PathBuf {
    let shared = target
        .components()
        .zip(from.components())
        .take_while(|(a, b)| a == b)
        .count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(target.components().skip(shared)).collect()
}
