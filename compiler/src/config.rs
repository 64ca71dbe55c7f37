//! Settings, and the calls that load and check schemas.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::diagnostic::{Code, Locator, Report, did_you_mean};
use crate::load::{self, Compilation, Goal, Lookup, Settings};
use crate::prose::{Prose, attach};
use crate::rust::{ExternSchema, Wishes};
use crate::source::Sources;
use crate::{Diagnostic, Error, Input, Schema, Severity, ir, parallel};

/// Compiler settings: where to find interfaced (imported) schemas, how to treat warnings, and how much Rust to
/// generate.
///
/// ```
/// let text = "SCHEMA s; FUNCTION one(unused : REAL) : REAL; RETURN (1.0); END_FUNCTION; END_SCHEMA;";
/// let config = express_compiler::Config::new();
/// assert_eq!(config.load_text("s.exp", text)?.warnings()[0].code(), "unused-parameter");
/// assert!(config.deny("unused-parameter").load_text("s.exp", text).is_err());
/// # Ok::<(), express_compiler::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Config {
    pub(crate) include_dirs: Vec<PathBuf>,
    pub(crate) errata: Vec<Input>,
    pub(crate) rule_files: Vec<Input>,
    pub(crate) lookup: Lookup,
    levels: Vec<(String, Level)>,
    deny_warnings: bool,
    pub(crate) wishes: Wishes,
    pub(crate) prose: Arc<Prose>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Allow,
    Warn,
    Deny,
}

impl Config {
    /// No include folders, and the default warnings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a folder in which `USE FROM` and `REFERENCE FROM` find schemas by their declared
    /// names, whatever the files are called. Earlier folders win; the `.exp` files in
    /// subfolders are searched after all of them.
    #[must_use]
    pub fn include_dir(mut self, dir: impl AsRef<Path>) -> Self {
        self.include_dirs.push(dir.as_ref().to_owned());
        self
    }

    /// Adds a file of errata: known defects of a schema, with their corrections. The schema is still evaluated as
    /// written, but a violation that disappears under a correction becomes a warning with the reason.
    ///
    /// `express_schemas::errata()` has those of the official schemas, which `expressc` applies by default.
    ///
    /// ```
    /// use express_compiler::{Config, Input};
    ///
    /// let errata = "ERRATA 1; ERRATUM FOR s; BECAUSE 'One metre will do.';
    ///     IN post.tall; WRITTEN > 1.0; MEANT >= 1.0; END_ERRATUM;";
    /// let config = Config::new().errata(Input::text("s.errata", errata));
    /// let text = "SCHEMA s; ENTITY post; height : REAL; WHERE tall : height > 1.0; END_ENTITY; END_SCHEMA;";
    /// assert!(config.load_text("s.exp", text)?.warnings().is_empty());
    ///
    /// let mended = config.load_text("s.exp", text.replace('>', ">="))?;
    /// assert_eq!(mended.warnings()[0].code(), "stale-erratum");
    /// # Ok::<(), express_compiler::Error>(())
    /// ```
    #[must_use]
    pub fn errata(mut self, input: impl Into<Input>) -> Self {
        self.errata.push(input.into());
        self
    }

    /// As `errata`, but those added so far win over these. For the evaluator only.
    #[doc(hidden)]
    #[must_use]
    pub fn over_errata(mut self, input: Input) -> Self {
        self.errata.insert(0, input);
        self
    }

    /// Adds the rules of a rule file to each schema that is loaded, which keeps its name. Generated code then has them
    /// as Rust. Loading fails if the file has any error, or is for another schema.
    ///
    /// ```
    /// use express_compiler::{Config, Input};
    ///
    /// let rules = "SCHEMA house; REFERENCE FROM fence;
    ///     RULE tall FOR (post); WHERE each : SIZEOF(QUERY(p <* post | p.height < 1.0)) = 0; END_RULE; END_SCHEMA;";
    /// let config = Config::new().rule_file(Input::text("house.exp", rules));
    /// let schema = config.load_text("fence.exp", "SCHEMA fence; ENTITY post; height : REAL; END_ENTITY; END_SCHEMA;")?;
    /// assert_eq!(schema.name(), "fence");
    /// assert!(schema.generate().files().any(|(_, rust)| rust.contains("tall.each")));
    /// assert!(config.load_text("wall.exp", "SCHEMA wall; END_SCHEMA;").is_err());
    /// # Ok::<(), express_compiler::Error>(())
    /// ```
    #[must_use]
    pub fn rule_file(mut self, input: impl Into<Input>) -> Self {
        self.rule_files.push(input.into());
        self
    }

