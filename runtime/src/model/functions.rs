//! The host functions that a program offers to rule files.

use std::fmt;
use std::sync::Arc;

use hashbrown::HashMap;

use super::call::Call;
use super::instance::Instance;
use crate::value::Value;

type Function = dyn for<'m> Fn(&Call<'_, 'm>) -> Result<Value<Instance<'m>>, String> + Send + Sync;

/// Rust functions for what EXPRESS cannot do, or not quickly. A rule file declares each as a FUNCTION with the tag
/// `__host`, and [`ValidateOptions::functions`](crate::ValidateOptions::functions) supplies them.
///
/// `not_evaluated(reason : STRING)` needs no Rust: it always fails, with its argument as the error.
///
/// ```
/// use express_runtime::{Functions, Value};
///
/// // FUNCTION instance_count : INTEGER; (*"instance_count.__host" *) RETURN (?); END_FUNCTION;
/// let functions = Functions::new().with("instance_count", |call| Ok(Value::Integer(call.model().len() as i64)));
/// ```
#[derive(Clone, Default)]
pub struct Functions(HashMap<String, Arc<Function>>);

impl Functions {
    /// Creates an empty set of functions.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the function of this name, in any letter case. If it returns an error, the clause that called it gets a
    /// `not-evaluated` finding with that text.
    #[must_use]
    pub fn with<F>(mut self, name: &str, function: F) -> Self
    where
        F: for<'m> Fn(&Call<'_, 'm>) -> Result<Value<Instance<'m>>, String>,
        F: Send + Sync + 'static,
    {
        self.0.insert(name.to_ascii_lowercase(), Arc::new(function));
        self
    }

    /// Whether it has the function of this name, in any letter case.
    pub fn contains(&self, name: &str) -> bool {
        self.0.contains_key(&name.to_ascii_lowercase())
    }

    pub(crate) fn extend(&mut self, more: Self) {
        self.0.extend(more.0);
    }

    pub(super) fn get(&self, name: &str) -> Option<&Function> {
        self.0.get(name).map(|function| &**function)
    }
}

impl fmt::Debug for Functions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut names = Vec::from_iter(self.0.keys());
        names.sort();
        f.debug_tuple("Functions").field(&names).finish()
    }
}
