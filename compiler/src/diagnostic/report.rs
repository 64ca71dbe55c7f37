//! A fault as a pass states it, before the user's settings give it a severity.

use super::{Code, Severity};
use crate::source::Span;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Report {
    pub span: Span,
    pub code: Code,
    pub message: String,
    /// Other places that explain it.
    pub labels: Vec<(Span, String)>,
    pub help: Option<String>,
    /// Text that would put it right, and what that replaces.
    pub fix: Option<(Span, String)>,
    /// An error in spite of which the schema can be used, so that loading only warns.
    pub is_confined: bool,
}

impl Report {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            span,
            code,
            message: message.into(),
            labels: Vec::new(),
            help: None,
            fix: None,
            is_confined: false,
        }
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help = Some(text.into());
        self
    }

    pub fn suggest(self, name: Option<impl std::fmt::Display>) -> Self {
        let span = self.span;
        self.suggest_at(span, name)
    }

    /// For a name that would take the place of `span`.
    pub fn suggest_at(self, span: Span, name: Option<impl std::fmt::Display>) -> Self {
        match name {
            Some(name) => Self {
                fix: Some((span, name.to_string())),
                ..self.help(format!("did you mean `{name}`?"))
            },
            None => self,
        }
    }

    /// Whether no setting lets the schema be used.
    pub fn is_fatal(&self) -> bool {
        self.code.severity() == Severity::Error && !self.is_confined
    }

    /// Whether another version of the schema might have the name.
    pub fn is_of_unknown_name(&self) -> bool {
        use Code::{
            DoubtfulAttribute, UnknownAttribute, UnknownItem, UnknownName, UnknownRoleString,
            UnknownType, UnknownTypeString,
        };
        matches!(
            self.code,
            UnknownName
                | UnknownType
                | UnknownAttribute
                | UnknownItem
                | DoubtfulAttribute
                | UnknownTypeString
                | UnknownRoleString
        )
    }

    pub fn confined(mut self, is_confined: bool) -> Self {
        self.is_confined = is_confined;
        self
    }
}
