//! Numbers variables, and notes which outer ones a nested algorithm needs.
//!
//! An algorithm's ids run through its parameters, the variables it captures, its locals, and then
//! the variables of its queries, loops and aliases.

use super::checker::{Assignment, Checker, InnerVariable, Slot};
use super::ty::Ty;
use crate::diagnostic::{Code, Report};
use crate::ir::{DeclarationId, Variable, VariableId};
use crate::resolve::Target;
use crate::source::Span;
use crate::syntax::ast::{Name, Role};

impl Checker<'_> {
    pub fn parameter_count(&self, scope: usize) -> usize {
        self.program.scopes[scope]
            .variables
            .partition_point(|variable| variable.syntax.role.is_parameter())
    }

    pub fn captures(&self, scope: usize) -> &[(Slot, bool)] {
        self.shared.captures.get(&scope).map_or(&[], Vec::as_slice)
    }

    pub fn variable_id(&mut self, slot @ (scope, position): Slot) -> VariableId {
        let parameters = self.parameter_count(self.scope);
        let id = if scope != self.scope {
            parameters + self.capture(slot, false)
        } else if position < parameters {
            position
        } else {
            position + self.captures(scope).len()
        };
        VariableId(id as u32)
    }

    pub fn read(&mut self, slot @ (scope, position): Slot) -> VariableId {
        self.shared.read.insert(slot);
        if scope == self.scope {
            self.reads.push(position);
        }
        self.variable_id(slot)
    }

    /// Returns its position among the captures.
    fn capture(&mut self, slot: Slot, is_assigned: bool) -> usize {
        let captures = self.shared.captures.entry(self.scope).or_default();
        let position = captures
            .iter()
            .position(|(other, _)| *other == slot)
            .unwrap_or_else(|| {
                self.shared.captures_changed = true;
                captures.push((slot, false));
                captures.len() - 1
            });
        if is_assigned && !std::mem::replace(&mut captures[position].1, true) {
            self.shared.captures_changed = true;
        }
        position
    }

    pub fn slot_ty(&self, slot @ (scope, position): Slot) -> Ty {
        let declared = || {
            self.facts
                .ty(&self.program.scopes[scope].variables[position].ty)
        };
        self.refined.get(&slot).cloned().unwrap_or_else(declared)
    }

    pub fn assignment_to(&self, slot @ (scope, position): Slot) -> Assignment {
        match self.program.scopes[scope].variables[position].syntax.role {
            Role::Constant => Assignment::Forbidden("a constant"),
            _ => Assignment::Through(slot),
        }
    }

    /// Notes that the code at `span` assigns to the variable. The error is a fault's message.
    pub fn write(&mut self, slot @ (scope, position): Slot, span: Span) -> Result<(), String> {
        if scope == self.scope {
            return Ok(());
        }
        let owner = self.program.scopes[self.scope].algorithm;
        if matches!(owner, Some(DeclarationId::Function(id)) if self.program.ir[id].result.is_none())
        {
            self.capture(slot, true);
            return Ok(());
        }
        let name = self.program.scopes[scope].variables[position].name;
        let message = format!(
            "a nested function's assignment to the outer `{}` is not evaluated",
            self.program.text(name)
        );
        Err(self.report(
            Report::new(Code::OuterVariable, span, message)
                .label(name.span, "declared here")
                .help("return the value, or make the function a procedure"),
        ))
    }

    pub fn with_inner_variable<T>(
        &mut self,
        name: Name,
        ty: Ty,
        assignment: Assignment,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> (Variable, T) {
        if let Some(Target::Variable(scope, position)) = self.target(name) {
            self.shared
                .hidden
                .entry((scope, position))
                .or_insert(name.span);
        }
        self.program.take_note(|notes| {
            notes
                .inner_variables
                .push((name.span, ty.text(&self.program.ir)));
        });
        let id = VariableId(self.next_variable);
        self.next_variable += 1;
        self.inner_variables.push(InnerVariable {
            symbol: name.symbol,
            span: name.span,
            id,
            ty,
            assignment,
        });
        let result = inside(self);
        self.inner_variables.pop();
        (
            Variable {
                id,
                name: self.program.text(name).to_owned(),
            },
            result,
        )
    }
}
