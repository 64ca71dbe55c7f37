//! Whether a schema allows one combination of entities in an instance.

use super::shape::{Shape, ShapeKey};
use super::tables::{Constraint, EntityId, Tables};
use crate::finding::Code;
use crate::text::listed;

impl Shape {
    /// The first reason why no instance may have this shape.
    pub fn objection(&self, tables: &Tables) -> Option<(Code, String)> {
        let broken = |message| (Code::Supertype, message);
        (self.faulty_parts(tables).map(broken))
            .or_else(|| {
                self.bare_abstract(tables)
                    .map(|message| (Code::Abstract, message))
            })
            .or_else(|| self.broken_constraint(tables).map(broken))
    }

    fn faulty_parts(&self, tables: &Tables) -> Option<String> {
        let ShapeKey::Complex(parts) = &self.key else {
            return None;
        };
        if let Some(&missing) = self.entities.iter().find(|id| !parts.contains(id)) {
            return Some(format!(
                "the part for the supertype {} is missing",
                tables[missing].name
            ));
        }
        if parts.len() > self.entities.len() {
            return Some("one of its parts is written twice".to_owned());
        }
        let (&first, others) = self.leaves.split_first()?;
        let mut related = tables[first].lineage.to_vec();
        let mut apart = others.to_vec();
        while let Some(next) = apart
            .iter()
            .position(|&id| tables[id].lineage.iter().any(|e| related.contains(e)))
        {
            related.extend(tables[apart.remove(next)].lineage);
        }
        let stranger = tables[*apart.first()?].name;
        Some(format!(
            "{} and {stranger} have no supertype in common",
            tables[first].name
        ))
    }

    fn bare_abstract(&self, tables: &Tables) -> Option<String> {
        let leaf = self
            .leaves
            .iter()
            .map(|&id| &tables[id])
            .find(|def| def.is_abstract)?;
        Some(format!(
            "{} is abstract; use one of its subtypes",
            leaf.name
        ))
    }

    fn broken_constraint(&self, tables: &Tables) -> Option<String> {
        let names = |ids: &[EntityId]| listed(ids.iter().map(|&id| tables[id].name), ids.len());
        let mut constraints = (self.entities.iter().map(|&id| &tables[id])).flat_map(|def| {
            def.constraints
                .iter()
                .map(move |constraint| (def.name, constraint))
        });
        constraints.find_map(
            |(name, constraint)| match (constraint, self.judge(constraint)) {
                (_, (_, true)) => None,
                (Constraint::TotalOver(all), _) => {
                    Some(format!("every {name} must also be one of {}", names(all)))
                }
                (_, (present, _)) => match present[..] {
                    [] => None,
                    [one] => Some(format!(
                        "{name} allows {} only together with another subtype",
                        tables[one].name
                    )),
                    _ => Some(format!(
                        "{name} does not allow the combination {}",
                        names(&present)
                    )),
                },
            },
        )
    }

    /// The entities of this shape that an expression mentions, and whether it yields exactly them.
    /// An entity may be mentioned more than once, as in `ONEOF (a AND b, a AND c)`.
    fn judge(&self, constraint: &Constraint) -> (Vec<EntityId>, bool) {
        let operands = match constraint {
            Constraint::Entity(id) if self.is_a(*id) => return (vec![*id], true),
            Constraint::Entity(_) => return (vec![], false),
            Constraint::TotalOver(all) => return (vec![], all.iter().any(|&id| self.is_a(id))),
            Constraint::OneOf(operands)
            | Constraint::And(operands)
            | Constraint::AndOr(operands) => operands,
        };
        let judged: Vec<_> = operands.iter().map(|operand| self.judge(operand)).collect();
        let mut present: Vec<EntityId> = judged.iter().flat_map(|(ids, _)| ids).copied().collect();
        present.sort_unstable();
        present.dedup();
        let met = || judged.iter().filter(|(_, met)| *met).map(|(ids, _)| ids);
        let is_met = match constraint {
            Constraint::OneOf(_) => met().any(|ids| ids.len() == present.len()),
            Constraint::And(_) => met().count() == judged.len(),
            _ => !present.is_empty() && present.iter().all(|id| met().any(|ids| ids.contains(id))),
        };
        (present, is_met)
    }
}
