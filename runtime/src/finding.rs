//! One thing that is wrong with a model.

use std::borrow::Cow;
use std::fmt;

use crate::schema::Note;
use crate::text::Printable;

/// The severity of a [`Finding`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// The model does not conform.
    Error,
    /// The file is not standard but has one clear meaning, or a rule could not be evaluated.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

macro_rules! codes {
    ($(#[doc = $doc:literal] $code:ident = $name:literal,)*) => {
        /// The kind of a [`Finding`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = $doc] $code,)*
        }

        impl Code {
            /// The worst first.
            pub(crate) const ALL: &[Self] = &[$(Self::$code),*];

            /// The name in reports, such as `attribute-count`.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$code => $name,)*
                }
            }

            pub(crate) fn meaning(self) -> &'static str {
                match self {
                    $(Self::$code => $doc.trim(),)*
                }
            }
        }
    };
}

codes! {
    /// Part of the file could not be read.
    Syntax = "syntax",
    /// Two records have the same number.
    DuplicateId = "duplicate-id",
    /// The schema has no such entity.
    UnknownEntity = "unknown-entity",
    /// A reference names an instance that the file does not have.
    Dangling = "dangling",
    /// A record has too many or too few values.
    AttributeCount = "attribute-count",
    /// An abstract entity is used without a subtype.
    Abstract = "abstract",
    /// The schema forbids this combination of entities.
    Supertype = "supertype",
    /// A value has the wrong type.
    Type = "type",
    /// A required value is unset.
    Required = "required",
    /// A derived attribute has a value, or another one is written as derived.
    Derived = "derived",
    /// An aggregate has too many or too few elements.
    Bounds = "bounds",
    /// A string or binary is too long or too short.
    Width = "width",
    /// A set or unique list repeats an element.
    DuplicateElement = "duplicate-element",
    /// Too many or too few instances refer to an instance.
    Inverse = "inverse",
    /// A UNIQUE rule is violated.
    Unique = "unique",
    /// A global rule is FALSE.
    Global = "global",
    /// A WHERE rule is FALSE.
    Where = "where",
    /// A rule hit a limit, a cycle or an error in the schema.
    NotEvaluated = "not-evaluated",
    /// The header is not standard.
    Header = "header",
    /// Text is not encoded as the standard asks.
    Encoding = "encoding",
    /// Something is not spelled as the standard asks.
    Notation = "notation",
}

impl Code {
    /// Not standard, but read with one clear meaning.
    pub(crate) fn is_tolerated(self) -> bool {
        matches!(self, Self::Header | Self::Encoding | Self::Notation)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// One error or warning about a model, with the instance and line that it concerns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub(crate) severity: Severity,
    pub(crate) code: Code,
    pub(crate) instance: Option<u64>,
    pub(crate) entity: Option<String>,
    pub(crate) key: Option<String>,
    pub(crate) line: Option<u64>,
    pub(crate) rule: Option<Cow<'static, str>>,
    pub(crate) rule_text: Option<Cow<'static, str>>,
    pub(crate) attribute: Option<&'static str>,
    pub(crate) message: String,
    pub(crate) erratum: Option<&'static str>,
    pub(crate) culprits: Box<[Culprit]>,
    pub(crate) note: Option<Box<Note>>,
}

/// An instance that breaks a global rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Culprit {
    pub number: u64,
    pub line: Option<u64>,
    pub entity: String,
    pub key: Option<String>,
}

impl Finding {
    pub(crate) fn new(code: Code, message: impl Into<String>) -> Self {
        let is_warning = code.is_tolerated() || code == Code::NotEvaluated;
        Self {
            severity: if is_warning {
                Severity::Warning
            } else {
                Severity::Error
            },
            code,
            instance: None,
            entity: None,
            key: None,
            line: None,
            rule: None,
            rule_text: None,
            attribute: None,
            message: message.into(),
            erratum: None,
            culprits: Box::default(),
            note: None,
        }
    }

    pub(crate) fn of_rule(
        code: Code,
        name: impl Into<Cow<'static, str>>,
        text: impl Into<Cow<'static, str>>,
        message: String,
    ) -> Self {
        Self {
            rule: Some(name.into()),
            rule_text: Some(text.into()),
            ..Self::new(code, message)
        }
    }

    pub(crate) fn is_of_kind(
        &self,
        code: Code,
        attribute: Option<&str>,
        rule: Option<&str>,
    ) -> bool {
        (self.code, self.attribute, self.rule()) == (code, attribute, rule)
    }

    /// A warning, if there is the reason of an erratum.
    pub(crate) fn excused(self, erratum: Option<&'static str>) -> Self {
        let severity = erratum.map_or(self.severity, |_| Severity::Warning);
        Self {
            severity,
            erratum,
            ..self
        }
    }

    /// Error or warning.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The kind of fault.
    pub fn code(&self) -> Code {
        self.code
    }

    /// The number of the instance, if the finding is about one.
    pub fn instance_number(&self) -> Option<u64> {
        self.instance
    }

    /// For a global rule, the numbers of the instances that break it, in the order of the file.
    /// There are none if the rule asks for something that the model lacks.
    pub fn instance_numbers(&self) -> impl ExactSizeIterator<Item = u64> {
        self.culprits.iter().map(|culprit| culprit.number)
    }

    /// The line of each of those instances.
    pub fn instance_lines(&self) -> impl ExactSizeIterator<Item = Option<u64>> {
        self.culprits.iter().map(|culprit| culprit.line)
    }

    /// The entity of the instance that the finding is about.
    pub fn entity(&self) -> Option<&str> {
        self.entity.as_deref()
    }

    /// The instance's value for a text attribute that the schema makes UNIQUE, such as a GlobalId.
    pub fn key(&self) -> Option<&str> {
        self.key.as_deref()
    }

    /// The line in the file as it was opened, from 1.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// The violated rule, as `Name.Label`. The name is that of the entity, type or global rule that declares it.
    pub fn rule(&self) -> Option<&str> {
        self.rule.as_deref()
    }

    /// The rule's EXPRESS text.
    pub fn rule_text(&self) -> Option<&str> {
        self.rule_text.as_deref()
    }

    /// What the clause asks for, in the words of its rule file.
    pub fn explanation(&self) -> Option<&str> {
        self.note.as_ref()?.explanation.as_deref()
    }

    /// The code of the agreement that the clause checks, from the tag `__agreement` in its rule file.
    pub fn agreement(&self) -> Option<&str> {
        self.note.as_ref()?.agreement.as_deref()
    }

    /// The attribute that holds the faulty value.
    pub fn attribute(&self) -> Option<&str> {
        self.attribute
    }

    /// What is wrong, with the values concerned.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The erratum, a known defect of the schema, that causes this finding. It is then a warning, unless
    /// validation is [strict](crate::ValidateOptions::strict).
    pub fn erratum(&self) -> Option<&str> {
        self.erratum
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        match (self.instance, &self.entity) {
            (Some(number), Some(entity)) => write!(f, "#{number} {entity}: ")?,
            (Some(number), None) => write!(f, "#{number}: ")?,
            (None, _) => {}
        }
        write!(f, "{}", Printable(&self.message))?;
        self.erratum.map_or(Ok(()), |reason| {
            write!(f, " (a defect of the schema: {})", Printable(reason))
        })
    }
}
