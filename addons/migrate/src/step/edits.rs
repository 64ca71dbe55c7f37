//! Applies the edits of an express-ifc pass.

use express_ifc::migration::{Edits, Effect};
use express_runtime::Model;

use super::write::{Writer, Written};
use crate::change::Kind;
use crate::error::Result;

/// `None` if there is nothing to do. `step` is the name of the schema that the report gives.
pub(crate) fn apply(
    model: &Model,
    edits: Edits,
    last_number: u64,
    step: &'static str,
) -> Result<Option<Written>> {
    if edits.changed.is_empty() && edits.added.is_empty() {
        return Ok(None);
    }
    let mut writer = Writer::new(model, last_number)?;
    let mut last = None;
    for instance in model.instances() {
        last = Some(instance);
        match edits.changed.get(&instance.id().number()) {
            Some(Some(record)) => writer.put(instance, record)?,
            Some(None) => writer.remove(instance)?,
            None => {}
        }
    }
    last.map_or(Ok(()), |last| writer.append(last, &edits.added))?;
    for (note, numbers) in edits.notes {
        let kind = match note.effect {
            Effect::Converted => Kind::Converted,
            Effect::Filled => Kind::Filled,
            Effect::Created => Kind::Created,
            Effect::Dropped => Kind::Dropped,
            _ => Kind::Unset,
        };
        writer.note_all((kind, note.subject, note.message), numbers);
    }
    Ok(Some(writer.finish(step)))
}
