//! The declarations in an image. They borrow their names from it, and live as long as generated code would.

use super::words::{Counts, Damaged, Read, Words};
use crate::schema::extras::{Edition, Length, Note};
use crate::schema::{
    AggregateDef, AggregateKind, AttributeDef, CodeId, Constraint, EntityDef, Excuse, Extras,
    GlobalRuleDef, Role, RuleDef, Tables, Type, TypeDef, Underlying, UniqueDef,
};

const FORMAT: &str = "express-plan-1";
/// Above what the compiler allows, for types that rest one on another and for a supertype expression.
const MAX_DEPTH: usize = 1000;

type Rows = Words<'static>;

/// Also says whether the code may run typed.
pub(super) fn read(words: &mut Rows) -> Read<(Tables, Extras, bool)> {
    if words.word()? != FORMAT {
        return Err(Damaged);
    }
    let name = words.text()?;
    let counts = Counts {
        entities: words.count()?,
        attributes: words.count()?,
        types: words.count()?,
        aggregates: words.count()?,
        symbols: words.count()?,
        codes: words.count()?,
        functions: words.count()?,
    };
    words.counts = counts;
    let is_typed = words.flag()?;
    let tables = Tables {
        name,
        entities: words.rows(counts.entities, entity)?.leak(),
        attributes: words.rows(counts.attributes, attribute)?.leak(),
        types: words.rows(counts.types, defined_type)?.leak(),
        aggregates: words.rows(counts.aggregates, aggregate)?.leak(),
        symbols: words.rows(counts.symbols, Rows::text)?.leak(),
        global_rules: words.list(global_rule)?.leak(),
    };
    let renamed = |def: &&TypeDef| match def.underlying {
        Underlying::Type(Type::Defined(id)) => Some(&tables.types[id.index()]),
        _ => None,
    };
    let is_endless = |def| {
        std::iter::successors(Some(def), renamed)
            .nth(MAX_DEPTH)
            .is_some()
    };
    if tables.types.iter().any(is_endless) {
        return Err(Damaged);
    }
    Ok((tables, extras(words)?, is_typed))
}

fn entity(words: &mut Rows) -> Read<EntityDef> {
    Ok(EntityDef {
        name: words.text()?,
        other_names: words.list(Rows::text)?.leak(),
        is_abstract: words.flag()?,
        supertypes: words.list(Rows::entity)?.leak(),
        lineage: words.list(Rows::entity)?.leak(),
        attributes: words.list(Rows::attribute)?.leak(),
        rules: words.list(rule)?.leak(),
        unique: words.list(unique)?.leak(),
        constraints: words.list(|words| constraint(words, 0))?.leak(),
    })
}

fn rule(words: &mut Rows) -> Read<RuleDef> {
    Ok(RuleDef {
        name: words.text()?,
        text: words.text()?,
        code: words.code()?,
    })
}

fn unique(words: &mut Rows) -> Read<UniqueDef> {
    Ok(UniqueDef {
        name: words.text()?,
        text: words.text()?,
        attributes: words.list(Rows::attribute)?.leak(),
    })
}

fn constraint(words: &mut Rows, depth: usize) -> Read<Constraint> {
    let join = match words.word()? {
        _ if depth > MAX_DEPTH => return Err(Damaged),
        "entity" => return Ok(Constraint::Entity(words.entity()?)),
        "total-over" => return Ok(Constraint::TotalOver(words.list(Rows::entity)?.leak())),
        "one-of" => Constraint::OneOf,
        "and" => Constraint::And,
        "and-or" => Constraint::AndOr,
        _ => return Err(Damaged),
    };
    Ok(join(
        words.list(|words| constraint(words, depth + 1))?.leak(),
    ))
}

fn attribute(words: &mut Rows) -> Read<AttributeDef> {
    Ok(AttributeDef {
        name: words.text()?,
        owner: words.entity()?,
        root: words.attribute()?,
        ty: words.ty()?,
        role: match words.word()? {
            "required" => Role::Required,
            "optional" => Role::Optional,
            "derived" => Role::Derived(words.code()?),
            "inverse" => Role::Inverse(words.entity()?, words.attribute()?),
            _ => return Err(Damaged),
        },
    })
}

