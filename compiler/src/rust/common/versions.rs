//! Follows declarations and attributes through the versions, by the diff's matching of each two neighbours.

use rustc_hash::FxHashMap;

use crate::diff::align::{self, Heir, Member};
use crate::diff::sides::{Both, Side};
use crate::ir::{self, EntityId, Named};

/// One declaration in each version that has it. Those versions are neighbours.
pub(super) type Track = Vec<Option<Named>>;

pub(super) struct Versions<'s> {
    pub schemas: &'s [&'s ir::Schema],
    pub tracks: Vec<Track>,
    /// For each version, the place in `tracks` of each declaration.
    places: Vec<FxHashMap<Named, usize>>,
    /// For each version but the last, how the attributes of its entities go on in the next.
    heirs: Vec<FxHashMap<EntityId, Heir>>,
}

impl<'s> Versions<'s> {
    pub fn new(schemas: &'s [&'s ir::Schema]) -> Self {
        let mut versions = Self {
            schemas,
            tracks: Vec::new(),
            places: Vec::new(),
            heirs: Vec::new(),
        };
        for (version, &new) in schemas.iter().enumerate() {
            let matching = version.checked_sub(1).map(|before| {
                align::align(Both {
                    old: schemas[before],
                    new,
                })
            });
            let mut places = FxHashMap::default();
            for named in new.all_named() {
                let earlier = matching
                    .as_ref()
                    .and_then(|matching| matching.named(Side::New, named));
                let place = earlier.map_or(versions.tracks.len(), |earlier| {
                    versions.places[version - 1][&earlier]
                });
                if earlier.is_none() {
                    versions.tracks.push(vec![None; schemas.len()]);
                }
                versions.tracks[place][version] = Some(named);
                places.insert(named, place);
            }
            versions.places.push(places);
            let heirs = matching.as_ref().map(align::heirs);
            versions.heirs.extend(heirs.map(|heirs| {
                heirs
                    .into_iter()
                    .map(|heir| (heir.entity.old, heir))
                    .collect()
            }));
        }
        versions
    }

    pub fn names(&self) -> Vec<&'s str> {
        self.schemas
            .iter()
            .map(|schema| schema.name.as_str())
            .collect()
    }

    pub fn track(&self, version: usize, named: Named) -> usize {
        self.places[version][&named]
    }

    pub fn is_in_all(&self, track: usize) -> bool {
        self.tracks[track].iter().all(Option::is_some)
    }

    /// The name of a declaration in each version.
    pub fn names_on(&self, track: usize) -> Vec<Option<&'s str>> {
        let declarations = self.tracks[track].iter().zip(self.schemas);
        declarations
            .map(|(named, schema)| Some(schema.name_of((*named)?)))
            .collect()
    }

    /// Each attribute of an entity that all versions have, own or inherited, in each version that has the attribute.
    pub fn members(&self, entity: &[EntityId]) -> Vec<Vec<Option<Member>>> {
        let mut rows: Vec<Vec<Option<Member>>> = Vec::new();
        let add = |rows: &mut Vec<_>, version: usize, member| {
            let mut row = vec![None; entity.len()];
            row[version] = Some(member);
            rows.push(row);
        };
        for (version, heirs) in self.heirs.iter().enumerate() {
            let heir = &heirs[&entity[version]];
            if version == 0 {
                let first = heir
                    .kept
                    .iter()
                    .map(|pair| pair.old)
                    .chain(heir.lone.old.iter().copied());
                first.for_each(|member| add(&mut rows, 0, member));
            }
            let next: FxHashMap<_, _> = heir
                .kept
                .iter()
                .map(|pair| (pair.old.root, pair.new))
                .collect();
            for row in &mut rows {
                row[version + 1] = row[version].and_then(|member| next.get(&member.root).copied());
            }
            heir.lone
                .new
                .iter()
                .for_each(|&member| add(&mut rows, version + 1, member));
        }
        rows
    }
}
