//! Warnings about data that a layout cannot express.

use std::collections::BTreeMap;
use std::{fmt, io};

use express_runtime::{Code, Model, ValidateOptions, WriteOptions};

use crate::error::{Error, Result};

/// A warning from writing XML: data that other programs will not see, or that the file does not keep.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    message: String,
    instances: Vec<u64>,
}

impl Warning {
    /// The numbers of the instances that it concerns.
    pub fn instances(&self) -> &[u64] {
        &self.instances
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        match self.instances[..] {
            [] => Ok(()),
            [only] => write!(f, " (#{only})"),
            [first, ref others @ ..] => write!(f, " (#{first} and {} more)", others.len()),
        }
    }
}

#[derive(Default)]
pub(super) struct Warnings(BTreeMap<String, Vec<u64>>);

impl Warnings {
    pub fn add(&mut self, message: String, instance: Option<u64>) {
        self.0.entry(message).or_default().extend(instance);
    }

    pub fn no_room(&mut self, what: &str, instance: Option<u64>) {
        let remedy = "it is written as a processing instruction, which only expressc reads";
        self.add(
            format!("the layout has no room for {what}; {remedy}"),
            instance,
        );
    }

    pub fn into_list(self) -> Vec<Warning> {
        self.0
            .into_iter()
            .map(|(message, instances)| Warning { message, instances })
            .collect()
    }
}

/// Refuses a model with records that could not be read, and warns of comments and header entities that XML drops.
pub(super) fn beyond_values<S>(model: &Model<S>) -> Result<Vec<Warning>> {
    let mut warnings = Warnings::default();
    let report = model.validate_with(
        &ValidateOptions::new()
            .only("attribute-count")
            .only("derived"),
    )?;
    for finding in report.findings() {
        let is_derived = || {
            finding
                .instance_number()
                .and_then(|number| model.by_number(number)?.attribute(finding.attribute()?))
                .is_some_and(|attribute| {
                    attribute.kind() == express_runtime::AttributeKind::Derived
                })
        };
        match finding.code() {
            Code::Derived if is_derived() => warnings.add(
                "the value that is written for a derived attribute is left out".to_owned(),
                finding.instance_number(),
            ),
            Code::Syntax | Code::DuplicateId | Code::UnknownEntity | Code::AttributeCount => {
                return Err(Error::new(format!(
                    "XML would lose what could not be read, so mend this first: {finding}"
                )));
            }
            _ => {}
        }
    }
    // Writing stops when the buffer is full, and the head is all that is wanted.
    let mut head = io::Cursor::new(vec![0; 1 << 16].into_boxed_slice());
    let _ = model.write_to(&mut head, &WriteOptions::new().normalised(true));
    let head = String::from_utf8_lossy(head.get_ref());
    let words = head
        .lines()
        .map(|line| line.split(['(', ';']).next().unwrap_or_default().trim())
        .take_while(|&word| word != "DATA");
    let known = [
        "ISO-10303-21",
        "HEADER",
        "FILE_DESCRIPTION",
        "FILE_NAME",
        "FILE_SCHEMA",
        "ENDSEC",
    ];
    for word in words.filter(|word| {
        !known.contains(word)
            && word.len() > 1
            && word
                .bytes()
                .all(|byte| byte.is_ascii_uppercase() || b"_!".contains(&byte))
    }) {
        warnings.add(format!("{word} before the data is left out"), None);
    }
    Ok(warnings.into_list())
}
