//! Entities.

/// An entity's struct, view and editor, and the impls that tie them together.
///
/// A struct with more fields than the longest tuple lists them again under `groups`. An entity of common views is an
/// empty enum in place of a struct.
#[doc(hidden)]
#[macro_export]
macro_rules! __entity_type {
    (
        $(#$attribute:tt)*
        pub struct $name:ident { $($(#$field_attribute:tt)* pub $field:ident: $type:ty,)* }
        $(#$view_attribute:tt)*
        pub type $view:ident<$m:lifetime> = $generic_view:ty;
        $(#$editor_attribute:tt)*
        pub type $editor:ident<$_m:lifetime> = $generic_editor:ty;

        id: $id:literal;
        derefs_to: $parent:ident, $inner_view:ident, $inner_editor:ident;
        supertypes: [$($supertype:ident),*];
        $(implements: $($trait:ident),+;)?
        $(groups: $tuple:tt as $tuple_type:ty;)?
    ) => {
        $(#$attribute)*
        pub struct $name { $($(#$field_attribute)* pub $field: $type,)* }

        view_names! {
            $name, $inner_view, $inner_editor, to_struct;
            $(#$view_attribute)* $view<$m> = $generic_view;
            $(#$editor_attribute)* $editor = $generic_editor;
        }

        $crate::__entity_type!(@traits $name [$($field)*] $($($trait),+)?);
        $crate::__entity_type! {
            @impls $name, $view, $editor, $id, $parent, [$($supertype)*], [$($field)*];
            $($tuple, $tuple_type;)? ($($field,)*), ($($type,)*);
        }
    };
    (
        $(#$attribute:tt)*
        pub enum $name:ident {}
        $(#$view_attribute:tt)*
        pub type $view:ident<$m:lifetime> = $generic_view:ty;
        $(#$editor_attribute:tt)*
        pub type $editor:ident<$_m:lifetime> = $generic_editor:ty;

        id: $id:literal;
        derefs_to: $parent:ident, $inner_view:ident, $inner_editor:ident;
        supertypes: [$($supertype:ident),*];
    ) => {
        $(#$attribute)*
        pub enum $name {}

        view_names! {
            $name, $inner_view, $inner_editor;
            $(#$view_attribute)* $view<$m> = $generic_view;
            $(#$editor_attribute)* $editor = $generic_editor;
        }

        impl $crate::Entity for $name {
            type Schema = super::Schema;
            type Ref<'m> = $view<'m>;
            type Mut<'m> = $editor<'m>;
            type DeclaringModule = super::Schema;
            type DerefParent = $parent;

            const ID: $crate::__private::EntityId = $crate::__private::EntityId($id);
        }

        impl $crate::Is<$name> for $name {}
        $(impl $crate::Is<$supertype> for $name {})*
    };
    (
        @impls $name:ident, $view:ident, $editor:ident, $id:literal, $parent:ident, [$($supertype:ident)*], [$($field:ident)*];
        $tuple:tt, $tuple_type:ty; $($flat:tt)*
    ) => {
        impl $crate::Entity for $name {
            type Schema = ModelSchema_;
            type Ref<'m> = $view<'m>;
            type Mut<'m> = $editor<'m>;
            type DeclaringModule = super::Schema;
            type DerefParent = $parent;

            const ID: $crate::__private::EntityId = $crate::__private::EntityId($id);

            #[inline]
            fn visit_fields(&self, visitor: $crate::__private::FieldVisitor<'_>) {
                visitor(&[$(&self.$field),*])
            }
        }

        #[doc(hidden)]
        impl $crate::__private::Record for $name {
            type Fields = $tuple_type;

            #[inline]
            fn from_fields($tuple: $tuple_type) -> Self {
                Self { $($field),* }
            }
        }

        impl $crate::Is<$name> for $name {}
        $(impl $crate::Is<$supertype> for $name {})*

        $crate::__serde!(record $name [$($field)*]);
    };
    (@traits $name:ident $fields:tt) => {};
    (@traits $name:ident [$($field:ident)*] Clone, Debug, PartialEq) => {
        impl Clone for $name {
            #[inline]
            fn clone(&self) -> Self {
                $crate::__private::clone_record(self)
            }
        }

        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::debug_record(self, stringify!($name $($field)*), f)
            }
        }

        impl PartialEq for $name {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                $crate::__private::records_are_equal(self, other)
            }
        }
    };
}