    /// Sets where an interfaced schema is sought after the include folders. For express-schemas only.
    #[doc(hidden)]
    #[must_use]
    pub fn lookup(mut self, find: load::Find) -> Self {
        self.lookup = Lookup(Some(find));
        self
    }

    /// Adds documentation ([prose](crate::prose)), which follows the schema's own remarks in doc comments and on a
    /// site. Loading gives the warning `unknown-prose` for each name in it that the schema lacks.
    #[must_use]
    pub fn prose(mut self, prose: impl Into<Prose>) -> Self {
        self.prose = Arc::new(Arc::unwrap_or_clone(self.prose).with(prose.into()));
        self
    }

    /// Silences the warnings with this [code](Diagnostic::code). Errors cannot be silenced.
    /// An unknown code makes loading fail.
    #[must_use]
    pub fn allow(mut self, code: impl Into<String>) -> Self {
        self.levels.push((code.into(), Level::Allow));
        self
    }

    /// Shows the warnings with this code, also if they are off by default, as `oneof-omits-subtype` is. They stay
    /// warnings under [`deny_warnings`](Self::deny_warnings).
    ///
    /// ```
    /// let text = "SCHEMA s; ENTITY a SUPERTYPE OF (ONEOF (b, c)); END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;
    ///     ENTITY c SUBTYPE OF (a); END_ENTITY; ENTITY d SUBTYPE OF (a); END_ENTITY; END_SCHEMA;";
    /// let config = express_compiler::Config::new().warn("oneof-omits-subtype");
    /// assert_eq!(config.load_text("s.exp", text)?.warnings().len(), 1);
    /// # Ok::<(), express_compiler::Error>(())
    /// ```
    #[must_use]
    pub fn warn(mut self, code: impl Into<String>) -> Self {
        self.levels.push((code.into(), Level::Warn));
        self
    }

    /// Makes the warnings with this code errors. Of this and [`allow`](Self::allow), the later wins.
    #[must_use]
    pub fn deny(mut self, code: impl Into<String>) -> Self {
        self.levels.push((code.into(), Level::Deny));
        self
    }

    /// Makes every warning that is not allowed an error.
    #[must_use]
    pub fn deny_warnings(mut self, deny: bool) -> Self {
        self.deny_warnings = deny;
        self
    }

    /// Generates Rust types only for these entities and types, their supertypes, and all that their
    /// attributes mention, so that the module builds sooner. Subtypes are not included. Models
    /// are still read, validated and saved whole. Further calls add names; an unknown one makes loading fail.
    ///
    /// ```
    /// let text = "SCHEMA s; ENTITY post; foot : point; END_ENTITY;
    ///     ENTITY point; END_ENTITY; ENTITY rail; END_ENTITY; END_SCHEMA;";
    /// let generated = express_compiler::Config::new().only(["post"]).load_text("s.exp", text)?.generate();
    /// let has = |item| generated.files().any(|(_, rust)| rust.contains(item));
    /// assert!(has("pub struct Point") && !has("pub struct Rail"));
    /// # Ok::<(), express_compiler::Error>(())
    /// ```
    #[must_use]
    pub fn only(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.wishes
            .only
            .get_or_insert_default()
            .extend(names.into_iter().map(Into::into));
        self
    }

    /// With `false`, generates no code for WHERE and global rules, and no `check_…` methods. Validation
    /// then checks the rest, and says in a `not-evaluated` finding that it has skipped them.
    #[must_use]
    pub fn rules(mut self, generate: bool) -> Self {
        self.wishes.omits_rules = !generate;
        self
    }

    /// Also generates a module of this name, with views and editors for what all the schemas share. Its `Model` opens
    /// a file of any of them. Give the schemas to [`compile_all`](Self::compile_all) or [`generate`](Self::generate),
    /// the oldest first, and put their modules beside it, under their own names.
    ///
    /// ```
    /// use express_compiler::{Config, Input};
    ///
    /// let config = Config::new().common("fence");
    /// let schemas = config.load_all([
    ///     Input::text("v1.exp", "SCHEMA v1; ENTITY post; height : REAL; END_ENTITY; END_SCHEMA;"),
    ///     Input::text("v2.exp", "SCHEMA v2; ENTITY post; height : OPTIONAL REAL; END_ENTITY; END_SCHEMA;"),
    /// ])?;
    /// let generated = config.generate(&schemas)?;
    /// let (_, rust) = generated.files().find(|(path, _)| path.ends_with("fence/entities.rs")).unwrap();
    /// assert!(rust.contains("pub fn height(&self) -> rt::Result<Option<f64>>"));
    /// # Ok::<(), express_compiler::Error>(())
    /// ```
    #[must_use]
    pub fn common(mut self, module: impl Into<String>) -> Self {
        self.wishes.common = Some(module.into());
        self
    }

