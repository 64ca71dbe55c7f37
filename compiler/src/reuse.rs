//! What the evaluator needs in order to keep a schema and to compile expressions in its scope.
//! None of it is covered by the compatibility promise.

use std::path::Path;

use crate::input::Content;
use crate::load::{Goal, files};
use crate::{Config, Error, Input, Schema, ir};

#[doc(hidden)]
impl Config {
    /// `input` and the errata: all that loading reads, unless the schema interfaces another file.
    pub fn given<'i>(&'i self, input: &'i Input) -> impl Iterator<Item = &'i Input> {
        [input].into_iter().chain(&self.errata)
    }
}

#[doc(hidden)]
impl Input {
    pub fn file(&self) -> Option<&Path> {
        match &self.content {
            Content::Path(path) => Some(path),
            Content::Text { .. } => None,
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

    /// Compiles expressions, in each of which SELF is an instance of the entities before it, and entities stand
    /// for their populations.
    ///
    /// The front end runs again on the text that is kept. It gives the same ids, so the expression fits
    /// this schema as well as the one that comes with it.
    pub fn expressions(
        &self,
        wanted: &[(&[&str], &str)],
    ) -> Result<(ir::Schema, Vec<ir::Expr>), Error> {
        let given = self
            .ir
            .sources
            .files
            .iter()
            .take(self.origins.all().count());
        let mut inputs: Vec<Input> = given
            .map(|file| Input {
                is_only_interfaced: true,
                ..Input::text(&file.name, &file.text)
            })
            .collect();
        let errata = inputs.split_off(self.origins.schemas.len());
        inputs[self.ir.span.file as usize].root = Some(self.name().to_owned());
        let config = errata.into_iter().fold(Config::new(), Config::errata);
        let loaded = config.load_roots(&inputs, Goal::Expressions(wanted))?.pop();
        let both = loaded.map(|(schema, expressions)| (schema.ir, expressions));
        both.ok_or_else(|| Error::message("the schema could not be loaded again"))
    }
}
