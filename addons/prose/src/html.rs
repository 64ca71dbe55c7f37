//! From HTML, which Markdown becomes too, to the compiler's formatted text.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use express_compiler::prose::{Element, Text};

use crate::error::Result;
use crate::figures::Figures;
use crate::files::Files;
use crate::formula::formula;
use crate::tree::{self, Node, Tag};
use crate::{asides, cost};

const BLOCKS: [&str; 26] = [
    "p",
    "div",
    "center",
    "blockquote",
    "pre",
    "hr",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "ul",
    "ol",
    "li",
    "dl",
    "dt",
    "dd",
    "table",
    "thead",
    "tbody",
    "tfoot",
    "tr",
    "td",
    "th",
    "caption",
];
const FURTHER_BLOCKS: [&str; 4] = ["figure", "figcaption", "details", "summary"];
const INLINE: [&str; 20] = [
    "a", "b", "big", "br", "cite", "code", "del", "em", "font", "i", "img", "kbd", "small", "span",
    "strong", "sub", "sup", "tt", "u", "var",
];

/// Whether the sanitiser keeps it.
pub(crate) fn is_known_tag(name: &str) -> bool {
    is_block(name) || INLINE.contains(&name)
}

fn is_block(name: &str) -> bool {
    BLOCKS.contains(&name) || FURTHER_BLOCKS.contains(&name)
}

/// Converts HTML fragments, such as the definitions in an mvdXML file, to the compiler's rich text.
///
/// ```
/// let text = express_prose::Reader::new().html("<p onclick=run()>A <em>post</em>.<script>run()</script>");
/// assert_eq!(text.to_string(), "A post.");
/// ```
#[derive(Debug)]
pub struct Reader {
    sanitiser: ammonia::Builder<'static>,
    figures: Option<Figures>,
    /// The file from which paths lead.
    pub(crate) page: Option<PathBuf>,
    /// What was left out: words by which to find the place, and the message.
    pub(crate) faults: Vec<(String, String)>,
}

impl Default for Reader {
    fn default() -> Self {
        Self::new()
    }
}

impl Reader {
    /// A reader that loads no figures, and leaves a note in the place of each.
    pub fn new() -> Self {
        let attributes: [(_, &[_]); 5] = [
            ("a", &["href"]),
            ("img", &["src", "alt"]),
            ("ol", &["start"]),
            ("td", &["colspan", "rowspan"]),
            ("th", &["colspan", "rowspan"]),
        ];
        let mut sanitiser = ammonia::Builder::empty();
        sanitiser
            .tags(
                BLOCKS
                    .into_iter()
                    .chain(FURTHER_BLOCKS)
                    .chain(INLINE)
                    .collect(),
            )
            .clean_content_tags(HashSet::from(["script", "style"]))
            .generic_attributes(HashSet::from(["class"]))
            .tag_attributes(HashMap::from(
                attributes.map(|(tag, names)| (tag, names.iter().copied().collect())),
            ))
            .url_schemes(HashSet::from(["http", "https", "mailto"]))
            .link_rel(None);
        Self {
            sanitiser,
            figures: None,
            page: None,
            faults: Vec::new(),
        }
    }

