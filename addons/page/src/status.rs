//! The verdict of a section.

/// The verdict that a section of the page shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The requirement is not met.
    Fail,
    /// A recommendation is not followed.
    Warning,
    /// All its faults are known from a baseline, which is an earlier report.
    Known,
    /// The requirement is met.
    Pass,
    /// Nothing is required.
    Info,
}

impl Status {
    /// The name in `page.js` and `page.css`.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Fail => "fail",
            Self::Warning => "warning",
            Self::Known => "known",
            Self::Pass => "pass",
            Self::Info => "info",
        }
    }
}
