//! From what matches and what does not to changes and their verdicts.

mod acceptance;
mod attribute_pairs;
mod causes;
mod combinations;
mod context;
mod declarations;
mod defined_types;
mod entities;
mod inverses;
mod layouts;
mod references;
mod rules;
mod type_change;

use super::Change;
use super::align::Heir;
use super::matching::Matching;
use context::Context;

pub fn changes(matching: &Matching, heirs: &[Heir]) -> Vec<Change> {
    let context = Context::new(matching);
    let causes = causes::Causes::new(&context, heirs);
    [
        declarations::changes(&context),
        defined_types::changes(&context),
        entities::changes(&context, &causes.supertypes),
        combinations::changes(&context),
        layouts::changes(&context, &causes),
        attribute_pairs::changes(&context, heirs),
        rules::changes(&context),
    ]
    .into_iter()
    .flatten()
    .collect()
}
