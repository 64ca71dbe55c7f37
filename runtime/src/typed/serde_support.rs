//! The bodies of `Serialize` and `Deserialize` for generated types. They follow the data model of serde's derives.

#![allow(missing_docs)]

use std::fmt;
use std::marker::PhantomData;
use std::str::FromStr;

pub use serde;
use serde::de::{
    self, DeserializeOwned, DeserializeSeed, EnumAccess, IntoDeserializer, MapAccess, SeqAccess,
    VariantAccess, Visitor,
};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::codec::Codec;
use super::fields::with_longest_tuple;
use super::record::{Record, cloned_fields};

type Names = &'static [&'static str];

/// One field of a struct, or a tuple of them. Each method takes the names of its fields off the front of `names`.
pub trait SerdeFields: Sized {
    /// The fields that have been read so far.
    type Partial;
    const COUNT: usize;

    fn serialize_fields<Out: SerializeStruct>(
        &self,
        names: &mut Names,
        out: &mut Out,
    ) -> Result<(), Out::Error>;
    fn nothing() -> Self::Partial;
    fn fill<'de, In: Deserializer<'de>>(
        partial: &mut Self::Partial,
        place: usize,
        from: In,
    ) -> Result<(), In::Error>;
    fn finish<Error: de::Error>(partial: Self::Partial, names: &mut Names) -> Result<Self, Error>;
}

fn next_name(names: &mut Names) -> &'static str {
    names.split_off_first().expect("each field has a name")
}

impl<T: Codec + Serialize + DeserializeOwned> SerdeFields for T {
    type Partial = Option<T>;
    const COUNT: usize = 1;

    fn serialize_fields<Out: SerializeStruct>(
        &self,
        names: &mut Names,
        out: &mut Out,
    ) -> Result<(), Out::Error> {
        out.serialize_field(next_name(names), self)
    }

    fn nothing() -> Option<T> {
        None
    }

    fn fill<'de, In: Deserializer<'de>>(
        partial: &mut Option<T>,
        _: usize,
        from: In,
    ) -> Result<(), In::Error> {
        *partial = Some(T::deserialize(from)?);
        Ok(())
    }

    /// An optional field may be left out.
    fn finish<Error: de::Error>(partial: Option<T>, names: &mut Names) -> Result<T, Error> {
        let name = next_name(names);
        let unset = || {
            T::deserialize(().into_deserializer()).map_err(|_: Error| Error::missing_field(name))
        };
        partial.map_or_else(unset, Ok)
    }
}

macro_rules! tuples {
    () => { tuples!(@impl); };
    (@impl $($field:ident)*) => {
        #[allow(non_snake_case, unused, clippy::unused_unit, reason = "it serves every length")]
        impl<$($field: SerdeFields),*> SerdeFields for ($($field,)*) {
            type Partial = ($($field::Partial,)*);
            const COUNT: usize = 0 $(+ $field::COUNT)*;

            fn serialize_fields<Out: SerializeStruct>(&self, names: &mut Names, out: &mut Out) -> Result<(), Out::Error> {
                let ($($field,)*) = self;
                $($field.serialize_fields(names, out)?;)*
                Ok(())
            }

            fn nothing() -> Self::Partial {
                ($($field::nothing(),)*)
            }

            fn fill<'de, In: Deserializer<'de>>(partial: &mut Self::Partial, mut place: usize, from: In) -> Result<(), In::Error> {
                let ($($field,)*) = partial;
                $(
                    if place < $field::COUNT {
                        return $field::fill($field, place, from);
                    }
                    place -= $field::COUNT;
                )*
                unreachable!("each name has a field")
            }

            fn finish<Error: de::Error>(partial: Self::Partial, names: &mut Names) -> Result<Self, Error> {
                let ($($field,)*) = partial;
                Ok(($($field::finish::<Error>($field, names)?,)*))
            }
        }
    };
    ($first:ident $($rest:ident)*) => {
        tuples!(@impl $first $($rest)*);
        tuples!($($rest)*);
    };
}

with_longest_tuple!(tuples);

