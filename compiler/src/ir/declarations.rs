//! What a schema declares.

use std::ops::Index;

use super::{
    AttributeId, Block, ConstantId, DeclarationId, EntityId, Expr, FunctionId, Named, RuleId,
    Sources, Span, Type, TypeId, Variable,
};
pub use crate::prose::description::Description;

/// The long form of a root schema: its own declarations and those that it interfaces, explicitly
/// or implicitly. No two entities or types have the same name in any letter case.
#[derive(Clone, Debug, Default)]
pub struct Schema {
    pub name: String,
    pub version: Option<String>,
    /// The remarks before `SCHEMA`, where the copyright stands, without their delimiters.
    pub header_remark: String,
    pub description: Description,
    pub span: Span,
    pub sources: Sources,
    pub entities: Vec<Entity>,
    pub attributes: Vec<Attribute>,
    pub types: Vec<DefinedType>,
    pub constants: Vec<Constant>,
    pub functions: Vec<Function>,
    pub rules: Vec<GlobalRule>,
    /// Nothing above depends on them.
    pub errata: Vec<Erratum>,
    pub edition: Option<Edition>,
    /// The names of the schemas in the rule files whose declarations were added to it.
    pub rule_schemas: Vec<String>,
}

impl Schema {
    pub fn is_from_rule_file(&self, origin: &Origin) -> bool {
        self.rule_schemas.contains(&origin.schema)
    }
}

/// What was meant by one expression or attribute.
#[derive(Clone, Debug)]
pub struct Erratum {
    pub reasons: Vec<String>,
    /// Of the outermost expression, or of the attribute's clause.
    pub span: Span,
    pub meant: Meant,
}

impl Erratum {
    pub fn twin(&self) -> Option<&Expr> {
        match &self.meant {
            Meant::Expr(twin) => Some(twin),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Meant {
    /// It has the variables of the expression that it stands for.
    Expr(Expr),
    Bounds(i64, Option<i64>),
    /// The attribute was not meant to become derived.
    Explicit,
}

/// Which published schema this is, and how models name it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edition {
    pub name: &'static str,
    /// Other names that stand for it in FILE_SCHEMA.
    pub aliases: &'static [&'static str],
    /// If the editions of the schema share its name: each one's part and version in an object
    /// identifier, and its own name.
    pub identifiers: Vec<([u32; 2], &'static str)>,
}

/// Where a declaration comes from.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// The whole declaration, from its keyword to its last `;`.
    pub span: Span,
    /// The name that it is declared with, which a long form may change.
    pub name: String,
    /// The declaring schema.
    pub schema: String,
    /// The function or rule in which it is nested.
    pub parent: Option<DeclarationId>,
    /// The remarks that describe it, tagged ones too, and its prose.
    pub description: Description,
}

#[derive(Clone, Debug, Default)]
pub struct Entity {
    pub name: String,
    pub origin: Origin,
    /// What TYPEOF gives besides `ROOT.NAME`: its upper-case qualified names in other schemas.
    pub other_names: Vec<String>,
    /// By its own head or by a SUBTYPE_CONSTRAINT.
    pub is_abstract: bool,
    pub supertypes: Vec<EntityId>,
    pub subtypes: Vec<EntityId>,
    /// All supertypes once each in Part 21 order (depth first, supertypes first), then itself.
    pub lineage: Vec<EntityId>,
    /// Its own attributes and redeclarations of all three kinds, as ordered in the text.
    pub attributes: Vec<AttributeId>,
    /// The parameters of its Part 21 record.
    pub layout: Vec<Slot>,
    /// Own and inherited derived attributes that have no slot, each as last redeclared.
    pub derived: Vec<AttributeId>,
    /// Own and inherited inverse attributes, each as last redeclared.
    pub inverses: Vec<AttributeId>,
    pub where_rules: Vec<WhereRule>,
    pub unique_rules: Vec<UniqueRule>,
    /// Its SUPERTYPE OF expression, then each SUBTYPE_CONSTRAINT for it.
    pub constraints: Vec<SubtypeConstraint>,
}

/// One parameter of a Part 21 record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    /// The first declaration.
    pub root: AttributeId,
    /// The last redeclaration that the entity sees; a derived one wins over the others.
    pub effective: AttributeId,
    /// Written `*`.
    pub derived: bool,
}

#[derive(Clone, Debug)]
pub struct Attribute {
    /// The new name, if it is RENAMED.
    pub name: String,
    pub owner: EntityId,
    /// The clause, up to its `;`. Attributes declared together share it.
    pub span: Span,
    pub description: Description,
    /// For an inverse, the entity or a SET or BAG of it.
    pub ty: Type,
    pub kind: AttributeKind,
    /// The attribute that `SELF\Supertype.name` names.
    pub redeclares: Option<AttributeId>,
    /// The first declaration; itself unless it redeclares.
    pub root: AttributeId,
}

#[derive(Clone, Debug)]
pub enum AttributeKind {
    Explicit {
        optional: bool,
    },
    Derived(Expr),
    /// Instances of `entity` that refer to this one through `attribute`, a root.
    Inverse {
        entity: EntityId,
        attribute: AttributeId,
    },
}

