//! The names of the schemas in a file, read without the compiler so that a faulty file is still
//! found and gets its diagnostics.

use express_text::tokens::{Kind, Tokens};

pub(crate) fn declared_names(bytes: Vec<u8>) -> Vec<String> {
    let text = express_text::decode_lossy(bytes);
    let mut names = Vec::new();
    let mut is_after_keyword = false;
    for word in Tokens::new(&text).filter(|token| token.kind == Kind::Word) {
        if is_after_keyword {
            names.push(word.text.to_owned());
        }
        is_after_keyword = word.text.eq_ignore_ascii_case("SCHEMA");
    }
    names
}

#[cfg(test)]
mod tests {
    use super::declared_names;

    #[test]
    fn remarks_and_strings_declare_nothing() {
        let text =
            b"(* SCHEMA a; (* *) SCHEMA b; *) -- SCHEMA c;\n schema (* d *) First 'SCHEMA e';
            END_SCHEMA; SCHEMA second; END_SCHEMA; 'SCHEMA f";
        assert_eq!(declared_names(text.to_vec()), ["First", "second"]);
    }

    #[test]
    fn a_file_may_be_utf_16() {
        let bytes = express_text::Unicode::Utf16Le.encode("SCHEMA wide; END_SCHEMA;");
        assert_eq!(declared_names(bytes), ["wide"]);
    }
}
