//! Defined types, enumerations and SELECTs.

#[doc(hidden)]
#[macro_export]
macro_rules! __delegate_format {
    ($name:ty: $($format:ident),*) => {$(
        impl ::core::fmt::$format for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::$format::fmt(&self.0, f)
            }
        }
    )*};
}

#[doc(hidden)]
#[macro_export]
macro_rules! __newtype {
    ($name:ident(String)) => {
        $crate::__newtype!($name(String): Display);

        impl From<&str> for $name {
            #[inline]
            fn from(text: &str) -> Self {
                Self(text.into())
            }
        }
    };
    ($name:ident($inner:ty) $(: $format:ident)?) => {
        $($crate::__delegate_format!($name: $format);)?

        #[doc(hidden)]
        impl $crate::__private::Codec for $name {
            type View<'m> = <$inner as $crate::__private::Codec>::View<'m>;

            #[inline]
            fn view(field: $crate::__private::Field<'_>) -> $crate::Result<Self::View<'_>> {
                <$inner as $crate::__private::Codec>::view(field)
            }

            #[inline]
            fn own(view: Self::View<'_>) -> Self {
                Self($crate::__private::Codec::own(view))
            }

            #[inline]
            fn encode(self) -> $crate::Value {
                $crate::__private::Codec::encode(self.0)
            }
        }

        impl From<$inner> for $name {
            #[inline]
            fn from(value: $inner) -> Self {
                Self(value)
            }
        }

        impl ::core::ops::Deref for $name {
            type Target = $inner;

            #[inline]
            fn deref(&self) -> &$inner {
                &self.0
            }
        }
    };
}

/// A defined type that is no enumeration or SELECT.
#[doc(hidden)]
#[macro_export]
macro_rules! __defined_type {
    ($name:ident $($rest:tt)*) => {
        $crate::__newtype!($name $($rest)*);
        $crate::__serde!(newtype $name);
    };
}

/// An enum, with the item that each variant stands for.
#[doc(hidden)]
#[macro_export]
macro_rules! __enumeration_type {
    (
        $(#$attribute:tt)*
        pub enum $name:ident { $($(#$variant_attribute:tt)* $variant:ident = $item:literal,)* }
    ) => {
        $(#$attribute)*
        pub enum $name { $($(#$variant_attribute)* $variant,)* }

        impl $name {
            /// Every item, in the schema's order.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The item as a file has it, without the dots.
            #[inline]
            pub fn as_str(self) -> &'static str {
                <Self as $crate::__private::Enumeration>::ITEMS[self as usize]
            }
        }

        #[doc(hidden)]
        impl $crate::__private::Enumeration for $name {
            const ITEMS: &'static [&'static str] = &[$($item),*];
            const VARIANTS: &'static [Self] = Self::ALL;
        }

        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::debug_variant(stringify!($($variant)*), *self as usize, f)
            }
        }

        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(Self::as_str(*self))
            }
        }

        /// In any letter case, with or without the dots.
        impl ::core::str::FromStr for $name {
            type Err = $crate::Error;

            #[inline]
            fn from_str(text: &str) -> $crate::Result<Self> {
                $crate::__private::parse_item(text, stringify!($name), Self::ALL, Self::as_str)
            }
        }

        $crate::__serde!(enumeration $name);
    };
}

/// The impls of a SELECT and of its view. Only common views have a variant for other values.
#[doc(hidden)]
#[macro_export]
macro_rules! __select_type {
    (
        $name:ident, $view:ident $(<$lifetime:lifetime>)?;
        entities: [$($entity_place:literal = $entity:ident),*];
        types: [$($type_place:literal = $type:ident $keyword:literal),*];
        $(other: $other_place:literal = $other:ident;)?
    ) => {
        #[doc(hidden)]
        impl $crate::__private::Codec for $name {
            type View<'m> = $crate::__select_type!(@view $view, 'm $(, $lifetime)?);

            #[inline]
            fn view(field: $crate::__private::Field<'_>) -> $crate::Result<<Self as $crate::__private::Codec>::View<'_>> {
                let members = $crate::__private::Members {
                    entities: &[$($crate::__private::entity_id::<$entity>),*],
                    types: &[$($keyword),*],
                    other: None $(.or(Some($other_place)))?,
                };
                match members.position::<super::Schema>(field)? {
                    $($entity_place => $crate::__private::variant(field, $view::$entity),)*
                    $($type_place => $crate::__private::variant(field, $view::$type),)*
                    $($other_place => $crate::__private::variant(field, $view::$other),)?
                    _ => unreachable!("each member has a variant"),
                }
            }

            #[inline]
            fn own(view: <Self as $crate::__private::Codec>::View<'_>) -> Self {
                match view {
                    $($view::$entity(view) => Self::$entity($crate::__private::Codec::own(view)),)*
                    $($view::$type(view) => Self::$type($crate::__private::Codec::own(view)),)*
                    $($view::$other(view) => Self::$other($crate::__private::Codec::own(view)),)?
                }
            }

            #[inline]
            fn encode(self) -> $crate::Value {
                match self {
                    $(Self::$entity(id) => $crate::__private::Codec::encode(id),)*
                    $(Self::$type(value) => $crate::__private::tagged($keyword, value),)*
                    $(Self::$other(value) => value,)?
                }
            }
        }

        #[doc(hidden)]
        impl<'m> $crate::__private::Viewed<'m> for $crate::__select_type!(@view $view, 'm $(, $lifetime)?) {
            type Owned = $name;
        }

        $crate::__select_conversions!($name, $view $(<$lifetime>)?; [$($entity),*]; [$($type),*]);
        $crate::__select_instances!($view $(<$lifetime>)?; [$($entity),*] $($other)?);
        $crate::__serde!(select $name, $view $(<$lifetime>)?; $($entity_place $entity)* $($type_place $type)* $($other_place $other)?);
    };
    (@view $view:ident, $m:lifetime) => { $view };
    (@view $view:ident, $m:lifetime, $borrows:lifetime) => { $view<$m> };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __select_conversions {
    ($name:ident, $view:ident $(<$lifetime:lifetime>)?; [$($entity:ident),*]; [$($type:ident),*]) => {
        impl$(<$lifetime>)? From<$view$(<$lifetime>)?> for $name {
            #[inline]
            fn from(view: $view$(<$lifetime>)?) -> Self {
                $crate::__private::Codec::own(view)
            }
        }

        impl From<$name> for $crate::Value {
            #[inline]
            fn from(value: $name) -> Self {
                $crate::__private::Codec::encode(value)
            }
        }

        impl$(<$lifetime>)? $view$(<$lifetime>)? {
            /// The value with the name of its type, whichever member it is; for `as_f64` and the like.
            #[inline]
            pub fn to_value(&self) -> $crate::Value {
                $name::from(Clone::clone(self)).into()
            }
        }

        /// The value alone: without the name of its type, and text without quotes.
        impl$(<$lifetime>)? ::core::fmt::Display for $view$(<$lifetime>)? {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::display(&self.to_value(), f)
            }
        }

        $(impl<Subtype: $crate::Is<$entity>> $crate::Holds<Subtype, $entity> for $name {
            #[inline]
            fn hold(id: $crate::Id<Subtype>) -> Self {
                Self::$entity(id.upcast())
            }
        })*

        $(impl From<$type> for $name {
            #[inline]
            fn from(value: $type) -> Self {
                Self::$type(value)
            }
        })*
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __select_instances {
    ($view:ident $(<$m:lifetime>)?; []) => {};
    ($view:ident<$m:lifetime>; [$($entity:ident),*] $($other:ident)?) => {
        impl<$m> $view<$m> {
            /// The instance, whichever entity it is; `None` for a value of a type.
            #[inline]
            pub fn as_instance(&self) -> Option<$crate::Instance<$m>> {
                #[allow(unreachable_patterns)]
                match self {
                    $(Self::$entity(view) => Some(*::core::convert::AsRef::<$crate::Instance<$m>>::as_ref(view)),)*
                    $(Self::$other(value) => value.as_reference(),)?
                    _ => None,
                }
            }

            /// The view of the instance, if it is one of this entity.
            #[inline]
            pub fn downcast<Subtype: $crate::Entity>(&self) -> Option<Subtype::Ref<$m>> {
                self.as_instance()?.downcast::<Subtype>()
            }
        }
    };
}
