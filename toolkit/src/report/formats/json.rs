//! A report as JSON. The fields are covered by the compatibility promise: add new ones, and change none.

use std::io::{self, BufWriter, Write};

use express_runtime::__private::command::FileOutcome;
use express_runtime::{Code, Finding, Schema};
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::json;

use crate::elements::MOST_ELEMENTS;
use crate::report::change::Change;
use crate::report::check::Check;
use crate::report::data::{Body, Report};
use crate::report::failure::Failure;
use crate::report::validation::Validation;

impl Report {
    /// Writes the report as one line of JSON, and flushes `out`.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        self.serialize(&mut serde_json::Serializer::with_formatter(
            &mut out,
            EscapeControls,
        ))?;
        writeln!(out)?;
        out.flush()
    }
}

/// Also escapes what JSON allows as it is, but a terminal or a reader of lines acts on.
struct EscapeControls;

impl serde_json::ser::Formatter for EscapeControls {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        mut text: &str,
    ) -> io::Result<()> {
        let is_active = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
        while let Some((place, c)) = text.char_indices().find(|&(_, c)| is_active(c)) {
            write!(out, "{}\\u{:04x}", &text[..place], u32::from(c))?;
            text = &text[place + c.len_utf8()..];
        }
        out.write_all(text.as_bytes())
    }
}

/// Leaves the field out if it has no value.
fn optional<M: SerializeMap>(
    map: &mut M,
    key: &str,
    value: Option<impl Serialize>,
) -> Result<(), M::Error> {
    value.map_or(Ok(()), |value| map.serialize_entry(key, &value))
}

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        let schema = self.schema.map(Schema::name);
        let error = self.error().map(|error| error.message());
        map.serialize_entry("file", &self.file)?;
        match &self.body {
            Body::Validation(validation) => {
                let outcome = &validation.outcome;
                map.serialize_entry("schema", &schema)?;
                map.serialize_entry("edition", &self.schema.and_then(Schema::edition))?;
                map.serialize_entry("instances", &outcome.instances())?;
                let findings =
                    self.findings()
                        .iter()
                        .enumerate()
                        .map(|(place, finding)| Explained {
                            finding,
                            validation,
                            failures: validation.failures(place, &self.checks),
                        });
                map.serialize_entry("findings", &Vec::from_iter(findings))?;
                optional(
                    &mut map,
                    "verdicts",
                    outcome.verdicts().next().map(|_| Verdicts(outcome)),
                )?;
                optional(&mut map, "error", error)?;
            }
            Body::Audit { unread } => {
                map.serialize_entry("schema", &schema)?;
                map.serialize_entry("checks", &self.checks)?;
                optional(&mut map, "warning", unread.as_ref())?;
                optional(&mut map, "error", error)?;
            }
            Body::Migration(migration) => {
                map.serialize_entry("from", &schema)?;
                map.serialize_entry("to", migration.to)?;
                map.serialize_entry("changes", &migration.changes)?;
                map.serialize_entry("written", &migration.is_written)?;
                map.serialize_entry("errors", &migration.errors)?;
            }
        }
        optional(&mut map, "baseline", self.baseline)?;
        map.end()
    }
}

struct Explained<'a> {
    finding: &'a Finding,
    validation: &'a Validation,
    failures: &'a [Failure],
}

impl Serialize for Explained<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self {
            finding,
            validation,
            failures,
        } = self;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("severity", &format_args!("{}", finding.severity()))?;
        map.serialize_entry("code", finding.code().as_str())?;
        map.serialize_entry("instance", &finding.instance_number())?;
        map.serialize_entry("rule", &finding.rule())?;
        map.serialize_entry("attribute", &finding.attribute())?;
        map.serialize_entry("line", &finding.line())?;
        map.serialize_entry("entity", &finding.entity())?;
        map.serialize_entry("key", &finding.key())?;
        map.serialize_entry("message", finding.message())?;
        if finding.code() == Code::Global {
            map.serialize_entry("instances", &Vec::from_iter(finding.instance_numbers()))?;
            map.serialize_entry("lines", &Vec::from_iter(finding.instance_lines()))?;
        }
        optional(&mut map, "erratum", finding.erratum())?;
        optional(
            &mut map,
            "explanation",
            validation.outcome.explanation(finding),
        )?;
        optional(&mut map, "agreement", finding.agreement())?;
        if validation.has_elements {
            let mut elements = Vec::from_iter(failures.iter().flat_map(Failure::elements));
            elements.sort_by_key(|element| element.instance());
            elements.dedup();
            elements.truncate(MOST_ELEMENTS);
            map.serialize_entry("elements", &elements)?;
        }
        let is_known = failures[0]
            .is_known
            .map(|_| failures.iter().all(Failure::is_known));
        optional(&mut map, "known", is_known)?;
        map.end()
    }
}

struct Verdicts<'a>(&'a FileOutcome);

#[derive(serde::Serialize)]
struct Counts {
    r#true: u64,
    r#false: u64,
    unknown: u64,
}

impl Serialize for Verdicts<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let counts = |[r#false, unknown, r#true]: [u64; 3]| Counts {
            r#true,
            r#false,
            unknown,
        };
        serializer.collect_map(self.0.verdicts().map(|(rule, all)| (rule, counts(all))))
    }
}

impl Serialize for Check {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        fn any<T>(items: &[T]) -> Option<&[T]> {
            (!items.is_empty()).then_some(items)
        }
        let rows = self.rows.iter();
        let rows = Vec::from_iter(
            rows.map(|row| json!({"parameters": row.parameters, "instances": row.instances})),
        );
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("kind", &self.kind)?;
        map.serialize_entry("id", &self.id)?;
        map.serialize_entry("root", &self.root.as_ref().map(|(uuid, _)| uuid))?;
        map.serialize_entry("name", &self.name)?;
        map.serialize_entry("status", &self.status.to_string())?;
        map.serialize_entry("applicable", &self.applicable)?;
        map.serialize_entry("failed", &self.failed)?;
        optional(&mut map, "passed", self.passed.as_ref())?;
        optional(
            &mut map,
            "root_name",
            self.root.as_ref().map(|(_, name)| name),
        )?;
        optional(&mut map, "forbidden", any(&self.forbidden))?;
        optional(&mut map, "notes", any(&self.notes))?;
        optional(&mut map, "rows", any(&rows))?;
        optional(&mut map, "known", self.is_known)?;
        map.end()
    }
}

impl Serialize for Failure {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("instance", &self.instance())?;
        map.serialize_entry("entity", &self.entity())?;
        map.serialize_entry("global_id", &self.unique_key())?;
        map.serialize_entry("line", &self.line())?;
        map.serialize_entry("message", self.message())?;
        map.serialize_entry("elements", self.elements())?;
        optional(&mut map, "known", self.is_known)?;
        map.end()
    }
}

impl Serialize for Change {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("kind", &self.kind.to_string())?;
        map.serialize_entry("subject", &self.subject)?;
        map.serialize_entry("message", &self.message)?;
        map.serialize_entry("instances", &self.instances)?;
        map.serialize_entry("step", self.step)?;
        map.end()
    }
}
