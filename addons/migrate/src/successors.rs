//! Looks up, in the maps, what replaces a removed entity.

use rustc_hash::FxHashSet;

use crate::error::Result;
use crate::map::Map;
use crate::migration::{is_for, shipped_maps, way};

/// Looks up, in the migration maps, which entities and types replace an entity that a later version removed. It loads
/// no schema.
///
/// ```
/// let successors = express_migrate::Successors::new("IFC2X3", "IFC4X2", Vec::new())?;
/// assert_eq!(successors.of("IfcGasTerminalType"), ["IfcBurnerType"]);
/// # Ok::<(), express_migrate::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Successors {
    /// The maps of each step. Later ones override earlier ones.
    steps: Vec<Vec<Map>>,
}

impl Successors {
    /// Follows the chain of maps that a [`Migration`](crate::Migration) between the schemas of these names would use.
    /// Any of `maps` that is not part of the chain is ignored.
    ///
    /// # Errors
    /// If a shipped map cannot be read.
    pub fn new(from: &str, to: &str, maps: Vec<Map>) -> Result<Self> {
        let shipped = shipped_maps()?;
        let all = Vec::from_iter(shipped.iter().chain(&maps));
        let of_step = |stops| {
            all.iter()
                .filter(|map| is_for(map, stops))
                .map(|&map| map.clone())
                .collect()
        };
        Ok(Self {
            steps: way(from, to, &all).windows(2).map(of_step).collect(),
        })
    }

    /// The replacements of an entity: the default one first, then those that depend on a condition. Empty if no map
    /// names any. Statements for its supertypes are not considered.
    pub fn of(&self, entity: &str) -> Vec<&str> {
        let mut current: Vec<&str> = Vec::new();
        let mut is_unchanged = true;
        for maps in &self.steps {
            let mut next = Vec::new();
            if is_unchanged {
                is_unchanged = !replace(maps, entity, &mut next);
            }
            for name in current {
                let place = next.len();
                if !replace(maps, name, &mut next) {
                    next.insert(place, name);
                }
            }
            current = next;
        }
        let mut seen = FxHashSet::default();
        current.retain(|name| seen.insert(*name));
        current
    }
}

/// Adds what one step makes of the entity, and says whether that holds for all its instances.
fn replace<'m>(maps: &'m [Map], entity: &str, found: &mut Vec<&'m str>) -> bool {
    let all = maps.iter().flat_map(|map| map.successors(entity));
    let (conditional, usual): (Vec<_>, Vec<_>) = all.partition(|(_, has_condition)| *has_condition);
    found.extend(
        usual
            .last()
            .into_iter()
            .chain(&conditional)
            .map(|(name, _)| *name),
    );
    !usual.is_empty()
}
