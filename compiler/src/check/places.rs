//! What statements assign to: a variable, or a part of one.

use super::checker::{Assignment, Checker, Slot, Typed};
use super::ty::{self, Ty};
use crate::diagnostic::{Code, Report};
use crate::ir::{AttributeId, AttributeKind, ExprKind};
use crate::resolve::Target;
use crate::syntax::ast::{self, Name, Role};

impl Checker<'_> {
    /// Remembers that a variable holds names, so that strings compared with it are read as names.
    pub fn refine(&mut self, slot: Slot, value: &Ty) {
        match value.name_kind() {
            Some(_) => self.refined.insert(slot, value.clone()),
            None => self.refined.remove(&slot),
        };
    }

    pub fn is_inner(&self, name: Name) -> bool {
        self.inner_variables
            .iter()
            .any(|inner| inner.symbol == name.symbol)
    }

    /// What assigning to the expression would change.
    pub fn assignment(&self, mut syntax: &ast::Expr) -> Assignment {
        while let ast::ExprKind::Attribute(base, _)
        | ast::ExprKind::Group(base, _)
        | ast::ExprKind::Index(base, ..) = &syntax.kind
        {
            syntax = base;
        }
        let ast::ExprKind::Name(name) = syntax.kind else {
            return Assignment::Forbidden("a computed value");
        };
        if let Some(inner) = self
            .inner_variables
            .iter()
            .rfind(|inner| inner.symbol == name.symbol)
        {
            return inner.assignment;
        }
        match self.target(name) {
            Some(Target::Variable(scope, position)) => self.assignment_to((scope, position)),
            Some(other) => Assignment::Forbidden(self.program.kind_of(other)),
            None => Assignment::Forbidden("an enumeration item"),
        }
    }

    /// Something to assign to. `is_read` says whether its old value matters too.
    pub fn place(&mut self, syntax: &ast::Expr, is_read: bool) -> Result<Typed, String> {
        let assignment = self.assignment(syntax);
        let is_only_written = match (&syntax.kind, assignment) {
            (ast::ExprKind::Name(_), Assignment::Through(slot @ (scope, position))) => {
                let role = self.program.scopes[scope].variables[position].syntax.role;
                !is_read && role != Role::VarParameter && !self.shared.read.contains(&slot)
            }
            _ => false,
        };
        let place = self.expr(syntax);
        let is_explicit =
            |id: &AttributeId| matches!(self.program.ir[*id].kind, AttributeKind::Explicit { .. });
        if let ExprKind::Attribute { candidates, .. } = &place.expr.kind
            && !candidates.iter().any(is_explicit)
        {
            let message = "only an explicit attribute can be changed";
            return Err(self.report(Report::new(Code::InvalidAssignment, syntax.span, message)));
        }
        let root = place.expr.qualified().last().unwrap_or(&place.expr);
        let what = match (&root.kind, assignment) {
            (ExprKind::Fault(message), _) => return Err(message.clone()),
            (ExprKind::Indeterminate, Assignment::Through(_)) => {
                return Err("this assigns to an attribute that no entity has".to_owned());
            }
            (ExprKind::Variable(_), Assignment::Through(slot)) => {
                if is_only_written {
                    self.shared.read.remove(&slot);
                }
                return self.write(slot, syntax.span).map(|()| place);
            }
            (_, Assignment::Through(_)) => "an enumeration item",
            (_, Assignment::Forbidden(what)) => what,
        };
        let message = format!("only a variable can be changed, but this is {what}");
        Err(self.report(Report::new(Code::InvalidAssignment, root.span, message)))
    }

    pub fn list_place(&mut self, syntax: &ast::Expr) -> Result<Typed, String> {
        let place = self.place(syntax, true)?;
        let place = self.require(place, ty::AGGREGATE, "INSERT and REMOVE change a LIST");
        match place.expr.kind {
            ExprKind::Fault(message) => Err(message),
            _ => Ok(place),
        }
    }
}
