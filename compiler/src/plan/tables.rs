//! What the runtime's tables hold beyond the IR's own declarations.

use super::code::{Body, Function, VariableInfo};
use super::types::{Aggregate, CodeId, Symbol, Type};
use super::typing::Kinds;
use crate::ir::{AttributeId, ConstantId, EntityId, FunctionId, RuleId, Span, TypeId};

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
    /// Each finding that an erratum may turn into a warning, with the reason.
    pub excuses: Vec<(Excuse, String)>,
    /// A SELECT, a leaf that it holds only through a type that is defined as another SELECT, and
    /// the outermost such type. A file has the value inside that type's name.
    pub wrapped_leaves: Vec<[TypeId; 3]>,
    /// Otherwise the runtime ignores the kinds and the sieves.
    pub is_typed: bool,
    pub kinds: Kinds,
    pub lengths: Vec<Length>,
    /// The rules that ask nothing of SELF but its types, in ascending order.
    pub decided_by_shape: Vec<CodeId>,
    /// The rules that only pass SELF to one function, which gathers its holders.
    pub decided_by_holders: Vec<(CodeId, FunctionId)>,
    /// The rules of types that only bound a number, each with the numbers for which it is TRUE.
    pub ranges: Vec<(CodeId, std::ops::RangeInclusive<f64>)>,
}

/// The code of a derived attribute that is the number of elements in another, as a value of `ty`.
#[derive(Debug)]
pub struct Length {
    pub code: CodeId,
    pub list: AttributeId,
    pub ty: Option<TypeId>,
}

#[derive(Debug)]
pub enum Excuse {
    /// Its code can reach a twin.
    Rule(String),
    Bounds(AttributeId, i64, Option<i64>),
    Explicit(AttributeId),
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

impl Subject {
    pub fn is_rule(self) -> bool {
        matches!(
            self,
            Self::EntityRule(..) | Self::TypeRule(..) | Self::GlobalRule(_)
        )
    }
}
