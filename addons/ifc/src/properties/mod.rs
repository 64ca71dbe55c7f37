//! Properties and quantities: named values in named sets, which an element has through a relationship or from its type.

mod links;
mod property;
mod quantity;
mod record;
mod sets;
mod value;
mod write;

#[cfg(any(feature = "audit", feature = "migration"))]
pub(crate) use links::carriers;
pub(crate) use links::own_sets;
pub use property::Property;
pub use sets::PropertySet;
#[cfg(feature = "audit")]
pub(crate) use sets::merged;
pub(crate) use sets::{find_set, name_of, property_sets};
pub use value::PropertyValue;
pub(crate) use write::write;
