//! Formatted text as HTML. Every tag is written here and every word is escaped, so no markup of a user's gets through.

use std::fmt::{self, Write};

use askama::filters::{self, HtmlSafe};

use crate::ir::{DeclarationId, Underlying};
use crate::prose::flow::web_address;
use crate::prose::names::Target;
use crate::prose::{Aside, Element, Node, Text};
use crate::site::diagram::{Shape, instances};
use crate::site::figures::Figures;
use crate::site::outline::Member;
use crate::site::outline::Passage;
use crate::site::outline::code::words;
use crate::site::outline::passage::{looks_like_a_name, reflow};
use crate::site::versions::Version;

const MATH_TAGS: [&str; 21] = [
    "math",
    "mi",
    "mn",
    "mo",
    "mtext",
    "mspace",
    "mrow",
    "mfrac",
    "msqrt",
    "mroot",
    "msub",
    "msup",
    "msubsup",
    "munder",
    "mover",
    "munderover",
    "mtable",
    "mtr",
    "mtd",
    "mpadded",
    "mphantom",
];
const MATH_ATTRIBUTES: [&str; 15] = [
    "display",
    "displaystyle",
    "mathvariant",
    "stretchy",
    "symmetric",
    "largeop",
    "movablelimits",
    "minsize",
    "maxsize",
    "lspace",
    "rspace",
    "width",
    "linethickness",
    "accent",
    "scriptlevel",
];

/// Markup that this module has written.
#[derive(Debug, Default)]
pub struct Html(String);

impl HtmlSafe for Html {}

impl fmt::Display for Html {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Html {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn words(&mut self, words: &str) {
        let Ok(escaped) = filters::escape(words, filters::Html);
        _ = write!(self.0, "{escaped}");
    }

    fn open(&mut self, tag: &'static str, attributes: &[(&'static str, &str)]) {
        self.0.extend(["<", tag]);
        for (name, value) in attributes {
            self.0.extend([" ", name, "=\""]);
            self.words(value);
            self.0.push('"');
        }
        self.0.push('>');
    }

    fn element(
        &mut self,
        tag: &'static str,
        attributes: &[(&'static str, &str)],
        content: impl FnOnce(&mut Self),
    ) {
        self.open(tag, attributes);
        content(self);
        self.0.extend(["</", tag, ">"]);
    }
}

/// Writes for the pages of one version.
#[derive(Clone, Copy)]
pub struct Writer<'a> {
    version: &'a Version<'a>,
    figures: &'a Figures,
    /// Whose attributes or items a bare name may mean.
    within: Option<DeclarationId>,
    is_in_link: bool,
}

impl<'a> Writer<'a> {
    pub fn new(version: &'a Version<'a>, figures: &'a Figures) -> Self {
        Self {
            version,
            figures,
            within: None,
            is_in_link: false,
        }
    }

    pub fn within(self, id: DeclarationId) -> Self {
        Self {
            within: Some(id),
            ..self
        }
    }

    pub fn passage(&self, passage: &Passage) -> Html {
        Self {
            within: passage.within,
            ..*self
        }
        .prose(&passage.text)
    }

    /// As a block; nothing for empty text.
    pub fn prose(&self, text: &Text) -> Html {
        let mut html = Html::default();
        if !text.is_empty() {
            html.element("div", &[("class", "prose")], |html| self.write(html, text));
        }
        html
    }

    /// A link if the site has a page of exactly this name.
    pub fn name(&self, name: &str) -> Html {
        let mut html = Html::default();
        match self.page(name) {
            Some(href) => html.element("a", &[("href", href)], |html| html.words(name)),
            None => html.words(name),
        }
        html
    }

