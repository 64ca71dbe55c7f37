//! AND and OR for generated rules. As methods they would need a closure for each operand, which is slow to compile.

use crate::logical::Logical;

/// Stops at the first operand that is FALSE.
#[doc(hidden)]
#[macro_export]
macro_rules! __and {
    ($first:expr $(, $rest:expr)* $(,)?) => {{
        let mut verdict: $crate::Logical = $first;
        $(if let $crate::Logical::True | $crate::Logical::Unknown = verdict {
            verdict = $crate::__private::typed::conjunction(verdict, $rest);
        })*
        verdict
    }};
}

/// Stops at the first operand that is TRUE.
#[doc(hidden)]
#[macro_export]
macro_rules! __or {
    ($first:expr $(, $rest:expr)* $(,)?) => {{
        let mut verdict: $crate::Logical = $first;
        $(if let $crate::Logical::False | $crate::Logical::Unknown = verdict {
            verdict = $crate::__private::typed::disjunction(verdict, $rest);
        })*
        verdict
    }};
}

#[inline]
pub fn conjunction(left: Logical, right: Logical) -> Logical {
    left.min(right)
}

#[inline]
pub fn disjunction(left: Logical, right: Logical) -> Logical {
    left.max(right)
}
