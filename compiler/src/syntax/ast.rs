//! Schemas as written, with names not yet resolved.

use super::symbols::Symbol;
use crate::ir::{AggregateKind, BinaryOp, Builtin, UnaryOp};
use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

#[derive(Debug)]
pub struct Schema {
    pub name: Name,
    pub version: Option<String>,
    pub span: Span,
    /// Where `SCHEMA name;` ends.
    pub head_end: u32,
    pub interfaces: Vec<Interface>,
    pub declarations: Vec<Declaration>,
    /// What its units that did not parse seem to declare for the whole schema.
    pub lost_names: Vec<Symbol>,
    /// All the words of those units.
    pub lost_words: Vec<Symbol>,
    /// An interface clause did not parse, so any name at all may be missing.
    pub lost_interface: bool,
    /// The units that did not parse.
    pub broken: Vec<Span>,
    /// What repairs made of them. Faults in it may be the repairs' own, so it is never reported on.
    pub salvaged: Vec<Declaration>,
    pub salvaged_interfaces: Vec<Interface>,
}

impl Schema {
    /// Whether it has the form of a rule file: it interfaces another schema, and adds no kind of data to that.
    pub fn is_rule_file(&self) -> bool {
        !self.interfaces.is_empty() && !self.declarations.iter().any(Declaration::is_of_data)
    }
}

impl Declaration {
    pub fn is_of_data(&self) -> bool {
        use DeclarationKind::{Constant, Function, Rule};
        !matches!(self.kind, Constant(_) | Function(_) | Rule(_))
    }
}

#[derive(Debug)]
pub struct Interface {
    pub is_use: bool,
    pub schema: Name,
    /// Each with its `AS` name. Empty for the whole schema.
    pub items: Vec<(Name, Option<Name>)>,
}

#[derive(Debug)]
pub struct Declaration {
    pub name: Name,
    pub span: Span,
    /// Where its first clause ends.
    pub head_end: u32,
    pub kind: DeclarationKind,
}

#[derive(Debug)]
pub enum DeclarationKind {
    Entity(Entity),
    Type(DefinedType),
    Constant(Constant),
    /// A procedure too.
    Function(Algorithm),
    Rule(Algorithm),
    SubtypeConstraint(Name, Subtypes),
}

#[derive(Debug, Default)]
pub struct Entity {
    pub subtypes: Subtypes,
    pub supertypes: Vec<Name>,
    pub attributes: Vec<AttributeClause>,
    pub unique_rules: Vec<Rule<Vec<AttributeRef>>>,
    pub where_rules: Vec<Rule<Expr>>,
}

/// What an entity's head or a SUBTYPE_CONSTRAINT demands.
#[derive(Debug, Default)]
pub struct Subtypes {
    pub is_abstract: bool,
    pub total_over: Vec<Name>,
    pub expression: Option<(SupertypeExpr, Span)>,
}

#[derive(Debug)]
pub enum SupertypeExpr {
    Entity(Name),
    OneOf(Vec<SupertypeExpr>),
    And(Vec<SupertypeExpr>),
    AndOr(Vec<SupertypeExpr>),
}

#[derive(Debug)]
pub struct AttributeClause {
    pub span: Span,
    pub names: Vec<AttributeName>,
    pub ty: Type,
    pub kind: AttributeKind,
}

#[derive(Clone, Copy, Debug)]
pub struct AttributeName {
    /// The new name, if it is RENAMED.
    pub name: Name,
    pub redeclares: Option<AttributeRef>,
}

/// `name`, `SELF\entity.name`, or `entity.name` after FOR.
#[derive(Clone, Copy, Debug)]
pub struct AttributeRef {
    pub entity: Option<Name>,
    pub name: Name,
}

#[derive(Debug)]
pub enum AttributeKind {
    Explicit { optional: bool },
    Derived(Expr),
    Inverse(AttributeRef),
}

#[derive(Debug)]
pub struct Rule<T> {
    pub label: Option<Name>,
    pub span: Span,
    pub body: T,
}

