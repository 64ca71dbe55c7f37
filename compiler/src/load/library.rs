//! Reads and parses the given files, and those in which their interfaces are found.

use std::fs;

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::files;
use super::lookup::Lookup;
use crate::diagnostic::{Code, Report, did_you_mean};
use crate::input::{Content, Input};
use crate::source::{Sources, Span};
use crate::syntax::ast::{self, Name};
use crate::syntax::{self, Symbol, Symbols};
use crate::{Error, limits};

pub struct Entry {
    pub syntax: ast::Schema,
    /// For each interface clause, the position of its schema if that was found.
    pub interfaced: Vec<Option<usize>>,
}

pub struct File {
    pub path: Option<PathBuf>,
    pub remarks: syntax::Remarks,
    /// Positions in [`Library::schemas`].
    pub schemas: std::ops::Range<usize>,
    by_name: FxHashMap<Symbol, usize>,
}

pub struct Library<'a> {
    pub sources: Sources,
    pub symbols: Symbols,
    /// Parallel to the files of `sources`.
    pub files: Vec<File>,
    pub schemas: Vec<Entry>,
    pub reports: Vec<Report>,
    /// The names that linking does not look for, since they are those of the schemas of rule files.
    pub left_open: FxHashSet<Symbol>,
    by_real_path: FxHashMap<PathBuf, usize>,
    include_dirs: &'a [PathBuf],
    /// The schemas in `include_dirs` by their upper-case names, once one has been needed.
    included: Option<files::Index>,
    /// Those in their subfolders, once one has not been among the others.
    included_below: Option<files::Index>,
    lookup: Lookup,
    /// The files that `lookup` gave, by the upper-case name that was asked for.
    pub looked_up: FxHashMap<String, usize>,
}

impl<'a> Library<'a> {
    pub fn new(include_dirs: &'a [PathBuf]) -> Self {
        Self {
            sources: Sources::default(),
            symbols: Symbols::new(),
            files: Vec::new(),
            schemas: Vec::new(),
            reports: Vec::new(),
            left_open: FxHashSet::default(),
            by_real_path: FxHashMap::default(),
            include_dirs,
            included: None,
            included_below: None,
            lookup: Lookup::default(),
            looked_up: FxHashMap::default(),
        }
    }

    pub fn with_lookup(self, lookup: Lookup) -> Self {
        Self { lookup, ..self }
    }

    /// Returns the file's position.
    pub fn add(&mut self, input: &Input) -> Result<usize, Error> {
        match &input.content {
            Content::Path(path) => self.add_path(path),
            Content::Text { name, text } => {
                let text = text.strip_prefix('\u{feff}').unwrap_or(text);
                Ok(self.add_text(
                    name.clone(),
                    (text.len() <= limits::FILE_SIZE).then(|| text.to_owned()),
                    None,
                    &mut |_, _| None,
                ))
            }
        }
    }

    fn add_path(&mut self, path: &Path) -> Result<usize, Error> {
        let real_path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if let Some(file) = self.by_real_path.get(&real_path) {
            return Ok(*file);
        }
        let text = files::read(path).map_err(|error| Error::io(path, error))?;
        let file = self.add_text(
            path.display().to_string(),
            text,
            Some(path.to_owned()),
            &mut |_, _| None,
        );
        self.by_real_path.insert(real_path, file);
        Ok(file)
    }

    /// `text` is `None` for a file that is too large.
    pub fn add_text(
        &mut self,
        name: String,
        text: Option<String>,
        path: Option<PathBuf>,
        known: syntax::Known<'_>,
    ) -> usize {
        let file = self.files.len() as u32;
        let (parsed, reports) = match &text {
            Some(text) => syntax::parse_file(text, file, &mut self.symbols, known),
            None => {
                let message = format!("this file is larger than {} MiB", limits::FILE_SIZE >> 20);
                (
                    syntax::File::default(),
                    vec![Report::new(
                        Code::Limit,
                        Span {
                            file,
                            start: 0,
                            end: 0,
                        },
                        message,
                    )],
                )
            }
        };
        self.reports.extend(reports);
        self.sources.add(name, text.unwrap_or_default());
        let (first, mut by_name) = (self.schemas.len(), FxHashMap::default());
        for syntax in parsed.schemas {
            let earlier = *by_name
                .entry(syntax.name.symbol)
                .or_insert(self.schemas.len());
            if let Some(earlier) = self.schemas.get(earlier) {
                let message = format!(
                    "the schema `{}` is declared twice",
                    self.sources.text(syntax.name.span)
                );
                let report = Report::new(Code::DuplicateName, syntax.name.span, message);
                self.reports
                    .push(report.label(earlier.syntax.name.span, "first declared here"));
            }
            self.schemas.push(Entry {
                syntax,
                interfaced: Vec::new(),
            });
        }
        self.files.push(File {
            path,
            remarks: parsed.remarks,
            schemas: first..self.schemas.len(),
            by_name,
        });
        file as usize
    }

    pub fn schema_in(&self, file: usize, name: &str) -> Option<usize> {
        self.files[file]
            .by_name
            .get(&self.symbols.get(name)?)
            .copied()
    }

