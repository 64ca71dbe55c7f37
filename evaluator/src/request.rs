//! A schema that is asked for, and how it is compiled.

use express_compiler::{Config, Input};
use express_schemas::with_edition;

use crate::error::Result;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Request {
    pub config: Config,
    pub input: Input,
}

impl Request {
    pub fn compile(&self) -> Result<express_compiler::Schema> {
        Ok(with_edition(self.config.load(self.input.clone())?))
    }

    /// What the input and the errata hold now. `None` unless each is text or a regular file that can be read.
    pub fn texts(&self) -> Option<Vec<String>> {
        self.config
            .given(&self.input)
            .map(Input::current_text)
            .collect()
    }

    /// Of the input and the errata.
    #[cfg(feature = "cache")]
    pub fn files(&self) -> Vec<std::path::PathBuf> {
        let paths = self.config.given(&self.input).filter_map(Input::file);
        paths.map(ToOwned::to_owned).collect()
    }
}
