//! The one type that holds the values of a type of each version.

use super::merged::Merged;
use super::notes;
use crate::ir::{self, EntityId, Named, Type, TypeId, Underlying};
use crate::plan::bare;

/// A type, with the place of the version that it is of.
type OfVersion<'t> = (usize, &'t Type);

/// Aggregates that hold themselves nest without end, and have a common type only if the diff matches them.
const DEEPEST: usize = 200;

impl Merged<'_> {
    /// Adds the types that all versions have, and that no attribute has brought.
    pub fn add_types(&mut self) {
        let last = self.versions.schemas.len() - 1;
        for id in self.versions.schemas[last].type_ids() {
            self.shared_type(self.versions.track(last, Named::Type(id)), 0);
        }
    }

    pub fn join(&mut self, types: &[OfVersion], depth: usize) -> Option<Type> {
        if depth > DEEPEST {
            return None;
        }
        let schemas = self.versions.schemas;
        let bared: Vec<_> = types
            .iter()
            .map(|&(version, ty)| (version, bare(schemas[version], ty)))
            .collect();
        for form in [types, &bared] {
            if let Some(id) = self
                .one_track(form)
                .and_then(|track| self.shared_type(track, depth))
            {
                return Some(Type::Defined(id));
            }
        }
        let all = |test: fn(&Type) -> bool| bared.iter().all(|(_, ty)| test(ty));
        Some(match bared.last()?.1 {
            _ if all(|ty| matches!(ty, Type::String(_))) => Type::String(None),
            _ if all(|ty| matches!(ty, Type::Binary(_))) => Type::Binary(None),
            _ if all(|ty| matches!(ty, Type::Boolean)) => Type::Boolean,
            _ if all(|ty| matches!(ty, Type::Boolean | Type::Logical)) => Type::Logical,
            _ if all(|ty| matches!(ty, Type::Integer)) => Type::Integer,
            _ if all(|ty| matches!(ty, Type::Real { .. })) => Type::Real { precision: None },
            _ if all(|ty| matches!(ty, Type::Integer | Type::Number | Type::Real { .. })) => {
                Type::Number
            }
            _ if all(|ty| matches!(ty, Type::Generic(_))) => Type::Generic(None),
            Type::Aggregate(newest) if all(|ty| matches!(ty, Type::Aggregate(_))) => {
                let aggregates = || {
                    bared
                        .iter()
                        .filter_map(|&(version, ty)| Some((version, aggregate(ty)?)))
                };
                let elements: Vec<_> = aggregates()
                    .map(|(version, aggregate)| (version, &aggregate.element))
                    .collect();
                let optional = aggregates().any(|(_, aggregate)| aggregate.optional);
                aggregate_of(newest.kind, optional, self.join(&elements, depth + 1)?)
            }
            _ => return self.join_references(&bared, depth),
        })
    }

    /// An aggregate if any version has one.
    pub fn join_inverses(&self, types: &[OfVersion]) -> Type {
        let entity = |&(version, ty): &OfVersion| match ty.innermost() {
            Type::Entity(id) => Some((version, *id)),
            _ => None,
        };
        let entities: Vec<_> = types.iter().filter_map(entity).collect();
        let element = self
            .ancestors(&entities)
            .last()
            .map_or(Type::GenericEntity(None), |&id| Type::Entity(id));
        match types.iter().rev().find_map(|(_, ty)| aggregate(ty)) {
            Some(aggregate) => aggregate_of(aggregate.kind, false, element),
            None => element,
        }
    }

    /// Entities and SELECTs: their nearest common supertype, else the one SELECT among them, else any instance.
    fn join_references(&mut self, types: &[OfVersion], depth: usize) -> Option<Type> {
        let mut leaves = Vec::new();
        let mut selects = Vec::new();
        let mut has_generic = false;
        for &(version, ty) in types {
            match *ty {
                Type::Entity(id) => leaves.push((version, Named::Entity(id))),
                Type::GenericEntity(_) => has_generic = true,
                Type::Defined(id) => {
                    let Underlying::Select(select) = &self.versions.schemas[version][id].underlying
                    else {
                        return None;
                    };
                    leaves.extend(select.leaves.iter().map(|&leaf| (version, leaf)));
                    selects.push((version, ty));
                }
                _ => return None,
            }
        }
        let entity = |&(version, leaf): &(usize, Named)| {
            if let Named::Entity(id) = leaf {
                Some((version, id))
            } else {
                None
            }
        };
        let entities: Option<Vec<(usize, EntityId)>> = leaves.iter().map(entity).collect();
        if !has_generic {
            if let Some(supertype) = entities
                .as_ref()
                .and_then(|entities| self.ancestors(entities).pop())
            {
                return Some(Type::Entity(supertype));
            }
            if let Some(id) = self
                .one_track(&selects)
                .and_then(|track| self.common_type(track, depth))
            {
                self.add_leaves(id, &leaves, depth);
                return Some(Type::Defined(id));
            }
        }
        entities.map(|_| Type::GenericEntity(None))
    }

    /// The track of these types, if they are the versions of one declared type.
    fn one_track(&self, types: &[OfVersion]) -> Option<usize> {
        let mut tracks = types.iter().map(|&(version, ty)| match ty {
            Type::Defined(id) => Some(self.versions.track(version, Named::Type(*id))),
            _ => None,
        });
        let first = tracks.next()??;
        tracks.all(|track| track == Some(first)).then_some(first)
    }

    fn shared_type(&mut self, track: usize, depth: usize) -> Option<TypeId> {
        self.versions
            .is_in_all(track)
            .then(|| self.common_type(track, depth))?
    }

    /// The type for the versions that have this one. It gets its id first, since it may hold itself.
    fn common_type(&mut self, track: usize, depth: usize) -> Option<TypeId> {
        if let Some(&known) = self.types.get(&track) {
            return known;
        }
        let versions = self.versions;
        let declared = versions.tracks[track]
            .iter()
            .enumerate()
            .filter_map(|(version, named)| match named {
                Some(Named::Type(id)) => Some((version, &versions.schemas[version][*id])),
                _ => None,
            });
        let declared: Vec<_> = declared.collect();
        let (_, newest) = declared.last()?;
        let id = TypeId(self.schema.types.len() as u32);
        self.schema.types.push(ir::DefinedType {
            name: newest.name.clone(),
            origin: ir::Origin {
                description: newest.origin.description.clone(),
                ..ir::Origin::default()
            },
            other_names: Vec::new(),
            underlying: Underlying::Type(Type::Generic(None)),
            where_rules: Vec::new(),
        });
        self.types.insert(track, Some(id));
        self.tracks.insert(Named::Type(id), track);
        let note = notes::other_names(versions, &versions.names_on(track));
        self.differences
            .of_declarations
            .insert(Named::Type(id), note);
        let known = self.define(id, &declared, depth).map(|()| id);
        self.types.insert(track, known);
        known
    }

    fn define(
        &mut self,
        id: TypeId,
        declared: &[(usize, &ir::DefinedType)],
        depth: usize,
    ) -> Option<()> {
        let mut plain = Vec::new();
        let mut enumerations = Vec::new();
        let mut selects = Vec::new();
        for &(version, def) in declared {
            match &def.underlying {
                Underlying::Type(ty) => plain.push((version, ty)),
                Underlying::Enumeration(enumeration) => enumerations.push((version, enumeration)),
                Underlying::Select(select) => selects.push((version, select)),
            }
        }
        if plain.len() == declared.len() {
            self.schema.types[id.index()].underlying =
                Underlying::Type(self.join(&plain, depth + 1)?);
        } else if enumerations.len() == declared.len() {
            self.schema.types[id.index()].underlying = self.all_items(id, &enumerations);
        } else if selects.len() == declared.len() {
            self.schema.types[id.index()].underlying = Underlying::Select(ir::Select {
                extensible: selects.iter().any(|(_, select)| select.extensible),
                generic_entity: false,
                based_on: None,
                own_members: Vec::new(),
                members: Vec::new(),
                leaves: Vec::new(),
                nested: Vec::new(),
            });
            let leaves = selects.iter().rev().flat_map(|&(version, select)| {
                select.leaves.iter().map(move |&leaf| (version, leaf))
            });
            self.add_leaves(id, &leaves.collect::<Vec<_>>(), depth);
        } else {
            return None;
        }
        Some(())
    }

    /// The items of the newest version, then those that only older ones have.
    fn all_items(&mut self, id: TypeId, enumerations: &[(usize, &ir::Enumeration)]) -> Underlying {
        let mut items: Vec<ir::Item> = Vec::new();
        let mut holders: Vec<Vec<usize>> = Vec::new();
        let mut places = rustc_hash::FxHashMap::default();
        for &(version, enumeration) in enumerations.iter().rev() {
            for item in &enumeration.items {
                let place = *places
                    .entry(item.name.to_ascii_uppercase())
                    .or_insert(items.len());
                if place == items.len() {
                    items.push(item.clone());
                    holders.push(Vec::new());
                }
                holders[place].insert(0, version);
            }
        }
        for (place, holders) in holders
            .iter()
            .enumerate()
            .filter(|(_, holders)| holders.len() < enumerations.len())
        {
            let note = format!(
                ", {}",
                notes::only_in(self.versions, holders.iter().copied())
            );
            self.differences.of_items.insert((id, place), note);
        }
        Underlying::Enumeration(ir::Enumeration {
            extensible: enumerations
                .iter()
                .any(|(_, enumeration)| enumeration.extensible),
            based_on: None,
            own_items: Vec::new(),
            items,
        })
    }

    /// Gives a SELECT a variant for each of these that all versions declare, and `Other` for the rest.
    fn add_leaves(&mut self, id: TypeId, leaves: &[(usize, Named)], depth: usize) {
        for &(version, leaf) in leaves {
            let common = match leaf {
                Named::Entity(entity) => self.entity(version, entity).map(Named::Entity),
                Named::Type(_) => self
                    .shared_type(self.versions.track(version, leaf), depth + 1)
                    .map(Named::Type),
            };
            match (common, &mut self.schema.types[id.index()].underlying) {
                (Some(leaf), Underlying::Select(select)) if !select.leaves.contains(&leaf) => {
                    select.leaves.push(leaf)
                }
                (Some(_), _) => {}
                (None, _) => _ = self.differences.open_selects.insert(id),
            }
        }
    }
}

fn aggregate(ty: &Type) -> Option<&ir::Aggregate> {
    if let Type::Aggregate(aggregate) = ty {
        Some(aggregate)
    } else {
        None
    }
}

fn aggregate_of(kind: ir::AggregateKind, optional: bool, element: Type) -> Type {
    Type::Aggregate(Box::new(ir::Aggregate {
        kind,
        bounds: None,
        optional,
        unique: false,
        element,
    }))
}
