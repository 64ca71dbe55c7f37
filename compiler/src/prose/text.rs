//! Formatted text as a tree. It holds no markup, so each back end escapes it once and for all.

use std::sync::Arc;

/// Deeper elements are dropped, and their words kept, so that every back end may recurse.
const MOST_DEPTH: usize = 120;

/// Rich text: a tree of words and markup elements. `Display` gives it as plain text.
///
/// ```
/// use express_compiler::prose::{Element, Text};
///
/// let text = Text::from("Stands on a ").with(Element::Reference("footing".into()), "base");
/// assert_eq!(text.to_string(), "Stands on a base");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text {
    pub(crate) nodes: Vec<Node>,
    depth: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    Words(String),
    Element(Element, Text),
}

/// A markup element of a [`Text`], such as a paragraph or a list.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Element {
    /// A paragraph.
    Paragraph,
    /// Plain text as in a remark: its line breaks may count.
    Lines,
    /// A heading within the text.
    Heading,
    /// The words under a figure or a table.
    Caption,
    /// Blocks that are set apart.
    Aside(Aside),
    /// Blocks that a page shows on demand, under this title.
    Folded(String),
    /// Holds [`Item`](Self::Item)s.
    List,
    /// Holds [`Item`](Self::Item)s, from this number on.
    NumberedList(u32),
    /// Of a list.
    Item,
    /// Holds [`Row`](Self::Row)s.
    Table,
    /// Holds [`Cell`](Self::Cell)s and [`HeaderCell`](Self::HeaderCell)s.
    Row,
    /// It spans so many columns and rows.
    Cell(u16, u16),
    /// It spans so many columns and rows.
    HeaderCell(u16, u16),
    /// Lines of code.
    CodeBlock,
    /// Code within a line. Like emphasis, it is a link if it is exactly a name.
    Code,
    /// It is a link if it is exactly a name of the schema, as `post` or `post.height`.
    Emphasis,
    /// Bold.
    Strong,
    /// Lowered.
    Subscript,
    /// Raised.
    Superscript,
    /// Ends a line.
    Break,
    /// A link to this `name`, `name.member` or `schema.name`, in any letter case. If there is none, only its words show.
    Reference(String),
    /// A link to this address. It is made only for `http:`, `https:` and `mailto:`.
    Link(String),
    /// The bytes of a PNG, JPEG, GIF, WebP or SVG file; none if it is missing. Its words stand in for it.
    Figure(Arc<[u8]>),
    /// This formula in TeX. It may hold the same as [`MathMl`](Self::MathMl), for pages.
    Formula(String),
    /// An element of presentation MathML, with its attributes.
    MathMl(String, Vec<(String, String)>),
    /// A box of an instance diagram, for the entity of this name. It holds [`Field`](Self::Field)s.
    Instance(String),
    /// A line of a box, with this label. It leads to the [`Instance`](Self::Instance)s that it holds.
    Field(String),
}

/// The kind of a call-out, such as a note. Its text has the label too, as in "NOTE …".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Aside {
    /// A quotation, or anything else.
    Quote,
    /// It explains, and requires nothing.
    Note,
    /// An example.
    Example,
    /// When something came or changed.
    History,
    /// That something should no longer be used.
    Deprecation,
}

impl Text {
    /// An empty text.
    pub fn new() -> Self {
        Self::default()
    }

    /// One paragraph; nothing if `content` is empty.
    pub fn paragraph(content: impl Into<Self>) -> Self {
        match content.into() {
            content if content.is_empty() => content,
            content => Self::new().with(Element::Paragraph, content),
        }
    }

    /// Whether it has neither words nor elements.
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// Adds words, or all of another text.
    pub fn push(&mut self, more: impl Into<Self>) {
        let more = more.into();
        self.depth = self.depth.max(more.depth);
        for node in more.nodes {
            match (self.nodes.last_mut(), node) {
                (Some(Node::Words(last)), Node::Words(words)) => *last += &words,
                (_, node) => self.nodes.push(node),
            }
        }
    }

    /// Adds an element. Of one that would nest more than 120 deep, only the content is added.
    pub fn push_element(&mut self, element: Element, content: impl Into<Self>) {
        let content = content.into();
        if content.depth >= MOST_DEPTH {
            return self.push(content);
        }
        self.depth = self.depth.max(content.depth + 1);
        self.nodes.push(Node::Element(element, content));
    }

    /// As [`push_element`](Self::push_element), for a chain of calls.
    #[must_use]
    pub fn with(mut self, element: Element, content: impl Into<Self>) -> Self {
        self.push_element(element, content);
        self
    }

    /// All words, with nothing between them.
    pub(crate) fn words(&self) -> String {
        let words = self.nodes.iter().map(|node| match node {
            Node::Words(words) => words.clone(),
            Node::Element(Element::Break, _) => "\n".to_owned(),
            Node::Element(_, content) => content.words(),
        });
        words.collect()
    }

    pub(crate) fn elements(&self) -> impl Iterator<Item = (&Element, &Self)> {
        self.nodes.iter().filter_map(|node| match node {
            Node::Element(element, content) => Some((element, content)),
            Node::Words(_) => None,
        })
    }
}

impl From<String> for Text {
    fn from(words: String) -> Self {
        Self {
            nodes: Vec::from_iter((!words.is_empty()).then_some(Node::Words(words))),
            depth: 0,
        }
    }
}

impl From<&str> for Text {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}

impl<T: Into<Text>> FromIterator<T> for Text {
    fn from_iter<I: IntoIterator<Item = T>>(parts: I) -> Self {
        let mut text = Self::new();
        parts.into_iter().for_each(|part| text.push(part));
        text
    }
}

impl Element {
    /// Whether it stands below what comes before it, and not in the same line.
    pub(crate) fn is_block(&self) -> bool {
        !matches!(
            self,
            Self::Code
                | Self::Emphasis
                | Self::Strong
                | Self::Subscript
                | Self::Superscript
                | Self::Break
                | Self::Reference(_)
                | Self::Link(_)
                | Self::Figure(_)
                | Self::Formula(_)
                | Self::MathMl(..)
        )
    }
}
