//! Finds the code that rustfmt gives up on.
//!
//! When part of a statement fits no line, rustfmt leaves the whole statement as it is, and `--check` passes. So this puts
//! a blank after each `(`, runs rustfmt, and looks for the blanks that are still there.

use std::io::Write;
use std::process::Stdio;

use anyhow::{Context, Result, ensure};

use super::tokens::{Token, group_length, starts_with, tokens};
use crate::shell::command;

/// rustfmt formats their arguments.
const EXPRESSION_MACROS: &str =
    "assert assert_eq assert_ne bail ensure eprintln format panic println vec write writeln";

pub fn unformatted(sources: &[(String, String)]) -> Result<Vec<String>> {
    let mut faults = Vec::new();
    for (path, text) in sources {
        let mut lines = lines_left_alone(text).with_context(|| path.clone())?;
        lines.extend(outdented_in_macros(text));
        let advice = "rustfmt gives up here; break the expression up, or name its long string";
        faults.extend(lines.iter().map(|line| format!("{path}:{line}: {advice}")));
    }
    Ok(faults)
}

/// The first of each run of such lines.
fn lines_left_alone(text: &str) -> Result<Vec<usize>> {
    let mut disturbed = String::new();
    let mut copied = 0;
    for end in parentheses(text) {
        disturbed.extend([&text[copied..end], " "]);
        copied = end;
    }
    let formatted = rustfmt(&(disturbed + &text[copied..]))?;
    let mut lines = Vec::new();
    let mut last = None;
    for end in parentheses(&formatted) {
        if formatted[end..].starts_with(' ') {
            let line = formatted[..end].lines().count();
            lines.extend(last.is_none().then_some(line));
            last = Some(line);
        } else {
            last = None;
        }
    }
    Ok(lines)
}

/// The offset after each `(` that has code after it on its line, but for those in attributes and in macros with a syntax
/// of their own.
fn parentheses(text: &str) -> Vec<usize> {
    let tokens = tokens(text);
    let mut ends = Vec::new();
    let mut place = 0;
    while let [token, rest @ ..] = &tokens[place..] {
        let takes_expressions = EXPRESSION_MACROS.split(' ').any(|name| name == token.text);
        place += 1;
        if starts_with(rest, &["[", "rustfmt", ":", ":", "skip"]) {
            // A table that is laid out by hand.
            let item = rest
                .iter()
                .position(|token| token.text == "=")
                .unwrap_or_default();
            place += item + group_length(&rest[item..]);
        } else if token.text == "#" || (is_macro(&tokens[place - 1..]) && !takes_expressions) {
            place += group_length(rest);
        } else if token.text == "(" && !text[token.offset..].starts_with("(\n") {
            ends.push(token.offset + 1);
        }
    }
    ends
}

fn is_macro(tokens: &[Token]) -> bool {
    match tokens {
        [name, mark, next, ..] => {
            let is_attached = mark.offset == name.offset + name.text.len();
            name.is_word && mark.text == "!" && is_attached && next.text != "="
        }
        _ => false,
    }
}

/// In a macro that rustfmt cannot read, the first line that stands further left than the macro's own.
fn outdented_in_macros(text: &str) -> Vec<usize> {
    let indent = |token: &Token| {
        let start = text[..token.offset].rfind('\n').map_or(0, |end| end + 1);
        text[start..]
            .bytes()
            .take_while(|&byte| byte == b' ')
            .count()
    };
    let tokens = tokens(text);
    let macros = (0..tokens.len())
        .map(|place| &tokens[place..])
        .filter(|rest| is_macro(rest));
    let outdented = macros.filter_map(|rest| {
        let starts_line =
            |token: &&Token| text[..token.offset].trim_end_matches(' ').ends_with('\n');
        let mut starts = rest[..group_length(rest)].iter().filter(starts_line);
        starts.find(|token| indent(token) < indent(&rest[0]))
    });
    outdented
        .map(|token| text[..=token.offset].lines().count())
        .collect()
}

fn rustfmt(text: &str) -> Result<String> {
    let mut rustfmt = command("rustfmt");
    rustfmt.args(["--edition", "2024"]);
    let mut child = rustfmt
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    // rustfmt reads all before it writes, so the pipes cannot block each other.
    child
        .stdin
        .take()
        .context("no pipe")?
        .write_all(text.as_bytes())?;
    let output = child.wait_with_output()?;
    ensure!(output.status.success(), "rustfmt has failed");
    Ok(String::from_utf8(output.stdout)?)
}

#[test]
fn a_chain_with_a_long_string_is_found_and_a_macro_is_not() {
    let with = |words: usize| {
        let string = "word ".repeat(words);
        format!("fn f() {{\n    quote!(a( b));\n    a.b(|| c(\"{string}\"))?.d(1).e(2);\n}}\n")
    };
    assert_eq!(lines_left_alone(&with(30)).unwrap(), [3]);
    assert_eq!(lines_left_alone(&with(1)).unwrap(), [0; 0]);
}

#[test]
fn code_at_the_margin_of_a_macro_is_found() {
    let with = |indent: &str| format!("fn f() {{\n    matches!(a, B(c) if c\n{indent}&& d)\n}}\n");
    assert_eq!(outdented_in_macros(&with("")), [3]);
    assert_eq!(outdented_in_macros(&with("        ")), [0; 0]);
}
