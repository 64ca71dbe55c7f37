//! A schema, indexed for looking things up.

use super::catalog::Catalog;
use super::mentions::Mentions;
use crate::ir::Schema;
use crate::parallel;

#[derive(Debug)]
pub struct Reference<'a> {
    pub catalog: Catalog<'a>,
    pub(in crate::site) mentions: Mentions<'a>,
}

impl<'a> Reference<'a> {
    pub fn new(schema: &'a Schema) -> Self {
        let catalog = Catalog::new(schema);
        let mentions = parallel::with_big_stack(|| Mentions::new(schema, &catalog.declarations));
        Self { catalog, mentions }
    }
}
