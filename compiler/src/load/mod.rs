//! Drives the front end: reads the inputs, finds their roots, and runs the passes on each.
//!
//! A schema may take declarations from others, which EXPRESS calls *interfacing*. It names the schema, not a file:
//!
//! ```text
//! SCHEMA garden; USE FROM botany (tree); REFERENCE FROM units; END_SCHEMA;
//! ```
//!
//! So `botany` is looked for in the same file, in the other inputs, and in the include folders. A *root* is a
//! schema that no other interfaces; each root is compiled with all that it reaches.

pub mod files;
mod library;
mod lookup;
mod rule_files;

use std::path::{Path, PathBuf};

pub use library::Library;
pub use lookup::{Find, Lookup};
pub use rule_files::RuleFileHead;
use rustc_hash::{FxHashMap, FxHashSet};

use self::rule_files::{Linked, RuleFile};
use crate::check::{self, Probe};
use crate::diagnostic::Report;
use crate::errata::Corrections;
use crate::input::Content;
use crate::ir::{self, Named};
use crate::long_form::long_form;
use crate::resolve::{self, LinkedSchema, Program, Target};
use crate::source::Sources;
use crate::{Error, Input, graph, syntax};

/// What the caller wants besides reports.
#[derive(Clone, Copy)]
pub enum Goal<'a> {
    Nothing,
    EveryRoot,
    LastRoot,
    /// The last root, with rule files or with expressions, in each of which SELF is of these entities. Only their own
    /// faults are reported.
    Supplement(&'a [(&'a [&'a str], &'a str)]),
}

pub struct Compiled {
    /// `None` after an error that is not confined, or where none was wanted.
    pub ir: Option<ir::Schema>,
    pub expressions: Vec<ir::Expr>,
    pub reports: Vec<Report>,
}

pub struct Compilation {
    pub roots: Vec<Compiled>,
    /// About syntax and missing schemas.
    pub reports: Vec<Report>,
    pub sources: Sources,
    pub origins: Origins,
}

#[derive(Clone, Copy)]
pub struct Settings<'a> {
    pub include_dirs: &'a [PathBuf],
    pub errata: &'a [Input],
    pub rule_files: &'a [Input],
    pub lookup: Lookup,
}

/// The path of each of the sources that was given, unless it was text: the schemas, then the errata.
#[derive(Clone, Debug)]
pub struct Origins {
    pub schemas: Vec<Option<PathBuf>>,
    pub errata: Vec<Option<PathBuf>>,
}

impl Origins {
    pub fn all(&self) -> impl Iterator<Item = Option<&Path>> {
        self.schemas
            .iter()
            .chain(&self.errata)
            .map(Option::as_deref)
    }

    /// Whether the files still have the text of `sources`.
    pub fn are_unchanged(&self, sources: &Sources) -> bool {
        self.all().zip(&sources.files).all(|(path, file)| {
            path.is_none_or(|path| {
                files::read(path).is_ok_and(|text| text.as_ref() == Some(&file.text))
            })
        })
    }
}

/// Adds the inputs and what they interface to the library, and gives the roots in order.
pub fn read_inputs(library: &mut Library<'_>, inputs: &[Input]) -> Result<Vec<usize>, Error> {
    let (mut given, mut chosen) = (Vec::new(), Vec::new());
    for input in inputs {
        let file = library.add(input)?;
        match chosen_schema(library, file, input)? {
            Some(schema) => chosen.push(schema),
            None if input.is_only_interfaced => {}
            None => given.extend(library.files[file].schemas.clone()),
        }
    }
    library.link(&[given.as_slice(), &chosen].concat())?;
    let mut roots = roots(library, &given);
    roots.extend(chosen);
    roots.sort_unstable();
    roots.dedup();
    Ok(roots)
}

