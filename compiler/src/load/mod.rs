//! Drives the front end: reads the inputs, finds their roots, and runs the passes on each.

mod encoding;
mod files;
mod library;

use std::path::PathBuf;
use std::sync::Arc;

use library::Library;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::{self, Probe};
use crate::diagnostic::Report;
use crate::ir::{self, Named};
use crate::long_form::long_form;
use crate::resolve::{self, LinkedSchema, Program, Target};
use crate::source::{SourceFile, Sources};
use crate::{Error, Input, graph, syntax};

/// What the caller wants besides reports.
#[derive(Clone, Copy)]
pub enum Goal<'a> {
    Nothing,
    EveryRoot,
    LastRoot,
    /// The last root, and an expression in which SELF is of these entities.
    Expression(&'a [&'a str], &'a str),
}

pub struct Compiled {
    /// `None` after an error that is not confined, or where none was wanted.
    pub ir: Option<ir::Schema>,
    pub expression: Option<ir::Expr>,
    pub reports: Vec<Report>,
}

pub struct Compilation {
    pub roots: Vec<Compiled>,
    /// About syntax and missing schemas.
    pub reports: Vec<Report>,
    pub sources: Sources,
    pub paths: Vec<PathBuf>,
}

pub fn compile(
    inputs: &[Input],
    include_dirs: &[PathBuf],
    goal: Goal<'_>,
) -> Result<Compilation, Error> {
    let mut library = Library::new(include_dirs);
    let (mut given, mut chosen) = (Vec::new(), Vec::new());
    for input in inputs {
        let file = library.add(input)?;
        match chosen_schema(&library, file, input)? {
            Some(schema) => chosen.push(schema),
            None => given.extend(library.files[file].schemas.clone()),
        }
    }
    library.link(&[given.as_slice(), &chosen].concat())?;
    let mut roots = roots(&library, &given);
    roots.extend(chosen);
    roots.sort_unstable();
    roots.dedup();
    if matches!(goal, Goal::LastRoot | Goal::Expression(..)) {
        roots.drain(..roots.len().saturating_sub(1));
    }
    let mut expression = None;
    if let Goal::Expression(_, text) = goal {
        let file = library.sources.files.len() as u32;
        library.sources.files.push(Arc::new(SourceFile {
            name: "<expression>".to_owned(),
            text: text.to_owned(),
        }));
        match syntax::parse_expression(text, file, &mut library.symbols) {
            Ok(parsed) => expression = Some(parsed),
            Err(report) => library.reports.push(*report),
        }
    }
    let roots = roots
        .into_iter()
        .map(|root| compile_root(&library, root, goal, expression.as_ref()));
    Ok(Compilation {
        roots: roots.collect::<Result<_, _>>()?,
        paths: library
            .files
            .into_iter()
            .filter_map(|file| file.path)
            .collect(),
        reports: library.reports,
        sources: library.sources,
    })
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
fn roots(library: &Library<'_>, given: &[usize]) -> Vec<usize> {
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

fn compile_root(
    library: &Library<'_>,
    root: usize,
    goal: Goal<'_>,
    expression: Option<&syntax::ast::Expr>,
) -> Result<Compiled, Error> {
    let mut members = graph::search([root], |schema| interfaced(library, schema)).order;
    members.rotate_right(1);
    let positions: FxHashMap<usize, usize> = members.iter().copied().zip(0..).collect();
    let link = |&member: &usize| {
        let entry = &library.schemas[member];
        LinkedSchema {
            syntax: &entry.syntax,
            remarks: &library.files[entry.syntax.span.file as usize].remarks,
            interfaced: entry
                .interfaced
                .iter()
                .map(|found| found.map(|schema| positions[&schema]))
                .collect(),
        }
    };
    let schemas: Vec<_> = members.iter().map(link).collect();
    let mut program = resolve::resolve(&schemas, &library.sources, &library.symbols);
    let probe = match (goal, expression) {
        (Goal::Expression(names, _), Some(syntax)) => {
            let entities = names.iter().map(|name| entity_named(&program, name));
            Some(Probe {
                entities: entities.collect::<Result<_, _>>()?,
                syntax,
            })
        }
        _ => None,
    };
    let mut expression = check::check(&mut program, probe);
    let reports = program.take_reports();
    let is_sound = !reports.iter().chain(&library.reports).any(Report::is_fatal);
    let ir = (is_sound && !matches!(goal, Goal::Nothing))
        .then(|| long_form(program, expression.as_mut()));
    Ok(Compiled {
        ir,
        expression,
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
