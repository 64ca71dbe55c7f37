//! What an EXPRESS-G diagram shows, before it is laid out.

use rustc_hash::FxHashSet;

use super::canvas::Stroke;
use super::fan::Fork;
use super::node::{Node, Shape};
use super::text::Text;
use crate::ir::{
    AttributeId, AttributeKind, EntityId, Named, SupertypeExpr, Type, TypeId, Underlying,
};
use crate::site::outline::attributes::aggregates;
use crate::site::outline::definition::extensions;
use crate::site::outline::mentions::Use;
use crate::site::outline::{Catalog, Reference};

/// A common type has hundreds of users; the page lists them all further down.
const MOST_INCOMING: usize = 12;

/// A line between a box of the stack and `node`.
#[derive(Debug)]
pub struct Relation {
    pub node: Node,
    /// `None` for the note on what was left out.
    pub stroke: Option<Stroke>,
    pub above: Text,
    pub below: Text,
}

/// A box of the stack, with the lines that leave it.
#[derive(Debug)]
pub struct Level {
    pub node: Node,
    /// Earlier levels.
    pub supertypes: Vec<usize>,
    pub outgoing: Vec<Relation>,
}

#[derive(Debug)]
pub struct Neighbourhood {
    /// The supertypes, then the subject.
    pub stack: Vec<Level>,
    /// Lines that end at the subject.
    pub incoming: Vec<Relation>,
    /// Subtypes, or the members of a SELECT.
    pub fan: Fork,
    pub fan_stroke: Stroke,
}

impl Relation {
    fn new(node: Node, stroke: Stroke, label: &str) -> Self {
        Self {
            node,
            stroke: Some(stroke),
            above: Text::wrap(label),
            below: Text::default(),
        }
    }
}

pub fn of_entity(reference: &Reference<'_>, id: EntityId) -> Neighbourhood {
    let catalog = &reference.catalog;
    let schema = catalog.schema;
    let lineage = &schema[id].lineage;
    let own = schema[id].attributes.iter().copied();
    let mut paired: Vec<(AttributeId, AttributeId)> = Vec::new();
    for (forward, inverse) in own.filter_map(|own| Some((forward_of(catalog, own)?, own))) {
        if paired.iter().all(|pair| pair.0 != forward) {
            paired.push((forward, inverse));
        }
    }
    let level = |&entity: &EntityId| {
        let shown = schema[entity].attributes.iter().filter(|&&attribute| {
            let is_explicit = matches!(schema[attribute].kind, AttributeKind::Explicit { .. });
            is_explicit || (entity == id && paired.iter().all(|pair| pair.1 != attribute))
        });
        let outgoing = shown.map(|&attribute| {
            let node = Node::of_type(catalog, &schema[attribute].ty);
            attribute_relation(reference, attribute, node)
        });
        let supertypes = schema[entity].supertypes.iter();
        let node = Node::named(catalog, Named::Entity(entity));
        Level {
            node: if entity == id { node.subject() } else { node },
            supertypes: (supertypes.filter_map(|s| lineage.iter().position(|e| e == s))).collect(),
            outgoing: outgoing.collect(),
        }
    };
    Neighbourhood {
        stack: lineage.iter().map(level).collect(),
        incoming: incoming(reference, Named::Entity(id), &paired),
        fan: subtypes(catalog, id),
        fan_stroke: Stroke::Thick,
    }
}

