//! One change, with its verdicts.

use super::kind::{Action, Kind, Verdict};
use super::sides::Both;

/// One difference between two versions. It is reported where it is declared, and not again where it is inherited or
/// used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    pub(super) kind: Kind,
    subject: String,
    declaration_length: usize,
    pub(super) old_subject: Option<String>,
    pub(super) message: String,
    pub(super) affects: Vec<String>,
    pub(super) reached_by: Vec<String>,
    /// For each side's files, when they are read under the other side.
    pub(super) files: Both<Verdict>,
    /// Only where it may differ from that for Part 21.
    pub(super) old_xml: Option<Verdict>,
    pub(super) rust_api: Verdict,
    pub(super) detail: Option<String>,
}

impl Change {
    /// A change that breaks nothing, until the caller says otherwise.
    pub(super) fn new(
        kind: Kind,
        declaration: &str,
        member: Option<&str>,
        message: String,
    ) -> Self {
        Self {
            kind,
            subject: match member {
                Some(member) => format!("{declaration}.{member}"),
                None => declaration.to_owned(),
            },
            declaration_length: declaration.len(),
            old_subject: None,
            message,
            affects: Vec::new(),
            reached_by: Vec::new(),
            files: Both::each(|_| Verdict::Compatible),
            old_xml: None,
            rust_api: Verdict::Compatible,
            detail: None,
        }
    }

    /// The stable name of this kind of change, such as `attribute-made-optional`.
    pub fn id(&self) -> &'static str {
        self.kind.id()
    }

    /// What happened to the subject.
    pub fn action(&self) -> Action {
        self.kind.action()
    }

    /// What changed, as `Name` or `Entity.Member`. It is spelled as in the new version, unless it was removed.
    pub fn subject(&self) -> &str {
        &self.subject
    }

    /// The old name of a subject that has moved or been renamed.
    pub fn old_subject(&self) -> Option<&str> {
        self.old_subject.as_deref()
    }

    /// The declaration that the subject is or belongs to: `Entity` for `Entity.Member`.
    pub fn declaration(&self) -> &str {
        &self.subject[..self.declaration_length]
    }

    /// The attribute, rule, enumeration item or SELECT member in the subject.
    pub fn member(&self) -> Option<&str> {
        self.subject.get(self.declaration_length + 1..)
    }

    /// One line of plain text, to be read after the subject.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The entities that have the subject, inherit it or use it, sorted.
    pub fn affects(&self) -> &[String] {
        &self.affects
    }

    /// The rules that depend on a changed function, constant or attribute, each as `Entity.Label`.
    pub fn reached_by(&self) -> &[String] {
        &self.reached_by
    }

    /// Whether files of the old version are still valid under the new one.
    pub fn old_files(&self) -> Verdict {
        self.files.old
    }

    /// Whether files of the new version are valid under the old one.
    pub fn new_files(&self) -> Verdict {
        self.files.new
    }

    /// As [`old_files`](Self::old_files) for XML files, which store values by name and not by position.
    pub fn old_xml(&self) -> Verdict {
        self.old_xml.unwrap_or(self.files.old)
    }

    /// Whether code written against the old version's generated Rust still compiles.
    pub fn rust_api(&self) -> Verdict {
        self.rust_api
    }

    /// A line diff of the EXPRESS text. Lines start with `-`, `+` or a space, and `...` stands for unchanged lines.
    pub fn detail(&self) -> Option<&str> {
        self.detail.as_deref()
    }
}
