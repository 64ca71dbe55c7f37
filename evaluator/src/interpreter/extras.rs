//! What the runtime is told of a schema besides its tables.

use express_compiler::ir;
use express_compiler::plan::{self, Plan};
use express_runtime::__private::{CodeId, Edition, Excuse, Extras};

use super::tables::{all, attribute, defined, text};

pub fn build(schema: &ir::Schema, plan: &'static Plan) -> Extras {
    Extras {
        omits_rules: false,
        constants: all(schema.constant_ids(), |id| {
            (text(&schema[id].name), CodeId(id.0))
        }),
        wrapped_leaves: Some(all(&plan.wrapped_leaves, |types| {
            types.each_ref().map(defined)
        })),
        errata: all(&plan.excuses, |(own, reason)| {
            (excuse(own), reason.as_str())
        }),
        edition: schema.edition.as_ref().map(|edition| Edition {
            name: edition.name,
            aliases: edition.aliases,
            identifiers: edition.identifiers.clone().leak(),
        }),
    }
}

fn excuse(excuse: &'static plan::Excuse) -> Excuse {
    match excuse {
        plan::Excuse::Rule(name) => Excuse::Rule(name),
        plan::Excuse::Bounds(id, low, high) => Excuse::Bounds(attribute(id), *low, *high),
        plan::Excuse::Explicit(id) => Excuse::Explicit(attribute(id)),
    }
}
