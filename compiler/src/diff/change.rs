//! One change, with its verdicts.

use super::kind::{Action, Kind, Verdict};
use super::sides::Both;

/// One difference between two versions, reported at its cause.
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

    /// `Name` or `Declarer.Member`, as the new version spells what it still has.
    pub fn subject(&self) -> &str {
        &self.subject
    }

    /// The old name of a subject that has moved or been renamed.
    pub fn old_subject(&self) -> Option<&str> {
        self.old_subject.as_deref()
    }

    /// The declaration that the subject is or belongs to: `Declarer` for `Declarer.Member`.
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

    /// The rules that depend on a changed function, constant or attribute, each as `Declarer.Label`.
    pub fn reached_by(&self) -> &[String] {
        &self.reached_by
    }

    /// The verdict for files of the old version that are read under the new one.
    pub fn old_files(&self) -> Verdict {
        self.files.old
    }

    /// The verdict for files of the new version that are read under the old one.
    pub fn new_files(&self) -> Verdict {
        self.files.new
    }

    /// The verdict for files of the old version as XML, which has values by name and not by position.
    pub fn old_xml(&self) -> Verdict {
        self.old_xml.unwrap_or(self.files.old)
    }

    /// The verdict for code written against the Rust that was generated from the old version.
    pub fn rust_api(&self) -> Verdict {
        self.rust_api
    }

    /// The EXPRESS text concerned, as lines that start with `-`, `+` or a space, and `...` where
    /// unchanged lines are left out.
    pub fn detail(&self) -> Option<&str> {
        self.detail.as_deref()
    }
}
