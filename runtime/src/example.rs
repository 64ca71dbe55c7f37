//! A schema of one entity, so that the examples in this crate's documentation run without the
//! compiler: `ENTITY Tree; Species : STRING; Parent : OPTIONAL Tree; END_ENTITY;`

#![allow(missing_docs)]

use crate::schema::{AttributeDef, AttributeId, EntityDef, EntityId, Role, Tables, Type};
use crate::typed::support::Functions;

pub const FILE: &str = "ISO-10303-21; HEADER; FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','2026-01-01T00:00:00',(''),(''),'','',''); FILE_SCHEMA(('GARDEN')); ENDSEC; DATA;
#1=TREE('oak',$);
#2=TREE('oak',#1);
ENDSEC; END-ISO-10303-21;";

pub type Model = crate::Model<Schema>;

pub enum Schema {}

impl crate::typed::GeneratedSchema for Schema {
    fn get() -> &'static crate::reflect::Schema {
        static SCHEMA: crate::reflect::Schema =
            crate::reflect::Schema::new(&TABLES, &Functions(&[]));
        &SCHEMA
    }
}

const TREE: EntityId = EntityId(0);

static TABLES: Tables = Tables {
    name: "garden",
    entities: &[EntityDef {
        name: "Tree",
        lineage: &[TREE],
        attributes: &[AttributeId(0), AttributeId(1)],
        ..EntityDef::PLAIN
    }],
    attributes: &[
        AttributeDef {
            name: "Species",
            owner: TREE,
            root: AttributeId(0),
            ty: Type::String(None),
            role: Role::Required,
        },
        AttributeDef {
            name: "Parent",
            owner: TREE,
            root: AttributeId(1),
            ty: Type::Entity(TREE),
            role: Role::Optional,
        },
    ],
    types: &[],
    aggregates: &[],
    symbols: &["F", "U", "T"],
    global_rules: &[],
};
