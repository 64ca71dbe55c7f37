//! Typed indexes into the tables of a schema.

macro_rules! ids {
    ($($id:ident)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $id(pub u32);

        impl $id {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids!(EntityId AttributeId TypeId ConstantId FunctionId RuleId);

/// An entity or a defined type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Named {
    Entity(EntityId),
    Type(TypeId),
}

/// Numbers the variables of one function, rule or free-standing expression from 0, in the order
/// of their declaration. Code that differs only in its variables' names has equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VariableId(pub u32);

/// Anything that a schema declares by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum DeclarationId {
    Entity(EntityId),
    Type(TypeId),
    Constant(ConstantId),
    Function(FunctionId),
    Rule(RuleId),
}

impl From<Named> for DeclarationId {
    fn from(named: Named) -> Self {
        match named {
            Named::Entity(id) => Self::Entity(id),
            Named::Type(id) => Self::Type(id),
        }
    }
}