#[derive(Debug)]
pub struct DefinedType {
    pub underlying: Underlying,
    pub where_rules: Vec<Rule<Expr>>,
}

#[derive(Debug)]
pub enum Underlying {
    Type(Type),
    Enumeration(Choices),
    Select(Choices),
}

#[derive(Debug)]
pub struct Choices {
    pub extensible: bool,
    pub generic_entity: bool,
    pub based_on: Option<Name>,
    pub names: Vec<Name>,
}

#[derive(Debug)]
pub struct Type {
    pub span: Span,
    /// The outermost first.
    pub aggregations: Vec<Aggregation>,
    pub base: BaseType,
}

#[derive(Debug)]
pub struct Aggregation {
    pub kind: AggregateKind,
    pub bounds: Option<(Expr, Expr)>,
    pub optional: bool,
    pub unique: bool,
}

#[derive(Debug)]
pub enum BaseType {
    Boolean,
    Logical,
    Integer,
    Number,
    Real(Option<Box<Expr>>),
    /// With its width, and whether that is FIXED.
    String(Option<(Box<Expr>, bool)>),
    Binary(Option<(Box<Expr>, bool)>),
    Named(Name),
    Generic(Option<Name>),
    GenericEntity(Option<Name>),
}

#[derive(Debug)]
pub struct Constant {
    pub ty: Type,
    pub value: Expr,
}

#[derive(Debug, Default)]
pub struct Algorithm {
    /// Parameters, then constants, then locals.
    pub variables: Vec<Variables>,
    pub result: Option<Type>,
    /// A rule's FOR list.
    pub entities: Vec<Name>,
    pub declarations: Vec<Declaration>,
    pub body: Vec<Statement>,
    pub where_rules: Vec<Rule<Expr>>,
}

/// Variables declared together.
#[derive(Debug)]
pub struct Variables {
    pub role: Role,
    pub names: Vec<Name>,
    pub ty: Type,
    pub initial: Option<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Parameter,
    VarParameter,
    Constant,
    Local,
}

impl Role {
    pub fn is_parameter(self) -> bool {
        matches!(self, Self::Parameter | Self::VarParameter)
    }
}

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind {
    Assign(Expr, Expr),
    Alias(Name, Expr, Vec<Statement>),
    If(Expr, Vec<Statement>, Vec<Statement>),
    Case(Expr, Vec<(Vec<Expr>, Vec<Statement>)>, Vec<Statement>),
    Repeat(Box<Repeat>),
    Call(Name, Vec<Expr>),
    Insert(Vec<Expr>),
    Remove(Vec<Expr>),
    Return(Option<Expr>),
    Escape,
    Skip,
}

#[derive(Debug, Default)]
pub struct Repeat {
    pub counter: Option<Counter>,
    pub while_condition: Option<Expr>,
    pub until_condition: Option<Expr>,
    pub body: Vec<Statement>,
}

#[derive(Debug)]
pub struct Counter {
    pub name: Name,
    pub from: Expr,
    pub to: Expr,
    pub by: Option<Expr>,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// Of the tree under it; 1 for a leaf.
    pub height: u32,
}

#[derive(Debug)]
pub enum ExprKind {
    Indeterminate,
    Logical(Option<bool>),
    Integer(i64),
    Real(f64),
    /// Decoded, and joined with the string literals added to it.
    String(String),
    Binary(String),
    SelfValue,
    Name(Name),
    Call(Name, Vec<Expr>),
    Builtin(Builtin, Name, Vec<Expr>),
    Attribute(Box<Expr>, Name),
    Group(Box<Expr>, Name),
    Index(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    Unary(UnaryOp, Box<Expr>),
    /// With the operator's span.
    Operation(BinaryOp, Span, Box<[Expr; 2]>),
    Interval([BinaryOp; 2], Box<[Expr; 3]>),
    Aggregate(Vec<(Expr, Option<Expr>)>),
    Query(Name, Box<[Expr; 2]>),
}