    pub fn name_of(&self, schema: usize) -> &str {
        self.sources.text(self.schemas[schema].syntax.name.span)
    }

    /// Finds what the given schemas interface, and what that does in turn: in the same file, else
    /// in another given file, else in the include folders.
    pub fn link(&mut self, given: &[usize]) -> Result<(), Error> {
        let mut by_name: FxHashMap<Symbol, Vec<usize>> = FxHashMap::default();
        for (position, entry) in self.schemas.iter().enumerate() {
            by_name
                .entry(entry.syntax.name.symbol)
                .or_default()
                .push(position);
        }
        let mut pending = given.to_vec();
        while let Some(schema) = pending.pop() {
            let entry = &self.schemas[schema];
            let names: Vec<Name> = entry.syntax.interfaces[entry.interfaced.len()..]
                .iter()
                .map(|clause| clause.schema)
                .collect();
            for name in names {
                let path_of = |schema: &usize| self.path_at(self.schemas[*schema].syntax.span);
                let given =
                    || files::nearest(by_name.get(&name.symbol)?, self.path_at(name.span), path_of);
                let nearby = self.files[name.span.file as usize]
                    .by_name
                    .get(&name.symbol)
                    .or_else(given);
                let found = match nearby {
                    _ if self.left_open.contains(&name.symbol) => None,
                    Some(found) => Some(*found),
                    None => self.find_included(name)?,
                };
                self.schemas[schema].interfaced.push(found);
                pending.extend(found);
            }
        }
        Ok(())
    }

    fn path_at(&self, span: Span) -> Option<&Path> {
        self.files[span.file as usize].path.as_deref()
    }

    /// The file in the include folders that declares the schema of this upper-case name.
    fn included_path(&mut self, key: &str, asker: Option<&Path>) -> Result<Option<PathBuf>, Error> {
        let included = match &mut self.included {
            Some(index) => index,
            none => none.insert(files::index(self.include_dirs)?),
        };
        let direct = included.get(key).map_or(&[][..], Vec::as_slice);
        let chosen = files::nearest(direct, asker, |one| Some(&one.path));
        if let Some(chosen) =
            chosen.filter(|one| !(one.is_concatenation && files::is_beside(&one.path, asker)))
        {
            return Ok(Some(chosen.path.clone()));
        }
        let below = self
            .included_below
            .get_or_insert_with(|| files::index_below(self.include_dirs));
        let below = below.get(key).map_or(&[][..], Vec::as_slice);
        Ok(files::choose(&[direct, below].concat(), asker).map(Path::to_owned))
    }

    /// The position of a schema that `lookup` knows, or else perhaps advice.
    fn look_up(&mut self, key: &str) -> Result<Result<usize, Option<String>>, Error> {
        let count = self.files.len();
        let file = match self.looked_up.get(key) {
            Some(&file) => file,
            None => match self.lookup.find(key) {
                Ok(input) => self.add(&input)?,
                Err(advice) => return Ok(Err(advice)),
            },
        };
        // One that the user has also given keeps its warnings.
        if file >= count {
            self.looked_up.insert(key.to_owned(), file);
        }
        let declared = self.files[file].schemas.clone().last();
        let advice = || {
            declared.map(|schema| {
                format!(
                    "write `{}`, the name that its file declares",
                    self.name_of(schema)
                )
            })
        };
        Ok(self.schema_in(file, key).ok_or_else(advice))
    }

    fn find_included(&mut self, name: Name) -> Result<Option<usize>, Error> {
        let text = self.sources.text(name.span).to_owned();
        let key = text.to_ascii_uppercase();
        let asker = self.path_at(name.span).map(Path::to_owned);
        if let Some(path) = self.included_path(&key, asker.as_deref())? {
            let file = self.add_path(&path)?;
            if let Some(found) = self.schema_in(file, &text) {
                return Ok(Some(found));
            }
        }
        let advice = match self.look_up(&key)? {
            Ok(found) => return Ok(Some(found)),
            Err(advice) => advice.unwrap_or_else(|| {
                "name the folder that holds it with `-I` or `Config::include_dir`".to_owned()
            }),
        };
        let similar = self.similar_schema(name);
        let help = match similar {
            Some(other) => format!("did you mean `{other}`? If not, {advice}"),
            None => advice,
        };
        let report = Report::new(
            Code::UnknownSchema,
            name.span,
            format!("cannot find the schema `{text}`"),
        )
        .suggest(similar)
        .help(help);
        self.reports.push(report);
        Ok(None)
    }

    fn similar_schema(&self, name: Name) -> Option<&str> {
        if self.reports.len() > limits::SUGGESTIONS {
            return None;
        }
        let is_asker = |entry: &Entry| {
            entry.syntax.span.file == name.span.file
                && entry.syntax.span.range().contains(&name.span.range().start)
        };
        let loaded = self
            .schemas
            .iter()
            .filter(|entry| !is_asker(entry))
            .map(|entry| self.sources.text(entry.syntax.name.span));
        let included = self
            .included
            .iter()
            .chain(&self.included_below)
            .flat_map(|index| index.keys().map(String::as_str));
        did_you_mean(self.sources.text(name.span), loaded.chain(included))
    }
}
