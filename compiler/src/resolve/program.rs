//! The IR under construction, with what ties it to the syntax trees.

use std::cell::{Cell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Notes;
use super::scopes::{Scope, ScopeId};
use crate::diagnostic::{Code, Report, did_you_mean};
use crate::errata::{Corrections, Twin};
use crate::ir::{self, AttributeId, EntityId, Named, TypeId};
use crate::limits;
use crate::source::{Sources, Span};
use crate::syntax::ast::{self, Name};
use crate::syntax::{Remarks, Symbol, Symbols};

pub struct LinkedSchema<'a> {
    pub syntax: &'a ast::Schema,
    pub remarks: &'a Remarks,
    /// For each interface clause, the position of its schema if that was found.
    pub interfaced: Vec<Option<usize>>,
}

pub struct Declared<'a, T> {
    pub name: Name,
    pub syntax: &'a T,
    /// Where its names are looked up: for an algorithm, its own scope.
    pub scope: ScopeId,
}

impl<T> Clone for Declared<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Declared<'_, T> {}

/// The tables of declarations run parallel to those of `ir`.
pub struct Program<'a> {
    pub ir: ir::Schema,
    pub schemas: &'a [LinkedSchema<'a>],
    pub sources: &'a Sources,
    pub symbols: &'a Symbols,
    /// What errata put in the place of expressions, by the spans of those.
    pub twins: &'a FxHashMap<Span, Twin>,
    /// One for each schema, in order, then one for each algorithm.
    pub scopes: Vec<Scope<'a>>,
    pub entities: Vec<Declared<'a, ast::Entity>>,
    pub types: Vec<Declared<'a, ast::DefinedType>>,
    pub constants: Vec<Declared<'a, ast::Constant>>,
    pub functions: Vec<Declared<'a, ast::Algorithm>>,
    pub rules: Vec<Declared<'a, ast::Algorithm>>,
    pub attributes: Vec<(&'a ast::AttributeName, &'a ast::AttributeClause)>,
    pub(super) constraints: Vec<(&'a ast::Declaration, ScopeId)>,
    /// Entities and types of any scope, by their declared names.
    pub named: FxHashMap<Symbol, Vec<Named>>,
    pub attributes_named: FxHashMap<Symbol, Vec<AttributeId>>,
    pub(super) own_attributes: FxHashMap<(EntityId, Symbol), AttributeId>,
    /// The enumerations that list an item, each with its position there.
    pub items: FxHashMap<Symbol, Vec<(TypeId, usize)>>,
    /// Entities and types with a part that did not resolve.
    pub incomplete: FxHashSet<Named>,
    /// Names that a reported fault may have hidden.
    pub(super) lost_names: FxHashSet<Symbol>,
    lost_words: FxHashSet<Symbol>,
    /// Only if they are wanted.
    pub notes: Option<RefCell<Notes>>,
    /// The tags of the remarks that have become part of a description.
    pub(super) placed_tags: RefCell<FxHashSet<Span>>,
    /// For each schema, whether it has the form of a rule file.
    pub(super) rule_files: Vec<bool>,
    /// The rule files that are for several versions of their schema.
    pub(super) versioned: Vec<Span>,
    /// Their rules and clauses that are not for this version, and the functions that only those call.
    pub left_out: FxHashSet<Span>,
    reports: RefCell<Vec<Report>>,
    suggestions_left: Cell<usize>,
}

impl<'a> Program<'a> {
    pub(super) fn new(
        schemas: &'a [LinkedSchema<'a>],
        sources: &'a Sources,
        symbols: &'a Symbols,
        corrections: &'a Corrections,
    ) -> Self {
        Self {
            twins: &corrections.twins,
            ir: ir::Schema {
                sources: sources.clone(),
                errata: corrections.attributes.clone(),
                ..ir::Schema::default()
            },
            schemas,
            sources,
            symbols,
            scopes: Vec::new(),
            entities: Vec::new(),
            types: Vec::new(),
            constants: Vec::new(),
            functions: Vec::new(),
            rules: Vec::new(),
            attributes: Vec::new(),
            constraints: Vec::new(),
            named: FxHashMap::default(),
            attributes_named: FxHashMap::default(),
            own_attributes: FxHashMap::default(),
            items: FxHashMap::default(),
            incomplete: FxHashSet::default(),
            lost_names: schemas
                .iter()
                .flat_map(|schema| &schema.syntax.lost_names)
                .copied()
                .collect(),
            lost_words: schemas
                .iter()
                .flat_map(|schema| &schema.syntax.lost_words)
                .copied()
                .collect(),
            notes: None,
            placed_tags: RefCell::default(),
            rule_files: Vec::from_iter(schemas.iter().map(|one| one.syntax.is_rule_file())),
            versioned: Vec::new(),
            left_out: FxHashSet::default(),
            reports: RefCell::default(),
            suggestions_left: Cell::new(limits::SUGGESTIONS),
        }
    }

    pub fn text(&self, name: Name) -> &'a str {
        self.sources.text(name.span)
    }

    pub fn report(&self, report: Report) {
        self.reports.borrow_mut().push(report);
    }

    pub fn take_reports(&self) -> Vec<Report> {
        let reports = self.reports.take().into_iter();
        reports
            .filter_map(|report| self.for_this_version(report))
            .collect()
    }

    pub fn is_lost(&self, symbol: Symbol) -> bool {
        self.lost_names.contains(&symbol)
    }

    /// Whether a declaration that did not parse may have had this attribute.
    pub fn may_hide_attribute(&self, symbol: Symbol) -> bool {
        self.lost_words.contains(&symbol)
    }

    pub fn suggestion<'n>(
        &self,
        name: &str,
        candidates: impl IntoIterator<Item = &'n str>,
    ) -> Option<&'n str> {
        self.suggestions_left
            .set(self.suggestions_left.get().checked_sub(1)?);
        did_you_mean(name, candidates)
    }

    pub fn duplicate(&self, name: Name, first: Span) -> Report {
        let text = self.text(name);
        let report = Report::new(
            Code::DuplicateName,
            name.span,
            format!("`{text}` is declared twice"),
        );
        let report = report.label(first, "first declared here");
        match self.sources.text(first) == text {
            true => report,
            false => report.help("names are the same in any letter case"),
        }
    }

    /// Each name that repeats an earlier one, with that one's span.
    pub(super) fn repeats(names: impl IntoIterator<Item = Name>) -> Vec<(Name, Span)> {
        let mut seen = FxHashMap::default();
        let with_first = names
            .into_iter()
            .map(|name| (name, *seen.entry(name.symbol).or_insert(name.span)));
        with_first
            .filter(|(name, first)| name.span != *first)
            .collect()
    }
}
