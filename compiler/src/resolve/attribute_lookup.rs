//! Finds attributes and supertypes by name in an entity.

use super::{Program, ScopeId, Target};
use crate::diagnostic::{Code, Report};
use crate::ir::{AttributeId, EntityId, Named};
use crate::syntax::Symbol;
use crate::syntax::ast::Name;

impl Program<'_> {
    /// What the name means in the entity, as last redeclared. Several if it is ambiguous.
    pub fn attributes_of(&self, entity: EntityId, symbol: Symbol) -> Vec<AttributeId> {
        let mut found: Vec<AttributeId> = Vec::new();
        for ancestor in self.ir[entity].lineage.iter().rev() {
            let Some(&id) = self.own_attributes.get(&(*ancestor, symbol)) else {
                continue;
            };
            let hides = |later: &AttributeId| {
                let later = &self.ir[*later];
                later.root == self.ir[id].root
                    || (later.redeclares.is_none()
                        && self.ir[later.owner].lineage.contains(ancestor))
            };
            if !found.iter().any(hides) {
                found.push(id);
            }
        }
        // One that was RENAMED has given its old name up to any other that bears it.
        if found.len() > 1 {
            let keeps_name = |id: &AttributeId| !self.is_renamed_in(entity, *id);
            if found.iter().any(keeps_name) {
                found.retain(keeps_name);
            }
        }
        found.reverse();
        found
    }

    pub(super) fn is_renamed_in(&self, entity: EntityId, id: AttributeId) -> bool {
        let inherited = self.ir[entity]
            .lineage
            .iter()
            .flat_map(|ancestor| &self.ir[*ancestor].attributes);
        let last = inherited
            .map(|other| &self.ir[*other])
            .rfind(|other| other.root == self.ir[id].root);
        last.is_some_and(|last| !last.name.eq_ignore_ascii_case(&self.ir[id].name))
    }

    pub fn attribute_names(&self, entity: EntityId) -> impl Iterator<Item = &str> {
        let inherited = self.ir[entity]
            .lineage
            .iter()
            .flat_map(|ancestor| &self.ir[*ancestor].attributes);
        inherited.map(|id| self.ir[*id].name.as_str())
    }

    /// `None` where a report would be an echo.
    pub fn unknown_attribute(&self, entity: EntityId, name: Name) -> Option<Box<Report>> {
        if self.incomplete.contains(&Named::Entity(entity)) {
            return None;
        }
        let text = self.text(name);
        let message = format!("`{}` has no attribute `{text}`", self.ir[entity].name);
        let report = Report::new(Code::UnknownAttribute, name.span, message);
        Some(Box::new(report.suggest(
            self.suggestion(text, self.attribute_names(entity)),
        )))
    }

    pub fn ambiguous_attribute(&self, name: Name, found: &[AttributeId]) -> Report {
        let text = self.text(name);
        let owner = &self.ir[self.ir[found[0]].owner].name;
        let report = Report::new(
            Code::AmbiguousAttribute,
            name.span,
            format!("`{text}` is inherited from more than one supertype"),
        )
        .help(format!("say which is meant, as in `SELF\\{owner}.{text}`"));
        found.iter().fold(report, |report, id| {
            report.label(self.attribute_name(*id).span, "it could be this")
        })
    }

    pub fn attribute_name(&self, id: AttributeId) -> Name {
        self.attributes[id.index()].0.name
    }

    /// An entity in scope or, failing that, a supertype that is interfaced only implicitly.
    pub fn expect_supertype(
        &self,
        of: &[EntityId],
        scope: ScopeId,
        name: Name,
    ) -> Result<EntityId, Option<Box<Report>>> {
        let mut lineage = of
            .iter()
            .flat_map(|entity| &self.ir[*entity].lineage)
            .copied();
        let implicit =
            || lineage.find(|ancestor| self.entities[ancestor.index()].name.symbol == name.symbol);
        let found = self
            .find(scope, name.symbol, Target::entity)
            .or_else(implicit);
        if !of.is_empty() {
            self.offer(name.span, || self.offers_of_supertypes(scope, of));
        }
        let found = found.inspect(|id| self.note(name.span, self.entities[id.index()].name.span));
        found.map_or_else(|| self.expect_entity(scope, name), Ok)
    }
}
