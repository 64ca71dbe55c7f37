//! The static description of a schema. Generated code spells it out; the evaluator builds it.

use std::ops::Index;

use crate::logical::Logical;

macro_rules! ids {
    ($($(#[$doc:meta])* $id:ident $(=> $table:ident: $item:ty)?;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $id(pub u32);

        impl $id {
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        $(impl Index<$id> for Tables {
            type Output = $item;

            #[inline]
            fn index(&self, id: $id) -> &$item {
                &self.$table[id.index()]
            }
        })?
    )*};
}

ids! {
    EntityId => entities: EntityDef;
    AttributeId => attributes: AttributeDef;
    TypeId => types: TypeDef;
    AggregateId => aggregates: AggregateDef;
    /// An enumeration item, by name: enumerations that share a name share the symbol.
    Symbol => symbols: &'static str;
    /// A rule, derived attribute, constant or bound that the schema's program can run.
    CodeId;
}

#[derive(Debug)]
pub struct Tables {
    pub name: &'static str,
    pub entities: &'static [EntityDef],
    pub attributes: &'static [AttributeDef],
    pub types: &'static [TypeDef],
    /// Begins with one unbounded aggregate of anything for each [`AggregateKind`], in its order.
    pub aggregates: &'static [AggregateDef],
    /// In upper case. Begins with `F`, `U` and `T`.
    pub symbols: &'static [&'static str],
    pub global_rules: &'static [GlobalRuleDef],
}

impl Tables {
    /// What is left of a type without its new names and aggregates.
    pub(crate) fn innermost(&self, mut ty: Type) -> Type {
        // An aggregate may hold itself.
        for _ in 0..=self.types.len() + self.aggregates.len() {
            ty = match ty {
                Type::Aggregate(id) => self[id].element,
                Type::Defined(id) => match self[id].underlying {
                    Underlying::Type(inner) => inner,
                    _ => break,
                },
                _ => break,
            };
        }
        ty
    }

    /// The WHERE rules of entities and types, and the clauses of global rules.
    pub(crate) fn rules(&self) -> impl Iterator<Item = &'static RuleDef> + use<> {
        let local = self
            .entities
            .iter()
            .flat_map(|def| def.rules)
            .chain(self.types.iter().flat_map(|def| def.rules));
        local.chain(self.global_rules.iter().flat_map(|def| def.clauses))
    }

    pub(crate) fn rule_names(&self) -> impl Iterator<Item = &'static str> + use<> {
        let unique = self
            .entities
            .iter()
            .flat_map(|def| def.unique)
            .map(|rule| rule.name);
        self.rules().map(|rule| rule.name).chain(unique)
    }
}

#[derive(Debug)]
pub struct EntityDef {
    pub name: &'static str,
    /// Its qualified names in other schemas.
    pub other_names: &'static [&'static str],
    pub is_abstract: bool,
    pub supertypes: &'static [EntityId],
    /// All supertypes in Part 21 order, then itself.
    pub lineage: &'static [EntityId],
    /// Those that it declares or redeclares.
    pub attributes: &'static [AttributeId],
    pub rules: &'static [RuleDef],
    pub unique: &'static [UniqueDef],
    pub constraints: &'static [Constraint],
}

impl EntityDef {
    /// What most entities have, so that generated tables can leave it out.
    pub const PLAIN: Self = Self {
        name: "",
        other_names: &[],
        is_abstract: false,
        supertypes: &[],
        lineage: &[],
        attributes: &[],
        rules: &[],
        unique: &[],
        constraints: &[],
    };
}

#[derive(Debug)]
pub struct AttributeDef {
    pub name: &'static str,
    pub owner: EntityId,
    /// The first declaration.
    pub root: AttributeId,
    pub ty: Type,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Required,
    Optional,
    Derived(CodeId),
    /// Instances of the entity that refer to this one through the attribute.
    Inverse(EntityId, AttributeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Boolean,
    Logical,
    Integer,
    Real,
    Number,
    String(Option<&'static Width>),
    Binary(Option<&'static Width>),
    Entity(EntityId),
    Defined(TypeId),
    Aggregate(AggregateId),
    AnyEntity,
    Any,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Width {
    pub limit: Bound,
    pub fixed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    Fixed(i64),
    Unbounded,
    /// Run with the instance that holds the value as SELF.
    Computed(CodeId),
    /// Depends on a function's variables, or on nothing declared; the value carries it.
    Carried,
}

#[derive(Debug)]
pub struct AggregateDef {
    pub kind: AggregateKind,
    pub low: Bound,
    pub high: Bound,
    pub optional: bool,
    pub unique: bool,
    pub element: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AggregateKind {
    /// `AGGREGATE OF`, or an initializer that has not met a type yet.
    General,
    List,
    Bag,
    Set,
    Array,
}

impl AggregateKind {
    pub(crate) fn of_anything(self) -> AggregateId {
        AggregateId(self as u32)
    }

    pub(crate) fn is_unordered(self) -> bool {
        matches!(self, Self::Bag | Self::Set)
    }

    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::General => "AGGREGATE",
            Self::List => "LIST",
            Self::Bag => "BAG",
            Self::Set => "SET",
            Self::Array => "ARRAY",
        }
    }
}

#[derive(Debug)]
pub struct TypeDef {
    pub name: &'static str,
    pub other_names: &'static [&'static str],
    pub underlying: Underlying,
    pub rules: &'static [RuleDef],
}

#[derive(Clone, Copy, Debug)]
pub enum Underlying {
    Type(Type),
    Enumeration(&'static [Symbol]),
    /// Its leaves, and the SELECTs through which it reaches them.
    Select {
        entities: &'static [EntityId],
        types: &'static [TypeId],
        nested: &'static [TypeId],
    },
}

#[derive(Debug)]
pub struct RuleDef {
    /// `Declarer.Label`
    pub name: &'static str,
    pub text: &'static str,
    pub code: CodeId,
}

#[derive(Debug)]
pub struct UniqueDef {
    pub name: &'static str,
    pub text: &'static str,
    pub attributes: &'static [AttributeId],
}

/// One run of its code gives the verdicts of all its clauses.
#[derive(Debug)]
pub struct GlobalRuleDef {
    pub code: CodeId,
    pub entities: &'static [EntityId],
    pub clauses: &'static [RuleDef],
}

/// A supertype expression, or a TOTAL_OVER.
#[derive(Debug)]
pub enum Constraint {
    Entity(EntityId),
    OneOf(&'static [Constraint]),
    And(&'static [Constraint]),
    AndOr(&'static [Constraint]),
    TotalOver(&'static [EntityId]),
}

/// An entity or a defined type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Named {
    Entity(EntityId),
    Type(TypeId),
}

impl Symbol {
    pub(crate) const LOGICALS: &[Self] = &[Self(0), Self(1), Self(2)];
    pub(crate) const BOOLEANS: &[Self] = &[Self(Logical::False as u32), Self(Logical::True as u32)];

    #[inline]
    pub(crate) fn as_logical(self) -> Option<Logical> {
        [Logical::False, Logical::Unknown, Logical::True]
            .get(self.index())
            .copied()
    }
}

impl From<Logical> for Symbol {
    fn from(value: Logical) -> Self {
        Self(value as u32)
    }
}
