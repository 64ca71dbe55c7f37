//! The vocabulary of changes: their ids, actions and verdicts.

use std::fmt;

/// What happened to the subject of a change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Action {
    /// Only the new version has it.
    Added,
    /// Only the old version has it.
    Removed,
    /// Both have it, and it differs.
    Changed,
    /// Another entity now declares it.
    Moved,
    /// It has another name.
    Renamed,
}

/// What a change does to files or to code, from harmless to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Verdict {
    /// What worked still works.
    Compatible,
    /// It depends on what rules compute, or on how entities are combined: a person must look.
    Review,
    /// Something that worked no longer does.
    Breaking,
}

impl Action {
    /// The name in lower case, as in JSON.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Removed => "removed",
            Self::Changed => "changed",
            Self::Moved => "moved",
            Self::Renamed => "renamed",
        }
    }
}

impl Verdict {
    /// The name in lower case, as in JSON.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Compatible => "compatible",
            Self::Review => "review",
            Self::Breaking => "breaking",
        }
    }

    /// This verdict if the condition holds, else `Compatible`.
    pub(super) fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::Compatible }
    }

    pub(super) fn worst(verdicts: impl IntoIterator<Item = Self>) -> Self {
        verdicts.into_iter().max().unwrap_or(Self::Compatible)
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

macro_rules! kinds {
    ($($kind:ident $id:literal $action:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Kind {
            $($kind,)*
        }

        impl Kind {
            pub fn id(self) -> &'static str {
                change_ids()[self as usize]
            }

            pub fn action(self) -> Action {
                match self {
                    $(Self::$kind => Action::$action,)*
                }
            }
        }

        /// Every id that a change may have. Later versions may add to them.
        ///
        /// ```
        /// assert!(express_compiler::diff::change_ids().contains(&"entity-renamed"));
        /// ```
        pub fn change_ids() -> &'static [&'static str] {
            &[$($id,)*]
        }
    };
}

kinds! {
    EntityAdded "entity-added" Added,
    EntityRemoved "entity-removed" Removed,
    EntityRenamed "entity-renamed" Renamed,
    EntityMadeAbstract "entity-made-abstract" Changed,
    EntityMadeConcrete "entity-made-concrete" Changed,
    SupertypesChanged "supertypes-changed" Changed,
    SupertypeConstraintChanged "supertype-constraint-changed" Changed,
    AttributeAdded "attribute-added" Added,
    AttributeRemoved "attribute-removed" Removed,
    AttributeRenamed "attribute-renamed" Renamed,
    AttributeMoved "attribute-moved" Moved,
    AttributeReordered "attribute-reordered" Changed,
    AttributeMadeOptional "attribute-made-optional" Changed,
    AttributeMadeRequired "attribute-made-required" Changed,
    AttributeKindChanged "attribute-kind-changed" Changed,
    RedeclarationAdded "redeclaration-added" Added,
    RedeclarationRemoved "redeclaration-removed" Removed,
    DerivedAdded "derived-added" Added,
    DerivedRemoved "derived-removed" Removed,
    DerivedChanged "derived-changed" Changed,
    InverseAdded "inverse-added" Added,
    InverseRemoved "inverse-removed" Removed,
    InverseChanged "inverse-changed" Changed,
    TypeAdded "type-added" Added,
    TypeRemoved "type-removed" Removed,
    TypeRenamed "type-renamed" Renamed,
    TypeWidened "type-widened" Changed,
    TypeNarrowed "type-narrowed" Changed,
    TypeWrapped "type-wrapped" Changed,
    TypeUnwrapped "type-unwrapped" Changed,
    TypeReplaced "type-replaced" Changed,
    BoundsChanged "bounds-changed" Changed,
    WidthChanged "width-changed" Changed,
    UniquenessChanged "uniqueness-changed" Changed,
    ExtensibilityChanged "extensibility-changed" Changed,
    EnumerationItemAdded "enumeration-item-added" Added,
    EnumerationItemRemoved "enumeration-item-removed" Removed,
    EnumerationReordered "enumeration-reordered" Changed,
    SelectMemberAdded "select-member-added" Added,
    SelectMemberRemoved "select-member-removed" Removed,
    WhereRuleAdded "where-rule-added" Added,
    WhereRuleRemoved "where-rule-removed" Removed,
    WhereRuleChanged "where-rule-changed" Changed,
    WhereRuleRenamed "where-rule-renamed" Renamed,
    WhereRuleMoved "where-rule-moved" Moved,
    UniqueRuleAdded "unique-rule-added" Added,
    UniqueRuleRemoved "unique-rule-removed" Removed,
    UniqueRuleChanged "unique-rule-changed" Changed,
    UniqueRuleRenamed "unique-rule-renamed" Renamed,
    UniqueRuleMoved "unique-rule-moved" Moved,
    GlobalRuleAdded "global-rule-added" Added,
    GlobalRuleRemoved "global-rule-removed" Removed,
    GlobalRuleChanged "global-rule-changed" Changed,
    GlobalRuleRenamed "global-rule-renamed" Renamed,
    FunctionAdded "function-added" Added,
    FunctionRemoved "function-removed" Removed,
    FunctionChanged "function-changed" Changed,
    FunctionRenamed "function-renamed" Renamed,
    ConstantAdded "constant-added" Added,
    ConstantRemoved "constant-removed" Removed,
    ConstantChanged "constant-changed" Changed,
    ConstantRenamed "constant-renamed" Renamed,
}
