//! `Serialize` and `Deserialize` for generated types. The runtime's feature decides, so generated code is the same
//! with and without it, and its crate needs no dependency on serde. A derive would write a dozen functions a type.

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __serde {
    ($($unused:tt)*) => {};
}

#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __serde {
    (record $name:ident [$($field:ident)*]) => {
        $crate::__serde!(@serialize [] $name, |this, serializer| {
            $crate::__private::serialize_record(stringify!($name), &[$(stringify!($field)),*], this, serializer)
        });
        $crate::__serde!(@deserialize $name, |deserializer| {
            $crate::__private::deserialize_record(stringify!($name), &[$(stringify!($field)),*], deserializer)
        });
    };
    (view [$($generics:tt)*] $view:ty) => {
        $crate::__serde!(@serialize [$($generics)*] $view, |this, serializer| {
            $crate::__private::serde::Serialize::serialize(&this.0, serializer)
        });
    };
    (newtype $name:ident) => {
        $crate::__serde!(@serialize [] $name, |this, serializer| {
            $crate::__private::serde::Serialize::serialize(&this.0, serializer)
        });
        $crate::__serde!(@deserialize $name, |deserializer| {
            $crate::__private::serde::Deserialize::deserialize(deserializer).map(Self)
        });
    };
    (enumeration $name:ident) => {
        $crate::__serde!(@serialize [] $name, |this, serializer| {
            serializer.serialize_str(Self::as_str(*this))
        });
        $crate::__serde!(@deserialize $name, |deserializer| {
            $crate::__private::deserialize_parsed(deserializer)
        });
    };
    (select $name:ident, $view:ident $(<$lifetime:lifetime>)?; $($place:literal $variant:ident)*) => {
        $crate::__serde!(@serialize [] $name, |this, serializer| {
            let _ = &serializer;
            match *this {
                $(Self::$variant(ref value) => {
                    serializer.serialize_newtype_variant(stringify!($name), $place, stringify!($variant), value)
                })*
            }
        });
        $crate::__serde!(@serialize [$($lifetime)?] $view $(<$lifetime>)?, |this, serializer| {
            $crate::__private::serde::Serialize::serialize(&$name::from(Clone::clone(this)), serializer)
        });
        $crate::__serde!(@deserialize $name, |deserializer| {
            $crate::__private::deserialize_select(stringify!($name), deserializer)
        });

        #[doc(hidden)]
        impl $crate::__private::Variants for $name {
            const NAMES: &'static [&'static str] = &[$(stringify!($variant)),*];

            fn deserialize_variant<'de, Access_: $crate::__private::serde::de::VariantAccess<'de>>(
                place: usize,
                _access: Access_,
            ) -> ::core::result::Result<Self, Access_::Error> {
                match place {
                    $($place => _access.newtype_variant().map(Self::$variant),)*
                    _ => unreachable!("each name has a variant"),
                }
            }
        }
    };
    (@serialize [$($generics:tt)*] $type:ty, |$this:ident, $serializer:ident| { $($body:tt)* }) => {
        impl<$($generics)*> $crate::__private::serde::Serialize for $type {
            fn serialize<Serializer_: $crate::__private::serde::Serializer>(
                &self,
                $serializer: Serializer_,
            ) -> ::core::result::Result<Serializer_::Ok, Serializer_::Error> {
                let $this = self;
                $($body)*
            }
        }
    };
    (@deserialize $type:ty, |$deserializer:ident| $body:block) => {
        impl<'de> $crate::__private::serde::Deserialize<'de> for $type {
            fn deserialize<Deserializer_: $crate::__private::serde::Deserializer<'de>>(
                $deserializer: Deserializer_,
            ) -> ::core::result::Result<Self, Deserializer_::Error> $body
        }
    };
}
