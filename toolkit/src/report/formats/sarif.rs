//! Reports as SARIF 2.1.0, for code scanning: a result for each fault, with its line.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};

use express_ifc::audit::Status;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::report::check::Check;
use crate::report::failure::Failure;
use crate::report::identity::demands;
use crate::report::reports::Reports;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b'~');

/// There may be millions of results, so they are written one by one and not as a tree.
pub(super) fn write(reports: &Reports, out: &mut impl Write) -> io::Result<()> {
    write!(out, r#"{{"version":"2.1.0","runs":[{{"results":["#)?;
    let mut rules = BTreeMap::new();
    let mut notifications = Vec::new();
    let mut results = Results {
        out,
        is_first: true,
        repeats: HashMap::new(),
    };
    for report in &reports.reports {
        let location = json!({"uri": uri(report.file())});
        results.repeats.clear();
        for check in report.checks().iter().filter(|check| check.objects()) {
            rules.entry(check.identity()).or_insert_with(|| rule(check));
            results.add(check, &location.to_string())?;
        }
        notifications.extend(report.error().map(|error| {
            let place = json!({"physicalLocation": {"artifactLocation": location}});
            json!({"level": "error", "message": {"text": error.message()}, "locations": [place]})
        }));
    }
    let rules = Vec::from_iter(rules.into_values());
    let driver = json!({"name": "expressc", "version": env!("CARGO_PKG_VERSION"), "rules": rules});
    let invocation = json!({
        "executionSuccessful": notifications.is_empty(),
        "toolExecutionNotifications": notifications,
    });
    writeln!(
        out,
        r#"],"tool":{{"driver":{driver}}},"invocations":[{invocation}]}}]}}"#
    )
}

fn uri(file: &str) -> String {
    let is_absolute = std::path::Path::new(file).is_absolute();
    let file = file.replace(std::path::MAIN_SEPARATOR, "/");
    let path = utf8_percent_encode(
        file.trim_start_matches("./").trim_start_matches('/'),
        ESCAPED,
    );
    format!("{}{path}", if is_absolute { "file:///" } else { "" })
}

fn rule(check: &Check) -> Value {
    let name = check.requirement();
    let full = [&name, &check.description]
        .into_iter()
        .chain(&check.notes)
        .filter(|text| !text.is_empty());
    let full = Vec::from_iter(full.map(String::as_str)).join("\n");
    json!({"id": check.identity(), "shortDescription": {"text": name}, "fullDescription": {"text": full}})
}

struct Results<'a, W> {
    out: &'a mut W,
    is_first: bool,
    /// Faults that cannot be told apart are numbered.
    repeats: HashMap<u64, usize>,
}

impl<W: Write> Results<'_, W> {
    fn add(&mut self, check: &Check, artifact: &str) -> io::Result<()> {
        let identity = check.identity();
        let level = if check.status == Status::Fail {
            "error"
        } else {
            "warning"
        };
        let head = format!(r#"{{"ruleId":{},"level":"{level}""#, json!(identity));
        let whole = check.faults().next().is_none().then(|| {
            let mut failure =
                Failure::unplaced(None, &format!("{}\n{}", check.title, check.details(0)));
            failure.is_known = check.is_known;
            failure
        });
        for failure in check.faults().chain(&whole) {
            let fingerprint = fingerprint(&identity, failure);
            let repeat = self
                .repeats
                .entry(fingerprint)
                .and_modify(|count| *count += 1)
                .or_insert(1);
            let out = &mut *self.out;
            out.write_all(if std::mem::take(&mut self.is_first) {
                b"\n"
            } else {
                b",\n"
            })?;
            write!(out, r#"{head},"message":{{"text":"#)?;
            // `[text](address)` would be a link.
            serde_json::to_writer(&mut *out, &failure.sentence().replace("](", "] ("))?;
            let line = failure.line().unwrap_or(1);
            write!(
                out,
                r#"}},"locations":[{{"physicalLocation":{{"artifactLocation":{artifact},"#
            )?;
            write!(out, r#""region":{{"startLine":{line}}}}}}}],"#)?;
            if let Some(is_known) = failure.is_known {
                write!(
                    out,
                    r#""baselineState":"{}","#,
                    if is_known { "unchanged" } else { "new" }
                )?;
            }
            write!(
                out,
                r#""partialFingerprints":{{"fault/v1":"{fingerprint:016x}:{repeat}"}}}}"#
            )?;
        }
        Ok(())
    }
}

/// Of what a baseline compares, so it stays the same when instances are renumbered.
fn fingerprint(check: &str, failure: &Failure) -> u64 {
    let mut digest = Sha256::new();
    for part in [
        check,
        &failure.place(),
        &demands(check, failure.message()).join("\n"),
    ] {
        digest.update(part);
        digest.update([0]);
    }
    let digest = digest.finalize();
    u64::from_be_bytes(std::array::from_fn(|place| digest[place]))
}
