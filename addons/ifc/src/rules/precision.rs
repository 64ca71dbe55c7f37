//! The precision of a geometric item: the largest among the contexts of the representations that hold it.

use express_runtime::{Instance, Model};

use super::by_number::Table;
use super::graph::Descent;
use super::point::number;
use crate::relations::one;

/// What IFC assumes where no context gives one.
const DEFAULT: f64 = 1e-5;

/// One search down from the representations, the coarsest first, takes linear time, where a search up from each item
/// would not.
pub(super) struct Precisions {
    /// The default, then each precision that an item has.
    values: Vec<f64>,
    /// For the number of each instance, its place in `values`.
    places: Table<u32>,
}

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
        let mut precisions = Self {
            values: vec![DEFAULT],
            places: Table::default(),
        };
        if graded.is_empty() {
            return precisions;
        }
        precisions.places = Table::for_model(model);
        let mut descent = Descent::new(model, &[], "IfcRepresentation");
        for alike in graded.chunk_by(|a, b| a.0 == b.0) {
            let place = precisions.values.len() as u32;
            precisions.values.push(alike[0].0);
            let items = alike.iter().flat_map(|(_, shape)| shape.related("Items"));
            descent.run(items, |item| {
                *precisions.places.entry(item.id().number()) = place;
            });
        }
        precisions
    }

    pub fn of(&self, item: Instance<'_>) -> f64 {
        self.values[self.places.get(item.id().number()) as usize]
    }
}

fn of_context(context: Instance<'_>) -> Option<f64> {
    match one(context, "ParentContext") {
        Some(parent) => Some(number(parent, "Precision").unwrap_or(DEFAULT)),
        None => number(context, "Precision"),
    }
}
