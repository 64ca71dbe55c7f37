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
    match text
        .bytes()
        .all(|byte| matches!(byte, b' '..=b'~') && !b"'\\?".contains(&byte))
    {
        true => out.extend(["'", text, "'"]),
        false => value(out, &text.into()),
    }
}

/// From a number as XML or Rust writes it. `false` if it is none.
pub(crate) fn real(out: &mut String, text: &str) -> bool {
    let (mantissa, exponent) = text
        .split_once(['e', 'E'])
        .map_or((text, None), |(mantissa, exponent)| {
            (mantissa, Some(exponent))
        });
    let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let is_number = (whole.len() + fraction.len() > 0)
        && whole
            .bytes()
            .chain(fraction.bytes())
            .all(|byte| byte.is_ascii_digit())
        && exponent.is_none_or(is_integer);
    if is_number {
        out.extend([
            if mantissa.starts_with('-') { "-" } else { "" },
            if whole.is_empty() { "0" } else { whole },
            ".",
            fraction,
        ]);
        out.extend(exponent.into_iter().flat_map(|exponent| ["E", exponent]));
    }
    is_number
}

pub(crate) fn is_integer(text: &str) -> bool {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// FILE_DESCRIPTION and FILE_NAME.
pub(crate) fn header(header: &Header) -> String {
    let one = |text: &String| {
        let mut out = String::new();
        string(&mut out, text);
        out
    };
    let all = |texts: &[String]| {
        format!(
            "({})",
            if texts.is_empty() {
                "''".to_owned()
            } else {
                texts.iter().map(one).collect::<Vec<_>>().join(",")
            }
        )
    };
    let name = [
        one(&header.name),
        one(&header.time_stamp),
        all(&header.author),
        all(&header.organization),
        one(&header.preprocessor_version),
        one(&header.originating_system),
        one(&header.authorization),
    ];
    format!(
        "FILE_DESCRIPTION({},{});FILE_NAME({});",
        all(&header.description),
        one(&header.implementation_level),
        name.join(",")
    )
}
