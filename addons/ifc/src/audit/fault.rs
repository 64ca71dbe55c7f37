//! Mistakes in a requirement file. Each fails the check that it belongs to, and no other.

use express_runtime::Schema;
use express_text::did_you_mean;

use crate::error::Error;
use crate::wording::{quoted, suggestion};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Fault {
    pub line: u32,
    pub message: String,
    /// `false` if the file may be right for another version of IFC. The check then only gets a warning.
    pub is_certain: bool,
    /// The form is right, but a name means nothing.
    pub is_unknown_name: bool,
}

impl Fault {
    pub fn new(line: u32, message: impl Into<String>) -> Self {
        Self {
            line,
            message: message.into(),
            is_certain: true,
            is_unknown_name: false,
        }
    }

    pub fn unknown_name(line: u32, message: String) -> Self {
        Self {
            is_unknown_name: true,
            ..Self::new(line, message)
        }
    }

    /// A keyword that is not among the `allowed` ones.
    pub fn keyword(line: u32, what: &str, written: &str, allowed: &[&str]) -> Self {
        let near = suggestion(written, allowed.iter().copied());
        let written = quoted(written);
        let allowed = allowed.join(", ");
        Self::new(
            line,
            format!("the {what} {written} is none of {allowed}{near}"),
        )
    }

    pub fn to_error(&self, file: &str) -> Error {
        Error::at(file, self.line, &self.message)
    }
}

/// The model's schema, and the versions of IFC that a requirement says it is for.
#[derive(Clone, Copy)]
pub(super) struct Versions<'a> {
    pub schema: &'static Schema,
    pub declared: &'a [String],
}

impl Versions<'_> {
    /// A name that the schema lacks. It is certainly a mistake if the requirement is for this version alone, or
    /// if one keystroke turns it into a `known` name. `what` is such as `entity`.
    pub fn unknown<'k>(
        self,
        line: u32,
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = &'k str>,
    ) -> Fault {
        let schema = self.schema.name();
        let near = did_you_mean(name.trim(), known);
        let is_typo = near.is_some_and(|near| {
            strsim::osa_distance(&name.trim().to_lowercase(), &near.to_lowercase()) <= 1
        });
        let mut declared = self.declared.iter();
        let is_certain = is_typo || declared.all(|version| version.eq_ignore_ascii_case(schema));
        let advice = match near {
            _ if !is_certain => format!("; the requirement is for {}", self.declared.join(", ")),
            Some(near) => format!("; did you mean {}?", quoted(near)),
            None => String::new(),
        };
        let message = format!("{schema} has no {what} {}{advice}", quoted(name));
        Fault {
            is_certain,
            ..Fault::unknown_name(line, message)
        }
    }
}
