//! Values as Part 21 text, in ASCII and on one line.

use std::fmt::Write;

use express_runtime::{Header, Instance, Logical, Value};

/// The target of the processing instruction that holds what a layout has no room for.
pub(crate) const INSTRUCTION: &str = "part-21";

/// With no `?`, which could end a processing instruction.
pub(crate) fn string(out: &mut String, text: &str) {
    out.push('\'');
    let mut rest = text;
    while let Some(start) =
        rest.find(|c: char| !(' '..='~').contains(&c) || matches!(c, '\'' | '\\' | '?'))
    {
        let (plain, mut special) = (&rest[..start], rest[start..].chars());
        let _ = match special.next().unwrap_or_default() {
            c @ ('\'' | '\\') => write!(out, "{plain}{c}{c}"),
            c @ ..='\u{ff}' => write!(out, "{plain}\\X\\{:02X}", u32::from(c)),
            c @ ..='\u{ffff}' => write!(out, "{plain}\\X2\\{:04X}\\X0\\", u32::from(c)),
            c => write!(out, "{plain}\\X4\\{:08X}\\X0\\", u32::from(c)),
        };
        rest = special.as_str();
    }
    *out += rest;
    out.push('\'');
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

pub(crate) fn binary(out: &mut String, bits: &[bool]) {
    let unused = bits.len().next_multiple_of(4) - bits.len();
    let padded = [&[false; 3][..unused], bits].concat();
    let digits: String = padded
        .chunks(4)
        .map(|nibble| {
            format!(
                "{:X}",
                nibble
                    .iter()
                    .fold(0, |digit, &bit| digit << 1 | u8::from(bit))
            )
        })
        .collect();
    let _ = write!(out, "\"{unused}{digits}\"");
}

fn list<T>(out: &mut String, elements: &[T], each: impl Fn(&mut String, &T)) {
    out.push('(');
    for (place, element) in elements.iter().enumerate() {
        out.extend((place > 0).then_some(','));
        each(out, element);
    }
    out.push(')');
}

pub(crate) fn value(out: &mut String, given: &Value<Instance<'_>>) {
    match given {
        Value::Logical(truth) => {
            *out += match truth {
                Logical::False => ".F.",
                Logical::Unknown => ".U.",
                Logical::True => ".T.",
            }
        }
        Value::Integer(integer) => *out += &integer.to_string(),
        Value::Real(number) => _ = real(out, &format!("{number:?}")),
        Value::String(text) => string(out, text),
        Value::Binary(bits) => binary(out, &bits.bits().collect::<Vec<_>>()),
        Value::Enumeration(item) => out.extend([".", item, "."]),
        Value::Reference(instance) => *out += &instance.id().to_string(),
        Value::Dangling(number) => *out += &format!("#{number}"),
        Value::List(elements) => list(out, elements, value),
        Value::Typed(name, inner) => {
            *out += &name.to_ascii_uppercase();
            list(out, std::slice::from_ref(inner), |out, inner| {
                value(out, inner)
            });
        }
        _ => out.push('$'),
    }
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
