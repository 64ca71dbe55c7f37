//! One file of Markdown as an entry: `##` says what the `###` headings below it name.

use express_compiler::prose::{Entry, Role, Text};

use crate::html::Reader;
use crate::markdown::{self, Piece};

#[derive(Clone, Copy)]
enum Part {
    Members(Role),
    Concepts,
    /// Remarks on the members of a set, which its template defines.
    Comments(&'static str, &'static str),
    Translations,
}

/// `None` for a heading that only divides the description.
fn part(title: &str, kind: &str) -> Option<Part> {
    Some(
        match (
            &*title
                .to_lowercase()
                .replace(|c: char| !c.is_alphabetic(), ""),
            kind,
        ) {
            (
                "attributes" | "attributedefinitions" | "derivedattributes" | "inverseattributes",
                _,
            ) => Part::Members(Role::Attribute),
            ("formalpropositions" | "rules" | "whererules" | "uniquerules", "") => {
                Part::Members(Role::Rule)
            }
            ("items" | "enumerateditemdefinitions", _) => Part::Members(Role::Item),
            ("concepts", _) => Part::Concepts,
            ("comments", "property set") => Part::Comments("Properties", "property"),
            ("comments", "quantity set") => Part::Comments("Quantities", "quantity"),
            ("translations", _) => Part::Translations,
            _ => return None,
        },
    )
}

pub(crate) struct Page<'a> {
    pub reader: &'a mut Reader,
    /// For warnings.
    pub file: String,
}

impl Page<'_> {
    /// `kind` is empty for a declaration.
    pub fn read(&mut self, name: &str, kind: &str, markdown: &str) -> Entry {
        let mut pieces = markdown::pieces(markdown);
        if let Some(title) = pieces
            .get_mut(1)
            .filter(|first| first.title.eq_ignore_ascii_case(name))
        {
            title.heading_html.clear();
        }
        let mut entry = Entry::new(name).kind(kind).at(&self.file, 1);
        for group in pieces.chunk_by(|_, next| next.level > 2) {
            let head = &group[0];
            let members = group[1..].chunk_by(|_, next| next.level > 3);
            entry = match part(&head.title, kind).filter(|_| head.level == 2) {
                None => entry.text(self.text(&head.heading_html, group)),
                Some(Part::Members(role)) => {
                    let entry = entry.text(self.introduction(head));
                    members.fold(entry, |entry, member| entry.part(role, self.member(member)))
                }
                Some(Part::Comments(title, kind)) => {
                    let section = Entry::new(title).text(self.text("", &group[..1]));
                    let section = members.fold(section, |section, member| {
                        section.part(Role::Item, self.member(member).kind(kind))
                    });
                    entry.part(Role::Section, section)
                }
                Some(Part::Concepts) if group.len() == 1 && head.html.is_empty() => entry,
                Some(Part::Concepts) => {
                    let section = Entry::new("Concepts").text(self.text("", &group[..1]));
                    let section = members.fold(section, |section, concept| {
                        section.part(Role::Section, self.concept(concept))
                    });
                    entry.part(Role::Section, section)
                }
                Some(Part::Translations) => self.translations(entry, group),
            };
        }
        entry
    }

    /// Without the first piece's own heading.
    fn text(&mut self, heading_html: &str, pieces: &[Piece]) -> Text {
        let rest = pieces[1..]
            .iter()
            .flat_map(|piece| [&*piece.heading_html, &*piece.html]);
        self.reader.html(
            &[heading_html, &pieces[0].html]
                .into_iter()
                .chain(rest)
                .collect::<String>(),
        )
    }

    /// What stands before the first member joins the description, under its heading.
    fn introduction(&mut self, head: &Piece) -> Text {
        match self.reader.html(&head.html) {
            text if text.is_empty() => text,
            text => Text::from_iter([self.reader.html(&head.heading_html), text]),
        }
    }

    fn member(&mut self, pieces: &[Piece]) -> Entry {
        Entry::new(&pieces[0].title)
            .at(&self.file, pieces[0].line)
            .text(self.text("", pieces))
    }

    /// Each `####` describes a row of its table.
    fn concept(&mut self, pieces: &[Piece]) -> Entry {
        let concept = self.member(&pieces[..1]);
        let rows = pieces[1..].chunk_by(|_, next| next.level > 4);
        rows.fold(concept, |concept, row| {
            concept.part(Role::Item, self.member(row))
        })
    }

    /// A list of items such as `de: Pfosten`.
    fn translations(&mut self, mut entry: Entry, pieces: &[Piece]) -> Entry {
        let is_tag = |tag: &str| {
            !tag.is_empty()
                && tag
                    .bytes()
                    .all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
        };
        for line in self
            .text("", pieces)
            .to_string()
            .lines()
            .filter(|line| !line.is_empty())
        {
            let item = line
                .trim_start()
                .strip_prefix("- ")
                .and_then(|item| item.split_once(':'));
            match item.filter(|(tag, name)| is_tag(tag.trim()) && !name.trim().is_empty()) {
                Some((tag, name)) => entry = entry.translation(tag.trim(), name.trim()),
                None => {
                    let words = line.trim_start_matches(['-', ' ']);
                    self.reader.faults.push((
                        words.to_owned(),
                        format!("`{words}` is left out; write a translation as `- de: Name`"),
                    ));
                }
            }
        }
        entry
    }
}
