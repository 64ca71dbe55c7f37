//! Doc comments. A schema's text in them stays text: never markup, a link or a doctest.

use proc_macro2::TokenStream;
use quote::quote;

use super::print::MACRO_MARK;

/// The generator's own Markdown, in which any name from the schema is made of letters, digits and `_`.
pub(super) fn doc(markdown: &str) -> TokenStream {
    let lines = markdown.lines().map(|line| {
        if line.is_empty() {
            String::new()
        } else {
            format!(" {line}")
        }
    });
    quote!(#(#[doc = #lines])*)
}

/// EXPRESS text as a block to follow a summary.
pub(super) fn source(text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    let lines: Vec<String> = text
        .lines()
        .map(harmless)
        .filter(|line| !line.is_empty())
        .collect();
    format!("\n\n{fence}text\n{}\n{fence}", lines.join("\n"))
}

/// Text for a code span.
pub(super) fn code(text: &str) -> String {
    format!("`{}`", harmless(text).replace('`', "'"))
}

/// One line without what rustc refuses in a comment, or what could hide its content.
pub(super) fn harmless(line: &str) -> String {
    let is_hidden = |c: char| {
        c.is_control()
            || c == MACRO_MARK
            || matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
    };
    line.replace('\t', "    ")
        .replace(is_hidden, " ")
        .trim_end()
        .to_owned()
}

/// One line as Markdown that shows just that, with single blanks between its words.
pub(super) fn escape(line: &str) -> String {
    let mut escaped = String::new();
    for word in harmless(line).split_whitespace() {
        escaped.extend((!escaped.is_empty()).then_some(' '));
        if word.contains("://") {
            escaped += &code(word);
            continue;
        }
        for c in word.chars() {
            let begins_block = matches!(c, '-' | '+' | '=' | '.' | ')' | ':')
                && escaped.bytes().all(|byte| byte.is_ascii_digit());
            escaped.extend((begins_block || "\\`*_[]<>#|~&".contains(c)).then_some('\\'));
            escaped.push(c);
        }
    }
    escaped
}

/// Without `is_whole`, a definition has no doc comments and no derives.
pub(super) fn when(is_whole: bool, tokens: impl FnOnce() -> TokenStream) -> Option<TokenStream> {
    is_whole.then(tokens)
}

#[cfg(test)]
mod tests {
    use super::{escape, source};

    #[test]
    fn a_description_cannot_open_a_block_or_a_link() {
        let text = "```\n    indented()\n- [x] <b>\n1. see https://example.org/a_b\n===";
        let expected =
            "\\`\\`\\`\nindented()\n\\- \\[x\\] \\<b\\>\n1\\. see `https://example.org/a_b`\n\\===";
        assert_eq!(
            text.lines().map(escape).collect::<Vec<_>>().join("\n"),
            expected
        );
    }

    #[test]
    fn source_cannot_close_its_fence() {
        assert_eq!(
            source("'\n```\n\u{202e}x'"),
            "\n\n````text\n'\n```\n x'\n````"
        );
    }
}
