//! Measures what parsing a piece of HTML costs, before the sanitiser builds its tree.
//!
//! The HTML standard's parser is quadratic on some input: it reopens every unclosed `<b>` in each later paragraph,
//! searches all open elements at each tag, and compares each attribute with those before it. A dry run of that
//! parser, which builds nothing and can be stopped, finds such input.

use std::borrow::Cow;
use std::cell::Cell;
use std::rc::Rc;

use html5ever::tendril::{StrTendril, TendrilSink};
use html5ever::tree_builder::{ElementFlags, NodeOrText, QuirksMode, TreeSink};
use html5ever::{Attribute, ExpandedName, QualName, local_name, ns};

const MOST_TAGS: usize = 20_000;
/// Elements that are open at once, or that will be reopened.
const MOST_OPEN: usize = 250;
/// In one tag or comment.
const MOST_WORDS: usize = 5_000;
/// How many bytes are parsed between two checks.
const SLICE: usize = 512;

/// What is wrong with "a text", if it would cost too much.
pub(crate) fn excess(html: &str) -> Option<String> {
    if html.matches('<').count() > MOST_TAGS {
        return Some(format!("more than {MOST_TAGS} tags"));
    }
    let meter = Meter::default();
    let context = QualName::new(None, ns!(html), local_name!("div"));
    let mut parser =
        html5ever::parse_fragment(&meter, Default::default(), context, Vec::new(), false);
    let mut rest = html;
    while !rest.is_empty() {
        let (slice, later) = rest.split_at(rest.floor_char_boundary(SLICE));
        rest = later;
        let blanks = slice.bytes().filter(u8::is_ascii_whitespace).count();
        meter.words.update(|count| count + blanks);
        parser.process(slice.into());
        if meter.words.get() > MOST_WORDS {
            return Some(format!("a tag or comment of more than {MOST_WORDS} words"));
        }
        if Rc::strong_count(&meter.held) > MOST_OPEN || meter.size.get() > 4 * html.len() + 10_000 {
            return Some("too many unclosed tags".to_owned());
        }
    }
    None
}

/// A tree sink that only counts.
#[derive(Default)]
struct Meter {
    /// About the bytes of the tags that the tree would have.
    size: Cell<usize>,
    /// Each node has a clone, so its count is that of the nodes which the parser still holds.
    held: Rc<()>,
    /// Since the last node. Between two attributes stands a blank or a syntax error.
    words: Cell<usize>,
}

struct Node {
    name: QualName,
    _held: Rc<()>,
}

impl Meter {
    fn node(&self, name: QualName) -> Rc<Node> {
        let _held = self.held.clone();
        Rc::new(Node { name, _held })
    }

    fn nameless(&self) -> Rc<Node> {
        self.node(QualName::new(None, ns!(), local_name!("")))
    }
}

impl TreeSink for &Meter {
    type Handle = Rc<Node>;
    type Output = ();
    type ElemName<'a>
        = ExpandedName<'a>
    where
        Self: 'a;

    fn create_element(
        &self,
        name: QualName,
        attributes: Vec<Attribute>,
        _: ElementFlags,
    ) -> Self::Handle {
        let attributes: usize = attributes.iter().map(|one| 2 + one.value.len()).sum();
        self.size.update(|size| size + 3 + attributes);
        self.node(name)
    }

    fn elem_name<'a>(&'a self, element: &'a Self::Handle) -> ExpandedName<'a> {
        element.name.expanded()
    }

    fn same_node(&self, one: &Self::Handle, other: &Self::Handle) -> bool {
        Rc::ptr_eq(one, other)
    }

    fn append(&self, _: &Self::Handle, _: NodeOrText<Self::Handle>) {
        self.words.set(0);
    }

    fn append_before_sibling(&self, sibling: &Self::Handle, node: NodeOrText<Self::Handle>) {
        self.append(sibling, node);
    }

    fn append_based_on_parent_node(
        &self,
        element: &Self::Handle,
        _: &Self::Handle,
        node: NodeOrText<Self::Handle>,
    ) {
        self.append(element, node);
    }

    fn parse_error(&self, _: Cow<'static, str>) {
        self.words.update(|count| count + 1);
    }

    fn get_document(&self) -> Self::Handle {
        self.nameless()
    }

    fn create_comment(&self, _: StrTendril) -> Self::Handle {
        self.nameless()
    }

    fn create_pi(&self, _: StrTendril, _: StrTendril) -> Self::Handle {
        self.nameless()
    }

    fn get_template_contents(&self, _: &Self::Handle) -> Self::Handle {
        self.nameless()
    }

    fn finish(self) {}
    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}
    fn set_quirks_mode(&self, _: QuirksMode) {}
    fn add_attrs_if_missing(&self, _: &Self::Handle, _: Vec<Attribute>) {}
    fn remove_from_parent(&self, _: &Self::Handle) {}
    fn reparent_children(&self, _: &Self::Handle, _: &Self::Handle) {}
}