pub fn compile(
    inputs: &[Input],
    settings: Settings<'_>,
    goal: Goal<'_>,
) -> Result<Compilation, Error> {
    let mut library = Library::new(settings.include_dirs).with_lookup(settings.lookup);
    let mut roots = read_inputs(&mut library, inputs)?;
    if matches!(goal, Goal::LastRoot | Goal::Supplement(_)) {
        roots.drain(..roots.len().saturating_sub(1));
    }

    let files_of_schemas = library.files.len();
    let reached = graph::search(roots.clone(), |schema| interfaced(&library, schema)).order;
    let rule_files = rule_files::read(&mut library, settings.rule_files, &reached)?;

    let mut origins = Origins {
        schemas: library.files.iter().map(|file| file.path.clone()).collect(),
        errata: Vec::new(),
    };
    let corrections = read_errata(&mut library, settings.errata, &mut origins.errata)?;
    let (mut expressions, wanted) = (
        Vec::new(),
        if let Goal::Supplement(wanted) = goal {
            wanted
        } else {
            &[]
        },
    );
    for (place, &(entities, text)) in wanted.iter().enumerate() {
        let name = if wanted.len() == 1 {
            "<expression>".to_owned()
        } else {
            format!("<expression {}>", place + 1)
        };
        match syntax::parse_expression(
            text,
            library.sources.add(name, text.to_owned()),
            &mut library.symbols,
        ) {
            Ok(parsed) => expressions.push((entities, parsed)),
            Err(report) => library.reports.push(*report),
        }
    }
    let roots = roots.into_iter().map(|root| {
        compile_root(
            &library,
            &corrections,
            root,
            &rule_files,
            goal,
            &expressions,
        )
    });
    let mut roots: Vec<_> = roots.collect::<Result<_, _>>()?;
    if let Goal::Supplement(_) = goal {
        let is_own =
            |report: &Report| report.is_fatal() || report.span.file as usize >= files_of_schemas;
        roots
            .iter_mut()
            .for_each(|root| root.reports.retain(is_own));
        library.reports.retain(is_own);
    }
    // The author cannot mend a published schema. A job that runs its code is still told of faults in that.
    let is_shown = |report: &Report| {
        let runs_it = report.is_confined && !matches!(goal, Goal::Nothing);
        report.is_fatal()
            || runs_it
            || !library
                .looked_up
                .values()
                .any(|&file| file == report.span.file as usize)
    };
    roots
        .iter_mut()
        .for_each(|root| root.reports.retain(is_shown));
    library.reports.retain(is_shown);
    Ok(Compilation {
        roots,
        origins,
        reports: library.reports,
        sources: library.sources,
    })
}

fn read_errata(
    library: &mut Library<'_>,
    inputs: &[Input],
    paths: &mut Vec<Option<PathBuf>>,
) -> Result<Corrections, Error> {
    let mut files = Vec::new();
    for input in inputs {
        let (name, text, path) = match &input.content {
            Content::Text { name, text } => (name.clone(), text.clone(), None),
            Content::Path(path) => {
                let text = files::read(path).map_err(|error| Error::io(path, error))?;
                let too_large = || Error::io(path, std::io::ErrorKind::FileTooLarge.into());
                (
                    path.display().to_string(),
                    text.ok_or_else(too_large)?,
                    Some(path.clone()),
                )
            }
        };
        files.push(library.sources.add(name, text));
        paths.push(path);
    }
    let schemas = library.schemas.iter().map(|entry| &entry.syntax);
    let mut corrections = Corrections::new(
        files.into_iter(),
        schemas,
        &mut library.sources,
        &mut library.symbols,
    );
    library.reports.append(&mut corrections.reports);
    Ok(corrections)
}

fn chosen_schema(
    library: &Library<'_>,
    file: usize,
    input: &Input,
) -> Result<Option<usize>, Error> {
    let Some(name) = &input.root else {
        return Ok(None);
    };
    let found = library.schema_in(file, name);
    let declared: Vec<&str> = library.files[file]
        .schemas
        .clone()
        .map(|schema| library.name_of(schema))
        .collect();
    if found.is_none() && input.root_is_required && !declared.is_empty() {
        let file = &library.sources.files[file].name;
        return Err(Error::message(format!(
            "{file} has no schema `{name}`; it declares {}",
            declared.join(", ")
        )));
    }
    Ok(found)
}

fn interfaced(library: &Library<'_>, schema: usize) -> impl Iterator<Item = usize> {
    library.schemas[schema].interfaced.iter().flatten().copied()
}