    /// Reuses the Rust types of an interfaced schema from the module at `path`, such as `::ifc4` or `crate::ifc4`, like
    /// prost's `extern_path`. Only the new declarations are then generated: their entities are subtypes of that
    /// module's, and their `Model` opens that schema's files too. The interfaced schema must still be an input or in an
    /// include folder.
    ///
    /// ```
    /// let text = "SCHEMA base; ENTITY post; END_ENTITY; END_SCHEMA;
    ///     SCHEMA gates; USE FROM base; ENTITY gate_post SUBTYPE OF (post); END_ENTITY; END_SCHEMA;";
    /// let config = express_compiler::Config::new().extern_schema("base", "::base");
    /// let generated = config.load_text("gates.exp", text)?.generate();
    /// let has = |item| generated.files().any(|(_, rust)| rust.contains(item));
    /// assert!(has("pub struct GatePost") && !has("pub struct Post"));
    /// # Ok::<(), express_compiler::Error>(())
    /// ```
    #[must_use]
    pub fn extern_schema(mut self, schema: impl Into<String>, path: impl Into<String>) -> Self {
        self.wishes.externs.push(ExternSchema {
            name: schema.into(),
            path: path.into(),
        });
        self
    }

    /// Loads a path or an [`Input`]. If it has several schemas, returns the last that no other one interfaces.
    ///
    /// A fault in the body of a rule, derived attribute or function is only a warning here, and
    /// that code is not evaluated.
    ///
    /// ```no_run
    /// let schema = express_compiler::Config::new().include_dir("modules").load("ap239.exp")?;
    /// println!("{} has {} warnings", schema.name(), schema.warnings().len());
    /// # Ok::<(), express_compiler::Error>(())
    /// ```
    pub fn load(&self, input: impl Into<Input>) -> Result<Schema, Error> {
        let last = self.load_roots(&[input.into()], Goal::LastRoot)?.pop();
        last.map(|(schema, _)| schema)
            .ok_or_else(|| Error::message("the input has no schema"))
    }

    /// As [`load`](Self::load), for text in memory. Diagnostics call it `file_name`.
    pub fn load_text(
        &self,
        file_name: impl Into<String>,
        text: impl Into<String>,
    ) -> Result<Schema, Error> {
        self.load(Input::text(file_name, text))
    }

    /// Loads inputs that may interface each other. Returns the root schemas in input order: those that no other one
    /// interfaces, and the last of each cycle.
    ///
    /// ```
    /// use express_compiler::{Config, Input};
    ///
    /// let schemas = Config::new().load_all([
    ///     Input::text("a.exp", "SCHEMA a; USE FROM base; END_SCHEMA;"),
    ///     Input::text("b.exp", "SCHEMA b; USE FROM base; END_SCHEMA;"),
    ///     Input::text("base.exp", "SCHEMA base; END_SCHEMA;"),
    /// ])?;
    /// assert!(schemas.iter().map(|schema| schema.name()).eq(["a", "b"]));
    /// # Ok::<(), express_compiler::Error>(())
    /// ```
    pub fn load_all(
        &self,
        inputs: impl IntoIterator<Item = impl Into<Input>>,
    ) -> Result<Vec<Schema>, Error> {
        let inputs: Vec<Input> = inputs.into_iter().map(Into::into).collect();
        Ok(self
            .load_roots(&inputs, Goal::EveryRoot)?
            .into_iter()
            .map(|(schema, _)| schema)
            .collect())
    }

    /// Every error and warning in the inputs and in what they interface, in the order of the
    /// text. It fails only if it cannot run, as when a file cannot be read.
    ///
    /// ```
    /// use express_compiler::{Config, Input};
    ///
    /// let text = "SCHEMA s; ENTITY e; size : REAL; WHERE sise > 0.0; END_ENTITY; END_SCHEMA;";
    /// let diagnostics = Config::new().check([Input::text("s.exp", text)])?;
    /// assert_eq!(diagnostics[0].help(), Some("did you mean `size`?"));
    /// # Ok::<(), express_compiler::Error>(())
    /// ```
    pub fn check(
        &self,
        inputs: impl IntoIterator<Item = impl Into<Input>>,
    ) -> Result<Vec<Diagnostic>, Error> {
        let inputs: Vec<Input> = inputs.into_iter().map(Into::into).collect();
        let Compilation {
            roots,
            reports,
            sources,
            ..
        } = self.run_front_end(&inputs, Goal::Nothing)?;
        let reports = reports
            .into_iter()
            .chain(roots.into_iter().flat_map(|root| root.reports));
        Ok(self.judge(
            reports.map(|report| report.confined(false)).collect(),
            &sources,
        ))
    }

