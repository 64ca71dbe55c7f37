//! Executable code. Each node is one call of the runtime, or one construct of Rust.

use super::types::{CodeId, Symbol, Type};
use crate::ir::{AttributeId, EntityId, FunctionId, Named, TypeId};

/// A place among the variables of one body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable(pub u32);

#[derive(Debug)]
pub struct VariableInfo {
    pub name: String,
    pub is_changed: bool,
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

/// Gives `$callback!` the runtime's methods that take only values, with their numbers of operands,
/// so that no list of them is written twice.
#[doc(hidden)]
#[macro_export]
macro_rules! __with_operators {
    ($callback:ident) => {
        $callback! {
            Operator -> Value {
                Add add(a, b), Subtract subtract(a, b), Multiply multiply(a, b), Divide divide(a, b),
                Div div(a, b), Modulo modulo(a, b), Power power(a, b), Negate negate(a),
                Combine combine(a, b), Index index(a, b), Slice slice(a, b, c),
                Abs abs(a), Acos acos(a), Asin asin(a), Atan atan(a, b), Cos cos(a), Exp exp(a),
                Log log(a), Log2 log2(a), Log10 log10(a), Sin sin(a), Sqrt sqrt(a), Tan tan(a),
                Format format(a, b), Length length(a), Value value(a),
                HiBound hi_bound(a), HiIndex hi_index(a), LoBound lo_bound(a), LoIndex lo_index(a),
                SizeOf size_of(a), TypeOf type_of(a), RolesOf roles_of(a), UsedIn used_in(a, b),
            }
            Test -> Logical {
                Equal equal(a, b), NotEqual not_equal(a, b), Less less(a, b), LessEqual less_equal(a, b),
                Greater greater(a, b), GreaterEqual greater_equal(a, b),
                Identical identical(a, b), NotIdentical not_identical(a, b),
                In is_in(a, b), Like like(a, b), Exists exists(a), Odd odd(a),
                ValueIn value_in(a, b), ValueUnique value_unique(a),
            }
        }
    };
}

macro_rules! declare_operators {
    ($($name:ident -> $result:ident { $($variant:ident $method:ident $operands:tt,)* })*) => {$(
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

__with_operators!(declare_operators);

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

impl Value {
    /// Whether it, or any value in it, passes `test`.
    pub(super) fn contains(&self, test: &impl Fn(&Self) -> bool) -> bool {
        let any = |values: &[Self]| values.iter().any(|value| value.contains(test));
        test(self)
            || match self {
                Self::Truth(condition) => condition.contains(test),
                Self::Get(base, _)
                | Self::Group(base, _)
                | Self::Partial(base, _)
                | Self::Conform(base, _) => base.contains(test),
                Self::CountTypes(base, ..)
                | Self::UsedIn(base, ..)
                | Self::Suspects(base, _)
                | Self::Candidates(.., base) => base.contains(test),
                Self::Operation(_, values) | Self::Aggregate(values) | Self::Call(_, values) => {
                    any(values)
                }
                Self::Bounded(_, values) => any(&values[..]),
                Self::Amended(values) => any(&values[..]),
                Self::Nvl(value, substitute) => value.contains(test) || substitute.contains(test),
                Self::Repeated(runs) => runs
                    .iter()
                    .any(|(value, count)| value.contains(test) || count.contains(test)),
                Self::Query(query) | Self::Count(query) => {
                    query.source.contains(test) || query.condition.contains(test)
                }
                Self::Construct(_, values) => values.iter().any(|(_, value)| value.contains(test)),
                _ => false,
            }
    }

    pub(super) fn mentions(&self, variable: Variable) -> bool {
        self.contains(&|value| value.is(variable))
    }

    pub(super) fn is(&self, variable: Variable) -> bool {
        matches!(self, Self::Variable(other) if *other == variable)
    }
}

impl Condition {
    pub(super) fn contains(&self, test: &impl Fn(&Value) -> bool) -> bool {
        match self {
            Self::Constant(_) => false,
            Self::Of(value) | Self::IsA(value, _) | Self::HasType(value, _) => value.contains(test),
            Self::Not(condition) => condition.contains(test),
            Self::And(all) | Self::Or(all) => all.iter().any(|condition| condition.contains(test)),
            Self::Xor(both) => both.iter().any(|condition| condition.contains(test)),
            Self::Test(_, values) => values.iter().any(|value| value.contains(test)),
            Self::Interval(values, _) => values.iter().any(|value| value.contains(test)),
            Self::Any(query) | Self::Blame(query) => {
                query.source.contains(test) || query.condition.contains(test)
            }
        }
    }
}
