//! The state of checking one body, and how faults in it are reported.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::{Facts, Fit};
use super::kinship::Relation;
use super::ty::{Kinds, Ty};
use crate::diagnostic::{Code, Report};
use crate::ir::{AttributeId, EntityId, Erratum, Expr, ExprKind, VariableId};
use crate::resolve::{Program, ScopeId};
use crate::source::Span;
use crate::syntax::Symbol;

pub struct Typed {
    pub expr: Expr,
    pub ty: Ty,
}

impl Typed {
    pub fn new(kind: ExprKind, span: Span, ty: Ty) -> Self {
        Self {
            expr: Expr { kind, span },
            ty,
        }
    }
}

/// A variable of an algorithm: its scope and its position there.
pub type Slot = (ScopeId, usize);

/// What the checkers of all bodies learn together.
#[derive(Default)]
pub struct Shared {
    pub reports: Vec<Report>,
    /// For each nested algorithm, the outer variables it needs, and whether it assigns to them.
    pub captures: FxHashMap<ScopeId, Vec<(Slot, bool)>>,
    pub captures_changed: bool,
    pub read: FxHashSet<Slot>,
    /// Where the variable of a QUERY, REPEAT or ALIAS first hides a declared one.
    pub hidden: FxHashMap<Slot, Span>,
    /// The attributes that a name may mean in an entity that does not inherit it.
    pub uninherited: FxHashMap<(EntityId, Symbol), Vec<(Relation, AttributeId)>>,
    /// The twins of faulty expressions, by the span of those.
    pub errata: BTreeMap<Span, Erratum>,
}

/// The variable of a QUERY, REPEAT or ALIAS.
pub struct InnerVariable {
    pub symbol: Symbol,
    pub span: Span,
    pub id: VariableId,
    pub ty: Ty,
    pub assignment: Assignment,
}

#[derive(Clone, Copy)]
pub enum Assignment {
    /// With what it is instead of a variable.
    Forbidden(&'static str),
    Through(Slot),
}

pub struct Checker<'a> {
    pub program: &'a Program<'a>,
    pub facts: &'a Facts,
    pub shared: &'a mut Shared,
    pub scope: ScopeId,
    /// Whether the code belongs to the algorithm of `scope`, and so has its variables.
    pub in_algorithm: bool,
    /// Off for the bounds in an algorithm's head.
    pub sees_locals: bool,
    pub self_ty: Option<Ty>,
    /// The entities whose attributes are visible by their bare names.
    pub self_entities: Vec<EntityId>,
    /// Whether entity names stand for their populations.
    pub sees_populations: bool,
    /// Whether loading goes on after a fault here.
    pub is_confined: bool,
    pub inner_variables: Vec<InnerVariable>,
    pub next_variable: u32,
    /// The algorithm's own variables that the code has read so far.
    pub reads: Vec<usize>,
    /// Variables that were last given the result of TYPEOF or ROLESOF.
    pub refined: FxHashMap<Slot, Ty>,
    pub open_loops: usize,
}

impl<'a> Checker<'a> {
    pub fn new(
        program: &'a Program<'a>,
        facts: &'a Facts,
        shared: &'a mut Shared,
        scope: ScopeId,
    ) -> Self {
        Self {
            program,
            facts,
            shared,
            scope,
            in_algorithm: false,
            sees_locals: true,
            self_ty: None,
            self_entities: Vec::new(),
            sees_populations: false,
            is_confined: false,
            inner_variables: Vec::new(),
            next_variable: 0,
            reads: Vec::new(),
            refined: FxHashMap::default(),
            open_loops: 0,
        }
    }

    /// Returns the message.
    pub fn report(&mut self, report: Report) -> String {
        let message = report.message.clone();
        self.shared.reports.push(report.confined(self.is_confined));
        message
    }

    pub fn fault(&mut self, report: Report) -> Typed {
        let span = report.span;
        if report.is_of_unknown_name() && self.program.is_versioned(span) {
            return self.absent(report);
        }
        Typed::new(ExprKind::Fault(self.report(report)), span, Ty::Faulty)
    }

    /// What a name comes to that this version of the schema lacks. An attribute is `?`. An entity is the empty
    /// aggregate, and so is an item, which then equals nothing.
    fn absent(&mut self, report: Report) -> Typed {
        let span = report.span;
        let kind = match report.code {
            Code::UnknownName | Code::UnknownItem => ExprKind::Aggregate(Vec::new()),
            _ => ExprKind::Indeterminate,
        };
        self.report(report);
        Typed::new(kind, span, Ty::Faulty)
    }

    /// For the error of a lookup, which is `None` where a report would be an echo.
    pub fn lookup_fault(&mut self, report: Option<Box<Report>>, span: Span) -> Typed {
        match report {
            Some(report) => self.fault(*report),
            // Any other cause has been reported, and ends the work.
            None if self.program.is_versioned(span) => {
                let message = "this depends on a name that is absent";
                self.absent(Report::new(Code::UnknownAttribute, span, message))
            }
            None => Typed::new(
                ExprKind::Fault("this depends on a faulty declaration".to_owned()),
                span,
                Ty::Faulty,
            ),
        }
    }

    pub fn describe(&self, ty: &Ty) -> String {
        ty.describe(&self.program.ir)
    }

    pub fn fit(&self, a: &Ty, b: &Ty) -> Fit {
        self.facts.fit(self.program, a, b)
    }

    /// `demand` completes "…, but this is `T`".
    pub fn require(&mut self, value: Typed, kinds: Kinds, demand: impl std::fmt::Display) -> Typed {
        if self.facts.may_be(&value.ty, kinds) {
            return value;
        }
        let message = format!("{demand}, but this is {}", self.describe(&value.ty));
        self.fault(Report::new(Code::TypeMismatch, value.expr.span, message))
    }

    /// For a value that goes where `wanted` is declared, at `declared`.
    pub fn coerce(&mut self, value: Typed, wanted: &Ty, declared: Option<Span>) -> Expr {
        let is_fraction =
            matches!(value.expr.kind, ExprKind::Real(number) if number.fract() != 0.0);
        let code = match self.fit(&value.ty, wanted) {
            _ if is_fraction && declared.is_some() && *wanted == Ty::Integer => Code::TypeMismatch,

            Fit::Possible => return value.expr,
            Fit::Doubtful => Code::UnrelatedTypes,
            Fit::Impossible => Code::TypeMismatch,
        };
        let message = format!(
            "expected {}, but this is {}",
            self.describe(wanted),
            self.describe(&value.ty)
        );
        let mut report = Report::new(code, value.expr.span, message);
        report
            .labels
            .extend(declared.map(|span| (span, "the type is declared here".to_owned())));
        if code == Code::TypeMismatch {
            return self.fault(report).expr;
        }
        self.report(report.help("a ONEOF keeps any instance from being both"));
        value.expr
    }
}
