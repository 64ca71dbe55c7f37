//! A report as one line of JSON. It is written by hand so that a generated crate needs no serde.

use std::fmt::{self, Display, Write as _};
use std::io::{self, Write};

use super::outcome::FileOutcome;
use crate::finding::{Code, Culprit, Finding};

/// A string, or `null`.
struct Text<'a>(Option<&'a str>);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(text) = self.0 else {
            return f.write_str("null");
        };
        f.write_char('"')?;
        // Without an early exit, the compiler checks many bytes at once.
        let is_plain = |byte| matches!(byte, b' '..=b'~') & (byte != b'"') & (byte != b'\\');
        if text.bytes().fold(true, |all, byte| all & is_plain(byte)) {
            return write!(f, "{text}\"");
        }
        for run in text.split_inclusive(needs_escape) {
            match run.chars().next_back().filter(|&last| needs_escape(last)) {
                Some(last @ ('"' | '\\')) => write!(f, "{}\\{last}", &run[..run.len() - 1])?,
                Some('\n') => write!(f, "{}\\n", &run[..run.len() - 1])?,
                Some(last) => write!(
                    f,
                    "{}\\u{:04x}",
                    &run[..run.len() - last.len_utf8()],
                    u32::from(last)
                )?,
                None => f.write_str(run)?,
            }
        }
        f.write_char('"')
    }
}

fn needs_escape(c: char) -> bool {
    c.is_control() || matches!(c, '"' | '\\' | '\u{2028}' | '\u{2029}')
}

fn number(value: Option<u64>) -> String {
    value.map_or_else(|| "null".to_owned(), |value| value.to_string())
}

impl FileOutcome {
    /// Written at once and flushed, so that lines stream and parallel runs do not mix theirs.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let file = Text(Some(&self.file));
        let line = match &self.result {
            Err(reason) => format!(
                r#"{{"file":{file},"schema":null,"edition":null,"instances":0,"findings":[],"error":{}}}"#,
                Text(Some(reason))
            ),
            Ok(report) => {
                let schema = Text(Some(report.schema).filter(|name| !name.is_empty()));
                let explained = |one: &Finding| finding(one, self.explanation(one));
                let findings: Vec<String> = report.findings.iter().map(explained).collect();
                let verdicts = report.verdicts.iter().map(|(rule, verdicts)| {
                    let [no, unknown, yes] = verdicts.0;
                    format!(
                        r#"{}:{{"true":{yes},"false":{no},"unknown":{unknown}}}"#,
                        Text(Some(rule))
                    )
                });
                let verdicts = verdicts.collect::<Vec<_>>().join(",");
                let verdicts = if verdicts.is_empty() {
                    verdicts
                } else {
                    format!(r#","verdicts":{{{verdicts}}}"#)
                };
                format!(
                    r#"{{"file":{file},"schema":{schema},"edition":{},"instances":{},"findings":[{}]{verdicts}}}"#,
                    Text(report.edition),
                    report.instances,
                    findings.join(",")
                )
            }
        };
        out.write_all((line + "\n").as_bytes())?;
        out.flush()
    }
}

fn finding(finding: &Finding, explanation: Option<&str>) -> String {
    let mut more = String::new();
    if finding.code == Code::Global {
        let list = |field: fn(&Culprit) -> Option<u64>| {
            finding
                .culprits
                .iter()
                .map(|culprit| number(field(culprit)))
                .collect::<Vec<_>>()
                .join(",")
        };
        more = format!(
            r#","instances":[{}],"lines":[{}]"#,
            list(|culprit| Some(culprit.number)),
            list(|culprit| culprit.line)
        );
    }
    more.extend(
        finding
            .erratum
            .map(|reason| format!(r#","erratum":{}"#, Text(Some(reason)))),
    );
    more.extend(explanation.map(|text| format!(r#","explanation":{}"#, Text(Some(text)))));
    let agreement = finding.agreement();
    more.extend(agreement.map(|code| format!(r#","agreement":{}"#, Text(Some(code)))));
    format!(
        r#"{{"severity":"{}","code":"{}","instance":{},"rule":{},"attribute":{},"line":{},"entity":{},"key":{},"message":{}{more}}}"#,
        finding.severity,
        finding.code,
        number(finding.instance),
        Text(finding.rule()),
        Text(finding.attribute),
        number(finding.line),
        Text(finding.entity()),
        Text(finding.key()),
        Text(Some(&finding.message)),
    )
}
