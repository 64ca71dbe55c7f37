//! The error of a lookup, which says what is known and how to get more.

use std::fmt;
use std::path::PathBuf;

use crate::{Official, catalog, official};

const LONGEST_NAME: usize = 120;
const MOST_NAMES: usize = 30;

/// No schema has the name. The message lists those that are known and how to get others.
#[derive(Clone, Debug)]
pub struct NotFound {
    name: String,
    known: Vec<String>,
    folders: Vec<PathBuf>,
}

impl NotFound {
    pub(crate) fn new(name: &str, mut known: Vec<String>, folders: Vec<PathBuf>) -> Self {
        known.sort_by_cached_key(|name| name.to_ascii_uppercase());
        known.dedup_by(|a, b| a.eq_ignore_ascii_case(b));
        Self {
            name: name.to_owned(),
            known,
            folders,
        }
    }

    /// The name that was looked up.
    pub fn name(&self) -> &str {
        &self.name
    }

    fn is_known(&self, name: &str) -> bool {
        self.known.iter().any(|k| k.eq_ignore_ascii_case(name))
    }
}

impl fmt::Display for NotFound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = catalog().iter().map(Official::name);
        let fetchable: Vec<_> = names.filter(|name| !self.is_known(name)).collect();
        let catalogued = official(&self.name).map(Official::name);
        match catalogued {
            Some(name) => writeln!(f, "{name} is not here yet: `expressc fetch {name}` gets it")?,
            None => writeln!(f, "no schema is named `{}`", plain(&self.name))?,
        }

        let mut known: Vec<_> = self
            .known
            .iter()
            .take(MOST_NAMES)
            .map(|n| plain(n))
            .collect();
        if self.known.len() > MOST_NAMES {
            known.push(format!("and {} more", self.known.len() - MOST_NAMES));
        }
        writeln!(f, "  known: {}", known.join(", "))?;
        if catalogued.is_none() && !fetchable.is_empty() {
            writeln!(f, "  `expressc fetch NAME` gets: {}", fetchable.join(", "))?;
        }
        for folder in &self.folders {
            writeln!(f, "  looked in: {}", folder.display())?;
        }
        write!(
            f,
            "  to use a file of your own, give its path or add its folder to EXPRESS_SCHEMA_PATH"
        )
    }
}

impl std::error::Error for NotFound {}

/// A name from a model may be huge, or hold characters that drive a terminal.
fn plain(name: &str) -> String {
    let start = name.chars().take(LONGEST_NAME);
    start.flat_map(char::escape_debug).collect()
}
