//! Properties and quantities: named values in named sets, which an element has through a relationship or from its type.

mod links;
mod property;
mod record;
mod sets;
mod value;
mod write;

#[cfg(any(feature = "audit", feature = "migration"))]
pub(crate) use links::{carriers, own_sets};
pub use property::Property;
pub use sets::PropertySet;
pub(crate) use sets::{find_set, property_sets};
#[cfg(feature = "audit")]
pub(crate) use sets::{merged, name_of};
pub use value::PropertyValue;
pub(crate) use write::write;
