//! The calls for a build.rs.

use std::collections::BTreeSet;
use std::env;
use std::path::Path;

use crate::{Config, Diagnostic, Error, Input, Schema};

/// Cargo repeats them on every build, so few are shown.
const WARNINGS_SHOWN: usize = 3;

/// Compiles a schema in a build.rs. Include the result with `express_runtime::include_schema!`.
///
/// ```no_run
/// fn main() -> Result<(), express_compiler::Error> {
///     express_compiler::compile("schemas/IFC4X2.exp")
/// }
/// ```
///
/// # Errors
/// As [`Config::compile`].
pub fn compile(input: impl Into<Input>) -> Result<(), Error> {
    Config::new().compile(input)
}

impl Config {
    /// As [`compile`], with these settings. It tells cargo which files to watch, and passes the
    /// first few warnings on.
    ///
    /// ```no_run
    /// express_compiler::Config::new().include_dir("modules").allow("unused-variable").compile("ap239.exp")?;
    /// # Ok::<(), express_compiler::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the schema has errors or cannot be read, or this is not a build script.
    pub fn compile(&self, input: impl Into<Input>) -> Result<(), Error> {
        self.compile_all([input])
    }

    /// As [`compile`](Self::compile) for several inputs, which may interface each other or get a [common](Self::common)
    /// module.
    ///
    /// ```no_run
    /// express_compiler::Config::new().common("ifc").compile_all(["IFC2X3.exp", "IFC4.exp"])?;
    /// # Ok::<(), express_compiler::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`compile`](Self::compile) and [`generate`](Self::generate).
    pub fn compile_all(
        &self,
        inputs: impl IntoIterator<Item = impl Into<Input>>,
    ) -> Result<(), Error> {
        self.compile_loaded(|config| config.load_all(inputs))
    }

    /// As `compile_all`, for the schemas that `load` gives. For express-schemas only.
    #[doc(hidden)]
    pub fn compile_loaded(
        &self,
        load: impl FnOnce(&Self) -> Result<Vec<Schema>, Error>,
    ) -> Result<(), Error> {
        let outside_cargo = "OUT_DIR is not set: `compile` is for build.rs; elsewhere call `load`, `generate` and `write_to`";
        let out_dir = env::var_os("OUT_DIR").ok_or_else(|| Error::message(outside_cargo))?;
        // With nothing to watch, cargo would watch the whole package.
        watch(
            Path::new("build.rs")
                .exists()
                .then_some(Path::new("build.rs")),
        );
        // Cargo watches a folder at any depth, so one that holds the package or its build would never be fresh.
        let real = |path: &Path| path.canonicalize().unwrap_or_default();
        let busy = [real(out_dir.as_ref()), real(".".as_ref())];
        let folders = self.include_dirs.iter().chain(&self.prose.folders);
        let folders = folders.map(AsRef::as_ref);
        watch(folders.filter(|folder| !busy.iter().any(|busy| busy.starts_with(real(folder)))));
        let schemas = load(self)?;
        for schema in &schemas {
            watch(schema.files().iter().map(AsRef::as_ref));
            warn(schema);
        }
        self.generate(&schemas)?.write_to(&out_dir)
    }
}

fn watch<'p>(paths: impl IntoIterator<Item = &'p Path>) {
    paths
        .into_iter()
        .for_each(|path| tell("rerun-if-changed", &path.display().to_string()));
}

fn warn(schema: &Schema) {
    let ir = schema.ir();
    // Nobody can act on the lints of a published schema, and an extern schema's own build has shown them.
    let origins = ir.declaration_ids().map(|id| ir.declaration(id).1);
    let extern_files = origins
        .filter(|origin| schema.wishes.is_extern(&origin.schema))
        .map(|origin| origin.span.file);
    let quiet_files: BTreeSet<_> = extern_files
        .filter(|&file| file != ir.span.file)
        .chain(ir.edition.as_ref().map(|_| ir.span.file))
        .map(|file| ir.sources.files[file as usize].name.as_str())
        .collect();
    let is_shown = |warning: &&Diagnostic| {
        warning.is_tolerated_error() || !quiet_files.contains(warning.file())
    };
    let mut warnings: Vec<_> = schema.warnings().iter().filter(is_shown).collect();
    warnings.sort_by_key(|warning| !warning.is_tolerated_error());
    for warning in warnings.iter().take(WARNINGS_SHOWN) {
        let file = Path::new(warning.file())
            .file_name()
            .unwrap_or_default()
            .display();
        tell(
            "warning",
            &format!(
                "{file}:{}: {} [{}]",
                warning.line(),
                warning.message(),
                warning.code()
            ),
        );
    }
    if let Some(more @ 1..) = warnings.len().checked_sub(WARNINGS_SHOWN) {
        tell(
            "warning",
            &format!(
                "{} has {more} more; `expressc check` lists them and `Config::allow` silences a code",
                schema.name()
            ),
        );
    }
}

/// A line break in the text would begin another instruction.
fn tell(instruction: &str, text: &str) {
    println!(
        "cargo::{instruction}={}",
        text.replace(char::is_control, " ")
    );
}
