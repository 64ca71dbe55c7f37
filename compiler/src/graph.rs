//! Depth-first search without recursion, for graphs that users' text shapes.

/// What a search found. Nodes are numbered from 0.
pub struct Search {
    /// The nodes reached, each after those that it leads to, `back_edges` aside.
    pub order: Vec<usize>,
    /// Edges, as `(from, to)`, without which the graph has no cycle.
    pub back_edges: Vec<(usize, usize)>,
}

pub fn search<Edges: IntoIterator<Item = usize>>(
    starts: impl IntoIterator<Item = usize>,
    edges: impl Fn(usize) -> Edges,
) -> Search {
    let mut is_finished = rustc_hash::FxHashMap::default();
    let (mut order, mut back_edges, mut path) = (Vec::new(), Vec::new(), Vec::new());
    for start in starts {
        if is_finished.contains_key(&start) {
            continue;
        }
        is_finished.insert(start, false);
        path.push((start, edges(start).into_iter()));
        while let Some((node, rest)) = path.last_mut() {
            let Some(next) = rest.next() else {
                is_finished.insert(*node, true);
                order.push(*node);
                path.pop();
                continue;
            };
            match is_finished.get(&next) {
                Some(true) => {}
                Some(false) => back_edges.push((*node, next)),
                None => {
                    is_finished.insert(next, false);
                    path.push((next, edges(next).into_iter()));
                }
            }
        }
    }
    Search { order, back_edges }
}
