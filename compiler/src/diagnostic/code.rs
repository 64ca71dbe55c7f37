//! The stable codes. `docs/diagnostics.md` has an example of each.

use super::Severity;

macro_rules! codes {
    ($($severity:ident { $($code:ident = $name:literal,)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Code {
            $($($code,)*)*
        }

        impl Code {
            pub const ALL: &[Self] = &[$($(Self::$code,)*)*];

            pub fn name(self) -> &'static str {
                match self {
                    $($(Self::$code => $name,)*)*
                }
            }

            pub fn severity(self) -> Severity {
                match self {
                    $($(Self::$code)|* => Severity::$severity,)*
                }
            }
        }
    };
}

codes! {
    Error {
        Syntax = "syntax",
        InvalidCharacter = "invalid-character",
        InvalidLiteral = "invalid-literal",
        Limit = "limit",
        UnknownSchema = "unknown-schema",
        InvalidInterface = "invalid-interface",
        DuplicateName = "duplicate-name",
        UnknownType = "unknown-type",
        UnknownName = "unknown-name",
        UnknownAttribute = "unknown-attribute",
        UnknownItem = "unknown-item",
        AmbiguousAttribute = "ambiguous-attribute",
        WrongKind = "wrong-kind",
        Cycle = "cycle",
        NotASubtype = "not-a-subtype",
        InvalidExtension = "invalid-extension",
        InvalidRedeclaration = "invalid-redeclaration",
        InvalidInverse = "invalid-inverse",
        InvalidBounds = "invalid-bounds",
        TypeMismatch = "type-mismatch",
        ArgumentCount = "argument-count",
        InvalidAssignment = "invalid-assignment",
        Misplaced = "misplaced",
        InvalidErratum = "invalid-erratum",
        InvalidTag = "invalid-tag",
    }
    Warning {
        NonStandardCharacter = "non-standard-character",
        UnknownTypeString = "unknown-type-string",
        UnknownRoleString = "unknown-role-string",
        ForeignPrefix = "foreign-prefix",
        UnrelatedQualifier = "unrelated-qualifier",
        UnrelatedTypes = "unrelated-types",
        MixedAggregate = "mixed-aggregate",
        DoubtfulAttribute = "doubtful-attribute",
        SelfComparison = "self-comparison",
        UnusedVariable = "unused-variable",
        UnusedParameter = "unused-parameter",
        RepeatedMember = "repeated-member",
        SelectCycle = "select-cycle",
        OuterVariable = "outer-variable",
        StaleErratum = "stale-erratum",
        UnknownProse = "unknown-prose",
        IncompleteProse = "incomplete-prose",
        AbsentName = "absent-name",
        OneofOmitsSubtype = "oneof-omits-subtype",
    }
}

impl Code {
    /// Published schemas often mean what these point out.
    pub fn is_off_by_default(self) -> bool {
        self == Self::OneofOmitsSubtype
    }
}
