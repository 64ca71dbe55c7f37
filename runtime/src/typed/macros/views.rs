//! Views and editors.
//!
//! A view wraps its supertype's, to which it dereferences. A struct for each entity would need fifteen functions
//! each, so all entities at one depth of the hierarchy share a generic struct, and `IfcWallRef` is an alias. One
//! struct for all depths would have to name its field through a trait, which makes the lifetime invariant.

/// The module with the view and the editor for one depth. `T` is the entity.
#[doc(hidden)]
#[macro_export]
macro_rules! __views {
    (mod $module:ident<$m:lifetime, $t:ident>: $inner_view:ty, $inner_editor:ty $(; $to_struct:ident)?) => {
        #[cfg(not(doc))]
        mod $module {
            pub struct View<$m, $t: $crate::Entity>($inner_view, ::core::marker::PhantomData<fn() -> $t>);
            pub struct Edit<$m, $t: $crate::Entity>($inner_editor, ::core::marker::PhantomData<fn() -> $t>);

            $crate::__view_impls!(
                [$m, $t: $crate::Entity] $m, $t, View<$m, $t>, Edit<$m, $t>, $inner_view, $inner_editor $(; $to_struct)?
            );

            impl<$m, $t: $crate::Entity<Ref<$m> = Self>> $crate::__private::Viewed<$m> for View<$m, $t> {
                type Owned = $crate::Id<$t>;
            }
        }
    };
}

/// The names of one entity's view and editor.
#[doc(hidden)]
#[macro_export]
macro_rules! __view_aliases {
    (
        $name:ident, $inner_view:ident, $inner_editor:ident $(, $to_struct:ident)?;
        $(#$view_attribute:tt)* $view:ident<$m:lifetime> = $generic_view:ty;
        $(#$editor_attribute:tt)* $editor:ident = $generic_editor:ty;
    ) => {
        $(#$view_attribute)*
        pub type $view<$m> = $generic_view;
        $(#$editor_attribute)*
        pub type $editor<$m> = $generic_editor;
    };
}

/// The same for rustdoc, as structs: only the page of a struct lists the methods that `Deref` brings.
#[doc(hidden)]
#[macro_export]
macro_rules! __view_structs {
    (
        $name:ident, $inner_view:ident, $inner_editor:ident $(, $to_struct:ident)?;
        $(#$view_attribute:tt)* $view:ident<$m:lifetime> = $generic_view:ty;
        $(#$editor_attribute:tt)* $editor:ident = $generic_editor:ty;
    ) => {
        $(#$view_attribute)*
        // Rustdoc leaves out the methods that `Deref` brings if they take `self` by value, as those of `Instance` do.
        #[doc = ""]
        #[doc = " Not listed below are the methods that every view has, such as"]
        #[doc = " [`downcast`](::express_runtime::Instance::downcast), [`is`](::express_runtime::Instance::is),"]
        #[doc = " [`get`](::express_runtime::Instance::get) and [`referrers`](::express_runtime::Instance::referrers)."]
        pub struct $view<$m>($inner_view<$m>, ::core::marker::PhantomData<()>);
        $(#$editor_attribute)*
        pub struct $editor<$m>($inner_editor<$m>, ::core::marker::PhantomData<()>);

        $crate::__view_impls!([$m] $m, $name, $view<$m>, $editor<$m>, $inner_view<$m>, $inner_editor<$m> $(; $to_struct)?);

        #[doc(hidden)]
        impl<$m> $crate::__private::Viewed<$m> for $view<$m> {
            type Owned = $crate::Id<$name>;
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __view_impls {
    ([$($generics:tt)*] $m:lifetime, $entity:ident, $view:ty, $editor:ty, $inner_view:ty, $inner_editor:ty $(; $to_struct:ident)?) => {
        impl<$($generics)*> $view {
            /// Its id, which does not borrow the model.
            #[inline]
            pub fn id(&self) -> $crate::Id<$entity> {
                $crate::__private::id(self)
            }

            /// Its view as one of its supertypes.
            #[inline]
            pub fn upcast<Supertype: $crate::Entity>(&self) -> Supertype::Ref<$m>
            where
                $entity: $crate::Is<Supertype>,
            {
                <Supertype as $crate::Entity>::view(*::core::convert::AsRef::as_ref(self))
            }

            $(
                /// A copy of this entity's explicit attributes; those of a subtype are left out.
                ///
                /// # Errors
                /// If one of them does not fit its declaration.
                #[inline]
                pub fn $to_struct(&self) -> $crate::Result<$entity>
                where
                    $entity: $crate::__private::Record,
                {
                    $crate::__private::from_fields(self, <$entity as $crate::__private::Record>::from_fields)
                }
            )?
        }

        #[doc(hidden)]
        impl<$($generics)*> $crate::__private::View<$m> for $view {
            type Of = $entity;
        }

        #[doc(hidden)]
        impl<$($generics)*> $crate::__private::Edit<$m> for $editor {
            type Of = $entity;

            #[inline]
            fn core<'e>(editor: &'e mut Self) -> &'e mut $crate::__private::Editor<$m> {
                editor
            }
        }

        #[doc(hidden)]
        impl<$($generics)*> $crate::__private::Wraps<$crate::Instance<$m>> for $view {
            #[inline]
            fn wrap_unchecked(instance: $crate::Instance<$m>) -> Self {
                Self($crate::__private::Wraps::wrap_unchecked(instance), ::core::marker::PhantomData)
            }
        }

        #[doc(hidden)]
        impl<$($generics)*> $crate::__private::Wraps<$crate::__private::Editor<$m>> for $editor {
            #[inline]
            fn wrap_unchecked(editor: $crate::__private::Editor<$m>) -> Self {
                Self($crate::__private::Wraps::wrap_unchecked(editor), ::core::marker::PhantomData)
            }
        }

        impl<$($generics)*> ::core::ops::Deref for $view {
            type Target = $inner_view;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        impl<$($generics)*> ::core::ops::Deref for $editor {
            type Target = $inner_editor;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        impl<$($generics)*> ::core::ops::DerefMut for $editor {
            #[inline]
            fn deref_mut(&mut self) -> &mut Self::Target {
                &mut self.0
            }
        }

        impl<$($generics)*> ::core::convert::AsRef<$crate::Instance<$m>> for $view {
            #[inline]
            fn as_ref(&self) -> &$crate::Instance<$m> {
                self
            }
        }

        impl<$($generics)*> Clone for $view {
            #[inline]
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<$($generics)*> Copy for $view {}

        impl<$($generics)*> PartialEq for $view {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                self.0 == other.0
            }
        }

        impl<$($generics)*> Eq for $view {}

        impl<$($generics)*> ::core::hash::Hash for $view {
            #[inline]
            fn hash<Hasher_: ::core::hash::Hasher>(&self, state: &mut Hasher_) {
                ::core::hash::Hash::hash(&self.0, state);
            }
        }

        impl<$($generics)*> ::core::fmt::Debug for $view {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.0, f)
            }
        }

        impl<$($generics)*> ::core::fmt::Display for $view {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.0, f)
            }
        }

        impl<$($generics)*> ::core::fmt::Debug for $editor {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.0, f)
            }
        }

        $crate::__serde!(view [$($generics)*] $view);
    };
}
