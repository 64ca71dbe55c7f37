//! What a host function is given.

use std::any::{Any, TypeId};
use std::fmt;
use std::sync::OnceLock;

use super::instance::Instance;
use super::untyped::Model;
use crate::value::Value;

/// What the host functions of one validation keep, by its type. It is a linked list, since there are few types, and
/// reading one takes no lock.
#[derive(Default)]
pub(super) struct States(OnceLock<Box<State>>);

struct State {
    key: TypeId,
    value: OnceLock<Box<dyn Any + Send + Sync>>,
    next: States,
}

impl States {
    fn cell(&self, key: TypeId) -> &OnceLock<Box<dyn Any + Send + Sync>> {
        let new = || State {
            key,
            value: OnceLock::new(),
            next: Self::default(),
        };
        let mut rest = self;
        loop {
            let state = rest.0.get_or_init(|| Box::new(new()));
            if state.key == key {
                return &state.value;
            }
            rest = &state.next;
        }
    }
}

/// One call of a [host function](crate::Functions).
pub struct Call<'c, 'm> {
    pub(super) arguments: &'c [Value<Instance<'m>>],
    pub(super) model: &'m Model,
    pub(super) states: &'m States,
}

impl<'c, 'm> Call<'c, 'm> {
    /// The arguments, one for each parameter that the rule file declares. `?` is [`Value::Unset`], and only a value that was read
    /// from a SELECT is [`Value::Typed`].
    pub fn arguments(&self) -> &'c [Value<Instance<'m>>] {
        self.arguments
    }

    /// The model that is being validated.
    pub fn model(&self) -> &'m Model {
        self.model
    }

    /// Shared state, such as an index of the model. One value of each type is created by `make` on first use, and is
    /// shared by all calls and threads of one validation.
    pub fn state<T: Send + Sync + 'static>(&self, make: impl FnOnce() -> T) -> &'m T {
        let cell = self.states.cell(TypeId::of::<T>());
        let state = cell.get_or_init(|| Box::new(make()));
        state.downcast_ref().expect("it is kept under its type")
    }
}

impl fmt::Debug for Call<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Call").field(&self.arguments).finish()
    }
}
