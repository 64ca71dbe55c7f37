//! Values as Part 21 text, in ASCII and on one line.

use express_runtime::{Header, Instance, Value};

/// The target of the processing instruction that holds what a layout has no room for.
pub(crate) const INSTRUCTION: &str = "part-21";

/// With no `?`, which could end a processing instruction.
pub(crate) fn value(out: &mut String, value: &Value<Instance<'_>>) {
    *out += &value
        .to_part_21(|instance| instance.id().number())
        .replace('?', "\\X\\3F");
}

pub(crate) fn string(out: &mut String, text: &str) {
    // Nearly all need no escape, and then no copy.
    let is_plain = |byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'\'' | b'\\' | b'?');
    if text.bytes().all(is_plain) {
        out.push('\'');
        out.push_str(text);
        out.push('\'');
    } else {
        value(out, &text.into());
    }
}

/// A list of strings. An empty one gets an empty string, since the header's lists need a member.
pub(crate) fn strings(texts: &[String]) -> String {
    let quoted: Vec<_> = texts.iter().map(|text| quoted(text)).collect();
    match quoted.is_empty() {
        true => "('')".to_owned(),
        false => format!("({})", quoted.join(",")),
    }
}

fn quoted(text: &str) -> String {
    let mut out = String::new();
    string(&mut out, text);
    out
}

/// From a number as XML or Rust writes it. `false` if it is none.
pub(crate) fn real(out: &mut String, text: &str) -> bool {
    let (whole, rest) = leading_digits(unsigned(text));
    let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), leading_digits);
    let exponent = match rest.as_bytes() {
        [] => None,
        [b'e' | b'E', ..] if is_integer(&rest[1..]) => Some(&rest[1..]),
        _ => return false,
    };
    if whole.is_empty() && fraction.is_empty() {
        return false;
    }
    if text.starts_with('-') {
        out.push('-');
    }
    out.push_str(if whole.is_empty() { "0" } else { whole });
    out.push('.');
    out.push_str(fraction);
    if let Some(exponent) = exponent {
        out.extend(["E", exponent]);
    }
    true
}

fn unsigned(text: &str) -> &str {
    match text.as_bytes() {
        [b'-' | b'+', ..] => &text[1..],
        _ => text,
    }
}

/// With the rest.
fn leading_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

pub(crate) fn is_integer(text: &str) -> bool {
    let digits = unsigned(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// FILE_DESCRIPTION and FILE_NAME.
pub(crate) fn header(header: &Header) -> String {
    let name = [
        quoted(&header.name),
        quoted(&header.time_stamp),
        strings(&header.author),
        strings(&header.organization),
        quoted(&header.preprocessor_version),
        quoted(&header.originating_system),
        quoted(&header.authorization),
    ];
    format!(
        "FILE_DESCRIPTION({},{});FILE_NAME({});",
        strings(&header.description),
        quoted(&header.implementation_level),
        name.join(",")
    )
}