fn defined_type(words: &mut Rows) -> Read<TypeDef> {
    Ok(TypeDef {
        name: words.text()?,
        other_names: words.list(Rows::text)?.leak(),
        underlying: match words.word()? {
            "type" => Underlying::Type(words.ty()?),
            "enumeration" => Underlying::Enumeration(words.list(Rows::symbol)?.leak()),
            "select" => Underlying::Select {
                entities: words.list(Rows::entity)?.leak(),
                types: words.list(Rows::defined)?.leak(),
                nested: words.list(Rows::defined)?.leak(),
            },
            _ => return Err(Damaged),
        },
        rules: words.list(rule)?.leak(),
    })
}

pub(super) fn aggregate(words: &mut Words) -> Read<AggregateDef> {
    use AggregateKind::{Array, Bag, General, List, Set};
    let keyword = words.word()?;
    let mut kinds = [General, List, Bag, Set, Array].into_iter();
    Ok(AggregateDef {
        kind: kinds
            .find(|kind| kind.keyword() == keyword)
            .ok_or(Damaged)?,
        low: words.bound()?,
        high: words.bound()?,
        optional: words.flag()?,
        unique: words.flag()?,
        element: words.ty()?,
    })
}

fn global_rule(words: &mut Rows) -> Read<GlobalRuleDef> {
    Ok(GlobalRuleDef {
        code: words.code()?,
        entities: words.list(Rows::entity)?.leak(),
        clauses: words.list(rule)?.leak(),
    })
}

fn extras(words: &mut Rows) -> Read<Extras> {
    // The constants are the first of the codes.
    let names = words.list(Rows::text)?;
    if names.len() > words.counts.codes {
        return Err(Damaged);
    }
    let constants: Vec<_> = names.into_iter().zip((0..).map(CodeId)).collect();
    let wrapped = |words: &mut Rows| Ok([words.defined()?, words.defined()?, words.defined()?]);
    Ok(Extras {
        constants: constants.leak(),
        wrapped_leaves: Some(words.list(wrapped)?.leak()),
        errata: words
            .list(|words| Ok((excuse(words)?, words.text()?)))?
            .leak(),
        edition: words.optional(edition)?,
        lengths: words.list(length)?.leak(),
        decided_by_shape: words.list(Rows::code)?.leak(),
        decided_by_holders: words
            .list(|words| Ok((words.code()?, words.below(words.counts.functions)? as u32)))?
            .leak(),
        ranges: words
            .list(|words| Ok((words.code()?, words.parsed()?..=words.parsed()?)))?
            .leak(),
        notes: words
            .list(|words| Ok((words.text()?, note(words)?)))?
            .leak(),
        function_heads: words
            .rows(words.counts.functions, |words| {
                Ok((words.text()?, words.text()?))
            })?
            .leak(),
        constant_types: words.list(Rows::text)?.leak(),
        omits_rules: words.flag()?,
    })
}

pub(super) fn note(words: &mut Words) -> Read<Note> {
    Ok(Note {
        explanation: words.optional(Words::text)?.map(str::to_owned),
        agreement: words.optional(Words::text)?.map(str::to_owned),
        is_warning: words.flag()?,
    })
}

fn excuse(words: &mut Rows) -> Read<Excuse> {
    Ok(match words.word()? {
        "rule" => Excuse::Rule(words.text()?),
        "bounds" => Excuse::Bounds(
            words.attribute()?,
            words.parsed()?,
            words.optional(Rows::parsed)?,
        ),
        "explicit" => Excuse::Explicit(words.attribute()?),
        _ => return Err(Damaged),
    })
}

fn edition(words: &mut Rows) -> Read<Edition> {
    let identifier = |words: &mut Rows| Ok(([words.parsed()?, words.parsed()?], words.text()?));
    Ok(Edition {
        name: words.text()?,
        aliases: words.list(Rows::text)?.leak(),
        identifiers: words.list(identifier)?.leak(),
    })
}

fn length(words: &mut Rows) -> Read<Length> {
    Ok(Length {
        code: words.code()?,
        list: words.attribute()?,
        ty: words.optional(Rows::defined)?,
    })
}