#[derive(Clone, Debug)]
pub struct WhereRule {
    /// An unlabelled rule gets its position in the clause, from 1.
    pub label: String,
    /// From the label to the `;`.
    pub span: Span,
    pub description: Description,
    pub condition: Expr,
    /// From the tag `__severity` in a rule file.
    pub is_warning: bool,
    /// From the tag `__agreement` in a rule file.
    pub agreement: Option<String>,
}

#[derive(Clone, Debug)]
pub struct UniqueRule {
    /// An unlabelled rule gets its position in the clause, from 1.
    pub label: String,
    pub span: Span,
    pub description: Description,
    /// Roots.
    pub attributes: Vec<AttributeId>,
}

#[derive(Clone, Debug)]
pub struct SubtypeConstraint {
    /// `None` for the entity's own SUPERTYPE OF.
    pub name: Option<String>,
    pub span: Span,
    pub total_over: Vec<EntityId>,
    /// Without the subtypes that the root schema does not interface.
    pub expression: Option<SupertypeExpr>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SupertypeExpr {
    Entity(EntityId),
    OneOf(Vec<SupertypeExpr>),
    And(Vec<SupertypeExpr>),
    AndOr(Vec<SupertypeExpr>),
}

#[derive(Clone, Debug)]
pub struct DefinedType {
    pub name: String,
    pub origin: Origin,
    /// As [`Entity::other_names`].
    pub other_names: Vec<String>,
    pub underlying: Underlying,
    pub where_rules: Vec<WhereRule>,
}

#[derive(Clone, Debug)]
pub enum Underlying {
    Type(Type),
    Enumeration(Enumeration),
    Select(Select),
}

#[derive(Clone, Debug)]
pub struct Enumeration {
    pub extensible: bool,
    pub based_on: Option<TypeId>,
    /// As listed in this declaration.
    pub own_items: Vec<Item>,
    /// The whole domain, each name once: its bases' items, its own, then its extensions'.
    pub items: Vec<Item>,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub name: String,
    pub description: Description,
}

#[derive(Clone, Debug)]
pub struct Select {
    pub extensible: bool,
    pub generic_entity: bool,
    pub based_on: Option<TypeId>,
    /// As listed in this declaration, without what the root schema does not interface.
    pub own_members: Vec<Named>,
    /// Its bases' members, its own, then its extensions'; each once.
    pub members: Vec<Named>,
    /// `members` with each nested SELECT, or type defined as one, replaced by its leaves.
    pub leaves: Vec<Named>,
    /// The nested SELECTs and types defined as one that `leaves` looks through, at any depth.
    pub nested: Vec<TypeId>,
}

/// A constant of a schema. One declared in a function or rule is among its locals instead.
#[derive(Clone, Debug)]
pub struct Constant {
    pub name: String,
    pub origin: Origin,
    pub ty: Type,
    pub value: Expr,
}

/// A FUNCTION or PROCEDURE. A nested one is hoisted here, so names may repeat.
#[derive(Clone, Debug, Default)]
pub struct Function {
    pub name: String,
    pub origin: Origin,
    /// The declared parameters, then the variables that a nested one takes from its surroundings.
    pub parameters: Vec<Parameter>,
    /// `None` for a procedure.
    pub result: Option<Type>,
    pub locals: Vec<Local>,
    pub body: Block,
    /// If a program implements it: its declared name, which a long form may have changed. The body then means nothing.
    pub host: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub variable: Variable,
    pub ty: Type,
    /// VAR; procedures only.
    pub by_reference: bool,
    /// Not declared: every call passes the enclosing variable of this name.
    pub captured: bool,
}

#[derive(Clone, Debug)]
pub struct Local {
    pub variable: Variable,
    pub ty: Type,
    /// Reads only parameters and earlier locals.
    pub initial: Option<Expr>,
}

#[derive(Clone, Debug, Default)]
pub struct GlobalRule {
    pub name: String,
    pub origin: Origin,
    pub entities: Vec<EntityId>,
    pub locals: Vec<Local>,
    pub body: Block,
    pub where_rules: Vec<WhereRule>,
}

impl GlobalRule {
    /// The remark on one of its clauses, or else that on the whole rule.
    pub fn explanation<'s>(&'s self, clause: &'s WhereRule) -> Option<&'s str> {
        let both = [&clause.description, &self.origin.description];
        both.into_iter()
            .map(|text| text.as_str())
            .find(|text| !text.is_empty())
    }
}

macro_rules! tables {
    ($($id:ident, $all:ident => $table:ident: $item:ty;)*) => {$(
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

tables! {
    EntityId, entity_ids => entities: Entity;
    AttributeId, attribute_ids => attributes: Attribute;
    TypeId, type_ids => types: DefinedType;
    ConstantId, constant_ids => constants: Constant;
    FunctionId, function_ids => functions: Function;
    RuleId, rule_ids => rules: GlobalRule;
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
