//! A map whose names have been found in the two schemas.

use express_evaluator::Expression;
use express_runtime::{AttributeInfo, EntityInfo, TypeInfo, ValueType};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Rules {
    pub generalises: bool,
    /// For a value that must get the name of a type, and has none that fits.
    pub preferred: Vec<TypeInfo>,
    /// By the old enumeration and item.
    pub items: FxHashMap<(TypeInfo, String), String>,
    /// Each for an old entity and its subtypes. Of those that apply, the last holds.
    pub statements: Vec<(EntityInfo, Statement)>,
    pub expressions: Vec<Expression>,
}

pub(crate) struct Statement {
    pub action: Action,
    /// A place among the expressions.
    pub condition: Option<usize>,
}

pub(crate) enum Action {
    Becomes(EntityInfo),
    Dropped(String),
    Spent(Vec<String>),
    Keeps {
        attribute: String,
        item: String,
        holders: Vec<String>,
    },
    Folds(ValueType, Source),
    /// With the words in its source, in lower case; the attributes among them count as carried over.
    Assign(String, Source, Vec<String>),
}

pub(crate) enum Source {
    /// A place among the expressions, and its attribute if it is no more than one.
    Expression(usize, Option<AttributeInfo>),
    Joined(Vec<usize>),
    New(EntityInfo, Vec<(AttributeInfo, Self)>),
    Rest(EntityInfo, [AttributeInfo; 2]),
    GlobalId,
}
