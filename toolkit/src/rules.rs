//! Finds rule files and packs, and compiles them for each schema that a job meets.

use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use express_evaluator::{Diagnostic, Input, Rules};
use express_runtime::Schema;

use crate::error::{Error, Result};
use crate::schemas::Schemas;

/// More than the compiler accepts, in any encoding.
const MOST_BYTES: u64 = 65 << 20;

/// Resolves an argument of `--rules`. It is a path if that file exists or it looks like a path; otherwise the name of a
/// bundled pack, such as `ifc-agreements`, in any letter case.
///
/// # Errors
/// If there is no such file or pack.
pub fn rules_input(path_or_pack: impl AsRef<OsStr>) -> Result<Input> {
    let path = Path::new(&path_or_pack);
    let unusable = |reason: String| Error::could_not_run(format!("{}: {reason}", path.display()));
    let error = match path.metadata() {
        Ok(found) if found.is_file() => return Ok(Input::path(path)),
        Ok(found) if found.is_dir() => "this is a folder, and a rule file is needed".to_owned(),
        // A pipe can be read only once, but the rules are compiled for each schema.
        Ok(_) => {
            let mut bytes = Vec::new();
            File::open(path)
                .and_then(|pipe| pipe.take(MOST_BYTES).read_to_end(&mut bytes))
                .map_err(|error| unusable(error.to_string()))?;
            let text = express_text::decode_lossy(bytes);
            return Ok(Input::text(path.display().to_string(), text));
        }
        Err(error) => error.to_string(),
    };
    let Some(name) = path
        .to_str()
        .filter(|name| !name.contains(['/', '\\', '.']))
    else {
        return Err(unusable(error));
    };
    let packs = express_schemas::packs();
    match packs
        .iter()
        .find(|pack| pack.name().eq_ignore_ascii_case(name))
    {
        Some(pack) => Ok(Input::text(pack.name(), pack.text())),
        None => {
            let names = Vec::from_iter(packs.iter().map(|pack| pack.name())).join(", ");
            Err(unusable(format!(
                "there is no such rule file or pack; the packs are {names}"
            )))
        }
    }
}

/// The rule files of one job. Clones share what has been compiled.
#[derive(Clone, Debug, Default)]
pub(crate) struct RuleFiles {
    inputs: Vec<Input>,
    /// By the address of the schema.
    compiled: Arc<Mutex<HashMap<usize, Result<Vec<Rules>>>>>,
}

impl RuleFiles {
    pub fn with(mut self, input: Input) -> Self {
        let real = |input: &Input| input.file()?.canonicalize().ok();
        let is_same = |other: &Input| {
            *other == input || real(other).is_some_and(|path| Some(path) == real(&input))
        };
        if !self.inputs.iter().any(is_same) {
            self.inputs.push(input);
        }
        Self {
            compiled: Arc::default(),
            ..self
        }
    }

    pub fn compiled(&self, schemas: &Schemas, schema: &'static Schema) -> Result<Vec<Rules>> {
        let mut known = self.compiled.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = known.entry(std::ptr::from_ref(schema).addr());
        entry
            .or_insert_with(|| self.compile(schemas, schema))
            .clone()
    }

    fn compile(&self, schemas: &Schemas, schema: &'static Schema) -> Result<Vec<Rules>> {
        let each = self
            .inputs
            .iter()
            .map(|input| schemas.rules(schema, input.clone()));
        let all = each.collect::<Result<Vec<_>>>()?;
        if all.is_empty() {
            return Ok(all);
        }
        // Reports and baselines know a clause by its name alone.
        let mut names: HashSet<_> = schema.rules().map(str::to_ascii_lowercase).collect();
        let mut clauses = all.iter().flat_map(Rules::clauses);
        if let Some(name) = clauses.find(|name| !names.insert(name.to_ascii_lowercase())) {
            return Err(Error::faulty(format!(
                "`{name}` is declared twice among the schema and the rule files; rename one of the rules"
            )));
        }
        drop(clauses);
        Ok(all)
    }
}

/// A line for each warning about the text of the rules.
pub(crate) fn warnings(rules: &[Rules]) -> impl Iterator<Item = String> {
    let line = |one: &Diagnostic| {
        let help = one
            .help()
            .map(|help| format!("; {help}"))
            .unwrap_or_default();
        format!("{}:{}: {}{help}", one.file(), one.line(), one.message())
    };
    rules.iter().flat_map(Rules::warnings).map(line)
}
