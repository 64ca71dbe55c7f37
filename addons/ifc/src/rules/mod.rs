//! The host functions that the bundled packs of rules call.

use express_runtime::Functions;

/// The host functions that the packs `ifc-agreements` and `ifc-statements` declare, for
/// [`ValidateOptions::functions`](express_runtime::ValidateOptions::functions).
pub fn rule_functions() -> Functions {
    Functions::new()
}
