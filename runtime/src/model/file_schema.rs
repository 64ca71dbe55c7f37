//! Checks a file's FILE_SCHEMA against the schema that it is read under.

use crate::error::{Error, ErrorKind, Result};
use crate::finding::Code;
use crate::header::{Header, HeaderEntity, declared_schemas};
use crate::read::{Document, Note, Preamble};
use crate::schema::Dictionary;
use crate::text::shortened;

/// Adds a warning for each way in which they differ.
pub(super) fn check(preamble: &mut Preamble, schema: &Dictionary, allows_any: bool) -> Result<()> {
    let (header, own) = (&preamble.header, schema.name);
    let exact = declared_schemas(header).find(|(name, _)| name.eq_ignore_ascii_case(own));
    let declared = shortened(&header.schema_names().collect::<Vec<_>>().join(", "));
    let mut messages = Vec::new();
    match exact.or_else(|| declared_schemas(header).find(|(name, _)| schema.is_called(name))) {
        Some((name, identifier)) => {
            let has_full_stop = |written: &String| {
                written
                    .trim_start()
                    .strip_prefix(name)
                    .is_some_and(|rest| rest.trim_start().starts_with('.'))
            };
            if exact.is_none() {
                messages.push(format!(
                    "FILE_SCHEMA has {name}, which is no published schema's name; read as {own}"
                ));
            } else if header.schemas.iter().any(has_full_stop) {
                messages.push("FILE_SCHEMA has a full stop after the schema's name".to_owned());
            }
            messages.extend(identifier.and_then(|identifier| other_edition(schema, identifier)));
        }
        None if declared.is_empty() => {
            messages.push(format!("FILE_SCHEMA names no schema; read as {own}"))
        }
        None if allows_any => messages.push(format!(
            "the file is of the schema {declared}, but is read as {own}"
        )),
        None => {
            let hint = "`ReadOptions::any_schema` or `--any-schema` reads it all the same";
            return Err(Error::new(
                ErrorKind::SchemaMismatch,
                format!("the file is of the schema {declared}, not of {own}; {hint}"),
            ));
        }
    }
    messages
        .into_iter()
        .for_each(|message| warn(preamble, message));
    Ok(())
}

/// The error for a file that names none of several schemas.
pub(super) fn none_of(header: &Header, names: &[&str]) -> Error {
    let declared = shortened(&header.schema_names().collect::<Vec<_>>().join(", "));
    let names = names.join(" or ");
    let message = match declared.is_empty() {
        true => format!(
            "FILE_SCHEMA names no schema, so the file may be of {names}; open it with the `Model` of its version"
        ),
        false => format!("the file is of the schema {declared}, not of {names}"),
    };
    Error::new(ErrorKind::SchemaMismatch, message)
}

fn other_edition(schema: &Dictionary, identifier: [u32; 2]) -> Option<String> {
    let edition = schema
        .extras
        .edition
        .as_ref()
        .filter(|edition| !edition.identifiers.is_empty())?;
    let (own, [part, version]) = (edition.name, identifier);
    match edition
        .identifiers
        .iter()
        .find(|(other, _)| *other == identifier)
    {
        Some(&(_, name)) if name == own => None,
        Some((_, name)) => Some(format!(
            "FILE_SCHEMA names the edition {name}, but the file is read as {own}; `expressc fetch {name}` gets that edition"
        )),
        None => Some(format!(
            "FILE_SCHEMA names an edition that is not catalogued ({part} {version}); read as {own}"
        )),
    }
}

/// Entities that the schema lacks may be those of another that the file names.
pub(super) fn explain_unknown_entities(document: &mut Document, schema: &Dictionary) {
    let header = &document.preamble.header;
    let others: Vec<_> = header
        .schema_names()
        .filter(|name| header.means_another_schema(name, schema))
        .collect();
    let is_unknown = |note: &Note| note.code == Code::UnknownEntity && note.record.is_some();
    if !others.is_empty() && document.notes.iter().any(is_unknown) {
        let message = format!(
            "FILE_SCHEMA also names {}, which may have the entities that {} lacks; a file is read under one schema",
            shortened(&others.join(", ")),
            schema.name
        );
        warn(&mut document.preamble, message);
    }
}

/// A header without FILE_SCHEMA has its warning already.
fn warn(preamble: &mut Preamble, message: String) {
    let entity = HeaderEntity::Schema;
    if let Some(offset) = preamble
        .statement(entity)
        .map(|statement| statement.range.start)
    {
        preamble.notes.push(Note {
            field: Some(entity.field_names()[0]),
            ..Note::new(Code::Header, offset, message)
        });
    }
}
