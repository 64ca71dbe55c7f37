//! Expressions and statements, with names resolved and parentheses gone.

use super::{AttributeId, ConstantId, EntityId, FunctionId, Named, Span, TypeId, VariableId};

#[derive(Clone, Debug)]
pub struct Variable {
    pub id: VariableId,
    pub name: String,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

impl Expr {
    /// Itself, then the base of each `Attribute`, `Group`, `Index` and `Slice` in turn.
    pub fn qualified(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |expr| match &expr.kind {
            ExprKind::Attribute { base, .. }
            | ExprKind::Group { base, .. }
            | ExprKind::Index { base, .. }
            | ExprKind::Slice { base, .. } => Some(base),
            _ => None,
        })
    }
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// `?`
    Indeterminate,
    /// `None` is UNKNOWN.
    Logical(Option<bool>),
    Integer(i64),
    /// Finite. PI and CONST_E too.
    Real(f64),
    /// Decoded. A `+` of two string literals is joined into one.
    String(String),
    /// The digits `0` and `1`.
    Binary(String),
    /// A string that names an entity or type for TYPEOF. Its value is `ROOT.NAME`.
    TypeName(Named),
    /// A string that names a role for USEDIN or ROLESOF: `attribute`, a root, in instances of
    /// `entity`. Its value is `ROOT.OWNER.ATTRIBUTE`.
    RoleName {
        entity: EntityId,
        attribute: AttributeId,
    },
    Item {
        ty: TypeId,
        name: String,
    },
    SelfValue,
    Variable(VariableId),
    Constant(ConstantId),
    /// All instances of an entity, in a global rule.
    Population(EntityId),
    /// `base.name`, or a bare name with SELF as its base. The candidates are roots, and the first
    /// that the instance has is meant: there are several when only run time can tell.
    Attribute {
        base: Box<Expr>,
        candidates: Vec<AttributeId>,
    },
    /// `base\Entity`
    Group {
        base: Box<Expr>,
        entity: EntityId,
    },
    Index {
        base: Box<Expr>,
        index: Box<Expr>,
    },
    Slice {
        base: Box<Expr>,
        low: Box<Expr>,
        high: Box<Expr>,
    },
    Unary(UnaryOp, Box<Expr>),
    Operation(BinaryOp, Box<Expr>, Box<Expr>),
    /// `{low < item <= high}`; each operator is `Less` or `LessEqual`.
    Interval {
        low: Box<Expr>,
        low_op: BinaryOp,
        item: Box<Expr>,
        high_op: BinaryOp,
        high: Box<Expr>,
    },
    /// `[value, value : repetitions]`
    Aggregate(Vec<(Expr, Option<Expr>)>),
    Query {
        variable: Variable,
        source: Box<Expr>,
        condition: Box<Expr>,
    },
    /// With one argument for each parameter.
    Call(FunctionId, Vec<Expr>),
    /// With the right number of arguments.
    Builtin(Builtin, Vec<Expr>),
    /// An entity constructor. Each argument stands with the root attribute that it sets: the
    /// entity's own explicit ones, or those of its whole layout where the call gives that many.
    Construct(EntityId, Vec<(AttributeId, Expr)>),
    /// Stands for an expression with an error, and says why. Reaching it is `not-evaluated`.
    Fault(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Plus,
    Negate,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Mod,
    Power,
    And,
    Or,
    Xor,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    /// `:=:`
    Identical,
    /// `:<>:`
    NotIdentical,
    In,
    Like,
    /// `||`
    Combine,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    Abs,
    Acos,
    Asin,
    Atan,
    Blength,
    Cos,
    Exists,
    Exp,
    Format,
    Hibound,
    Hiindex,
    Length,
    Lobound,
    Log,
    Log2,
    Log10,
    Loindex,
    Nvl,
    Odd,
    Rolesof,
    Sin,
    Sizeof,
    Sqrt,
    Tan,
    Typeof,
    Usedin,
    Value,
    ValueIn,
    ValueUnique,
}

/// `BEGIN … END` is spliced into its block, and the null statement leaves no trace.
pub type Block = Vec<Statement>;

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

/// A *place* is a `Variable` under any number of `Attribute`, `Group`, `Index` and `Slice`.
#[derive(Clone, Debug)]
pub enum StatementKind {
    Assign {
        place: Expr,
        value: Expr,
    },
    /// `target` is a place if the body assigns through the alias.
    Alias {
        variable: Variable,
        target: Expr,
        body: Block,
    },
    If {
        condition: Expr,
        then: Block,
        otherwise: Block,
    },
    Case {
        selector: Expr,
        actions: Vec<(Vec<Expr>, Block)>,
        otherwise: Block,
    },
    Repeat(Box<Repeat>),
    /// The argument for a VAR parameter is a place.
    Call(FunctionId, Vec<Expr>),
    Insert {
        place: Expr,
        element: Expr,
        position: Expr,
    },
    Remove {
        place: Expr,
        position: Expr,
    },
    Return(Option<Expr>),
    /// Only inside a REPEAT, as is `Skip`.
    Escape,
    Skip,
    /// As [`ExprKind::Fault`].
    Fault(String),
}

#[derive(Clone, Debug)]
pub struct Repeat {
    pub counter: Option<Counter>,
    pub while_condition: Option<Expr>,
    pub until_condition: Option<Expr>,
    pub body: Block,
}

#[derive(Clone, Debug)]
pub struct Counter {
    pub variable: Variable,
    pub from: Expr,
    pub to: Expr,
    pub by: Option<Expr>,
}
