//! What the evaluator needs in order to keep a schema and to compile rule files and expressions against it.
//! None of it is covered by the compatibility promise.

use std::path::Path;

use crate::input::Content;
use crate::load::{Goal, RuleFileHead, files};
use crate::plan::Plan;
use crate::{Config, Diagnostic, Error, Input, Schema, ir};

#[doc(hidden)]
impl Config {
    /// `input`, the rule files and the errata: all that loading reads, unless one of them interfaces another file.
    pub fn given<'i>(&'i self, input: &'i Input) -> impl Iterator<Item = &'i Input> {
        [input]
            .into_iter()
            .chain(&self.rule_files)
            .chain(&self.errata)
    }

    pub fn rule_files(&self) -> &[Input] {
        &self.rule_files
    }

    /// The upper-case name and the file of each schema in the include folders.
    pub fn included_schemas(&self) -> Vec<(String, std::path::PathBuf)> {
        let direct = files::index(&self.include_dirs).unwrap_or_default();
        let mut all = Vec::new();
        for (name, paths) in direct
            .into_iter()
            .chain(files::index_below(&self.include_dirs))
        {
            all.extend(paths.into_iter().map(|one| (name.clone(), one.path)));
        }
        all.sort_by(|a, b| a.0.cmp(&b.0));
        all
    }

    /// Compiles a rule file or expressions against the schema in `inputs`. In each expression, SELF is an instance of
    /// the entities before it, and entities stand for their populations.
    pub fn supplement(
        &self,
        inputs: &[Input],
        rules: Option<&Input>,
        expressions: &[(&[&str], &str)],
    ) -> Result<Supplement, Error> {
        let mut config = self.clone();
        config.errata.clear();
        config.rule_files = Vec::from_iter(rules.cloned());
        config.wishes = Default::default();
        config.prose = Default::default();
        let loaded = config
            .load_roots(inputs, Goal::Supplement(expressions))?
            .pop();
        let (schema, expressions) =
            loaded.ok_or_else(|| Error::message("the schema could not be loaded again"))?;
        Ok(Supplement {
            ir: schema.ir,
            expressions,
            warnings: schema.warnings,
            file_count: schema.origins.schemas.len(),
        })
    }
}

/// Code that is compiled against a schema and is no part of it.
#[doc(hidden)]
#[derive(Debug)]
pub struct Supplement {
    pub ir: ir::Schema,
    pub expressions: Vec<ir::Expr>,
    pub warnings: Vec<Diagnostic>,
    /// Of the schema and the rule files.
    pub file_count: usize,
}

impl Supplement {
    /// For the runtime, which links it with the schema. `is_outline` says that the schema's text had its declarations
    /// and no code.
    pub fn image(mut self, is_outline: bool) -> String {
        let ir = &mut self.ir;
        let own = ir.rule_schemas.clone();
        // The schema has its own code for these.
        ir.entities
            .iter_mut()
            .for_each(|def| def.where_rules.clear());
        ir.types.iter_mut().for_each(|def| def.where_rules.clear());
        ir.rules.retain(|def| own.contains(&def.origin.schema));
        // No shortcut may rest on what an empty body does.
        for function in &mut ir.functions {
            if is_outline && !own.contains(&function.origin.schema) {
                function.host = Some(function.name.clone());
            }
        }
        Plan::with_expressions(ir, &self.expressions).supplement_image(ir)
    }
}

#[doc(hidden)]
impl Input {
    /// `None` unless it is a rule file.
    pub fn rule_file_head(&self) -> Result<Option<RuleFileHead>, Error> {
        crate::parallel::with_big_stack(|| RuleFileHead::read(self))
    }

    pub fn file(&self) -> Option<&Path> {
        match &self.content {
            Content::Path(path) => Some(path),
            Content::Text { .. } => None,
        }
    }

    /// The same input, with this text in the place of its file's.
    #[must_use]
    pub fn with_text(&self, text: String) -> Self {
        let name = match &self.content {
            Content::Path(path) => path.display().to_string(),
            Content::Text { name, .. } => name.clone(),
        };
        Self {
            content: Content::Text { name, text },
            ..self.clone()
        }
    }

    /// `None` for a file that cannot be read, or only once, as a pipe.
    pub fn current_text(&self) -> Option<String> {
        match &self.content {
            Content::Path(path) => path.is_file().then(|| files::read(path).ok()?)?,
            Content::Text { text, .. } => Some(text.clone()),
        }
    }
}

#[doc(hidden)]
impl Schema {
    pub fn set_edition(&mut self, edition: Option<ir::Edition>) {
        self.ir.edition = edition;
    }

    /// The text of the file that declares it, and the path if there is one.
    pub fn own_file(&self) -> (&str, Option<&Path>) {
        let file = self.ir.span.file as usize;
        (
            &self.ir.sources.files[file].text,
            self.origins.schemas[file].as_deref(),
        )
    }

    /// Whether its files still have the text that it was loaded from.
    pub fn is_current(&self) -> bool {
        self.origins.are_unchanged(&self.ir.sources)
    }

    /// Of the schemas and the errata that it was loaded from.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        let files = self.ir.sources.files.iter();
        files
            .take(self.origins.all().count())
            .map(|file| &*file.text)
    }

    /// The names of the host functions that its rules call.
    pub fn host_functions(&self) -> impl Iterator<Item = &str> {
        let functions = self.ir.functions.iter();
        functions.filter_map(|function| function.host.as_deref())
    }

    /// The texts that it was loaded from, such that they load as this schema again.
    pub fn inputs(&self) -> Vec<Input> {
        let given = self
            .ir
            .sources
            .files
            .iter()
            .take(self.origins.schemas.len());
        let mut inputs = Vec::from_iter(given.map(|file| Input {
            is_only_interfaced: true,
            ..Input::text(&file.name, &file.text)
        }));
        inputs[self.ir.span.file as usize].root = Some(self.name().to_owned());
        inputs
    }
}
