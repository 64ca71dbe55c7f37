//! For each record, the records that refer to it.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use crate::schema::AttributeId;

/// One reference, seen from its target. Edges sort by attribute first, so that those of one
/// attribute are found without a look at the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    pub attribute: AttributeId,
    pub source: u32,
}

impl Edge {
    /// Stands for the attribute in a record that could not be matched with its declaration.
    pub const UNKNOWN_ATTRIBUTE: AttributeId = AttributeId(u32::MAX);
}

/// A compressed adjacency array for the file as it was read. The first edit of a target moves its
/// edges into a tree, so an edit costs a logarithm however many references the target has.
#[derive(Clone, Default)]
pub(crate) struct InverseIndex {
    /// Target `i` has `edges[starts[i]..starts[i + 1]]`.
    starts: Vec<u32>,
    edges: Vec<Edge>,
    /// Each edge with the number of times that it occurs.
    edited: HashMap<u32, BTreeMap<Edge, u32>>,
}

/// Something that can list every reference of a model, in the order of their sources.
pub(crate) trait References {
    fn for_each(&self, visit: impl FnMut(u32, Edge));
}

impl InverseIndex {
    /// A counting sort of the references by target. `None` if they are too many.
    pub fn build(targets: usize, references: &impl References) -> Option<Self> {
        // Shifted by one, each start runs up to the next while its edges are placed.
        let mut starts = vec![0u32; targets + 1];
        references.for_each(|target, _| {
            starts[target as usize + 1] = starts[target as usize + 1].saturating_add(1)
        });
        let mut total = 0u32;
        for start in &mut starts {
            total = total
                .checked_add(std::mem::replace(start, total))
                .filter(|&total| total < u32::MAX)?;
        }
        let mut edges = vec![
            Edge {
                attribute: AttributeId(0),
                source: 0
            };
            total as usize
        ];
        references.for_each(|target, edge| {
            let next = &mut starts[target as usize + 1];
            edges[*next as usize] = edge;
            *next += 1;
        });
        for range in starts.windows(2).filter(|range| range[1] - range[0] > 1) {
            edges[range[0] as usize..range[1] as usize].sort_by_key(|edge| edge.attribute);
        }
        Some(Self {
            starts,
            edges,
            edited: HashMap::new(),
        })
    }

    #[inline]
    fn as_read(&self, target: u32) -> &[Edge] {
        match self.starts.get(target as usize..target as usize + 2) {
            Some(range) => &self.edges[range[0] as usize..range[1] as usize],
            None => &[],
        }
    }

    /// The references to `target` through one attribute, or through any, in the order of edges.
    /// A source that refers twice is there twice.
    #[inline]
    pub fn edges(&self, target: u32, through: Option<AttributeId>) -> impl Iterator<Item = Edge> {
        let (first, last) =
            through.map_or((AttributeId(0), Edge::UNKNOWN_ATTRIBUTE), |id| (id, id));
        let tree = if self.edited.is_empty() {
            None
        } else {
            self.edited.get(&target)
        };
        let read = if tree.is_some() {
            &[]
        } else {
            self.as_read(target)
        };
        let read = &read[read.partition_point(|edge| edge.attribute < first)..];
        let range = Edge {
            attribute: first,
            source: 0,
        }..=Edge {
            attribute: last,
            source: u32::MAX,
        };
        let mut edited = tree.map(|tree| {
            tree.range(range)
                .flat_map(|(&edge, &n)| (0..n).map(move |_| edge))
        });
        let mut read = read
            .iter()
            .copied()
            .take_while(move |edge| edge.attribute <= last);
        std::iter::from_fn(move || match &mut edited {
            Some(edges) => edges.next(),
            None => read.next(),
        })
    }

    /// Whether nothing has ever referred to `target`; a quick way out for most inverses.
    #[inline]
    pub fn is_untouched(&self, target: u32) -> bool {
        self.edited.is_empty() && self.as_read(target).is_empty()
    }

    fn tree(&mut self, target: u32) -> &mut BTreeMap<Edge, u32> {
        let runs = (!self.edited.contains_key(&target)).then(|| {
            let runs = self.as_read(target).chunk_by(Edge::eq);
            runs.map(|run| (run[0], run.len() as u32)).collect()
        });
        self.edited
            .entry(target)
            .or_insert(runs.unwrap_or_default())
    }

    pub fn add(&mut self, target: u32, edge: Edge) {
        *self.tree(target).entry(edge).or_default() += 1;
    }

    pub fn remove(&mut self, target: u32, edge: Edge) {
        let tree = self.tree(target);
        match tree.get_mut(&edge) {
            Some(count) if *count > 1 => *count -= 1,
            _ => drop(tree.remove(&edge)),
        }
    }
}
