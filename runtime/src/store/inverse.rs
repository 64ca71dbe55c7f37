//! For each record, the records that refer to it.

use std::collections::{BTreeMap, btree_map};
use std::ops::Range;
use std::sync::OnceLock;

use hashbrown::HashMap;

use crate::job;
use crate::parallel;
use crate::schema::{AttributeId, Slot};

/// There are 2^7 parts, unless they would then have fewer than 2^13 records each, or more than a [`Posted`] can number.
const USUAL_PARTS_BITS: u32 = 7;
const MIN_PART_BITS: u32 = 13;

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

    #[inline(always)]
    pub fn new(slot: Option<&Slot>, source: u32) -> Self {
        let attribute = slot.map_or(Self::UNKNOWN_ATTRIBUTE, |slot| slot.root);
        Self { attribute, source }
    }
}

/// A compressed adjacency array for the file as it was read. The first edit of a target moves its
/// edges into a tree, so an edit costs a logarithm however many references the target has.
#[derive(Clone, Default)]
pub(crate) struct InverseIndex {
    /// Each for a run of 2^`part_bits` targets, so that threads share nothing.
    parts: Vec<Part>,
    part_bits: u32,
    /// Each edge with the number of times that it occurs.
    edited: HashMap<u32, BTreeMap<Edge, u32>>,
}

/// Most references are in geometry, where no INVERSE follows them back. Validating may never need those.
#[derive(Clone)]
pub(super) struct Deferred {
    /// For each attribute, whether the schema declares an inverse of it.
    pub has_inverse: Vec<bool>,
    /// Built when a rule first asks about any other reference.
    pub whole: OnceLock<InverseIndex>,
}

#[derive(Clone, Default)]
struct Part {
    /// Its target `i` has `edges[starts[i]..starts[i + 1]]`. Empty if there are no edges.
    starts: Vec<u32>,
    edges: Vec<Edge>,
}

/// A reference on its way to the part of its target. Both records are numbered within their parts, so that it takes no
/// more memory than the edge that it becomes.
#[derive(Clone, Copy)]
struct Posted {
    attribute: AttributeId,
    source: u16,
    target: u16,
}

/// The edges of one target.
struct Edges<'i> {
    read: std::slice::Iter<'i, Edge>,
    edited: btree_map::Range<'i, Edge, u32>,
    /// If the target is edited: the current edge, and how often it is yet to come.
    repeat: Option<(Edge, u32)>,
}

impl Edges<'_> {
    #[cold]
    fn next_edited(&mut self) -> Option<Edge> {
        if self.repeat.is_none_or(|(_, left)| left == 0) {
            self.repeat = self.edited.next().map(|(&edge, &count)| (edge, count));
        }
        let (edge, left) = self.repeat.as_mut()?;
        *left -= 1;
        Some(*edge)
    }
}

impl Iterator for Edges<'_> {
    type Item = Edge;

    #[inline]
    fn next(&mut self) -> Option<Edge> {
        match self.repeat {
            None => self.read.next().copied(),
            Some(_) => self.next_edited(),
        }
    }
}

/// Something that can list the references of a model, in the order of their sources.
pub(crate) trait References: Sync {
    fn for_each(&self, sources: Range<u32>, visit: impl FnMut(u32, Edge));
}

impl Part {
    /// A counting sort by target, of what each part has posted. A part has `size` records, and this one `len`. `None`
    /// if the references are too many.
    fn new(len: usize, size: u32, received: &[Vec<Posted>]) -> Option<Self> {
        let count = received.iter().map(Vec::len).sum::<usize>();
        u32::try_from(count).ok()?;
        if count == 0 {
            return Some(Self::default());
        }
        // Shifted by one, each start runs up to the next while its edges are placed.
        let place = |posted: &Posted| usize::from(posted.target) + 1;
        let mut starts = vec![0u32; len + 1];
        let all = received.iter().flatten();
        all.for_each(|posted| starts[place(posted)] += 1);
        let mut total = 0;
        starts
            .iter_mut()
            .for_each(|start| total += std::mem::replace(start, total));
        let mut edges = vec![Edge::new(None, 0); count];
        for (sender, references) in (0..).zip(received) {
            for posted in references {
                let next = &mut starts[place(posted)];
                edges[*next as usize] = Edge {
                    attribute: posted.attribute,
                    source: sender * size + u32::from(posted.source),
                };
                *next += 1;
            }
        }
        for range in starts.windows(2).filter(|range| range[1] - range[0] > 1) {
            edges[range[0] as usize..range[1] as usize].sort_by_key(|edge| edge.attribute);
        }
        Some(Self { starts, edges })
    }
}

