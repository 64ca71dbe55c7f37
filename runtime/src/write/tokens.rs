//! Numbers and strings in their standard spelling.

use std::io::Write;

#[inline]
pub(crate) fn integer(out: &mut Vec<u8>, value: impl itoa::Integer) {
    out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
}

/// The shortest digits that read back as `value`, with the point that Part 21 demands.
#[inline]
pub(crate) fn real(out: &mut Vec<u8>, value: f64) {
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format(value).as_bytes();
    let Some(letter) = text.iter().rev().take(5).position(|&byte| byte == b'e') else {
        return out.extend_from_slice(&text[..text.len() - usize::from(text.ends_with(b".0"))]);
    };
    let (digits, exponent) = (
        &text[..text.len() - letter - 1],
        &text[text.len() - letter..],
    );
    out.extend_from_slice(digits);
    out.extend_from_slice(if digits.contains(&b'.') { b"E" } else { b".E" });
    out.extend_from_slice(exponent.strip_prefix(b"+").unwrap_or(exponent));
}

pub(crate) fn string(out: &mut Vec<u8>, text: &str) {
    out.push(b'\'');
    if text
        .bytes()
        .all(|byte| matches!(byte, b' '..=b'~') && byte != b'\'' && byte != b'\\')
    {
        out.extend_from_slice(text.as_bytes());
    } else {
        escape(out, text);
    }
    out.push(b'\'');
}

fn escape(out: &mut Vec<u8>, text: &str) {
    // The number of hex digits in the open escape; 0 outside one.
    let mut open = 0;
    for c in text.chars() {
        let digits = match c {
            ' '..='~' => 0,
            ..='\u{ffff}' => 4,
            _ => 8,
        };
        if digits != open {
            out.extend_from_slice(if open > 0 { b"\\X0\\" } else { b"" });
            out.extend_from_slice([&b""[..], b"\\X2\\", b"\\X4\\"][digits / 4]);
            open = digits;
        }
        match c {
            '\'' | '\\' => out.extend([c as u8; 2]),
            ' '..='~' => out.push(c as u8),
            _ => write!(out, "{:0digits$X}", u32::from(c)).expect("a vector takes any write"),
        }
    }
    out.extend_from_slice(if open > 0 { b"\\X0\\" } else { b"" });
}

/// `(a,b,c)`
#[inline]
pub(crate) fn list<T>(
    out: &mut Vec<u8>,
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut Vec<u8>, T),
) {
    out.push(b'(');
    for (place, item) in items.into_iter().enumerate() {
        if place > 0 {
            out.push(b',');
        }
        write(out, item);
    }
    out.push(b')');
}
