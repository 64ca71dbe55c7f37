//! Between the values of a model and the Rust types of attributes.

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
