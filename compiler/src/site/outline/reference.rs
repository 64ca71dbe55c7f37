//! A schema, indexed for looking things up.

use rustc_hash::FxHashMap;

use super::catalog::Catalog;
use super::holders::{self, Holders};
use super::mentions::Mentions;
use crate::ir::{DeclarationId, Schema};
use crate::parallel;

#[derive(Debug)]
pub struct Reference<'a> {
    pub catalog: Catalog<'a>,
    pub(in crate::site) mentions: Mentions<'a>,
    pub(super) holders: FxHashMap<DeclarationId, Holders>,
}

impl<'a> Reference<'a> {
    pub fn new(schema: &'a Schema) -> Self {
        let catalog = Catalog::new(schema);
        let mentions = parallel::with_big_stack(|| Mentions::new(schema, &catalog.declarations));
        Self {
            holders: holders::all(&catalog, &mentions),
            catalog,
            mentions,
        }
    }
}
