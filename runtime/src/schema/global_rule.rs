//! A global rule as validation sees it, whether a schema or a rule file declares it.

use super::extras::{Extras, Note};
use super::tables::{CodeId, EntityId, GlobalRuleDef, RuleDef};

/// One run of its code gives the verdicts of all its clauses.
pub(crate) struct GlobalRule {
    pub code: CodeId,
    pub entities: Vec<EntityId>,
    pub clauses: Vec<GlobalClause>,
}

pub(crate) struct GlobalClause {
    /// `Rule.Label`
    pub name: String,
    pub text: String,
    pub note: Note,
}

impl GlobalRule {
    pub fn of_schema(def: &GlobalRuleDef, extras: &Extras) -> Self {
        let clause = |def: &RuleDef| {
            let noted = extras.notes.iter().find(|(name, _)| *name == def.name);
            GlobalClause {
                name: def.name.to_owned(),
                text: def.text.to_owned(),
                note: noted.map(|(_, note)| note.clone()).unwrap_or_default(),
            }
        };
        Self {
            code: def.code,
            entities: def.entities.to_vec(),
            clauses: def.clauses.iter().map(clause).collect(),
        }
    }
}
