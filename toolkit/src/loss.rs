//! Finds the unread parts of a file that a conversion would lose.

use std::collections::{BTreeMap, HashMap};
use std::fmt;

use express_migrate::Kind;
use express_runtime::__private::command::{Unread, UnreadKind, unread_parts};
use express_runtime::{Code, Finding, Model};

/// Something that a file has, and that what is made from it lacks.
#[derive(Clone, Debug)]
pub(crate) struct Loss {
    pub kind: Kind,
    pub subject: String,
    pub message: String,
    pub instances: Vec<u64>,
    /// The reader could not read it; any other loss is a decision of a migration.
    pub is_unread: bool,
}

impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.subject, self.message)
    }
}

fn subject(line: Option<u64>) -> String {
    line.map_or("the file".to_owned(), |line| format!("line {line}"))
}

/// The XML reader keeps nothing that it cannot read. A dangling reference is read, and stays one.
pub(crate) fn in_reading_xml(errors: &[Finding]) -> Vec<Loss> {
    let is_read =
        |error: &Finding| error.code() == Code::Dangling && error.instance_number().is_some();
    let unread = errors.iter().filter(|error| !is_read(error));
    let loss = |error: &Finding| Loss {
        kind: match error.code() {
            Code::UnknownEntity | Code::DuplicateId => Kind::Dropped,
            _ => Kind::Unset,
        },
        subject: subject(error.line()),
        message: format!("could not be read: {}", error.message()),
        instances: Vec::from_iter(error.instance_number()),
        is_unread: true,
    };
    unread.map(loss).collect()
}

/// The errors of a model that was valid before its migration, as one loss for each rule or code.
pub(crate) fn of_validity<'f>(errors: impl Iterator<Item = &'f Finding>) -> Vec<Loss> {
    let mut losses = BTreeMap::new();
    for error in errors {
        let subject = error.rule().unwrap_or(error.code().as_str());
        let loss = losses.entry(subject).or_insert_with(|| Loss {
            kind: Kind::Invalid,
            subject: subject.to_owned(),
            message: format!("the model was valid, and now is not: {}", error.message()),
            instances: Vec::new(),
            is_unread: false,
        });
        loss.instances.extend(error.instance_number());
    }
    for loss in losses.values_mut() {
        loss.instances.sort_unstable();
        loss.instances.dedup();
    }
    losses.into_values().collect()
}

/// XML has room for instances alone. Its writer refuses a model with an unread record.
pub(crate) fn in_writing_xml(model: &Model) -> Vec<Loss> {
    let parts = unread_parts(model);
    let lost = parts.iter().filter(|part| match part.kind {
        UnreadKind::Record(_) => false,
        // `#5` stays a reference, and its REFERENCE section is a loss already.
        UnreadKind::Value(_) => part.text.starts_with(b"@"),
        _ => true,
    });
    lost.map(|part| of_part(part, "has no place in XML"))
        .collect()
}

/// The unread parts of `old` that `new` neither has as text nor can read.
pub(crate) fn in_migration(old: &Model, new: &Model) -> Vec<Loss> {
    let mut kept: HashMap<_, usize> = HashMap::new();
    for part in unread_parts(new) {
        *kept.entry((part.kind, part.text)).or_default() += 1;
    }
    let mut losses = Vec::new();
    for part in unread_parts(old) {
        match (part.kind, kept.get_mut(&(part.kind, part.text))) {
            (_, Some(count @ 1..)) => *count -= 1,
            (UnreadKind::Record(number), _) if new.by_number(number).is_some() => {}
            // Its whole instance is reported as dropped.
            (UnreadKind::Value(number), _) if new.by_number(number).is_none() => {}
            _ => losses.push(of_part(&part, "is not carried over")),
        }
    }
    losses
}

/// What a Part 21 file has that was kept as text. A value in another file is read as such.
pub(crate) fn unread(model: &Model) -> Vec<Loss> {
    let is_read =
        |part: &Unread| matches!(part.kind, UnreadKind::Value(_)) || keyword(part) == "REFERENCE";
    let parts = unread_parts(model);
    let unread = parts.iter().filter(|part| !is_read(part));
    unread.map(|part| of_part(part, "is not read")).collect()
}

pub(crate) fn is_signed(model: &Model) -> bool {
    let is_signature =
        |part: &Unread| part.kind == UnreadKind::Section && keyword(part) == "SIGNATURE";
    unread_parts(model).iter().any(is_signature)
}

fn keyword(part: &Unread) -> String {
    let is_in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_!@#".contains(byte);
    let word = part.text.iter().take_while(is_in_word).take(60);
    word.map(|byte| char::from(byte.to_ascii_uppercase()))
        .collect()
}

fn of_part(part: &Unread, fate: &str) -> Loss {
    let word = keyword(part);
    let (kind, instance, name) = match part.kind {
        UnreadKind::Section => (Kind::Unset, None, format!("the {word} section")),
        UnreadKind::HeaderEntity if word.is_empty() => {
            (Kind::Unset, None, "part of the header".to_owned())
        }
        UnreadKind::HeaderEntity => (Kind::Unset, None, format!("the header's {word}")),
        UnreadKind::Text => (Kind::Unset, None, "text that is no record".to_owned()),
        UnreadKind::Record(number) => {
            (Kind::Dropped, Some(number), format!("the record #{number}"))
        }
        UnreadKind::Value(number) => {
            let name = format!("{word}, a value in another file,");
            (Kind::Unset, Some(number), name)
        }
    };
    Loss {
        kind,
        subject: subject(part.line),
        message: format!("{name} {fate}"),
        instances: Vec::from_iter(instance),
        is_unread: true,
    }
}
