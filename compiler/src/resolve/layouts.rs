//! Flattens what each entity inherits.

use crate::ir::{AttributeId, AttributeKind, Schema, Slot};

pub fn complete(ir: &mut Schema) {
    // For each root attribute, its place in the layout or list being built.
    let mut places = vec![0; ir.attributes.len()];
    for id in ir.entity_ids() {
        let mut layout: Vec<Slot> = Vec::new();
        let (mut derived, mut inverses): (Vec<AttributeId>, Vec<AttributeId>) =
            (Vec::new(), Vec::new());
        for &attribute in ir[id]
            .lineage
            .iter()
            .flat_map(|ancestor| &ir[*ancestor].attributes)
        {
            let root = ir[attribute].root;
            let place = &mut places[root.index()];
            let list = match ir[root].kind {
                AttributeKind::Derived(_) => &mut derived,
                AttributeKind::Inverse { .. } => &mut inverses,
                AttributeKind::Explicit { .. } => {
                    let derived = matches!(ir[attribute].kind, AttributeKind::Derived(_));
                    let slot = Slot {
                        root,
                        effective: attribute,
                        derived,
                    };
                    if attribute == root {
                        *place = layout.len();
                        layout.push(slot);
                    } else if derived || !layout[*place].derived {
                        layout[*place] = slot;
                    }
                    continue;
                }
            };
            if attribute == root {
                *place = list.len();
                list.push(attribute);
            } else {
                list[*place] = attribute;
            }
        }
        let entity = &mut ir.entities[id.index()];
        (entity.layout, entity.derived, entity.inverses) = (layout, derived, inverses);
    }
}
