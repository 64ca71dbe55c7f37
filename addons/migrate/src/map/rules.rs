//! A map after name resolution.

use express_evaluator::Expression;
use express_runtime::{AttributeInfo, EntityInfo, TypeInfo, ValueType};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Rules {
    pub generalises: bool,
    /// The types to try for a value that goes into a SELECT which lacks its own type.
    pub preferred: Vec<TypeInfo>,
    /// New items, by the old enumeration and item.
    pub items: FxHashMap<(TypeInfo, String), String>,
    pub formulas: Vec<Formula>,
    /// From `TYPE` blocks, by each old attribute of such a type as first declared.
    pub forms: FxHashMap<AttributeInfo, Vec<Form>>,
    /// By the old entity whose block has them, each with its rank in the maps.
    statements: FxHashMap<EntityInfo, Vec<(usize, Statement)>>,
    count: usize,
}

pub(crate) struct Formula {
    pub expression: Expression,
    /// The old attributes that it names, as first declared. They are carried over if it has a value.
    pub reads: Vec<AttributeInfo>,
}

/// What the value of one attribute becomes, if the new attribute can hold that.
pub(crate) struct Form {
    pub source: Source,
    pub condition: Option<usize>,
}

pub(crate) struct Statement {
    pub action: Action,
    /// A place among the formulas.
    pub condition: Option<usize>,
}

pub(crate) enum Action {
    /// With whether the map calls that a loss.
    Becomes(EntityInfo, bool),
    Dropped(String),
    Spent(Vec<String>),
    Keeps {
        attribute: String,
        item: String,
        holders: Vec<String>,
    },
    Folds(ValueType, Source),
    Assign(String, Source),
}

pub(crate) enum Source {
    /// A place among the formulas, and the attribute if the formula is only its name.
    Expression(usize, Option<AttributeInfo>),
    Joined(Vec<usize>),
    New(EntityInfo, Vec<(AttributeInfo, Self)>),
    Rest(EntityInfo, [AttributeInfo; 2]),
    GlobalId,
}

impl Rules {
    pub fn add(&mut self, entity: EntityInfo, statement: Statement) {
        self.statements
            .entry(entity)
            .or_default()
            .push((self.count, statement));
        self.count += 1;
    }

    /// Those for an instance of these entities, each with the entity whose block has it. Supertypes come first, and
    /// of the statements that apply, the last holds.
    pub fn statements(&self, entities: &[EntityInfo]) -> Vec<(EntityInfo, &Statement)> {
        let owners = entities
            .iter()
            .flat_map(|&entity| entity.all_supertypes().chain([entity]));
        let mut all = Vec::new();
        for owner in owners {
            let depth = || owner.all_supertypes().count();
            let own = self.statements.get(&owner).into_iter().flatten();
            all.extend(own.map(|(rank, statement)| ((depth(), *rank), owner, statement)));
        }
        all.sort_by_key(|(order, ..)| *order);
        all.dedup_by_key(|(order, ..)| *order);
        all.into_iter()
            .map(|(_, owner, statement)| (owner, statement))
            .collect()
    }

    pub fn forms(&self, attribute: AttributeInfo) -> &[Form] {
        (self.forms.get(&attribute.first_declaration())).map_or(&[], Vec::as_slice)
    }

    /// Whether a formula of `source` names this old attribute.
    pub fn reads(&self, source: &Source, attribute: AttributeInfo) -> bool {
        let by = |formula: &usize| {
            self.formulas[*formula]
                .reads
                .contains(&attribute.first_declaration())
        };
        match source {
            Source::Expression(formula, _) => by(formula),
            Source::Joined(formulas) => formulas.iter().any(by),
            Source::New(_, given) => given
                .iter()
                .any(|(_, source)| self.reads(source, attribute)),
            Source::Rest(..) | Source::GlobalId => false,
        }
    }
}

impl Action {
    /// Whether it decides what an instance becomes.
    pub fn is_decision(&self) -> bool {
        matches!(self, Self::Becomes(..) | Self::Dropped(_) | Self::Folds(..))
    }
}