impl InverseIndex {
    /// Each part first posts its references to the parts of their targets, and then sorts those that it was sent.
    /// `None` if they are too many, or the call is cancelled.
    pub fn build(count: u32, references: &impl References) -> Option<Self> {
        let part_bits = (u32::BITS - count.leading_zeros())
            .saturating_sub(USUAL_PARTS_BITS)
            .clamp(MIN_PART_BITS, u16::BITS);
        let size = 1u32 << part_bits;
        let parts = || 0..count.div_ceil(size);
        let records = |part: u32| part * size..count.min((part * size).saturating_add(size));
        let posted = parallel::map(parts(), |part| {
            let mut posted = vec![Vec::new(); parts().len()];
            // Most references stay near their source. Only what is filled takes memory.
            posted[part as usize].reserve(2 * records(part).len());
            if !job::is_cancelled() {
                references.for_each(records(part), |target, edge| {
                    posted[(target >> part_bits) as usize].push(Posted {
                        attribute: edge.attribute,
                        source: (edge.source & (size - 1)) as u16,
                        target: (target & (size - 1)) as u16,
                    });
                });
            }
            posted
        });
        let mut received = vec![Vec::new(); parts().len()];
        for from_one in posted {
            let pairs = received.iter_mut().zip(from_one);
            pairs.for_each(|(received, references)| received.push(references));
        }
        let parts = parallel::map(parts().zip(received), |(part, received)| {
            job::check().ok()?;
            Part::new(records(part).len(), size, &received)
        });
        Some(Self {
            parts: parts.into_iter().collect::<Option<_>>()?,
            part_bits,
            edited: HashMap::new(),
        })
    }

    #[inline]
    fn as_read(&self, target: u32) -> &[Edge] {
        let place = (target & ((1 << self.part_bits) - 1)) as usize;
        let edges = self
            .parts
            .get((target >> self.part_bits) as usize)
            .and_then(|part| {
                let range = part.starts.get(place..place + 2)?;
                part.edges.get(range[0] as usize..range[1] as usize)
            });
        edges.unwrap_or_default()
    }

    /// The references to `target` through one attribute, or through any, in the order of edges.
    /// A source that refers twice is there twice.
    #[inline]
    pub fn edges(&self, target: u32, through: Option<AttributeId>) -> impl Iterator<Item = Edge> {
        if !self.edited.is_empty()
            && let Some(tree) = self.edited.get(&target)
        {
            let (low, high) =
                through.map_or((AttributeId(0), Edge::UNKNOWN_ATTRIBUTE), |id| (id, id));
            let first = Edge {
                attribute: low,
                source: 0,
            };
            let last = Edge {
                attribute: high,
                source: u32::MAX,
            };
            return Edges {
                read: [].iter(),
                edited: tree.range(first..=last),
                repeat: Some((first, 0)),
            };
        }
        let mut read = self.as_read(target);
        if let Some(attribute) = through {
            read = &read[read.partition_point(|edge| edge.attribute < attribute)..];
            read = &read[..read.partition_point(|edge| edge.attribute == attribute)];
        }
        Edges {
            read: read.iter(),
            edited: btree_map::Range::default(),
            repeat: None,
        }
    }

    /// The lowest record from `lowest` on that refers to `target`. It takes one search for each attribute that does.
    pub fn source_from(&self, target: u32, lowest: u32) -> Option<u32> {
        let tree = self.edited.get(&target);
        let read = self.as_read(target);
        let seek = |attribute| {
            let from = Edge {
                attribute: AttributeId(attribute),
                source: lowest,
            };
            match tree {
                Some(tree) => tree.range(from..).next().map(|(&edge, _)| edge),
                None => read.get(read.partition_point(|&edge| edge < from)).copied(),
            }
        };
        let mut found = None;
        let mut next = seek(0);
        while let Some(edge) = next {
            next = if edge.source < lowest {
                seek(edge.attribute.0)
            } else {
                found = Some(edge.source.min(found.unwrap_or(u32::MAX)));
                edge.attribute.0.checked_add(1).and_then(seek)
            };
        }
        found
    }

    /// Whether nothing has ever referred to `target`; a fast path for most inverses.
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