    /// A reader that finds figures by their file names, in the folders called `figures` of this folder of prose.
    ///
    /// # Errors
    /// If the folder cannot be read.
    pub fn with_figures(folder: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::in_folder(folder.as_ref())?.0)
    }

    pub(crate) fn in_folder(folder: &Path) -> Result<(Self, Arc<Files>)> {
        let figures = Figures::new(Files::list(folder)?);
        let files = figures.files.clone();
        Ok((
            Self {
                figures: Some(figures),
                ..Self::new()
            },
            files,
        ))
    }

    /// Sanitises and converts HTML, keeping its text, structure, web links and figures. HTML with more than 20,000
    /// tags, or with so many unclosed ones that parsing would take too long, is shown as source.
    pub fn html(&mut self, html: &str) -> Text {
        if html.trim().is_empty() {
            return Text::new();
        }
        // `_post_._height_` is one name.
        let joined = html.replace("</em>.<em>", ".").replace("</i>.<i>", ".");
        if let Some(excess) = cost::excess(&joined) {
            let start = html.lines().next().unwrap_or_default().chars().take(20);
            self.faults.push((
                start.collect(),
                format!("a text with {excess} is shown as HTML source"),
            ));
            return Text::new().with(Element::CodeBlock, html);
        }
        let sanitised = self.sanitiser.clean(&joined).to_string();
        self.content(&tree::parse(&sanitised), false)
    }

    /// With single blanks, and none beside a block. In an aside, a label is made bold.
    fn content(&mut self, tag: &Tag, is_aside: bool) -> Text {
        let is_edge = |node: Option<&Node>| match node {
            Some(Node::Tag(other)) => is_block(&other.name) || other.name == "br",
            Some(Node::Words(_)) => false,
            None => tag.name.is_empty() || is_block(&tag.name),
        };
        let mut text = Text::new();
        for (place, child) in tag.children.iter().enumerate() {
            let words = match child {
                Node::Words(words) => single_blanks(words),
                Node::Tag(inner) => {
                    text.push(self.tag(inner, is_aside));
                    continue;
                }
            };
            let mut words = words.as_str();
            if is_edge(tag.children.get(place + 1)) {
                words = words.trim_end();
            }
            if is_edge(tag.children[..place].last()) {
                words = words.trim_start();
                if let Some((_, end)) = asides::label(words).filter(|_| is_aside) {
                    text.push_element(Element::Strong, &words[..end]);
                    words = &words[end..];
                }
            }
            text.push(words);
        }
        text
    }

    fn tag(&mut self, tag: &Tag, is_aside: bool) -> Text {
        let class = tag.attribute("class");
        let span = |name| {
            tag.attribute(name)
                .parse()
                .map_or(1, |span: u16| span.clamp(1, 1000))
        };
        let element = match &*tag.name {
            "br" => return Text::new().with(Element::Break, ""),
            "img" => return self.figure(tag.attribute("src"), tag.attribute("alt")),
            "pre" => return code_block(&tag.words()),
            "span" if class.starts_with("math ") => {
                return formula(&tag.words(), class.ends_with("display"));
            }
            "table" => return self.table(tag),
            "p" if class.ends_with("-head") => Element::Heading,
            "p" if matches!(class, "figure" | "table") || asides::is_caption(&tag.words()) => {
                Element::Caption
            }
            "p" => Element::Paragraph,
            "div" | "center" | "dd" | "figure" | "details" => return self.blocks(tag),
            "caption" | "figcaption" => Element::Caption,
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" | "dt" | "summary" => Element::Heading,
            // A second level only indents.
            "blockquote" if tag.holds_only("blockquote") => return self.content(tag, false),
            "blockquote" => Element::Aside(
                asides::label(&single_blanks(tag.words().trim_start()))
                    .map_or(asides::of_class(class), |(aside, _)| aside),
            ),
            "ul" => Element::List,
            "ol" => Element::NumberedList(tag.attribute("start").parse().unwrap_or(1)),
            "li" => Element::Item,
            "tr" => Element::Row,
            "td" => Element::Cell(span("colspan"), span("rowspan")),
            "th" => Element::HeaderCell(span("colspan"), span("rowspan")),
            "code" | "tt" | "kbd" => Element::Code,
            "em" | "i" | "cite" | "var" => Element::Emphasis,
            "strong" | "b" => Element::Strong,
            "sub" => Element::Subscript,
            "sup" => Element::Superscript,
            "a" => link(tag.attribute("href")),
            _ => return self.content(tag, false),
        };
        let is_aside =
            matches!(element, Element::Aside(_)) || (is_aside && element == Element::Paragraph);
        match self.content(tag, is_aside) {
            content if content.is_empty() && !matches!(&*tag.name, "td" | "th") => content,
            content => Text::new().with(element, content),
        }
    }

    /// Of a tag that only keeps its content apart from what is around it.
    fn blocks(&mut self, tag: &Tag) -> Text {
        let has_blocks = tag
            .children
            .iter()
            .any(|child| matches!(child, Node::Tag(inner) if is_block(&inner.name)));
        let content = self.content(tag, false);
        if has_blocks {
            content
        } else {
            Text::paragraph(content)
        }
    }

    /// The caption goes below it.
    fn table(&mut self, table: &Tag) -> Text {
        let mut rows = Text::new();
        let mut captions = Text::new();
        for child in &table.children {
            match child {
                Node::Tag(tag) if tag.name == "caption" => captions.push(self.tag(tag, false)),
                Node::Tag(tag) => rows.push(self.tag(tag, false)),
                // The parser has moved all but blanks out of the table.
                Node::Words(_) => {}
            }
        }
        Text::from_iter([Text::new().with(Element::Table, rows), captions])
    }

    fn figure(&mut self, address: &str, words: &str) -> Text {
        let name = address.rsplit(['/', '\\']).next().unwrap_or_default();
        let words = if words.is_empty() { name } else { words };
        // A site needs no network, and tells nobody who reads it.
        if let remote @ Element::Link(_) = link(address) {
            return Text::new().with(remote, words);
        }
        let found = self
            .figures
            .as_mut()
            .map(|figures| figures.find(self.page.as_deref(), address));
        if let Some(Err(reason)) = &found {
            self.faults.push((
                name.to_owned(),
                format!("the figure `{address}` is left out, since {reason}"),
            ));
        }
        Text::new().with(
            Element::Figure(found.and_then(Result::ok).unwrap_or_default()),
            words,
        )
    }
}

/// A link to another page, such as `post.md`, is one to the declaration of that name.
fn link(address: &str) -> Element {
    if address
        .split_once(':')
        .is_some_and(|(scheme, _)| scheme.chars().all(char::is_alphabetic))
    {
        return Element::Link(address.to_owned());
    }
    let (path, member) = address.split_once('#').unwrap_or((address, ""));
    let name = path
        .rsplit('/')
        .next()
        .and_then(|file| file.split('.').next())
        .unwrap_or_default();
    let names: Vec<_> = [name, member]
        .into_iter()
        .filter(|name| !name.is_empty())
        .collect();
    Element::Reference(names.join("."))
}

fn code_block(code: &str) -> Text {
    let block = Text::new().with(Element::CodeBlock, code.trim_matches('\n'));
    match code.trim_start().starts_with("digraph ") {
        true => Text::new().with(
            Element::Folded("Diagram, as Graphviz source".to_owned()),
            block,
        ),
        false => block,
    }
}

fn single_blanks(words: &str) -> String {
    let mut single = String::with_capacity(words.len());
    for c in words.chars() {
        match c.is_whitespace() {
            true if single.ends_with(' ') => {}
            true => single.push(' '),
            false => single.push(c),
        }
    }
    single
}
