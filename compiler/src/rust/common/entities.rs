//! The entities that all versions have, with the attributes that they have in all.

use super::merged::Merged;
use super::notes;
use crate::diff::align::Member;
use crate::ir::{self, AttributeId, AttributeKind, EntityId, Named, Slot};

impl Merged<'_> {
    pub fn add_entities(&mut self) {
        let versions = self.versions;
        let last = versions.schemas.len() - 1;
        let newest = versions.schemas[last];
        // For each common entity, the entity in each version.
        let mut shared: Vec<Vec<EntityId>> = Vec::new();
        for own in newest.entity_ids() {
            let track = versions.track(last, Named::Entity(own));
            if !versions.is_in_all(track) {
                continue;
            }
            let id = EntityId(shared.len() as u32);
            let entity = |named: &Named| {
                if let Named::Entity(id) = named {
                    Some(*id)
                } else {
                    None
                }
            };
            shared.push(
                versions.tracks[track]
                    .iter()
                    .flatten()
                    .filter_map(entity)
                    .collect(),
            );
            self.entities.insert(track, id);
            self.tracks.insert(Named::Entity(id), track);
            self.schema.entities.push(ir::Entity {
                name: newest[own].name.clone(),
                origin: ir::Origin {
                    description: newest[own].origin.description.clone(),
                    ..ir::Origin::default()
                },
                ..ir::Entity::default()
            });
        }
        for (place, own) in shared.iter().enumerate() {
            let by_version: Vec<_> = own.iter().copied().enumerate().collect();
            self.schema.entities[place].lineage = self.ancestors(&by_version);
        }
        let mut supertypes_first: Vec<_> = self.schema.entity_ids().collect();
        supertypes_first.sort_by_key(|&id| self.schema[id].lineage.len());
        for id in supertypes_first {
            self.schema.entities[id.index()].supertypes = self.direct_supertypes(id);
            self.add_attributes(id, &shared[id.index()]);
        }
    }

    fn direct_supertypes(&self, id: EntityId) -> Vec<EntityId> {
        let all = || {
            self.schema[id]
                .lineage
                .iter()
                .copied()
                .filter(|&other| other != id)
        };
        let is_indirect =
            |high| all().any(|low| low != high && self.schema[low].lineage.contains(&high));
        all().filter(|&supertype| !is_indirect(supertype)).collect()
    }

    /// Each as last redeclared.
    fn all_attributes(&self, id: EntityId) -> impl Iterator<Item = AttributeId> {
        let entity = &self.schema[id];
        let explicit = entity.layout.iter().map(|slot| slot.effective);
        explicit.chain(entity.derived.iter().chain(&entity.inverses).copied())
    }

    fn add_attributes(&mut self, id: EntityId, own: &[EntityId]) {
        let mut attributes: Vec<AttributeId> = Vec::new();
        for inherited in self.schema[id]
            .supertypes
            .iter()
            .flat_map(|&supertype| self.all_attributes(supertype))
        {
            if !attributes
                .iter()
                .any(|known| self.roots[known.index()] == self.roots[inherited.index()])
            {
                attributes.push(inherited);
            }
        }
        let mut left_out = Vec::new();
        for row in self.versions.members(own) {
            let Some(members) = row.iter().copied().collect::<Option<Vec<Member>>>() else {
                left_out.push(notes::unshared_attribute(self.versions, &row));
                continue;
            };
            let roots: Vec<_> = members.iter().map(|member| member.root).collect();
            let place = attributes
                .iter()
                .position(|known| self.roots[known.index()] == roots);
            let inherited = place.map(|place| attributes[place]);
            let Some(attribute) = self.attribute(id, &members, inherited) else {
                left_out.extend(
                    inherited
                        .is_none()
                        .then(|| notes::unlike_attribute(self.versions, &members)),
                );
                continue;
            };
            if inherited
                .is_some_and(|inherited| self.are_alike(&self.schema[inherited], &attribute))
            {
                continue;
            }
            let new = AttributeId(self.schema.attributes.len() as u32);
            self.schema.attributes.push(attribute);
            self.schema.entities[id.index()].attributes.push(new);
            self.roots.push(roots);
            self.differences
                .of_attributes
                .insert(new, notes::declarations(self.versions, &members));
            match place {
                Some(place) => attributes[place] = new,
                None => attributes.push(new),
            }
        }
        let names = self.names_of(Named::Entity(id));
        let note = notes::other_names(self.versions, &names) + &notes::left_out(&left_out);
        self.differences
            .of_declarations
            .insert(Named::Entity(id), note);
        for effective in attributes {
            let attribute = &self.schema.attributes[effective.index()];
            let entity = &mut self.schema.entities[id.index()];
            match attribute.kind {
                AttributeKind::Explicit { .. } => entity.layout.push(Slot {
                    root: attribute.root,
                    effective,
                    derived: false,
                }),
                AttributeKind::Derived(_) => entity.derived.push(effective),
                AttributeKind::Inverse { .. } => entity.inverses.push(effective),
            }
        }
    }

    /// The attribute that would come next in the schema; `None` if no Rust type serves all versions.
    fn attribute(
        &mut self,
        owner: EntityId,
        members: &[Member],
        inherited: Option<AttributeId>,
    ) -> Option<ir::Attribute> {
        let schemas = self.versions.schemas;
        let declared: Vec<_> = members
            .iter()
            .zip(schemas)
            .map(|(member, schema)| &schema[member.effective])
            .collect();
        let types: Vec<_> = declared
            .iter()
            .map(|attribute| &attribute.ty)
            .enumerate()
            .collect();
        let kinds = || declared.iter().map(|attribute| &attribute.kind);
        let is_inverse = |kind: &AttributeKind| matches!(kind, AttributeKind::Inverse { .. });
        let own = AttributeId(self.schema.attributes.len() as u32);
        let (kind, ty) = if kinds().all(is_inverse) {
            (
                AttributeKind::Inverse {
                    entity: owner,
                    attribute: own,
                },
                self.join_inverses(&types),
            )
        } else if kinds().any(is_inverse) {
            return None;
        } else {
            let derived = kinds().find(|kind| matches!(kind, AttributeKind::Derived(_)));
            let optional =
                kinds().any(|kind| matches!(kind, AttributeKind::Explicit { optional: true }));
            (
                derived
                    .cloned()
                    .unwrap_or(AttributeKind::Explicit { optional }),
                self.join(&types, 0)?,
            )
        };
        let newest = declared.last()?;
        Some(ir::Attribute {
            name: newest.name.clone(),
            owner,
            span: ir::Span::default(),
            description: newest.description.clone(),
            ty,
            kind,
            redeclares: inherited,
            root: inherited.map_or(own, |id| self.schema[id].root),
        })
    }

    fn are_alike(&self, one: &ir::Attribute, other: &ir::Attribute) -> bool {
        let is_optional = |attribute: &ir::Attribute| match attribute.kind {
            AttributeKind::Explicit { optional } => Some(optional),
            _ => None,
        };
        one.name == other.name
            && is_optional(one) == is_optional(other)
            && self.schema.type_text(&one.ty) == self.schema.type_text(&other.ty)
    }
}
