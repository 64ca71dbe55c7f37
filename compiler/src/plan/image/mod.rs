//! A plan as text, which the runtime reads: the one form in which a schema reaches it, whether from generated code,
//! from the evaluator or from the cache.
//!
//! It is a run of words in prefix order, each followed by one blank or line break. A list begins with its length, and
//! a text is `5:hello`. Each body of code is a text, so that the runtime can skip it until it is needed.
//!
//! Users commit generated code, so the runtime must go on reading every [`FORMAT`] that was released.

mod code;
mod supplement;
mod tables;
mod words;

use super::tables::Plan;
use crate::ir;
use words::Words;

const FORMAT: &str = "express-plan-1";

impl Plan {
    /// `omits_rules` leaves out the code of WHERE and global rules.
    pub fn image(&self, schema: &ir::Schema, omits_rules: bool) -> String {
        let mut words = Words::default();
        words.word(FORMAT);
        tables::write(&mut words, schema, self, omits_rules);
        crate::parallel::with_big_stack(|| {
            for (place, code) in self.codes.iter().enumerate() {
                let is_omitted = omits_rules && code.subject.is_rule();
                words.text(&if is_omitted {
                    String::new()
                } else {
                    code::of_code(self, place)
                });
                words.end_line();
            }
            for (place, function) in self.functions.iter().enumerate() {
                words.word(function.variables.len());
                words.text(&code::of_function(self, place)).end_line();
            }
        });
        words.finish()
    }
}
