//! AsciiDoc's paragraphs, lists, tables and delimited blocks.

use std::sync::Arc;

use super::inline::inline;
use crate::prose::text::{Aside, Element, Text};

/// Blocks within blocks; deeper ones stay as written.
const MOST_DEPTH: usize = 8;

/// `label` goes in bold before the first words.
pub(super) fn blocks(remark: &str, label: &str) -> Text {
    let remark = remark.replace("\r\n", "\n");
    let lines = without_comments(remark.split(['\n', '\r']).map(str::trim_end));
    Reader::read(&lines, label, 0)
}

/// A comment is a line that begins with `//`, or a block between two lines `////`. In a listing there are none.
fn without_comments<'t>(lines: impl Iterator<Item = &'t str>) -> Vec<&'t str> {
    let mut kept = Vec::new();
    let mut open: Option<&str> = None;
    for line in lines {
        let bare = line.trim_start();
        let was_in_comment = open == Some("////");
        let was_in_block = open.is_some();
        match open {
            Some(delimiter) if delimiter == bare => open = None,
            None if matches!(bare, "////" | "----" | "...." | "++++") => open = Some(bare),
            _ => {}
        }
        let is_comment = bare == "////" || (bare.starts_with("//") && !bare.starts_with("///"));
        if !was_in_comment && (was_in_block || !is_comment) {
            kept.push(line);
        }
    }
    kept
}

struct Reader<'t> {
    lines: &'t [&'t str],
    label: &'t str,
    depth: usize,
    /// Of the next block, from lines such as `[source]` and `.Title`.
    style: String,
    title: &'t str,
    text: Text,
}

impl<'t> Reader<'t> {
    fn read(lines: &'t [&'t str], label: &'t str, depth: usize) -> Text {
        let mut reader = Self {
            lines,
            label,
            depth,
            style: String::new(),
            title: "",
            text: Text::new(),
        };
        while let Some(line) = reader.lines.first() {
            reader.step(line.trim_start());
        }
        reader.finish_block();
        reader.text
    }

    /// The first line, and those after it that `continues` accepts.
    fn take(&mut self, continues: impl Fn(&str) -> bool) -> &'t [&'t str] {
        let more = self.lines[1..]
            .iter()
            .take_while(|line| continues(line.trim_start()));
        let taken;
        (taken, self.lines) = self.lines.split_at(1 + more.count());
        taken
    }

    fn step(&mut self, line: &'t str) {
        if is_delimiter(line) && self.depth < MOST_DEPTH {
            let inner = &self.take(|other| other != line)[1..];
            self.lines = self.lines.get(1..).unwrap_or_default();
            self.delimited(line, inner);
        } else if marker(line).is_some() {
            let mut items = Vec::new();
            while let Some((mark, _)) = self
                .lines
                .first()
                .and_then(|line| marker(line.trim_start()))
            {
                let item = joined(self.take(|line| goes_on(line) && marker(line).is_none()));
                items.push((mark, inline(item[mark.len()..].trim_start())));
                let blank = self.lines.iter().take_while(|line| line.is_empty()).count();
                self.lines = &self.lines[blank..];
            }
            self.push(list(&items));
        } else if line.is_empty() || line == "+" || (line.starts_with("[[") && line.ends_with("]]"))
        {
            self.take(|_| false);
        } else if let Some(style) = style(line) {
            self.take(|_| false);
            self.style = style;
        } else if line.starts_with('.')
            && line[1..].starts_with(char::is_alphabetic)
            && self.title.is_empty()
        {
            self.take(|_| false);
            self.title = &line[1..];
        } else if let Some((file, _)) = line
            .strip_prefix("image::")
            .and_then(|rest| rest.split_once('['))
        {
            self.take(|_| false);
            self.push(Text::paragraph(
                Text::new().with(Element::Figure(Arc::default()), file),
            ));
        } else if let Some(heading) = line
            .strip_prefix("==")
            .and_then(|rest| rest.trim_start_matches('=').strip_prefix(' '))
        {
            self.take(|_| false);
            self.push(Text::new().with(Element::Heading, inline(heading)));
        } else {
            let words = joined(self.take(|line| goes_on(line) && marker(line).is_none()));
            self.paragraph(&words);
        }
    }

    fn paragraph(&mut self, words: &str) {
        let opening = words
            .split_once(": ")
            .filter(|(word, _)| !word.contains(char::is_lowercase));
        let opening = opening.and_then(|(word, rest)| Some((aside(word)?, rest)));
        if let Some(((aside, label), rest)) = opening.or_else(|| Some((aside(&self.style)?, words)))
        {
            return self
                .push(Text::new().with(Element::Aside(aside), labelled(label, inline(rest))));
        }
        let paragraph = labelled(std::mem::take(&mut self.label), inline(words));
        self.push(paragraph);
    }

    fn delimited(&mut self, delimiter: &str, inner: &[&str]) {
        let nested = |label| Reader::read(inner, label, self.depth + 1);
        let block = match (&delimiter[..2], aside(&self.style)) {
            // The rest of a click map says where the parts of its picture lead.
            _ if self.style.ends_with("svgmap") => {
                let pictures = inner
                    .iter()
                    .filter(|line| line.trim_start().starts_with("image::"));
                Reader::read(&Vec::from_iter(pictures.copied()), "", self.depth + 1)
            }
            ("|=", _) => table(inner),
            ("++", _) => Text::paragraph(Text::new().with(Element::Code, joined(inner))),
            ("--" | "..", _) if delimiter != "--" => {
                Text::new().with(Element::CodeBlock, inner.join("\n"))
            }
            (_, Some((aside, label))) => Text::new().with(Element::Aside(aside), nested(label)),
            ("--", None) => nested(""),
            ("==", None) => Text::new().with(Element::Aside(Aside::Example), nested("")),
            _ => Text::new().with(Element::Aside(Aside::Quote), nested("")),
        };
        self.push(block);
    }

    fn push(&mut self, block: Text) {
        self.text
            .push(labelled(std::mem::take(&mut self.label), Text::new()));
        self.text.push(block);
        self.finish_block();
    }

    fn finish_block(&mut self) {
        self.style.clear();
        if !self.title.is_empty() {
            self.text
                .push_element(Element::Caption, inline(std::mem::take(&mut self.title)));
        }
    }
}

