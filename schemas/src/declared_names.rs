//! The names of the schemas in a file, read without the compiler so that a faulty file is still
//! found and gets its diagnostics.

pub(crate) fn declared_names(mut text: &[u8]) -> Vec<String> {
    let mut names = Vec::new();
    let mut after_keyword = false;
    while let Some(&first) = text.first() {
        let length = match text {
            [b'(', b'*', ..] => remark_length(text),
            [b'-', b'-', ..] => length_until(text, |byte| matches!(byte, b'\n' | b'\r')),
            [b'\'' | b'"', rest @ ..] => 2 + length_until(rest, |byte| byte == first),
            _ if is_word_byte(first) => {
                let word = &text[..length_until(text, |byte| !is_word_byte(byte))];
                if after_keyword {
                    names.push(String::from_utf8_lossy(word).into_owned());
                }
                after_keyword = word.eq_ignore_ascii_case(b"SCHEMA");
                word.len()
            }
            _ => 1,
        };
        text = text.get(length..).unwrap_or_default();
    }
    names
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn length_until(text: &[u8], stop: impl Fn(u8) -> bool) -> usize {
    text.iter().position(|&b| stop(b)).unwrap_or(text.len())
}

/// Embedded remarks nest.
fn remark_length(text: &[u8]) -> usize {
    let (mut length, mut depth) = (2, 1_usize);
    while depth > 0 && length < text.len() {
        (length, depth) = match text[length..] {
            [b'(', b'*', ..] => (length + 2, depth + 1),
            [b'*', b')', ..] => (length + 2, depth - 1),
            _ => (length + 1, depth),
        };
    }
    length
}

#[cfg(test)]
mod tests {
    use super::declared_names;

    #[test]
    fn remarks_and_strings_declare_nothing() {
        let text =
            b"(* SCHEMA a; (* *) SCHEMA b; *) -- SCHEMA c;\n schema (* d *) First 'SCHEMA e';
            END_SCHEMA; SCHEMA second; END_SCHEMA; 'SCHEMA f";
        assert_eq!(declared_names(text), ["First", "second"]);
    }
}