pub fn of_type(reference: &Reference<'_>, id: TypeId) -> Neighbourhood {
    let catalog = &reference.catalog;
    let node = |ty| Node::named(catalog, Named::Type(ty));
    let extensions = extensions(reference, id).into_iter();
    let mut outgoing: Vec<_> = extensions
        .map(|extension| Relation::new(node(extension), Stroke::Thick, ""))
        .collect();
    let (based_on, members) = match &catalog.schema[id].underlying {
        Underlying::Type(ty) => {
            let label = aggregates(catalog.schema, ty);
            outgoing.push(Relation::new(
                Node::of_type(catalog, ty),
                Stroke::Normal,
                &label,
            ));
            (None, Vec::new())
        }
        Underlying::Enumeration(enumeration) => (enumeration.based_on, Vec::new()),
        Underlying::Select(select) => (select.based_on, catalog.sorted(&select.own_members)),
    };
    let mut stack = Vec::from_iter(based_on.map(|base| Level {
        node: node(base),
        supertypes: Vec::new(),
        outgoing: Vec::new(),
    }));
    stack.push(Level {
        node: node(id).subject(),
        supertypes: (0..stack.len()).collect(),
        outgoing,
    });
    let members = members.into_iter();
    Neighbourhood {
        stack,
        incoming: incoming(reference, Named::Type(id), &[]),
        fan: Fork::of(members.map(|member| Node::named(catalog, member)).collect()),
        fan_stroke: Stroke::Normal,
    }
}

/// An inverse shares the line of the attribute that it inverts, if that joins the same entities.
fn forward_of(catalog: &Catalog<'_>, inverse: AttributeId) -> Option<AttributeId> {
    let inverse = &catalog.schema[inverse];
    let AttributeKind::Inverse { entity, attribute } = inverse.kind else {
        return None;
    };
    let forward = &catalog.schema[attribute];
    let target = forward.ty.innermost_name();
    (forward.owner == entity && target == Some(Named::Entity(inverse.owner))).then_some(attribute)
}

/// `paired` holds attributes with their inverses; those are never left out.
fn incoming(
    reference: &Reference<'_>,
    subject: Named,
    paired: &[(AttributeId, AttributeId)],
) -> Vec<Relation> {
    let catalog = &reference.catalog;
    let schema = catalog.schema;
    let from_owner = |attribute: AttributeId| {
        let owner = Node::named(catalog, Named::Entity(schema[attribute].owner));
        attribute_relation(reference, attribute, owner)
    };
    let from_type = |ty, label: &str| {
        Relation::new(Node::named(catalog, Named::Type(ty)), Stroke::Normal, label)
    };
    let mut relations: Vec<_> = (paired.iter())
        .map(|&(forward, inverse)| Relation {
            below: Text::wrap(&label(reference, inverse)),
            ..from_owner(forward)
        })
        .collect();
    let uses = reference.mentions.uses(subject).iter();
    let mut others = uses.filter_map(|&place| match place {
        Use::Attribute(id) => {
            let is_inverse = matches!(schema[id].kind, AttributeKind::Inverse { .. });
            let is_drawn = Named::Entity(schema[id].owner) == subject
                || paired.iter().any(|pair| pair.0 == id);
            (!is_inverse && !is_drawn).then(|| from_owner(id))
        }
        Use::Select(select) => Some(from_type(select, "")),
        Use::Underlying(id) => match &schema[id].underlying {
            Underlying::Type(ty @ Type::Aggregate(_)) => {
                Some(from_type(id, &aggregates(schema, ty)))
            }
            _ => Some(from_type(id, "")),
        },
        _ => None,
    });
    let room = MOST_INCOMING.saturating_sub(relations.len());
    relations.extend(others.by_ref().take(room));
    let mut rest: Vec<_> = others.collect();
    if rest.len() > 1 {
        let text = format!("and {} more", rest.len());
        let node = Node::new(&text, Shape::More, Some("#used-by".to_owned()));
        rest = vec![Relation {
            stroke: None,
            ..Relation::new(node, Stroke::Normal, "")
        }];
    }
    relations.extend(rest);
    relations
}

fn attribute_relation(reference: &Reference<'_>, id: AttributeId, node: Node) -> Relation {
    let stroke = match reference.catalog.schema[id].kind {
        AttributeKind::Explicit { optional: true } => Stroke::Dashed,
        _ => Stroke::Normal,
    };
    Relation::new(node, stroke, &label(reference, id))
}

