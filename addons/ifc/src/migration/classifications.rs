//! A classification reference of IFC2X3 names its classification itself. In IFC4 it may name a parent reference.

use express_runtime::{Instance, Value};

use super::ancestors::Ancestors;
use super::editor::{Editor, number};
use super::edits::Effect;
use crate::relations::one;

const SOURCE: &str = "ReferencedSource";

pub(super) fn flatten(editor: &mut Editor) {
    let mut systems = Ancestors::new(
        |at: Instance<'_>| at.is_a("IfcClassification").then_some(at),
        |at| one(at, SOURCE),
    );
    for reference in editor.all("IfcClassificationReference") {
        if let Some(system) = systems.find(reference)
            && one(reference, SOURCE) != Some(system)
        {
            *editor.edit(reference).value(SOURCE) = Value::Reference(number(system));
            let message = "lost its parent, and names its classification instead";
            editor.note_on(Effect::Unset, reference, SOURCE, message);
        }
    }
}
