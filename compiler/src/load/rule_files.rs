//! Reads rule files, and links each with the schema that it is compiled against.
//!
//! ```text
//! SCHEMA house; REFERENCE FROM IFC4; (*"house.__schemas" IFC2X3 *) RULE … END_SCHEMA;
//! ```
//!
//! The schema stays the root, and so keeps its name; the rule file joins it as a further member. Its first interface
//! clause names its *home* version, in whose place any version that `__schemas` lists may stand.

use rustc_hash::{FxHashMap, FxHashSet};

use super::library::Library;
use crate::diagnostic::{Code, Report};
use crate::syntax::Symbol;
use crate::syntax::ast::{self, Declaration, DeclarationKind, Name};
use crate::syntax::settings::{Setting, lists, patterns};
use crate::{Error, Input, graph};

pub struct RuleFile {
    /// Its own schemas, and the libraries of functions that they interface.
    schemas: Vec<usize>,
    /// The schema with the rules: the last in the file.
    main: usize,
    home: Name,
    /// The value of `__schemas`.
    versions: Option<String>,
}

/// The rule files that fit one root.
#[derive(Default)]
pub struct Linked {
    pub schemas: Vec<usize>,
    /// The schema that each name in an open interface clause stands for.
    pub stand_ins: FxHashMap<Symbol, usize>,
    pub reports: Vec<Report>,
}

/// `members` are the schemas that the rules may be compiled against. Interface clauses that name one of those or a home
/// version stay open.
pub fn read(
    library: &mut Library<'_>,
    inputs: &[Input],
    members: &[usize],
) -> Result<Vec<RuleFile>, Error> {
    let name = |&member: &usize| library.schemas[member].syntax.name.symbol;
    let member_names = FxHashSet::from_iter(members.iter().map(name));
    let mut files = Vec::new();
    for input in inputs {
        let file = library.add(input)?;
        let own = Vec::from_iter(library.files[file].schemas.clone());
        // A file without a schema has had a syntax error.
        let Some(&main) = own.last() else { continue };
        let is_member = |name: &Name| member_names.contains(&name.symbol);
        let member = foreign_names(library, main).find(is_member);
        let home = member.or_else(|| foreign_names(library, main).next());
        if let Some(report) = misfit(library, &own, home.is_some()) {
            library.reports.push(report);
            continue;
        }
        let Some(home) = home else { continue };
        let mut names = own
            .iter()
            .map(|&schema| library.schemas[schema].syntax.name);
        if let Some(taken) = names.find(is_member) {
            let message = "the models' schema has this name, or interfaces a schema of this name";
            library
                .reports
                .push(Report::new(Code::DuplicateName, taken.span, message));
            continue;
        }
        library.left_open = member_names.iter().copied().chain([home.symbol]).collect();
        library.link(&own)?;
        let interfaced = |schema: usize| {
            let found = library.schemas[schema].interfaced.iter().flatten().copied();
            found.filter(|&other| data_report(&library.schemas[other].syntax).is_none())
        };
        let schemas = graph::search(own, interfaced).order;
        let reports = Vec::from_iter(
            schemas
                .iter()
                .flat_map(|&schema| second_schemas(library, schema)),
        );
        if !reports.is_empty() {
            library.reports.extend(reports);
            continue;
        }
        files.push(RuleFile {
            schemas,
            main,
            home,
            versions: versions(library, main),
        });
    }
    Ok(files)
}

/// Why these schemas are no rule file. A syntax error may have hidden what they lack.
fn misfit(library: &Library<'_>, own: &[usize], has_home: bool) -> Option<Report> {
    let schemas = || own.iter().map(|&schema| &library.schemas[schema].syntax);
    if let Some(report) = schemas().find_map(data_report) {
        return Some(report);
    }
    let is_rule = |one: &Declaration| matches!(one.kind, DeclarationKind::Rule(_));
    let (message, help) = match () {
        () if schemas().any(|schema| !schema.broken.is_empty()) => return None,
        () if !has_home => (
            "this rule file does not say which schema it is for",
            "begin it with `REFERENCE FROM` and the name of the models' schema",
        ),
        () if !schemas().any(|schema| schema.declarations.iter().any(is_rule)) => (
            "this rule file has no RULE, so it would check nothing",
            "write `RULE name FOR (entity); WHERE label : condition; END_RULE;`",
        ),
        () => return None,
    };
    let name = schemas().next_back()?.name;
    Some(Report::new(Code::Misplaced, name.span, message).help(help))
}

/// A report for each interface clause that has led to a schema with entities or types of its own.
fn second_schemas(library: &Library<'_>, schema: usize) -> Vec<Report> {
    let entry = &library.schemas[schema];
    let clauses = entry.syntax.interfaces.iter().zip(&entry.interfaced);
    let with_data = clauses.filter(|(_, found)| {
        found.is_some_and(|other| data_report(&library.schemas[other].syntax).is_some())
    });
    let reports = with_data.map(|(clause, _)| {
        let message = "a rule file interfaces only one schema that has entities or types";
        let help = format!(
            "for several versions, interface one and list the others: `(*\"{}.__schemas\" {} *)`",
            library.name_of(schema),
            library.sources.text(clause.schema.span)
        );
        Report::new(Code::InvalidInterface, clause.schema.span, message).help(help)
    });
    reports.collect()
}

fn data_report(schema: &ast::Schema) -> Option<Report> {
    let mut pending = Vec::from_iter(schema.declarations.iter().rev());
    while let Some(declaration) = pending.pop() {
        if declaration.is_of_data() {
            let message = "a rule file declares only constants, functions, procedures and rules";
            let help = "a schema that adds entities or types is given with `--schema`";
            return Some(Report::new(Code::Misplaced, declaration.name.span, message).help(help));
        }
        if let DeclarationKind::Function(inner) | DeclarationKind::Rule(inner) = &declaration.kind {
            pending.extend(&inner.declarations);
        }
    }
    None
}

