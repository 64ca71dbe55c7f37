//! The public handle on a compiled schema.

use crate::ir;

/// A schema that has been checked and linked with all that it interfaces.
#[derive(Debug)]
pub struct Schema {
    pub(crate) ir: ir::Schema,
}

impl Schema {
    /// The name as the schema declares it.
    pub fn name(&self) -> &str {
        &self.ir.name
    }

    /// For the `expressc` command only; not covered by the compatibility promise.
    #[doc(hidden)]
    pub fn ir(&self) -> &ir::Schema {
        &self.ir
    }
}
