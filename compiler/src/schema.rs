//! The public handle on a compiled schema.

use std::fmt;
use std::path::PathBuf;

use crate::load::Origins;
use crate::rust::Wishes;
use crate::{Diagnostic, ir};

/// A schema that has been checked and linked with all that it interfaces.
///
/// ```
/// let schema = express_compiler::Config::new().load_text("a.exp", "SCHEMA Shapes; END_SCHEMA;")?;
/// assert_eq!(schema.name(), "Shapes");
/// # Ok::<(), express_compiler::Error>(())
/// ```
pub struct Schema {
    pub(crate) ir: ir::Schema,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) origins: Origins,
    pub(crate) wishes: Wishes,
    #[cfg(feature = "site")]
    pub(crate) prose: std::sync::Arc<crate::prose::Prose>,
}

impl Schema {
    /// The name as the schema declares it.
    pub fn name(&self) -> &str {
        &self.ir.name
    }

    /// The warnings from loading it, in source order.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The files that were loaded: the inputs, the schemas that they interface, and errata.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// For the `expressc` command only; not covered by the compatibility promise.
    #[doc(hidden)]
    pub fn ir(&self) -> &ir::Schema {
        &self.ir
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Schema")
            .field("name", &self.name())
            .field("files", &self.files)
            .finish_non_exhaustive()
    }
}