/// The given schemas that no other interfaces; of a cycle of such, the last.
pub fn roots(library: &Library<'_>, given: &[usize]) -> Vec<usize> {
    let order = graph::search(given.iter().rev().copied(), |schema| {
        interfaced(library, schema)
    })
    .order;
    let mut reached = FxHashSet::default();
    let mut roots = Vec::new();
    for schema in order.into_iter().rev() {
        if !reached.contains(&schema) {
            roots.push(schema);
        }
        reached.extend(interfaced(library, schema));
    }
    roots
}

/// The root, then all that it reaches.
fn reach(library: &Library<'_>, root: usize) -> Vec<usize> {
    let mut members = graph::search([root], |schema| interfaced(library, schema)).order;
    members.rotate_right(1);
    members
}

/// The root, all that it reaches, and the schemas of its rule files.
fn members<'a>(library: &'a Library<'_>, root: usize, rules: &Linked) -> Vec<LinkedSchema<'a>> {
    let members = [reach(library, root), rules.schemas.clone()].concat();
    let positions: FxHashMap<usize, usize> = members.iter().copied().zip(0..).collect();
    let link = |&member: &usize| {
        let entry = &library.schemas[member];
        let clauses = entry.syntax.interfaces.iter().zip(&entry.interfaced);
        let interfaced = clauses.map(|(clause, found)| {
            let stand_in = || rules.stand_ins.get(&clause.schema.symbol).copied();
            found.or_else(stand_in).map(|schema| positions[&schema])
        });
        LinkedSchema {
            syntax: &entry.syntax,
            remarks: &library.files[entry.syntax.span.file as usize].remarks,
            interfaced: interfaced.collect(),
        }
    };
    members.iter().map(link).collect()
}

/// Checks a root as it is written, without errata, and shows the result to `look`.
#[cfg(feature = "format")]
pub fn inspect<T>(
    library: &Library<'_>,
    root: usize,
    notes: Option<resolve::Notes>,
    look: impl FnOnce(Program<'_>) -> T,
) -> T {
    let schemas = members(library, root, &Linked::default());
    let corrections = Corrections::default();
    let mut program = resolve::resolve(
        &schemas,
        &library.sources,
        &library.symbols,
        &corrections,
        notes,
    );
    check::check(&mut program, Vec::new());
    look(program)
}

fn compile_root(
    library: &Library<'_>,
    corrections: &Corrections,
    root: usize,
    rule_files: &[RuleFile],
    goal: Goal<'_>,
    expressions: &[(&[&str], syntax::ast::Expr)],
) -> Result<Compiled, Error> {
    let rules = rule_files::link(library, rule_files, &reach(library, root));
    let schemas = members(library, root, &rules);
    let mut program = resolve::resolve(
        &schemas,
        &library.sources,
        &library.symbols,
        corrections,
        None,
    );
    let names = rules.schemas.iter().map(|&schema| library.name_of(schema));
    program.ir.rule_schemas = names.map(str::to_owned).collect();
    let probes = expressions.iter().map(|(names, syntax)| {
        let entities = names.iter().map(|name| entity_named(&program, name));
        Ok(Probe {
            entities: entities.collect::<Result<_, Error>>()?,
            syntax,
        })
    });
    let probes = probes.collect::<Result<_, Error>>()?;
    let mut expressions = check::check(&mut program, probes);
    let mut reports = [program.take_reports(), rules.reports].concat();
    // A published schema is used in spite of faults in its code, but the author of a rule file can mend them.
    for report in &mut reports {
        let mut own = rules
            .schemas
            .iter()
            .map(|&schema| library.schemas[schema].syntax.span);
        report.is_confined &= !own.any(|schema| schema.contains(report.span));
    }
    let is_sound = !reports.iter().chain(&library.reports).any(Report::is_fatal);
    let ir =
        (is_sound && !matches!(goal, Goal::Nothing)).then(|| long_form(program, &mut expressions));
    Ok(Compiled {
        ir,
        expressions,
        reports,
    })
}

fn entity_named(program: &Program<'_>, name: &str) -> Result<ir::EntityId, Error> {
    let symbol = program.symbols.get(name);
    let visible = symbol.and_then(|symbol| program.find(0, symbol, Target::named));
    match visible.or_else(|| program.named.get(&symbol?)?.first().copied()) {
        Some(Named::Entity(id)) => Ok(id),
        _ => Err(Error::message(format!(
            "schema `{}` has no entity `{name}`",
            program.ir.name
        ))),
    }
}
