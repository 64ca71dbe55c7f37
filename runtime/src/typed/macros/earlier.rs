//! The macros that only code of the first two interfaces calls.

#[doc(hidden)]
#[macro_export]
macro_rules! __entity {
    (
        $name:ident, $view:ident, $editor:ident, $schema:ty, $id:path;
        within $inner_view:ident, $inner_editor:ident $(, $parent:ident)?;
        is [$($supertype:ident),*];
        fields [$($field:ident),*] as $tuple:tt;
    ) => {
        impl $crate::Entity for $name {
            type Schema = $schema;
            type Ref<'m> = $view<'m>;
            type Mut<'m> = $editor<'m>;
            type DeclaringModule = $schema;
            type DerefParent = Self;

            const ID: $crate::__private::EntityId = $id;

            #[inline]
            fn into_values(self) -> Vec<$crate::Value> {
                let Self { $($field),* } = self;
                $crate::__private::to_values($tuple)
            }
        }

        $(impl $crate::Is<$supertype> for $name {})*

        impl<'m> $crate::__private::Wraps<$crate::Instance<'m>> for $view<'m> {
            #[inline]
            fn wrap_unchecked(instance: $crate::Instance<'m>) -> Self {
                Self($crate::__private::Wraps::wrap_unchecked(instance))
            }
        }

        impl<'m> $crate::__private::Wraps<$crate::__private::Editor<'m>> for $editor<'m> {
            #[inline]
            fn wrap_unchecked(editor: $crate::__private::Editor<'m>) -> Self {
                Self($crate::__private::Wraps::wrap_unchecked(editor))
            }
        }

        impl<'m> $view<'m> {
            /// Its id, which does not borrow the model.
            #[inline]
            pub fn id(&self) -> $crate::Id<$name> {
                $crate::__private::id(self)
            }

            /// Its view as one of its supertypes.
            #[inline]
            pub fn upcast<Supertype: $crate::Entity>(&self) -> Supertype::Ref<'m>
            where
                $name: $crate::Is<Supertype>,
            {
                Supertype::view(self.as_instance())
            }

            /// A copy of this entity's explicit attributes; those of a subtype are left out.
            ///
            /// # Errors
            /// If one of them does not fit its declaration.
            #[inline]
            pub fn to_struct(&self) -> $crate::Result<$name> {
                $crate::__private::from_fields(self, |$tuple| $name { $($field),* })
            }
        }

        impl<'m> ::core::ops::Deref for $view<'m> {
            type Target = $inner_view<'m>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        impl<'m> ::core::ops::Deref for $editor<'m> {
            type Target = $inner_editor<'m>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        impl ::core::ops::DerefMut for $editor<'_> {
            #[inline]
            fn deref_mut(&mut self) -> &mut Self::Target {
                &mut self.0
            }
        }

        impl<'m> AsRef<$crate::Instance<'m>> for $view<'m> {
            #[inline]
            fn as_ref(&self) -> &$crate::Instance<'m> {
                self
            }
        }

        // Deriving it would add a function for rustc to check.
        impl Eq for $view<'_> {}

        $crate::__delegate_format!($view<'_>: Debug, Display);
        $crate::__delegate_format!($editor<'_>: Debug);
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __enumeration {
    // Code of the first interface may have a `FromStr` of its user's own.
    (FromStr for $name:ident, $($rest:tt)*) => {
        $crate::__enumeration!($name, $($rest)*);

        /// In any letter case, with or without the dots.
        impl ::core::str::FromStr for $name {
            type Err = $crate::Error;

            #[inline]
            fn from_str(text: &str) -> $crate::Result<Self> {
                $crate::__private::parse_item(text, stringify!($name), Self::ALL, Self::as_str)
            }
        }
    };
    ($name:ident, $id:path; $($variant:ident = $item:literal),*) => {
        impl $name {
            /// Every item, in the schema's order.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The item as a file has it, without the dots.
            #[inline]
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $item,)*
                }
            }
        }

        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl $crate::__private::Codec for $name {
            type View<'m> = Self;

            #[inline]
            fn view(field: $crate::__private::Field<'_>) -> $crate::Result<Self> {
                Ok(Self::ALL[field.choice($id)?])
            }

            #[inline]
            fn own(view: Self) -> Self {
                view
            }

            #[inline]
            fn encode(self) -> $crate::Value {
                $crate::Value::Enumeration(self.as_str().into())
            }
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __select {
    (
        $name:ident, $view:ident $(<$lifetime:lifetime>)?, $id:path;
        entities [$($entity_place:literal = $entity:ident),*];
        types [$($type_place:literal = $type:ident $keyword:literal),*];
    ) => {
        impl $crate::__private::Codec for $name {
            type View<'m> = $crate::__select!(@view $view, 'm $(, $lifetime)?);

            #[inline]
            fn view(field: $crate::__private::Field<'_>) -> $crate::Result<<Self as $crate::__private::Codec>::View<'_>> {
                match field.choice($id)? {
                    $($entity_place => <$crate::Id<$entity> as $crate::__private::Codec>::view(field).map($view::$entity),)*
                    $($type_place => <$type as $crate::__private::Codec>::view(field).map($view::$type),)*
                    _ => unreachable!("the tables list the same members"),
                }
            }

            #[inline]
            fn own(view: <Self as $crate::__private::Codec>::View<'_>) -> Self {
                match view {
                    $($view::$entity(view) => Self::$entity(view.id()),)*
                    $($view::$type(view) => Self::$type($crate::__private::Codec::own(view)),)*
                }
            }

            #[inline]
            fn encode(self) -> $crate::Value {
                match self {
                    $(Self::$entity(id) => $crate::Value::Reference(id.into()),)*
                    $(Self::$type(value) => $crate::Value::typed($keyword, $crate::__private::Codec::encode(value)),)*
                }
            }
        }

        $crate::__select_conversions!($name, $view $(<$lifetime>)?; [$($entity),*]; [$($type),*]);
        $crate::__select_instances!($view $(<$lifetime>)?; [$($entity),*]);
    };
    (@view $view:ident, $m:lifetime) => { $view };
    (@view $view:ident, $m:lifetime, $borrows:lifetime) => { $view<$m> };
}