/// `members` are a root, and all that it interfaces.
pub fn link(library: &Library<'_>, files: &[RuleFile], members: &[usize]) -> Linked {
    let named = |&member: &usize| (library.schemas[member].syntax.name.symbol, member);
    let by_name = FxHashMap::from_iter(members.iter().map(named));
    let root = library.name_of(members[0]);
    let mut linked = Linked::default();
    for file in files {
        // The root may be an extension of a listed version.
        let is_listed = |&member: &usize| {
            let mut versions = file.versions.iter();
            versions.any(|value| lists(value, library.name_of(member)))
        };
        let listed = || members.iter().copied().find(is_listed);
        let Some(version) = by_name.get(&file.home.symbol).copied().or_else(listed) else {
            linked.reports.push(file.other_schema(library, root));
            continue;
        };
        linked.stand_ins.insert(file.home.symbol, version);
        for &schema in &file.schemas {
            if !linked.schemas.contains(&schema) {
                linked.schemas.push(schema);
            }
        }
    }
    linked.stand_ins.extend(by_name);
    for &schema in &linked.schemas {
        let clauses = library.schemas[schema].syntax.interfaces.iter();
        let names = clauses.map(|clause| clause.schema);
        for name in names.filter(|name| library.left_open.contains(&name.symbol)) {
            if !linked.stand_ins.contains_key(&name.symbol) {
                let message = format!("`{root}` does not interface this schema");
                linked
                    .reports
                    .push(Report::new(Code::InvalidInterface, name.span, message));
            }
        }
    }
    linked
}

impl RuleFile {
    fn other_schema(&self, library: &Library<'_>, root: &str) -> Report {
        let own = library.name_of(self.main);
        let home = library.sources.text(self.home.span);
        let others = self.versions.iter().flat_map(|value| patterns(value));
        let all = Vec::from_iter(
            [home]
                .into_iter()
                .chain(others.filter(|other| *other != home)),
        );
        let message = format!(
            "the rules of `{own}` are for {}, and not for {root}",
            all.join(", ")
        );
        let help = match self.versions {
            Some(_) => format!("if they fit {root} too, add it to the tag `__schemas`"),
            None => {
                format!("if they fit {root} too, add the remark `(*\"{own}.__schemas\" {root} *)`")
            }
        };
        Report::new(Code::InvalidInterface, self.home.span, message).help(help)
    }
}

/// What a rule file says of the schemas that it is for.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct RuleFileHead {
    pub name: String,
    pub home: String,
    /// As `Rule.Label`, whichever version they are for.
    pub clauses: Vec<String>,
    /// The value of `__schemas`.
    versions: Option<String>,
}

#[doc(hidden)]
impl RuleFileHead {
    /// `None` unless all its schemas have the form of a rule file, and one has a rule.
    pub(crate) fn read(input: &Input) -> Result<Option<Self>, Error> {
        let mut library = Library::new(&[]);
        let file = library.add(input)?;
        let own = Vec::from_iter(library.files[file].schemas.clone());
        let Some(&main) = own.last() else {
            return Ok(None);
        };
        let home = foreign_names(&library, main).next();
        let home = home.filter(|_| misfit(&library, &own, true).is_none());
        Ok(home.map(|home| Self {
            name: library.name_of(main).to_owned(),
            home: library.sources.text(home.span).to_owned(),
            clauses: own
                .iter()
                .flat_map(|&schema| clauses(&library, schema))
                .collect(),
            versions: versions(&library, main),
        }))
    }

    pub fn is_versioned(&self) -> bool {
        self.versions.is_some()
    }

    pub fn is_for(&self, schema: &str) -> bool {
        self.home.eq_ignore_ascii_case(schema)
            || self.versions.iter().any(|value| lists(value, schema))
    }

    /// The home version, and those that are listed without a `*`.
    pub fn named_versions(&self) -> impl Iterator<Item = &str> {
        let listed = self.versions.iter().flat_map(|value| patterns(value));
        [self.home.as_str()]
            .into_iter()
            .chain(listed.filter(|name| !name.ends_with('*')))
    }
}

/// The schemas in other files that it interfaces.
fn foreign_names<'l>(library: &'l Library<'_>, schema: usize) -> impl Iterator<Item = Name> + 'l {
    let syntax = &library.schemas[schema].syntax;
    let names = syntax.interfaces.iter().map(|clause| clause.schema);
    names.filter(|name| {
        let text = library.sources.text(name.span);
        library.schema_in(name.span.file as usize, text).is_none()
    })
}

fn clauses(library: &Library<'_>, schema: usize) -> Vec<String> {
    let text = |name: Name| library.sources.text(name.span);
    let mut names = Vec::new();
    for declaration in &library.schemas[schema].syntax.declarations {
        if let DeclarationKind::Rule(rule) = &declaration.kind {
            names.extend(
                (1..)
                    .zip(&rule.where_rules)
                    .map(|(place, clause)| match clause.label {
                        Some(label) => format!("{}.{}", text(declaration.name), text(label)),
                        None => format!("{}.{place}", text(declaration.name)),
                    }),
            );
        }
    }
    names
}

fn versions(library: &Library<'_>, schema: usize) -> Option<String> {
    let syntax = &library.schemas[schema].syntax;
    let remarks = &library.files[syntax.span.file as usize].remarks;
    let path = [(syntax.name.symbol, syntax.span)];
    let values = Setting::Schemas.values(remarks, &library.symbols, &path);
    values.into_iter().next().map(|(_, value)| value)
}
