//! Converts between the values of a model and the Rust types of attributes.

use super::entity::Entity;
use crate::binary::Binary;
use crate::error::Result;
use crate::id::{AnyId, Id};
use crate::logical::Logical;
use crate::model::{Field, Instance};
use crate::store::{Fitted, Misfit};
use crate::value::Value;

/// The type of a field in a generated struct.
pub trait Codec: Sized {
    /// What an accessor gives for it.
    type View<'m>;

    /// Reads a value, which must fit.
    fn view(field: Field<'_>) -> Result<Self::View<'_>>;
    /// Copies out of the model.
    fn own(view: Self::View<'_>) -> Self;
    /// For an edit.
    fn encode(self) -> Value;
}

/// What an accessor gives. It names a type that is read in this way, so that the accessor's body need not.
pub trait Viewed<'m>: Sized {
    /// Newtypes are left out.
    type Owned: Codec<View<'m> = Self>;
}

/// A generated enum for an ENUMERATION.
pub trait Enumeration: Copy + PartialEq + 'static {
    /// In upper case, in the order of the variants.
    const ITEMS: &'static [&'static str];
    /// All of them.
    const VARIANTS: &'static [Self];
}

pub(super) fn position_of<T: Enumeration>(variant: T) -> usize {
    let position = T::VARIANTS.iter().position(|other| *other == variant);
    position.expect("every variant is listed")
}

impl<T: Enumeration> Codec for T {
    type View<'m> = Self;

    fn view(field: Field<'_>) -> Result<Self> {
        Ok(Self::VARIANTS[item_position(field, Self::ITEMS)?])
    }

    fn own(view: Self) -> Self {
        view
    }

    fn encode(self) -> Value {
        Value::Enumeration(Self::ITEMS[position_of(self)].to_owned())
    }
}

impl<T: Enumeration> Viewed<'_> for T {
    type Owned = Self;
}

fn item_position(field: Field<'_>, items: &[&str]) -> Result<usize> {
    let position = match field.fit()?.value {
        Fitted::Item(symbol) => {
            let name = field.schema().dictionary()[symbol];
            items.iter().position(|item| *item == name)
        }
        _ => None,
    };
    position.ok_or_else(|| field.not_generated())
}

/// A value as one variant of a SELECT's view.
pub fn variant<'m, T: Viewed<'m>, Select>(
    field: Field<'m>,
    make: impl FnOnce(T) -> Select,
) -> Result<Select> {
    T::Owned::view(field).map(make)
}

/// A value for a SELECT.
pub fn tagged(keyword: &str, value: impl Codec) -> Value {
    Value::typed(keyword, value.encode())
}

macro_rules! simple {
    ($($owned:ty as $view:ty { $($fitted:pat => $value:expr),* })*) => {$(
        impl Codec for $owned {
            type View<'m> = $view;

            fn view(field: Field<'_>) -> Result<Self::View<'_>> {
                match field.fit()?.value {
                    $($fitted => Ok($value),)*
                    _ => Err(field.refusal(Misfit::Mistyped)),
                }
            }

            fn own(view: Self::View<'_>) -> Self {
                view.into()
            }

            fn encode(self) -> Value {
                self.into()
            }
        }

        impl<'m> Viewed<'m> for $view {
            type Owned = $owned;
        }
    )*};
}

simple! {
    bool as bool { Fitted::Logical(Logical::True) => true, Fitted::Logical(Logical::False) => false }
    Logical as Logical { Fitted::Logical(value) => value }
    i64 as i64 { Fitted::Integer(value) => value }
    f64 as f64 { Fitted::Real(value) => value, Fitted::Integer(value) => value as f64 }
    String as &'m str { Fitted::Text(text) => text }
    Binary as Binary { Fitted::Binary(written) => Binary::parse(written.as_bytes()).unwrap_or_default() }
}

impl<'m, T: Viewed<'m>> Viewed<'m> for Option<T> {
    type Owned = Option<T::Owned>;
}

impl<'m, T: Viewed<'m>> Viewed<'m> for Vec<T> {
    type Owned = Vec<T::Owned>;
}

impl<'m> Viewed<'m> for Instance<'m> {
    type Owned = AnyId;
}

impl<'m> Viewed<'m> for Value<Instance<'m>> {
    type Owned = Value;
}

impl<T: Codec> Codec for Option<T> {
    type View<'m> = Option<T::View<'m>>;

    fn view(field: Field<'_>) -> Result<Self::View<'_>> {
        if field.is_unset() {
            Ok(None)
        } else {
            T::view(field).map(Some)
        }
    }

    fn own(view: Self::View<'_>) -> Self {
        view.map(T::own)
    }

    fn encode(self) -> Value {
        self.map_or(Value::Unset, T::encode)
    }
}

impl<T: Codec> Codec for Vec<T> {
    type View<'m> = Vec<T::View<'m>>;

    fn view(field: Field<'_>) -> Result<Self::View<'_>> {
        let elements = field.elements()?;
        let mut views = Vec::with_capacity(elements.len());
        for element in elements {
            views.push(T::view(element)?);
        }
        Ok(views)
    }

    fn own(view: Self::View<'_>) -> Self {
        view.into_iter().map(T::own).collect()
    }

    fn encode(self) -> Value {
        Value::List(self.into_iter().map(T::encode).collect())
    }
}

impl<T: Entity> Codec for Id<T> {
    type View<'m> = T::Ref<'m>;

    fn view(field: Field<'_>) -> Result<Self::View<'_>> {
        field
            .instance()?
            .downcast::<T>()
            .ok_or_else(|| field.refusal(Misfit::Mistyped))
    }

    fn own(view: Self::View<'_>) -> Self {
        Self::new(view.as_ref().id())
    }

    fn encode(self) -> Value {
        self.into()
    }
}

/// GENERIC_ENTITY
impl Codec for AnyId {
    type View<'m> = Instance<'m>;

    fn view(field: Field<'_>) -> Result<Instance<'_>> {
        field.instance()
    }

    fn own(view: Instance<'_>) -> Self {
        view.id()
    }

    fn encode(self) -> Value {
        self.into()
    }
}

/// GENERIC
impl Codec for Value {
    type View<'m> = Value<Instance<'m>>;

    fn view(field: Field<'_>) -> Result<Self::View<'_>> {
        field.fit().and_then(|_| field.value())
    }

    fn own(view: Self::View<'_>) -> Self {
        view.into_ids()
    }

    fn encode(self) -> Value {
        self
    }
}
