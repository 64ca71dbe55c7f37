//! The error of a lookup, which says what is known and how to get more.

use std::fmt;
use std::path::PathBuf;

use crate::{Official, catalog, editions, official};

const LONGEST_NAME: usize = 120;
const MOST_NAMES: usize = 30;

/// No schema has the name. The message lists those that are known and how to get others.
#[derive(Clone, Debug)]
pub struct NotFound {
    name: String,
    known: Vec<String>,
    folders: Vec<PathBuf>,
    /// What the name means, if that only has to be fetched.
    pub(crate) wanted: Option<&'static Official>,
}

impl NotFound {
    pub(crate) fn new(name: &str, mut known: Vec<String>, folders: Vec<PathBuf>) -> Self {
        known.sort_by_cached_key(|name| name.to_ascii_uppercase());
        known.dedup_by(|a, b| a.eq_ignore_ascii_case(b));
        Self {
            wanted: official(name).or_else(|| editions(name).next_back()),
            name: name.to_owned(),
            known,
            folders,
        }
    }

    /// The name that was looked up.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// "Did you mean": the most similar name among the installed and catalogued schemas, as [`find`](crate::find) takes
    /// it. `None` if none is similar, or if the name is right and the schema only has to be fetched.
    pub fn nearest(&self) -> Option<&str> {
        if self.wanted.is_some() {
            return None;
        }
        let catalogued = catalog().iter().flat_map(|schema| {
            let spellings = [schema.name(), schema.declared_name()]
                .into_iter()
                .chain(schema.aliases.iter().copied());
            spellings.map(|spelling| (spelling, schema.name()))
        });
        let known = self.known.iter().map(|name| (&**name, &**name));
        // Each spelling with its name. Of two that are as alike, the later is the newer.
        let candidates: Vec<_> = known.chain(catalogued).collect();
        let edition_of = |stem: &str| {
            let prefix = format!("{stem}_");
            let mut editions = candidates.iter();
            editions.rfind(|(spelling, _)| spelling.to_ascii_uppercase().starts_with(&prefix))
        };
        let misspelt = |stem: &str| {
            let spellings = candidates.iter().map(|&(spelling, _)| spelling);
            let meant = express_text::closest(stem, spellings).pop()?;
            candidates.iter().rfind(|(spelling, _)| *spelling == meant)
        };
        // Editions differ in their last parts, as in IFC2X2_FINAL, so those are dropped one by one.
        let wanted = plain(&self.name).to_ascii_uppercase();
        let mut stems =
            std::iter::successors(Some(&*wanted), |stem| Some(stem.rsplit_once('_')?.0));
        let found = stems.find_map(|stem| edition_of(stem).or_else(|| misspelt(stem)));
        found.map(|&(_, name)| name)
    }

    fn is_known(&self, name: &str) -> bool {
        self.known.iter().any(|k| k.eq_ignore_ascii_case(name))
    }
}

impl fmt::Display for NotFound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = catalog().iter().map(Official::name);
        let fetchable: Vec<_> = names.filter(|name| !self.is_known(name)).collect();
        let catalogued = self.wanted.map(Official::name);
        match catalogued {
            Some(name) => writeln!(f, "{name} is not here yet: `expressc fetch {name}` gets it")?,
            None => writeln!(f, "no schema is named `{}`", plain(&self.name))?,
        }

        match self.nearest() {
            Some(name) if self.is_known(name) => writeln!(f, "  the nearest is {}", plain(name))?,
            Some(name) => writeln!(
                f,
                "  the nearest is {name}, which `expressc fetch {name}` gets"
            )?,
            None => {}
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
