//! Logicals, enumeration items and strings.

use super::super::context::Context;
use super::super::datum::Datum;
use super::value::Typed;
use crate::logical::Logical;
use crate::schema::{Symbol, TypeId, TypeTag};

macro_rules! scalars {
    ($($(#[$doc:meta])* $name:ident $(<$life:lifetime>)? ($content:ty) in $variant:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name $(<$life>)? (Option<($content, TypeTag)>);

        impl $(<$life>)? $name $(<$life>)? {
            pub const UNSET: Self = Self(None);

            #[inline]
            pub fn exists(self) -> Logical {
                self.0.is_some().into()
            }

            #[inline]
            pub fn equal(self, other: Self) -> Logical {
                let both = self.0.zip(other.0);
                both.map_or(Logical::Unknown, |(left, right)| Self::are_equal(left, right).into())
            }

            #[inline]
            pub fn not_equal(self, other: Self) -> Logical {
                !self.equal(other)
            }
        }

        impl<'m> Typed<'m> for $name $(<$life>)? {
            #[inline]
            fn unboxed(cx: &Context<'m>, value: Datum<'m>) -> Self {
                if let Datum::$variant(content, tag) = value {
                    return Self(Some((content, tag)));
                }
                cx.expect_unset(&value);
                Self::UNSET
            }

            #[inline]
            fn boxed(self) -> Datum<'m> {
                match self.0 {
                    Some((content, tag)) => Datum::$variant(content, tag),
                    None => Datum::Indeterminate,
                }
            }

            #[inline]
            fn is_set(&self) -> bool {
                self.0.is_some()
            }
        }
    )*};
}

scalars! {
    /// A BOOLEAN or LOGICAL value. Unlike a condition it can be `?`, which is not UNKNOWN.
    Truth(Logical) in Logical;
    /// An item of an enumeration.
    Item(Symbol) in Item;
    /// A string of the model or the schema.
    Text<'m>(&'m str) in Text;
}

impl Truth {
    #[inline]
    pub fn new(value: Logical) -> Self {
        Self(Some((value, TypeTag::NONE)))
    }

    /// UNKNOWN for `?`.
    #[inline]
    pub fn truth(self) -> Logical {
        self.0.map_or(Logical::Unknown, |(value, _)| value)
    }

    #[inline]
    fn are_equal(left: (Logical, TypeTag), right: (Logical, TypeTag)) -> bool {
        left.0 == right.0
    }
}

impl Item {
    #[inline]
    pub fn new(ty: TypeId, symbol: Symbol) -> Self {
        Self(Some((symbol, TypeTag::new(Some(ty), false))))
    }

    #[inline]
    fn are_equal(left: (Symbol, TypeTag), right: (Symbol, TypeTag)) -> bool {
        left.0 == right.0
    }
}

impl<'m> Text<'m> {
    #[inline]
    pub fn new(text: &'m str) -> Self {
        Self(Some((text, TypeTag::NONE)))
    }

    /// The names of types compare in any letter case.
    #[inline]
    pub(crate) fn are_equal(left: (&str, TypeTag), right: (&str, TypeTag)) -> bool {
        if left.1 == TypeTag::NAME || right.1 == TypeTag::NAME {
            left.0.eq_ignore_ascii_case(right.0)
        } else {
            left.0 == right.0
        }
    }
}
