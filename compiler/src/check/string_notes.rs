//! Notes the names inside strings such as `'SCHEMA.ENTITY.ATTRIBUTE'`, each at its own place.

use super::checker::Checker;
use crate::ir::Named;
use crate::resolve::{ScopeId, Target};
use crate::source::Span;

impl Checker<'_> {
    pub fn schema_named(&self, name: &str) -> Option<ScopeId> {
        let symbol = self.program.symbols.get(name)?;
        let schemas = self.program.schemas;
        let declared = schemas
            .iter()
            .position(|schema| schema.syntax.name.symbol == symbol);
        // A rule file may have been linked with another version than the one that it names.
        declared.or_else(|| {
            let own = &schemas[self.program.scopes[self.scope].schema];
            let mut clauses = own.syntax.interfaces.iter().zip(&own.interfaced);
            *clauses
                .find(|(clause, _)| clause.schema.symbol == symbol)?
                .1
        })
    }

    /// A string that meets no TYPEOF or its like counts only if it begins with a schema's name.
    pub fn note_string(&self, text: &str, span: Span, is_name: bool) {
        let program = self.program;
        if program.notes.is_none() || !text.contains('.') {
            return;
        }
        let parts: Vec<&str> = text.split('.').collect();
        let schema = self.schema_named(parts[0]);
        let places = self.places_of_parts(text, span);
        if places.len() != parts.len() || parts.len() > 3 || (schema.is_none() && !is_name) {
            return;
        }
        if let Some(schema) = schema {
            program.note(places[0], program.scopes[schema].name.span);
        }
        let scope = schema.unwrap_or(self.scope);
        program.offer(places[1], || {
            program.offers_in_scope(scope, |target| target.named().is_some())
        });
        let Some(symbol) = program.symbols.get(parts[1]) else {
            return;
        };
        let in_scope = |scope| program.find(scope, symbol, Target::named);
        let anywhere = || program.named.get(&symbol)?.first().copied();
        let Some(named) = in_scope(scope)
            .or_else(|| in_scope(self.scope))
            .or_else(anywhere)
        else {
            return;
        };
        program.note_target(places[1], Target::Declaration(named.into()));
        if let (Named::Entity(entity), Some(role)) = (named, parts.get(2)) {
            program.offer(places[2], || program.offers_of_attributes(&[entity]));
            if let Some(symbol) = program.symbols.get(role) {
                program.note_attributes(places[2], &program.attributes_of(entity, symbol));
            }
        }
    }

    /// Where the parts between a string's dots are written. The string may be a sum of literals, as
    /// in `'SCHEMA.' + 'NAME'`. Empty if it is not spelled plainly.
    pub fn places_of_parts(&self, text: &str, span: Span) -> Vec<Span> {
        let mut is_inside = false;
        let written = self.program.sources.text(span).bytes().zip(span.start..);
        let letters: Vec<(u8, u32)> = written
            .filter(|(byte, _)| {
                is_inside ^= *byte == b'\'';
                is_inside && *byte != b'\''
            })
            .collect();
        if !letters.iter().map(|(byte, _)| *byte).eq(text.bytes()) {
            return Vec::new();
        }
        let place = |part: &[(u8, u32)]| Span {
            file: span.file,
            start: part.first().map_or(span.start, |(_, at)| *at),
            end: part.last().map_or(span.start, |(_, at)| at + 1),
        };
        letters
            .split(|(byte, _)| *byte == b'.')
            .map(place)
            .collect()
    }
}