fn label(reference: &Reference<'_>, id: AttributeId) -> String {
    let schema = reference.catalog.schema;
    let attribute = &schema[id];
    let kind = match attribute.kind {
        AttributeKind::Explicit { .. } => "",
        AttributeKind::Derived(_) => "(DER) ",
        AttributeKind::Inverse { .. } => "(INV) ",
    };
    let redeclared = if attribute.root == id { "" } else { "(RT) " };
    let is_constrained = (reference.mentions).is_constrained(attribute.owner, attribute.root);
    let star = if is_constrained { "*" } else { "" };
    let aggregates = aggregates(schema, &attribute.ty);
    let label = format!("{redeclared}{kind}{star}{} {aggregates}", attribute.name);
    label.trim_end().to_owned()
}

/// A fork for each ONEOF, AND and TOTAL_OVER; the other subtypes hang on the trunk.
fn subtypes(catalog: &Catalog<'_>, id: EntityId) -> Fork {
    let entity = &catalog.schema[id];
    let mut trunk = Fork::default();
    let mut drawn = FxHashSet::default();
    for expression in entity.constraints.iter().flat_map(|c| &c.expression) {
        branch(catalog, expression, &mut trunk, &mut drawn);
    }
    for constraint in entity
        .constraints
        .iter()
        .filter(|c| !c.total_over.is_empty())
    {
        cover(catalog, &constraint.total_over, &mut trunk);
        drawn.extend(&constraint.total_over);
    }
    let rest = catalog.sorted(&entity.subtypes).into_iter();
    let rest = rest.filter(|subtype| !drawn.contains(subtype));
    (trunk.leaves).extend(rest.map(|subtype| Node::named(catalog, Named::Entity(subtype))));
    match (trunk.forks.len(), trunk.leaves.len()) {
        (1, 0) => trunk.forks.remove(0),
        _ => trunk,
    }
}

/// Marks the ONEOF that has just these subtypes, or else gives them a fork of their own.
fn cover(catalog: &Catalog<'_>, subtypes: &[EntityId], trunk: &mut Fork) {
    let leaves: Vec<_> = subtypes
        .iter()
        .map(|&id| Node::named(catalog, Named::Entity(id)))
        .collect();
    let pages = |nodes: &[Node]| FxHashSet::from_iter(nodes.iter().map(|node| node.href.clone()));
    let covered = pages(&leaves);
    let is_same = |fork: &&mut Fork| {
        fork.mark == "1" && fork.forks.is_empty() && pages(&fork.leaves) == covered
    };
    match trunk.forks.iter_mut().find(is_same) {
        Some(fork) => fork.mark = "1, TOTAL_OVER",
        None => {
            trunk.leaves.retain(|leaf| !covered.contains(&leaf.href));
            trunk.forks.push(Fork {
                mark: "TOTAL_OVER",
                ..Fork::of(leaves)
            });
        }
    }
}

fn branch(
    catalog: &Catalog<'_>,
    expression: &SupertypeExpr,
    parent: &mut Fork,
    drawn: &mut FxHashSet<EntityId>,
) {
    let (mark, operands) = match expression {
        SupertypeExpr::Entity(id) => {
            drawn.insert(*id);
            return parent.leaves.push(Node::named(catalog, Named::Entity(*id)));
        }
        SupertypeExpr::OneOf(operands) => ("1", operands),
        SupertypeExpr::And(operands) => ("&", operands),
        SupertypeExpr::AndOr(operands) => ("", operands),
    };
    let mut fork = Fork {
        mark,
        ..Fork::default()
    };
    let is_flat = operands.len() == 1 || (mark.is_empty() && parent.mark.is_empty());
    for operand in operands {
        branch(
            catalog,
            operand,
            if is_flat { parent } else { &mut fork },
            drawn,
        );
    }
    if !fork.is_empty() {
        parent.forks.push(fork);
    }
}
