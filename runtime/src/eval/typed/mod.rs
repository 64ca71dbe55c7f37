//! Unboxed values, on which compiled rules work.
//!
//! Each type here is a `Datum` whose kind is known, and may also be `?`. It keeps all that the `Datum` has, so
//! boxing it loses nothing. Reading one takes a plainly fitting cell directly, and leaves any other to
//! `Context::get`. Unboxing a value of another kind is a *misfit*: the rule stops, and is run
//! again without types.

mod cells;
mod connectives;
mod list;
mod number;
mod object;
mod scalars;
mod value;

pub use connectives::{conjunction, disjunction};
pub use list::{Element, List, Listed};
pub use number::Number;
pub use object::Object;
pub use scalars::{Item, Text, Truth};
pub use value::Typed;