    fn page(&self, name: &str) -> Option<&'a str> {
        let catalog = self.version.catalog();
        let declaration = catalog.find(name).filter(|&id| catalog.name(id) == name);
        let topic = || {
            self.version
                .topics
                .find(name)
                .filter(|link| link.text == name)
        };
        declaration
            .map(|id| catalog.page(id))
            .or_else(|| Some(&topic()?.href))
    }

    fn write(&self, html: &mut Html, text: &Text) {
        for node in &text.nodes {
            match node {
                Node::Words(words) => self.linked_words(html, words),
                Node::Element(element, content) => self.element(html, element, content),
            }
        }
    }

    fn linked_words(&self, html: &mut Html, text: &str) {
        for word in words(text) {
            let page = (!self.is_in_link && looks_like_a_name(word)).then(|| self.page(word));
            match page.flatten() {
                Some(href) => html.element("a", &[("href", href)], |html| html.words(word)),
                None => html.words(word),
            }
        }
    }

    fn href(&self, element: &Element, content: &Text) -> Option<String> {
        let catalog = self.version.catalog();
        match (
            self.version.names.target(element, content, self.within),
            element,
        ) {
            (Some(Target::Declaration(id)), _) => Some(catalog.page(id).to_owned()),
            (Some(Target::Attribute(id)), _) => Some(catalog.attribute_href(id)),
            (Some(Target::Item(id, place)), _) => match &catalog.schema[id].underlying {
                Underlying::Enumeration(enumeration) => {
                    Some(catalog.item_href(id, &enumeration.items[place].name))
                }
                _ => None,
            },
            (Some(Target::WhereRule(id, place)), _) => {
                let label = &catalog.schema.where_rules(id)[place].label;
                Some(catalog.member_href(id, Member::Where, label))
            }
            (Some(Target::UniqueRule(id, place)), _) => {
                let label = &catalog.schema[id].unique_rules[place].label;
                Some(catalog.member_href(id, Member::Unique, label))
            }
            (None, Element::Link(address)) => web_address(address),
            (None, Element::Reference(name)) => Some(self.version.topics.find(name)?.href.clone()),
            (None, Element::Emphasis | Element::Code) => {
                Some(self.page(content.words().split('.').next()?)?.to_owned())
            }
            (None, _) => None,
        }
    }

    fn element(&self, html: &mut Html, element: &Element, content: &Text) {
        if let Some(href) = self.href(element, content).filter(|_| !self.is_in_link) {
            let inner = Self {
                is_in_link: true,
                ..*self
            };
            return html.element("a", &[("href", &href)], |html| match element {
                Element::Code => inner.element(html, element, content),
                _ => inner.write(html, content),
            });
        }
        let inner = |html: &mut Html| self.write(html, content);
        let tag = match element {
            Element::Paragraph => "p",
            Element::Heading => "h4",
            Element::List => "ul",
            Element::Item => "li",
            Element::Row => "tr",
            Element::Cell(1, 1) => "td",
            Element::HeaderCell(1, 1) => "th",
            Element::CodeBlock => "pre",
            Element::Code => "code",
            Element::Emphasis => "em",
            Element::Strong => "strong",
            Element::Subscript => "sub",
            Element::Superscript => "sup",
            Element::Break => return html.open("br", &[]),
            Element::Reference(_) | Element::Link(_) | Element::Field(_) => return inner(html),
            Element::Lines => {
                let lines = reflow(&content.words());
                return html.element("p", &[("class", "lines")], |html| {
                    self.linked_words(html, &lines)
                });
            }
            Element::Caption => return html.element("p", &[("class", "caption")], inner),
            Element::Aside(aside) => {
                return html.element("blockquote", &[("class", class(*aside))], inner);
            }
            Element::NumberedList(start) => {
                return html.element("ol", &[("start", &start.to_string())], inner);
            }
            Element::Table => {
                return html.element("div", &[("class", "table")], |html| {
                    html.element("table", &[], inner)
                });
            }
            Element::Cell(columns, rows) | Element::HeaderCell(columns, rows) => {
                let tag = if matches!(element, Element::Cell(..)) {
                    "td"
                } else {
                    "th"
                };
                return html.element(
                    tag,
                    &[
                        ("colspan", &columns.to_string()),
                        ("rowspan", &rows.to_string()),
                    ],
                    inner,
                );
            }
            Element::Folded(title) => {
                return html.element("details", &[], |html| {
                    html.element("summary", &[], |html| html.words(title));
                    inner(html);
                });
            }
            Element::Figure(bytes) => {
                let name = content.words();
                return match self.figures.address(self.version.root(), bytes) {
                    Some(address) => html.open("img", &[("src", &address), ("alt", &name)]),
                    None => html.element("span", &[("class", "missing")], |html| html.words(&name)),
                };
            }
            Element::Formula(tex) if content.is_empty() => {
                return html.element("code", &[], |html| html.words(tex));
            }
            Element::Formula(_) => return html.element("span", &[("class", "formula")], inner),
            Element::MathMl(name, attributes) => {
                let known = |names: &[&'static str], name: &str| {
                    names.iter().copied().find(|known| *known == name)
                };
                let attributes = attributes
                    .iter()
                    .filter_map(|(name, value)| Some((known(&MATH_ATTRIBUTES, name)?, &**value)));
                let inner = |html: &mut Html| {
                    Self {
                        is_in_link: true,
                        ..*self
                    }
                    .write(html, content)
                };
                return html.element(
                    known(&MATH_TAGS, name).unwrap_or("mrow"),
                    &attributes.collect::<Vec<_>>(),
                    inner,
                );
            }
            Element::Instance(name) => {
                return html.0 += &instances(name, content, &|name| self.look(name)).to_string();
            }
        };
        html.element(tag, &[], inner);
    }

    /// How a diagram shows a name.
    fn look(&self, name: &str) -> (Shape, Option<String>) {
        let catalog = self.version.catalog();
        match (catalog.find(name), self.version.topics.find(name)) {
            (Some(id @ DeclarationId::Entity(_)), _) => {
                (Shape::Entity, Some(catalog.page(id).to_owned()))
            }
            (Some(id), _) => (Shape::Defined, Some(catalog.page(id).to_owned())),
            (None, Some(topic)) => (Shape::Topic, Some(topic.href.clone())),
            (None, None) => (Shape::Entity, None),
        }
    }
}

fn class(aside: Aside) -> &'static str {
    match aside {
        Aside::Quote => "quote",
        Aside::Note => "note",
        Aside::Example => "example",
        Aside::History => "history",
        Aside::Deprecation => "deprecation",
    }
}
