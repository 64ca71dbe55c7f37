//! Executable code. Each node is one call of the runtime, or one construct of Rust.

use super::kind::Kind;
use super::types::{CodeId, Symbol, Type};
use crate::ir::{AttributeId, EntityId, FunctionId, Named, TypeId};

/// A place among the variables of one body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable(pub u32);

#[derive(Debug)]
pub struct VariableInfo {
    pub name: String,
    pub is_changed: bool,
    /// Open if it has no declared type.
    pub declared: Kind,
}

#[derive(Debug)]
pub enum Body {
    Condition(Condition),
    Value(Value),
    /// Statements, and then the clauses.
    GlobalRule(Block, Vec<Condition>),
}

#[derive(Debug)]
pub struct Function {
    /// The parameters come first.
    pub variables: Vec<VariableInfo>,
    /// For each parameter, whether it is VAR.
    pub by_reference: Vec<bool>,
    pub is_procedure: bool,
    /// Its results are remembered by its one or two arguments, which it never changes.
    pub is_memoised: bool,
    /// Tried before the body.
    pub walk: Option<Walk>,
    pub body: Block,
}

/// What a function comes to that walks from its first argument up through the users of these entities.
#[derive(Debug)]
pub struct Walk {
    pub entities: Vec<EntityId>,
    /// With a role, it gathers the holders of what it meets. Without, it gives what it meets, and its
    /// second argument is not to be entered.
    pub role: Option<(EntityId, AttributeId)>,
    pub result: Type,
}

/// An expression of any type.
#[derive(Clone, Debug)]
pub enum Value {
    Indeterminate,
    Integer(i64),
    Real(f64),
    Text(String),
    Binary(String),
    TypeName(Named),
    RoleName(AttributeId),
    Item(TypeId, Symbol),
    This,
    Variable(Variable),
    Constant(CodeId),
    Population(EntityId),
    /// Those of a population whose attribute has an element that this call meets.
    Candidates(EntityId, AttributeId, Box<Value>),
    Sifted(Box<Sieve>),
    /// Typed code works it out at the start of the rule, into the variable.
    Early(Variable, Box<Value>),
    /// A number that depends only on these instances, and that typed code remembers by their values. First is its
    /// place among all such in the schema.
    ByValue(u32, Vec<Value>, Box<Value>),
    Truth(Box<Condition>),
    /// The first of the attributes that the instance has.
    Get(Box<Value>, Vec<AttributeId>),
    Group(Box<Value>, EntityId),
    /// A group as an operand of `||`.
    Partial(Box<Value>, EntityId),
    Operation(Operator, Vec<Value>),
    Nvl(Box<Value>, Box<Value>),
    Aggregate(Vec<Value>),
    /// Each value with the count of its repetitions.
    Repeated(Vec<(Value, Value)>),
    Query(Box<Query>),
    /// The size of a query.
    Count(Box<Query>),
    /// How many of these types the value has.
    CountTypes(Box<Value>, Vec<EntityId>, Vec<TypeId>),
    UsedIn(Box<Value>, EntityId, AttributeId),
    Construct(Vec<EntityId>, Vec<(AttributeId, Value)>),
    Call(FunctionId, Vec<Value>),
    /// A function that a program implements, by its name in lower case.
    Host(String, Vec<Value>),
    Conform(Box<Value>, Type),
    /// Sets the bounds so many levels inside: of the value, the low and the high bound.
    Bounded(u32, Box<[Value; 3]>),
    /// As written, and as an erratum says that it was meant.
    Amended(Box<[Value; 2]>),
    /// An aggregate whose instances break a global rule if there are more than so many.
    Suspects(Box<Value>, i64),
    Fault(String),
}

#[derive(Clone, Debug)]
pub struct Query {
    pub variable: Variable,
    pub source: Value,
    pub condition: Condition,
}

/// A population, less instances for which a guard is FALSE. The guard comes out the same for all instances of one
/// shape that nobody has in one of the roles.
#[derive(Clone, Debug)]
pub struct Sieve {
    pub entity: EntityId,
    pub roles: Vec<(EntityId, AttributeId)>,
    pub guard: Query,
}

/// An expression that gives a LOGICAL, and never `?`.
#[derive(Clone, Debug)]
pub enum Condition {
    /// `None` is UNKNOWN.
    Constant(Option<bool>),
    Of(Value),
    Not(Box<Condition>),
    /// Two or more; those after a FALSE are not evaluated.
    And(Vec<Condition>),
    Or(Vec<Condition>),
    Xor(Box<[Condition; 2]>),
    Test(Test, Vec<Value>),
    /// Low, item and high; and which of the two comparisons include their bound.
    Interval(Box<[Value; 3]>, [bool; 2]),
    IsA(Value, EntityId),
    HasType(Value, TypeId),
    /// Whether a query finds anything.
    Any(Box<Query>),
    /// Whether a query finds nothing. What it finds breaks a global rule.
    Blame(Box<Query>),
}

macro_rules! operators {
    ($($name:ident { $($variant:ident $method:ident,)* })*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($variant,)*
        }

        impl $name {
            /// The method of the runtime's context.
            pub fn method(self) -> &'static str {
                match self {
                    $(Self::$variant => stringify!($method),)*
                }
            }
        }
    )*};
}

operators! {
    Operator {
        Add add, Subtract subtract, Multiply multiply, Divide divide, Div div, Modulo modulo, Power power,
        Negate negate, Combine combine, Index index, Slice slice,
        Abs abs, Acos acos, Asin asin, Atan atan, Cos cos, Exp exp,
        Log log, Log2 log2, Log10 log10, Sin sin, Sqrt sqrt, Tan tan,
        Format format, Length length, Value value,
        HiBound hi_bound, HiIndex hi_index, LoBound lo_bound, LoIndex lo_index,
        SizeOf size_of, TypeOf type_of, RolesOf roles_of, UsedIn used_in,
    }
    Test {
        Equal equal, NotEqual not_equal, Less less, LessEqual less_equal,
        Greater greater, GreaterEqual greater_equal, Identical identical, NotIdentical not_identical,
        In is_in, Like like, Exists exists, Odd odd, ValueIn value_in, ValueUnique value_unique,
    }
}

pub type Block = Vec<Statement>;

/// No operand of a statement that changes a variable in place mentions that variable.
#[derive(Debug)]
pub enum Statement {
    Let(Variable, Value),
    /// Conforms a parameter to its declared type.
    Retype(Variable, Type),
    Set(Variable, Value),
    /// `variable := variable + value`
    Append(Variable, Value),
    Assign(Variable, Vec<Step>, Value),
    /// The element, and the position after which it goes.
    Insert(Variable, Value, Value),
    Remove(Variable, Value),
    /// The first block whose condition is TRUE, else the last.
    Branch(Vec<(Condition, Block)>, Block),
    /// From, to and by.
    For(Variable, Box<[Value; 3]>, Block),
    Loop(Block),
    BreakUnless(Condition),
    Break,
    Continue,
    Call(FunctionId, Vec<Argument>),
    Return(Option<Value>),
    Fault(String),
}

#[derive(Clone, Debug)]
pub enum Step {
    Attribute(Vec<AttributeId>),
    Index(Value),
    Slice(Value, Value),
}

#[derive(Debug)]
pub enum Argument {
    Value(Value),
    Variable(Variable),
}
