//! The syntax tree of a map. Names and expressions are spans of its text.

use super::faults::Span;

#[derive(Clone, Debug, Default)]
pub(super) struct File {
    pub from: Span,
    pub to: Span,
    pub generalises: bool,
    pub preferred: Vec<Span>,
    /// An enumeration, its item, and the item that this becomes.
    pub items: Vec<[Span; 3]>,
    /// Entities, with the statements for each.
    pub blocks: Vec<(Vec<Span>, Vec<Statement>)>,
    pub types: Vec<TypeBlock>,
}

#[derive(Clone, Debug)]
pub(super) struct TypeBlock {
    pub name: Span,
    /// What its values become, and on which condition.
    pub forms: Vec<(Source, Option<Span>)>,
}

#[derive(Clone, Debug)]
pub(super) struct Statement {
    pub action: Action,
    pub condition: Option<Span>,
}

#[derive(Clone, Debug)]
pub(super) enum Action {
    Becomes(Span),
    BecomesVaguer(Span),
    Dropped(Span),
    Spent(Vec<Span>),
    /// An attribute, the item for what its enumeration lacks, and the attributes that may take the old name.
    Keeps(Span, Span, Vec<Span>),
    Folds(Span, Source),
    Assign(Span, Source),
}

#[derive(Clone, Debug)]
pub(super) enum Source {
    /// One value; or several, whose texts are joined.
    Expressions(Vec<Span>),
    New(Span, Vec<(Span, Self)>),
    /// An entity, and its attributes for the name and the value.
    Rest([Span; 3]),
    GlobalId,
}
