//! Code that is compiled against a schema and is no part of it: rule files and expressions.
//!
//! Its image begins with the names behind its ids, which are looked up in the schema. So it fits any schema with
//! those declarations, loaded or generated. It calls that schema's functions, and owns all else.

use std::any::Any;
use std::sync::{Arc, OnceLock};

use super::frame::{Linkage, Routines, SUPPLEMENTARY, Source};
use super::program::{Closures, Image, MAX_VARIABLES};
use super::tables;
use super::words::{Counts, Damaged, Links, Read, Words};
use crate::eval::{Context, Datum, Program};
use crate::schema::{AggregateDef, CodeId, Dictionary, EntityId, GlobalClause, GlobalRule, Tables};

/// Only the cache stores such an image, for one build of a program, so the format may change freely.
const FORMAT: &str = "express-supplement";
/// Every table begins with one aggregate of anything for each kind.
const SHARED_AGGREGATES: usize = 5;

pub struct Supplement {
    pub(crate) dictionary: &'static Dictionary,
    schema: &'static dyn Program,
    aggregates: Vec<AggregateDef>,
    pub(crate) rules: Vec<GlobalRule>,
    pub(crate) expressions: Vec<CodeId>,
    untyped: Closures,
    typed: Option<Closures>,
}

enum Function<'t> {
    OfSchema(&'t str),
    /// With the count of its variables.
    Own(usize, &'t str),
}

impl Supplement {
    pub(crate) fn read(
        text: &str,
        dictionary: &'static Dictionary,
        schema: &'static dyn Program,
    ) -> Read<Self> {
        let mut words = Words::new(text, Counts::default());
        if words.word()? != FORMAT {
            return Err(Damaged);
        }
        let mut links = declarations(&mut words, dictionary)?;
        let mut codes = Vec::new();
        links.codes = words.list(|words| match words.word()? {
            "schema" => Ok(dictionary.constant(words.text()?).map(|code| code.0)),
            "own" => {
                codes.push(words.text()?);
                Ok(Some((codes.len() - 1) as u32 | SUPPLEMENTARY))
            }
            _ => Ok(None),
        })?;
        let functions = words.list(|words| match words.word()? {
            "schema" => Ok(Function::OfSchema(words.text()?)),
            _ => Ok(Function::Own(words.below(MAX_VARIABLES)?, words.text()?)),
        })?;
        let count = words.count()?;
        let further = (dictionary.aggregates.len()..).take(count);
        let ids = (0..SHARED_AGGREGATES).chain(further);
        links.aggregates = ids.map(|id| Some(id as u32)).collect();
        let links = Arc::new(links);
        words.links = Some(links.clone());

        let image = schema.as_any().and_then(<dyn Any>::downcast_ref::<Image>);
        let closures = |is_typed| {
            let routines = routines(&functions, &links, image, is_typed);
            Closures::new(codes.iter().map(|&text| text.to_owned().into()), routines)
        };
        let is_typed = image.is_none_or(|image| image.routines(true).is_some());
        let supplement = Self {
            dictionary,
            schema,
            aggregates: words.rows(count, tables::aggregate)?,
            rules: words.list(global_rule)?,
            expressions: words.list(Words::code)?,
            untyped: closures(false),
            typed: is_typed.then(|| closures(true)),
        };
        words.end().map(|()| supplement)
    }

    pub fn is_for(&self, tables: &Tables) -> bool {
        std::ptr::eq(self.dictionary.tables, tables)
    }

    /// The clauses of its rules, as `Rule.Label`.
    pub fn clauses(&self) -> impl Iterator<Item = &str> {
        let clauses = self.rules.iter().flat_map(|rule| &rule.clauses);
        clauses.map(|clause| clause.name.as_str())
    }
}

fn declarations(words: &mut Words, dictionary: &Dictionary) -> Read<Links> {
    let entities = words.list(|words| {
        Ok(dictionary
            .find_entity(words.text()?.as_bytes())
            .map(|id| id.0))
    })?;
    let attributes = words.list(|words| {
        let owner = entities[words.below(entities.len())?].map(EntityId);
        let name = words.text()?;
        let mut own = owner.iter().flat_map(|&id| dictionary[id].attributes);
        Ok(own.find(|&&id| dictionary[id].name == name).map(|id| id.0))
    })?;
    Ok(Links {
        entities,
        attributes,
        types: words.list(|words| {
            Ok(dictionary
                .find_type(words.text()?.as_bytes())
                .map(|id| id.0))
        })?,
        symbols: words.list(|words| {
            Ok(dictionary
                .find_symbol(words.text()?.as_bytes())
                .map(|id| id.0))
        })?,
        ..Links::default()
    })
}

fn routines(
    functions: &[Function],
    links: &Arc<Links>,
    image: Option<&'static Image>,
    is_typed: bool,
) -> Routines {
    let linked = |function: &Function| {
        let Function::OfSchema(name) = function else {
            return None;
        };
        let mut heads = image?.extras.function_heads.iter();
        let place = heads.position(|(own, _)| own == name)?;
        Some((image?.routines(is_typed)?, place))
    };
    let own = |function: &Function| match *function {
        Function::Own(variables, text) => (variables, text.to_owned().into(), OnceLock::new()),
        Function::OfSchema(_) => (0, Source::default(), OnceLock::new()),
    };
    Routines {
        counts: Counts::default(),
        is_typed,
        all: functions.iter().map(own).collect(),
        linkage: Some(Linkage {
            links: links.clone(),
            functions: functions.iter().map(linked).collect(),
        }),
    }
}

fn global_rule(words: &mut Words) -> Read<GlobalRule> {
    let clause = |words: &mut Words| {
        Ok(GlobalClause {
            name: words.text()?.to_owned(),
            text: words.text()?.to_owned(),
            note: tables::note(words)?,
        })
    };
    Ok(GlobalRule {
        code: words.code()?,
        entities: words.list(Words::entity)?,
        clauses: words.list(clause)?,
    })
}

impl Program for Supplement {
    fn run<'m>(&self, code: CodeId, cx: &Context<'m>, this: &Datum<'m>) -> Datum<'m> {
        let Some(own) = code.0.checked_sub(SUPPLEMENTARY).map(CodeId) else {
            return self.schema.run(code, cx, this);
        };
        let typed = self.typed.as_ref();
        typed
            .filter(|_| !matches!(this, Datum::Built(_)))
            .and_then(|typed| cx.unless_misfit(|| typed.run(own, cx, this)))
            .unwrap_or_else(|| self.untyped.run(own, cx, this))
    }

    fn further_aggregates(&self) -> &[AggregateDef] {
        &self.aggregates
    }
}
