//! Compiles schemas as the `expressc` command does: found by name, with the official errata and other names.

use std::path::Path;

use express_compiler::{Config, Error, Input, Schema, ir};

use crate::bundled::errata;
use crate::catalog::{Official, editions};
use crate::file_schema::identify;
use crate::lookup::Found;

/// Compiles a schema in a build.rs. `schema` is a name, which is [looked up](crate::find), or the path of a file.
/// Include the result with `express_runtime::include_schema!`.
///
/// An official schema gets its [errata](crate::errata) and the aliases that exporters write for its name, so the
/// generated code opens the files that `expressc` opens, and has the same findings.
///
/// ```no_run
/// fn main() -> Result<(), express_compiler::Error> {
///     express_schemas::compile("IFC4X3_ADD2")
/// }
/// ```
///
/// # Errors
/// If the schema is not found, and the message then has the command that fetches it; or as [`Config::compile`].
pub fn compile(schema: impl AsRef<Path>) -> Result<(), Error> {
    compile_with(&Config::new(), [schema])
}

/// As [`compile`], for several schemas and with settings.
///
/// ```no_run
/// let config = express_compiler::Config::new().common("ifc").only(["IfcWall"]);
/// express_schemas::compile_with(&config, ["IFC2X3", "IFC4", "IFC4X3_ADD2"])?;
/// # Ok::<(), express_compiler::Error>(())
/// ```
///
/// # Errors
/// As [`compile`] and [`Config::compile_all`].
pub fn compile_with(
    config: &Config,
    schemas: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<(), Error> {
    with_official_errata(config.clone()).compile_loaded(|config| {
        println!("cargo::rerun-if-env-changed=EXPRESS_SCHEMA_PATH");
        println!("cargo::rerun-if-env-changed=EXPRESS_CACHE_DIR");
        let inputs = schemas
            .into_iter()
            .map(|schema| named_or_at(schema.as_ref()));
        let loaded = config.load_all(inputs.collect::<Result<Vec<_>, _>>()?)?;
        Ok(loaded.into_iter().map(with_edition).collect())
    })
}

fn named_or_at(schema: &Path) -> Result<Input, Error> {
    match schema
        .to_str()
        .filter(|name| !schema.is_file() && !name.contains(['/', '\\', '.']))
    {
        Some(name) => crate::lookup::find(name)
            .map(|found| found.input())
            .map_err(|error| Error::message(error.to_string())),
        None => Ok(Input::path(schema)),
    }
}

impl Found {
    #[doc(hidden)]
    pub fn input(&self) -> Input {
        let bundled = || {
            Input::text(
                format!("{}.exp", self.name()),
                self.bundled_text().unwrap_or_default(),
            )
        };
        self.path()
            .map_or_else(bundled, Input::path)
            .root_if_declared(self.name())
    }
}

/// Lets `USE FROM` and `REFERENCE FROM` find what [`find`](crate::find) does.
pub fn with_lookup(config: Config) -> Config {
    config.lookup(|name| {
        let advice = |official: &Official| format!("`expressc fetch {}` gets it", official.name());
        let found = crate::lookup::find(name).map(|found| found.input());
        found.map_err(|_| editions(name).next().map(advice))
    })
}

/// Adds the official errata, over which the user's own win, and the [lookup](with_lookup) of official schemas.
pub fn with_official_errata(config: Config) -> Config {
    with_lookup(config).over_errata(Input::text("official.errata", errata()))
}

/// Tells a schema which of the catalogued ones it is, if any.
pub fn with_edition(mut schema: Schema) -> Schema {
    let (text, path) = schema.own_file();
    // The catalog's digest is of the bytes, which the text is only if they were UTF-8.
    let bytes = path
        .filter(|_| !text.is_ascii())
        .and_then(|path| std::fs::read(path).ok());
    let official = identify(
        schema.name(),
        bytes.as_deref().unwrap_or(text.as_bytes()),
        path,
    );
    schema.set_edition(official.map(edition));
    schema
}

fn edition(official: &Official) -> ir::Edition {
    let all = editions(official.declared_name());
    ir::Edition {
        name: official.name(),
        aliases: official.aliases(),
        identifiers: all
            .filter_map(|other| Some((other.identifier()?, other.name())))
            .collect(),
    }
}