    fn run_front_end(&self, inputs: &[Input], goal: Goal<'_>) -> Result<Compilation, Error> {
        let codes = || Code::ALL.iter().map(|code| code.name());
        if let Some((unknown, _)) = self
            .levels
            .iter()
            .find(|(name, _)| !codes().any(|code| code == name))
        {
            let advice = match did_you_mean(unknown, codes()) {
                Some(code) => format!("did you mean `{code}`?"),
                None => format!("the codes are {}", codes().collect::<Vec<_>>().join(", ")),
            };
            return Err(Error::message(format!(
                "there is no diagnostic code `{unknown}`; {advice}"
            )));
        }
        for dir in &self.include_dirs {
            std::fs::read_dir(dir).map_err(|error| Error::io(dir, error))?;
        }
        let settings = Settings {
            include_dirs: &self.include_dirs,
            errata: &self.errata,
            rule_files: &self.rule_files,
            lookup: self.lookup,
        };
        parallel::with_big_stack(|| load::compile(inputs, settings, goal))
    }

    pub(crate) fn load_roots(
        &self,
        inputs: &[Input],
        goal: Goal<'_>,
    ) -> Result<Vec<(Schema, Vec<ir::Expr>)>, Error> {
        let Compilation {
            mut roots,
            mut reports,
            mut sources,
            origins,
        } = self.run_front_end(inputs, goal)?;
        let described = roots.iter_mut().filter_map(|root| root.ir.as_mut());
        reports.extend(attach::attach_all(&self.prose, described, &mut sources));
        let all = || {
            reports
                .iter()
                .chain(roots.iter().flat_map(|root| &root.reports))
        };
        if all().any(|report| self.severity(report) == Some(Severity::Error)) {
            return Err(Error::faults(
                self.judge(all().cloned().collect(), &sources),
            ));
        }
        let loaded: Vec<_> = roots.iter().filter_map(|root| root.ir.as_ref()).collect();
        if let Some(complaint) = self.wishes.complaint(&loaded) {
            return Err(Error::message(complaint));
        }
        // An extern schema is given only to be interfaced.
        roots.retain(|root| {
            !root
                .ir
                .as_ref()
                .is_some_and(|ir| self.wishes.is_extern(&ir.name))
        });
        let schemas = roots.into_iter().filter_map(|root| {
            let warnings = self.judge([reports.clone(), root.reports].concat(), &sources);
            Some((
                Schema {
                    ir: root.ir?,
                    warnings,
                    files: origins.all().flatten().map(Path::to_owned).collect(),
                    origins: origins.clone(),
                    wishes: self.wishes.clone(),
                    #[cfg(feature = "site")]
                    prose: self.prose.clone(),
                },
                root.expressions,
            ))
        });
        Ok(schemas.collect())
    }

    pub(crate) fn judge(&self, mut reports: Vec<Report>, sources: &Sources) -> Vec<Diagnostic> {
        reports.sort();
        reports.dedup_by(|a, b| (a.span, a.code, &a.message) == (b.span, b.code, &b.message));
        let mut locator = Locator::new(sources);
        let judged = reports
            .into_iter()
            .filter_map(|report| Some((self.severity(&report)?, report)));
        judged
            .map(|(severity, report)| Diagnostic::new(report, severity, &mut locator))
            .collect()
    }

    /// `None` if it is allowed.
    pub(crate) fn severity(&self, report: &Report) -> Option<Severity> {
        let level = self
            .levels
            .iter()
            .rfind(|(code, _)| code == report.code.name());
        match level.map(|(_, level)| level) {
            _ if report.is_fatal() => Some(Severity::Error),
            Some(Level::Allow) => None,
            None if report.code.is_off_by_default() => None,
            Some(Level::Warn) => Some(Severity::Warning),
            None if !self.deny_warnings => Some(Severity::Warning),
            Some(Level::Deny) | None => Some(Severity::Error),
        }
    }
}
