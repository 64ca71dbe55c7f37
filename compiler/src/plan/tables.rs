//! What the runtime's tables hold beyond the IR's own declarations.

use super::code::{Body, Function, VariableInfo};
use crate::ir::{AggregateKind, AttributeId, ConstantId, EntityId, RuleId, Span, TypeId};

/// Lists without a note of their own run beside those of the IR.
#[derive(Debug, Default)]
pub struct Plan {
    pub attributes: Vec<(Type, Role)>,
    pub types: Vec<Underlying>,
    /// Each distinct aggregate type, after one of anything for each kind.
    pub aggregates: Vec<Aggregate>,
    /// Each distinct enumeration item in upper case, after `F`, `U` and `T`.
    pub symbols: Vec<String>,
    pub entity_rules: Vec<Vec<Rule>>,
    pub unique_rules: Vec<Vec<UniqueRule>>,
    pub type_rules: Vec<Vec<Rule>>,
    pub global_rules: Vec<GlobalRule>,
    /// All that the runtime starts by id.
    pub codes: Vec<Code>,
    pub functions: Vec<Function>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CodeId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AggregateId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Boolean,
    Logical,
    Integer,
    Real,
    Number,
    String(Option<Width>),
    Binary(Option<Width>),
    Entity(EntityId),
    Defined(TypeId),
    Aggregate(AggregateId),
    AnyEntity,
    Any,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Width {
    pub limit: Bound,
    pub fixed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    Fixed(i64),
    Unbounded,
    Computed(CodeId),
    /// The value carries it.
    Carried,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Aggregate {
    pub kind: AggregateKind,
    pub low: Bound,
    pub high: Bound,
    pub optional: bool,
    pub unique: bool,
    pub element: Type,
}

#[derive(Clone, Copy, Debug)]
pub enum Role {
    Required,
    Optional,
    Derived(CodeId),
    Inverse(EntityId, AttributeId),
}

#[derive(Debug)]
pub enum Underlying {
    Type(Type),
    Enumeration(Vec<Symbol>),
    Select {
        entities: Vec<EntityId>,
        types: Vec<TypeId>,
        nested: Vec<TypeId>,
    },
}

#[derive(Debug)]
pub struct Rule {
    /// `Declarer.Label`
    pub name: String,
    pub text: String,
    pub code: CodeId,
}

#[derive(Debug)]
pub struct UniqueRule {
    pub name: String,
    pub text: String,
    pub attributes: Vec<AttributeId>,
}

#[derive(Debug)]
pub struct GlobalRule {
    pub code: CodeId,
    pub clauses: Vec<Rule>,
}

#[derive(Debug)]
pub struct Code {
    pub subject: Subject,
    pub variables: Vec<VariableInfo>,
    pub body: Body,
}

/// What a code works out. A number is the place of a rule in its WHERE clause.
#[derive(Clone, Copy, Debug)]
pub enum Subject {
    Constant(ConstantId),
    Derived(AttributeId),
    EntityRule(EntityId, usize),
    TypeRule(TypeId, usize),
    GlobalRule(RuleId),
    Bound(Span),
    Expression,
}
