//! Typed indexes into the tables of a [`Schema`].

use std::ops::Index;

use super::{Attribute, Constant, DefinedType, Entity, Function, GlobalRule, Named, Schema};

macro_rules! ids {
    ($($id:ident, $all:ident => $table:ident: $item:ty;)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $id(pub u32);

        impl $id {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Index<$id> for Schema {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$table[id.index()]
            }
        }

        impl Schema {
            pub fn $all(&self) -> impl Iterator<Item = $id> + use<> {
                (0..self.$table.len() as u32).map($id)
            }
        }
    )*};
}

ids! {
    EntityId, entity_ids => entities: Entity;
    AttributeId, attribute_ids => attributes: Attribute;
    TypeId, type_ids => types: DefinedType;
    ConstantId, constant_ids => constants: Constant;
    FunctionId, function_ids => functions: Function;
    RuleId, rule_ids => rules: GlobalRule;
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

impl Schema {
    pub fn declaration_ids(&self) -> impl Iterator<Item = DeclarationId> + use<> {
        (self.entity_ids().map(DeclarationId::Entity))
            .chain(self.type_ids().map(DeclarationId::Type))
            .chain(self.constant_ids().map(DeclarationId::Constant))
            .chain(self.function_ids().map(DeclarationId::Function))
            .chain(self.rule_ids().map(DeclarationId::Rule))
    }
}