fn labelled(label: &str, words: Text) -> Text {
    match label {
        "" => Text::paragraph(words),
        _ => Text::paragraph(Text::from_iter([
            Text::new().with(Element::Strong, label),
            " ".into(),
            words,
        ])),
    }
}

fn joined(lines: &[&str]) -> String {
    lines
        .iter()
        .map(|line| line.trim())
        .collect::<Vec<_>>()
        .join(" ")
}

fn goes_on(line: &str) -> bool {
    !line.is_empty()
        && line != "+"
        && !is_delimiter(line)
        && style(line).is_none()
        && !line.starts_with("image::")
}

/// AsciiDoc allows longer rows too, but in a remark those only decorate.
fn is_delimiter(line: &str) -> bool {
    matches!(
        line,
        "--" | "----" | "...." | "====" | "=====" | "======" | "____" | "****" | "++++" | "|==="
    )
}

/// From a line such as `[source,express]`. A bound such as `[1:?]` is none.
fn style(line: &str) -> Option<String> {
    let name = line
        .strip_prefix('[')?
        .strip_suffix(']')?
        .split([',', '=', '%'])
        .next()?
        .to_ascii_lowercase();
    let known = [
        "",
        "source",
        "stem",
        "quote",
        "cols",
        "options",
        "width",
        "heading",
        "latexmath",
        "asciimath",
        "svgmap",
    ];
    // `[.role]` and `[#id]` only name the block.
    let is_name = name.starts_with(['.', '#']) && name[1..].starts_with(char::is_alphabetic);
    (is_name || known.contains(&&*name) || aside(&name).is_some()).then_some(name)
}

fn aside(word: &str) -> Option<(Aside, &'static str)> {
    let known = [
        (Aside::Note, "NOTE"),
        (Aside::Note, "TIP"),
        (Aside::Note, "IMPORTANT"),
        (Aside::Note, "WARNING"),
        (Aside::Note, "CAUTION"),
        (Aside::Example, "EXAMPLE"),
    ];
    known
        .into_iter()
        .find(|(_, label)| label.eq_ignore_ascii_case(word))
}

/// The mark of a list's item, such as `**`, and the rest.
fn marker(line: &str) -> Option<(&str, &str)> {
    let (mark, rest) = line.split_once(' ')?;
    let is_row_of = |sign| (1..=5).contains(&mark.len()) && mark.bytes().all(|byte| byte == sign);
    (mark == "-" || is_row_of(b'*') || is_row_of(b'.')).then_some((mark, rest))
}

/// Items with another mark than the first's belong to the one before them. There are few marks, so this ends soon.
fn list(items: &[(&str, Text)]) -> Text {
    let Some((mark, _)) = items.first() else {
        return Text::new();
    };
    let groups = items.chunk_by(|_, (next, _)| next != mark);
    let items = groups.map(|group| {
        Text::new().with(
            Element::Item,
            Text::from_iter([group[0].1.clone(), list(&group[1..])]),
        )
    });
    let kind = if mark.starts_with('.') {
        Element::NumberedList(1)
    } else {
        Element::List
    };
    Text::new().with(kind, Text::from_iter(items))
}

/// The first line says how many columns there are.
fn table(lines: &[&str]) -> Text {
    let first = lines.iter().find(|line| !line.is_empty());
    let columns = first.map_or(1, |line| line.matches('|').count().max(1));
    let all = joined(lines);
    let cells = all
        .strip_prefix(' ')
        .unwrap_or(&all)
        .trim_start_matches('|')
        .split('|');
    let cells: Vec<_> = cells
        .map(|cell| Text::new().with(Element::Cell(1, 1), inline(cell.trim())))
        .collect();
    let rows = cells
        .chunks(columns)
        .map(|row| Text::new().with(Element::Row, Text::from_iter(row.to_vec())));
    Text::new().with(Element::Table, Text::from_iter(rows))
}
