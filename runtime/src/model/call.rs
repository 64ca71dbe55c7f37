//! What a host function is given.

use std::any::{Any, TypeId};
use std::fmt;
use std::sync::OnceLock;

use elsa::sync::FrozenMap;

use super::instance::Instance;
use super::untyped::Model;
use crate::value::Value;

/// What the host functions of one validation keep, by its type.
pub(super) type States = FrozenMap<TypeId, Box<OnceLock<Box<dyn Any + Send + Sync>>>>;

/// One call of a [host function](crate::Functions).
pub struct Call<'c, 'm> {
    pub(super) arguments: &'c [Value<Instance<'m>>],
    pub(super) model: &'m Model,
    pub(super) states: &'m States,
}

impl<'c, 'm> Call<'c, 'm> {
    /// One for each parameter that the rule file declares. `?` is [`Value::Unset`], and only a value that was read
    /// from a SELECT is [`Value::Typed`].
    pub fn arguments(&self) -> &'c [Value<Instance<'m>>] {
        self.arguments
    }

    /// The model that is being validated.
    pub fn model(&self) -> &'m Model {
        self.model
    }

    /// The value of this type that all calls of one validation share, on all its threads. The first to ask makes it.
    pub fn state<T: Send + Sync + 'static>(&self, make: impl FnOnce() -> T) -> &'m T {
        let key = TypeId::of::<T>();
        let states = self.states;
        let cell = states
            .get(&key)
            .unwrap_or_else(|| states.insert(key, Box::default()));
        let state = cell.get_or_init(|| Box::new(make()));
        state.downcast_ref().expect("it is kept under its type")
    }
}

impl fmt::Debug for Call<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Call").field(&self.arguments).finish()
    }
}
