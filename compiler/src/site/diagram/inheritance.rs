//! An entity between all its supertypes, in layers, and its direct subtypes.

use rustc_hash::FxHashMap;

use super::canvas::{Area, Canvas, Stroke};
use super::fan::Fork;
use super::node::{Node, Shape, greatest};
use crate::ir::EntityId;
use crate::site::outline::Catalog;

const GAP: i32 = 16;
/// Keeps any fan centred.
const NO_LIMIT: i32 = i32::MIN;

/// A place in a layer: the box of `entity`, or a line that passes through on its way up to it.
struct Slot {
    entity: EntityId,
    node: Option<Node>,
    /// Where its lines meet the layer below.
    below: Vec<i32>,
    x: i32,
}

impl Slot {
    fn width(&self) -> i32 {
        self.node.as_ref().map_or(0, Node::width)
    }
}

/// `None` for an entity with neither supertypes nor subtypes.
pub fn inheritance(catalog: &Catalog<'_>, id: EntityId) -> Option<Canvas> {
    let entity = &catalog.schema[id];
    if entity.supertypes.is_empty() && entity.subtypes.is_empty() {
        return None;
    }
    let mut canvas = Canvas::new("inheritance", format!("Inheritance of {}", entity.name));
    let levels = levels(catalog, id);
    let mut layer = vec![Slot {
        entity: id,
        node: Some(node(catalog, id).subject()),
        below: Vec::new(),
        x: 0,
    }];
    let mut top = draw_layer(&mut canvas, &layer, 0);
    for level in 1.. {
        layer = layer_above(catalog, &layer, |entity| levels[&entity] == level);
        if layer.is_empty() {
            break;
        }
        let lines = layer
            .iter()
            .flat_map(|s| s.below.iter().map(move |&x| (s.x, x)));
        let lines: Vec<_> = lines.collect();
        let slant = greatest(&lines, |(above, below)| (above - below).abs());
        let bottom = top - 14 - (slant / 5).min(50);
        for (above, below) in lines {
            canvas.curve((above, bottom), (below, top));
        }
        top = draw_layer(&mut canvas, &layer, bottom);
    }
    if !entity.subtypes.is_empty() {
        let subtypes = catalog.sorted(&entity.subtypes).into_iter();
        let fork = Fork::of(subtypes.map(|subtype| node(catalog, subtype)).collect());
        fork.draw(&mut canvas, Stroke::Normal, (0, 0), NO_LIMIT);
    }
    Some(canvas)
}

fn node(catalog: &Catalog<'_>, id: EntityId) -> Node {
    let shape = match catalog.schema[id].is_abstract {
        true => Shape::Abstract,
        false => Shape::Entity,
    };
    Node::new(catalog.name(id), shape, Some(catalog.page(id).to_owned()))
}

/// The longest way up from the entity to each of its supertypes.
fn levels(catalog: &Catalog<'_>, id: EntityId) -> FxHashMap<EntityId, usize> {
    let mut levels = FxHashMap::default();
    for &entity in catalog.schema[id].lineage.iter().rev() {
        let above = *levels.entry(entity).or_insert(0) + 1;
        for &supertype in &catalog.schema[entity].supertypes {
            let level = levels.entry(supertype).or_insert(above);
            *level = above.max(*level);
        }
    }
    levels
}

/// Each slot stands as near as it can to the middle of those that it joins.
fn layer_above(
    catalog: &Catalog<'_>,
    below: &[Slot],
    is_here: impl Fn(EntityId) -> bool,
) -> Vec<Slot> {
    let mut layer: Vec<Slot> = Vec::new();
    for slot in below {
        let targets = match slot.node {
            Some(_) => &catalog.schema[slot.entity].supertypes[..],
            None => std::slice::from_ref(&slot.entity),
        };
        for &entity in targets {
            match layer.iter_mut().find(|above| above.entity == entity) {
                Some(above) => above.below.push(slot.x),
                None => layer.push(Slot {
                    entity,
                    node: is_here(entity).then(|| node(catalog, entity)),
                    below: vec![slot.x],
                    x: 0,
                }),
            }
        }
    }
    let wanted = |slot: &Slot| slot.below.iter().sum::<i32>() / slot.below.len() as i32;
    layer.sort_by_key(wanted);
    let mut free = i32::MIN;
    let mut pushed = 0;
    for slot in &mut layer {
        slot.x = wanted(slot).max(free + slot.width() / 2);
        pushed += slot.x - wanted(slot);
        free = slot.x + slot.width() / 2 + GAP;
    }
    let shift = pushed / layer.len().max(1) as i32;
    layer.iter_mut().for_each(|slot| slot.x -= shift);
    layer
}

/// Gives the layer's top.
fn draw_layer(canvas: &mut Canvas, layer: &[Slot], bottom: i32) -> i32 {
    let height = greatest(layer.iter().flat_map(|slot| &slot.node), Node::height);
    let y = bottom - height;
    for slot in layer {
        let width = slot.width();
        let x = slot.x - width / 2;
        match &slot.node {
            Some(node) => canvas.node(
                node,
                Area {
                    x,
                    y,
                    width,
                    height,
                },
            ),
            None => canvas.line(Stroke::Normal, &[(x, y), (x, bottom)]),
        }
    }
    y
}
