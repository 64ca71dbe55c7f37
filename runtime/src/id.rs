//! Handles on instances that do not borrow their model.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

/// An untyped handle on an instance. It does not borrow the model, so it can be kept across edits.
///
/// An id is never reused: once its instance is removed the id is *stale*, and using it is an error. So is using it with
/// another model, except a clone that has the instance too. A deserialised id is the exception: it refers to the
/// instance of its number in whichever model it is used with.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct AnyId {
    pub(crate) model: u64,
    pub(crate) index: u32,
    pub(crate) number: u64,
}

impl AnyId {
    /// The model in a deserialised id, which has only a number.
    pub(crate) const ANY_MODEL: u64 = u64::MAX;

    /// The number after `#` in the file.
    #[inline]
    pub fn number(self) -> u64 {
        self.number
    }
}

impl fmt::Display for AnyId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("#{}", self.number))
    }
}

impl fmt::Debug for AnyId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A handle on an instance of the entity `T`, or of a subtype, in one model. See [`AnyId`].
pub struct Id<T> {
    any: AnyId,
    entity: PhantomData<fn() -> T>,
}

impl<T> Id<T> {
    pub(crate) fn new(any: AnyId) -> Self {
        Self {
            any,
            entity: PhantomData,
        }
    }

    /// The number after `#` in the file.
    pub fn number(self) -> u64 {
        self.any.number
    }

    /// Converts to the id of a supertype.
    pub fn upcast<Supertype>(self) -> Id<Supertype>
    where
        T: Is<Supertype>,
    {
        Id::new(self.any)
    }

    /// Converts to a SELECT that holds this entity or a supertype.
    ///
    /// Where two members of the SELECT would fit, name the variant instead.
    pub fn into_select<Select: Holds<T, Member>, Member>(self) -> Select {
        Select::hold(self)
    }
}

/// Marks an entity as `Supertype` or one of its subtypes, for upcasts. Generated code implements it.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a subtype of `{Supertype}`")]
pub trait Is<Supertype> {}

/// Marks a SELECT type that an [`Id<T>`] can be [converted to](Id::into_select). `Member` is inferred.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a SELECT that holds `{T}`",
    note = "`upcast` gives the id of a supertype"
)]
pub trait Holds<T, Member> {
    #[doc(hidden)]
    fn hold(id: Id<T>) -> Self;
}

impl<T> From<Id<T>> for AnyId {
    fn from(id: Id<T>) -> Self {
        id.any
    }
}

// Derived impls would put bounds on `T`.
impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Id<T> {}

impl<T> PartialEq for Id<T> {
    fn eq(&self, other: &Self) -> bool {
        self.any == other.any
    }
}

impl<T> Eq for Id<T> {}

impl<T> PartialOrd for Id<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Id<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.any.cmp(&other.any)
    }
}

impl<T> Hash for Id<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.any.hash(state);
    }
}

impl<T> fmt::Display for Id<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.any, f)
    }
}

impl<T> fmt::Debug for Id<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.any, f)
    }
}
