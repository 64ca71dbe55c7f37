//! A redeclared attribute must narrow its type, and an inverse must be able to find its entity.

use rustc_hash::FxHashSet;

use super::facts::{Facts, Fit};
use super::kinship::Relation;
use super::ty::{self, Ty};
use crate::diagnostic::{Code, Report};
use crate::ir::{
    AggregateKind, AttributeId, AttributeKind, Bound, EntityId, Named, Type, TypeId, Underlying,
};
use crate::resolve::{Program, domains};

pub fn check_attribute(program: &Program<'_>, facts: &Facts, id: AttributeId) {
    let (ir, judge) = (&program.ir, Judge { program, facts });
    let (attribute, clause) = (&ir[id], program.attributes[id.index()].1);
    if let Some(old) = attribute
        .redeclares
        .filter(|old| !judge.narrows(&attribute.ty, &ir[*old].ty))
    {
        let message = format!(
            "`{}` is not a specialization of `{}`",
            ir.type_text(&attribute.ty),
            ir.type_text(&ir[old].ty)
        );
        let report = Report::new(Code::InvalidRedeclaration, clause.ty.span, message)
            .label(
                program.attributes[old.index()].1.ty.span,
                "the inherited type",
            )
            .help("a redeclaration may only narrow the values that the supertype allows");
        program.report(report.confined(true));
    }
    if let AttributeKind::Inverse {
        attribute: forward, ..
    } = attribute.kind
        && forward != id
        && !judge.can_refer_to(&ir[forward].ty, attribute.owner)
    {
        let message = format!(
            "`{}` cannot refer to `{}`",
            ir[forward].name, ir[attribute.owner].name
        );
        let report = Report::new(Code::InvalidInverse, clause.span, message);
        program.report(
            report
                .label(program.attributes[forward.index()].1.ty.span, "its type")
                .confined(true),
        );
    }
}

struct Judge<'a> {
    program: &'a Program<'a>,
    facts: &'a Facts,
}

impl Judge<'_> {
    fn narrows(&self, new: &Type, old: &Type) -> bool {
        match (self.plain(new), self.plain(old)) {
            (Type::Generic(_), _) | (_, Type::Generic(_)) => true,
            (Type::Aggregate(new), Type::Aggregate(old)) => {
                let kind_narrows = new.kind == old.kind
                    || old.kind == AggregateKind::General
                    || (new.kind, old.kind) == (AggregateKind::Set, AggregateKind::Bag);
                kind_narrows
                    && bounds_narrow(&new.bounds, &old.bounds)
                    && self.narrows(&new.element, &old.element)
            }
            (Type::Logical, Type::Boolean) | (Type::Real { .. } | Type::Number, Type::Integer) => {
                false
            }
            (Type::String(Some(new)), Type::String(Some(old)))
            | (Type::Binary(Some(new)), Type::Binary(Some(old))) => {
                !matches!((&new.limit, &old.limit), (Bound::Fixed(new), Bound::Fixed(old)) if new > old)
            }
            (new, old) => self.is_within(&self.facts.ty(new), &self.facts.ty(old)),
        }
    }

    /// Without the defined types that only give it a name.
    fn plain<'t>(&'t self, ty: &'t Type) -> &'t Type {
        let ir = &self.program.ir;
        match ty {
            Type::Defined(id)
                if let Underlying::Type(inner) = &ir[domains::original(ir, *id)].underlying =>
            {
                inner
            }
            _ => ty,
        }
    }

    fn is_within(&self, new: &Ty, old: &Ty) -> bool {
        let ir = &self.program.ir;
        match (new, old) {
            (Ty::Select(id), _) => {
                new == old || self.leaves(*id).all(|leaf| self.is_within(&leaf, old))
            }
            (Ty::Entity(id), _) if self.program.incomplete.contains(&Named::Entity(*id)) => true,
            (Ty::Entity(id), _) if let Some(allowed) = self.facts.entities(old) => ir[*id]
                .lineage
                .iter()
                .any(|ancestor| allowed.contains(ancestor)),
            _ => self.facts.fit(self.program, new, old) == Fit::Possible,
        }
    }

    fn leaves(&self, id: TypeId) -> impl Iterator<Item = Ty> {
        let select = domains::as_select(&self.program.ir, id);
        select
            .into_iter()
            .flat_map(|(_, select)| &select.leaves)
            .map(|leaf| self.facts.named(*leaf))
    }

    fn can_refer_to(&self, forward: &Type, entity: EntityId) -> bool {
        let is_incomplete = |id| self.program.incomplete.contains(&Named::Entity(id));
        let is_apart = |id| {
            !is_incomplete(id)
                && !is_incomplete(entity)
                && self.facts.kinship.relation(&self.program.ir, id, entity) > Relation::Combinable
        };
        let mut pending = vec![self.facts.ty(forward)];
        let mut seen = FxHashSet::default();
        while let Some(ty) = pending.pop() {
            match &ty {
                Ty::Aggregate(_, element) => pending.push(Ty::clone(element)),
                Ty::Entity(id) if is_apart(*id) => {}
                Ty::Select(id) if !seen.insert(*id) => {}
                Ty::Select(id) if self.facts.entities(&ty).is_some() => {
                    pending.extend(self.leaves(*id))
                }
                _ if self.facts.may_be(&ty, ty::ENTITY) => return true,
                _ => {}
            }
        }
        false
    }
}

fn bounds_narrow(new: &Option<(Bound, Bound)>, old: &Option<(Bound, Bound)>) -> bool {
    let (Some((new_low, new_high)), Some((old_low, old_high))) = (new, old) else {
        return true;
    };
    let starts_lower =
        matches!((new_low, old_low), (Bound::Fixed(new), Bound::Fixed(old)) if new < old);
    let ends_higher = match (new_high, old_high) {
        (Bound::Fixed(new), Bound::Fixed(old)) => new > old,
        (Bound::Unbounded, Bound::Fixed(_)) => true,
        _ => false,
    };
    !starts_lower && !ends_higher
}
