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
    /// Plain text whose line breaks may be significant, as in an EXPRESS remark.
    Lines,
    /// A heading within the text.
    Heading,
    /// The words under a figure or a table.
    Caption,
    /// A call-out, such as a note.
    Aside(Aside),
    /// A collapsed section with this title.
    Folded(String),
    /// A bulleted list of [`Item`](Self::Item)s.
    List,
    /// A numbered list of [`Item`](Self::Item)s, starting at this number.
    NumberedList(u32),
    /// A list item.
    Item,
    /// A table of [`Row`](Self::Row)s.
    Table,
    /// A table row of [`Cell`](Self::Cell)s and [`HeaderCell`](Self::HeaderCell)s.
    Row,
    /// A table cell, with its column span and row span.
    Cell(u16, u16),
    /// A header cell, with its column span and row span.
    HeaderCell(u16, u16),
    /// Lines of code.
    CodeBlock,
    /// Inline code. Like emphasis, it becomes a link if it is exactly a name of the schema.
    Code,
    /// Italics. It becomes a link if it is exactly a name of the schema, such as `post` or `post.height`.
    Emphasis,
    /// Bold.
    Strong,
    /// A subscript.
    Subscript,
    /// A superscript.
    Superscript,
    /// A line break.
    Break,
    /// A link to this `name`, `name.member` or `schema.name`, in any letter case. If the schema lacks it, only the text
    /// is shown.
    Reference(String),
    /// A link to this URL. Only `http:`, `https:` and `mailto:` URLs are linked.
    Link(String),
    /// An image: the bytes of a PNG, JPEG, GIF, WebP or SVG file, or none if the file is missing. Its content is the
    /// alt text.
    Figure(Arc<[u8]>),
    /// A formula in TeX. It may contain the same formula as [`MathMl`](Self::MathMl), which web pages show.
    Formula(String),
    /// An element of presentation MathML, with its attributes.
    MathMl(String, Vec<(String, String)>),
    /// A box of an instance diagram, for the entity of this name. It holds [`Field`](Self::Field)s.
    Instance(String),
    /// A labelled line in a box of an instance diagram, connected to the [`Instance`](Self::Instance)s that it holds.
    Field(String),
}

/// The kind of a call-out, such as a note. Its text has the label too, as in "NOTE …".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Aside {
    /// A quotation, or anything else.
    Quote,
    /// A note: it explains, and is not normative.
    Note,
    /// An example.
    Example,
    /// When something was introduced or changed.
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

    /// Appends a string or another text.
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

    /// Appends an element. If it would nest more than 120 deep, only its content is appended.
    pub fn push_element(&mut self, element: Element, content: impl Into<Self>) {
        let content = content.into();
        if content.depth >= MOST_DEPTH {
            return self.push(content);
        }
        self.depth = self.depth.max(content.depth + 1);
        self.nodes.push(Node::Element(element, content));
    }

    /// As [`push_element`](Self::push_element), in builder style.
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
