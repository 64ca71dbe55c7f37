//! The precision of a geometric item: the largest among the contexts of the representations that hold it.

use express_runtime::{Instance, Model};
use rustc_hash::FxHashMap;

use super::graph::Descent;
use super::point::number;
use crate::relations::one;

/// What IFC assumes where no context gives one.
const DEFAULT: f64 = 1e-5;

/// By the numbers of instances. One search down from the representations, the coarsest first, takes linear time, where
/// a search up from each item would not.
pub(super) struct Precisions(FxHashMap<u64, f64>);

impl Precisions {
    pub fn new(model: &Model) -> Self {
        let representations = model
            .instances_of("IfcRepresentation")
            .into_iter()
            .flatten();
        let mut graded: Vec<_> = representations
            .filter_map(|shape| Some((of_context(one(shape, "ContextOfItems")?)?, shape)))
            .collect();
        graded.sort_by(|a, b| b.0.total_cmp(&a.0));
        // Most models have only the default, and need no search.
        while graded
            .pop_if(|(precision, _)| *precision == DEFAULT)
            .is_some()
        {}
        let mut descent = Descent::new(model, &[], "IfcRepresentation");
        let mut by_number = FxHashMap::default();
        for (precision, shape) in graded {
            descent.run(shape.related("Items"), |item| {
                by_number.insert(item.id().number(), precision);
            });
        }
        Self(by_number)
    }

    pub fn of(&self, item: Instance<'_>) -> f64 {
        self.0.get(&item.id().number()).copied().unwrap_or(DEFAULT)
    }
}

fn of_context(context: Instance<'_>) -> Option<f64> {
    match one(context, "ParentContext") {
        Some(parent) => Some(number(parent, "Precision").unwrap_or(DEFAULT)),
        None => number(context, "Precision"),
    }
}
