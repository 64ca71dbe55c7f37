//! The shapes that one model uses, and the records of each.

use hashbrown::HashMap;

use crate::error::{Error, ErrorKind, Result};
use crate::schema::{Dictionary, EntityId, Shape, ShapeKey, ShapeRef};

/// The position of a shape in its model's [`Shapes`].
pub(crate) type ShapeId = u16;

/// The shape of a removed record. It is an instance of nothing, as is the next.
pub(crate) const REMOVED: ShapeId = 0;
/// The shape of a record that is kept only as text.
pub(crate) const UNREAD: ShapeId = 1;

#[derive(Clone)]
pub(crate) struct Shapes {
    shapes: Vec<ShapeRef>,
    ids: HashMap<ShapeKey, ShapeId>,
    /// For each shape its records in order, removed ones too.
    pub records: Vec<Vec<u32>>,
}

impl Shapes {
    pub fn new(dictionary: &'static Dictionary) -> Self {
        let nothing = dictionary.shape(&ShapeKey::Complex([].into()));
        Self {
            shapes: vec![nothing; 2],
            ids: HashMap::new(),
            records: vec![vec![]; 2],
        }
    }

    #[inline]
    pub fn get(&self, id: ShapeId) -> &ShapeRef {
        &self.shapes[usize::from(id)]
    }

    pub fn iter(&self) -> impl Iterator<Item = &Shape> {
        self.shapes.iter().map(|shape| &**shape)
    }

    pub fn intern(&mut self, shape: &ShapeRef) -> Result<ShapeId> {
        if let Some(&id) = self.ids.get(&shape.key) {
            return Ok(id);
        }
        let id = ShapeId::try_from(self.shapes.len()).map_err(|_| too_many())?;
        self.shapes.push(shape.clone());
        self.ids.insert(shape.key.clone(), id);
        self.records.push(Vec::new());
        Ok(id)
    }

    /// The records of an entity and its subtypes, in order, removed ones too.
    pub fn records_of(&self, entity: EntityId) -> Vec<u32> {
        let lists = self
            .iter()
            .zip(&self.records)
            .filter(|(shape, _)| shape.is_a(entity));
        let mut records: Vec<u32> = lists.flat_map(|(_, records)| records).copied().collect();
        // The stable sort merges the runs that are already in order.
        records.sort();
        records
    }
}

pub(crate) fn too_many() -> Error {
    Error::new(
        ErrorKind::Limit,
        "a model can use at most 65,534 different combinations of entities",
    )
}
