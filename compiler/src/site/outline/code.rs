//! Text with styles and links, which a page shows as HTML and a terminal as it is.

use askama::Template;

/// A name and where it leads, relative to its version's folder.
#[derive(Clone, Debug, PartialEq, Eq, Template)]
#[template(source = r#"<a href="{{ href }}">{{ text }}</a>"#, ext = "html")]
pub struct Link {
    pub text: String,
    pub href: String,
}

impl askama::filters::HtmlSafe for Link {}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Keyword,
    Literal,
    Remark,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub text: String,
    pub style: Style,
    pub href: Option<String>,
}

#[derive(Clone, Debug, Default, Template)]
#[template(path = "code.html", whitespace = "suppress")]
pub struct Code {
    pub tokens: Vec<Token>,
}

impl askama::filters::HtmlSafe for Code {}

impl Code {
    pub fn plain(&self) -> String {
        self.tokens.iter().map(|token| &*token.text).collect()
    }

    pub fn is_empty(&self) -> bool {
        self.tokens.is_empty()
    }

    pub(crate) fn push(&mut self, text: &str, style: Style, href: Option<String>) {
        match self.tokens.last_mut() {
            _ if text.is_empty() => {}
            Some(last) if last.style == style && last.href.is_none() && href.is_none() => {
                last.text.push_str(text);
            }
            _ => self.tokens.push(Token {
                text: text.to_owned(),
                style,
                href,
            }),
        }
    }

    pub(crate) fn push_plain(&mut self, text: &str) {
        self.push(text, Style::Plain, None);
    }

    pub(crate) fn push_link(&mut self, link: Link) {
        self.push(&link.text, Style::Plain, Some(link.href));
    }
}

impl Token {
    fn class(&self) -> Option<&'static str> {
        match self.style {
            Style::Plain => None,
            Style::Keyword => Some("keyword"),
            Style::Literal => Some("literal"),
            Style::Remark => Some("remark"),
        }
    }
}

/// `text` cut wherever a run of letters, digits and `_` begins or ends.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    let in_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut rest = text;
    std::iter::from_fn(move || {
        let is_word = in_word(rest.chars().next()?);
        let end = rest.find(|c| in_word(c) != is_word).unwrap_or(rest.len());
        let piece;
        (piece, rest) = rest.split_at(end);
        Some(piece)
    })
}
