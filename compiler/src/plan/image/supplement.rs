//! The image of code that is compiled against a schema: rule files and expressions.
//!
//! It has the names of the schema's declarations in the place of their definitions, and the runtime links it by
//! those. Only the cache stores it, so its format may change freely.

use super::words::Words;
use super::{code, tables};
use crate::ir;
use crate::plan::tables::{Plan, Subject};
use crate::plan::types::{Aggregate, Bound, Type};

const FORMAT: &str = "express-supplement";
/// Every table begins with one aggregate of anything for each kind.
const SHARED_AGGREGATES: usize = 5;

impl Plan {
    /// All global rules of `schema` are taken to be those of rule files.
    pub fn supplement_image(&self, schema: &ir::Schema) -> String {
        let mut words = Words::default();
        words.word(FORMAT);
        words.list(&schema.entities, |words, def| words.text(&def.name));
        words.list(&schema.attributes, |words, def| {
            words.word(def.owner.0).text(&def.name)
        });
        words.list(&schema.types, |words, def| words.text(&def.name));
        words.list(&self.symbols, |words, symbol| words.text(symbol));
        crate::parallel::with_big_stack(|| {
            words.list(0..self.codes.len(), |words, place| {
                self.linked_code(words, schema, place)
            });
            words.list(0..self.functions.len(), |words, place| {
                self.linked_function(words, schema, place)
            });
        });
        words.list(&self.aggregates[SHARED_AGGREGATES..], |words, &def| {
            tables::aggregate(words, for_variables(def))
        });
        words.list(
            schema.rules.iter().zip(&self.global_rules),
            |words, (def, global)| {
                words.word(global.code.0).ids(&def.entities, |id| id.0);
                words.list(
                    def.where_rules.iter().zip(&global.clauses),
                    |words, (clause, planned)| {
                        tables::note(words.text(&planned.name).text(&planned.text), def, clause)
                    },
                )
            },
        );
        let is_expression =
            |place: &usize| matches!(self.codes[*place].subject, Subject::Expression);
        let expressions = Vec::from_iter((0..self.codes.len()).filter(is_expression));
        words.list(expressions, Words::word);
        words.finish()
    }

    fn linked_code<'w>(
        &self,
        words: &'w mut Words,
        schema: &ir::Schema,
        place: usize,
    ) -> &'w mut Words {
        match self.codes[place].subject {
            Subject::Constant(id) if !schema.is_from_rule_file(&schema[id].origin) => {
                words.word("schema").text(&schema[id].name)
            }
            Subject::Constant(_) | Subject::GlobalRule(_) | Subject::Expression => {
                words.word("own").text(&code::of_code(self, place))
            }
            _ => words.word("unused"),
        }
    }

    fn linked_function<'w>(
        &self,
        words: &'w mut Words,
        schema: &ir::Schema,
        place: usize,
    ) -> &'w mut Words {
        let def = &schema.functions[place];
        if !schema.is_from_rule_file(&def.origin) {
            return words.word("schema").text(&def.name);
        }
        words
            .word("own")
            .word(self.functions[place].variables.len());
        words.text(&code::of_function(self, place))
    }
}

/// Without what only validating an attribute asks for.
fn for_variables(def: Aggregate) -> Aggregate {
    let carried = |bound| match bound {
        Bound::Computed(_) => Bound::Carried,
        other => other,
    };
    Aggregate {
        low: carried(def.low),
        high: carried(def.high),
        element: match def.element {
            Type::String(_) => Type::String(None),
            Type::Binary(_) => Type::Binary(None),
            other => other,
        },
        ..def
    }
}