pub fn serialize_record<T: Record<Fields: SerdeFields>, S: Serializer>(
    name: &'static str,
    mut names: Names,
    record: &T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let mut out = serializer.serialize_struct(name, names.len())?;
    cloned_fields(record).serialize_fields(&mut names, &mut out)?;
    out.end()
}

pub fn deserialize_record<'de, T: Record<Fields: SerdeFields>, D: Deserializer<'de>>(
    name: &'static str,
    names: Names,
    deserializer: D,
) -> Result<T, D::Error> {
    let visitor = RecordVisitor {
        name,
        names,
        fields: PhantomData,
    };
    deserializer
        .deserialize_struct(name, names, visitor)
        .map(T::from_fields)
}

struct RecordVisitor<All> {
    name: &'static str,
    names: Names,
    fields: PhantomData<All>,
}

impl<'de, All: SerdeFields> Visitor<'de> for RecordVisitor<All> {
    type Value = All;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "struct {}", self.name)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut seq: A) -> Result<All, A::Error> {
        let mut partial = All::nothing();
        for place in 0..All::COUNT {
            seq.next_element_seed(FieldSeed::<All>(&mut partial, place))?
                .ok_or_else(|| de::Error::invalid_length(place, &self))?;
        }
        All::finish(partial, &mut self.names)
    }

    /// An unknown field is an error, since its value would be lost.
    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<All, A::Error> {
        let mut partial = All::nothing();
        let mut is_given = vec![false; All::COUNT];
        while let Some(place) = map.next_key_seed(Place::Field(self.names))? {
            if std::mem::replace(&mut is_given[place], true) {
                return Err(de::Error::duplicate_field(self.names[place]));
            }
            map.next_value_seed(FieldSeed::<All>(&mut partial, place))?;
        }
        All::finish(partial, &mut self.names)
    }
}

struct FieldSeed<'p, All: SerdeFields>(&'p mut All::Partial, usize);

impl<'de, All: SerdeFields> DeserializeSeed<'de> for FieldSeed<'_, All> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        All::fill(self.0, self.1, deserializer)
    }
}

/// Reads a field or a variant, by name or by number, as its position among these names.
#[derive(Clone, Copy)]
enum Place {
    Field(Names),
    Variant(Names),
}

impl<'de> DeserializeSeed<'de> for Place {
    type Value = usize;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<usize, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl Visitor<'_> for Place {
    type Value = usize;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the name of a field or variant")
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<usize, E> {
        let (Self::Field(names) | Self::Variant(names)) = self;
        let place = usize::try_from(number)
            .ok()
            .filter(|&place| place < names.len());
        place.ok_or_else(|| E::invalid_value(de::Unexpected::Unsigned(number), &self))
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<usize, E> {
        let (Self::Field(names) | Self::Variant(names)) = self;
        names
            .iter()
            .position(|known| *known == name)
            .ok_or_else(|| match self {
                Self::Field(_) => E::unknown_field(name, names),
                Self::Variant(_) => E::unknown_variant(name, names),
            })
    }

    fn visit_bytes<E: de::Error>(self, name: &[u8]) -> Result<usize, E> {
        self.visit_str(&String::from_utf8_lossy(name))
    }
}

/// The enum of a SELECT.
pub trait Variants: Sized {
    const NAMES: Names;

    fn deserialize_variant<'de, A: VariantAccess<'de>>(
        place: usize,
        access: A,
    ) -> Result<Self, A::Error>;
}

pub fn deserialize_select<'de, T: Variants, D: Deserializer<'de>>(
    name: &'static str,
    deserializer: D,
) -> Result<T, D::Error> {
    deserializer.deserialize_enum(name, T::NAMES, SelectVisitor(name, PhantomData))
}

struct SelectVisitor<T>(&'static str, PhantomData<T>);

impl<'de, T: Variants> Visitor<'de> for SelectVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "enum {}", self.0)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, data: A) -> Result<T, A::Error> {
        let (place, access) = data.variant_seed(Place::Variant(T::NAMES))?;
        T::deserialize_variant(place, access)
    }
}

/// From a string, through `FromStr`.
pub fn deserialize_parsed<'de, T: FromStr<Err: fmt::Display>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    String::deserialize(deserializer)?
        .parse()
        .map_err(de::Error::custom)
}
