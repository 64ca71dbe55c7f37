//! HTML whose tags are balanced, as a tree.

use std::cell::RefCell;

use html5ever::tokenizer::{BufferQueue, TagKind, Token, TokenSink, TokenSinkResult, Tokenizer};

/// Deeper tags are dropped, and their content kept.
const MOST_DEPTH: usize = 60;

#[derive(Debug)]
pub(crate) enum Node {
    Words(String),
    Tag(Tag),
}

#[derive(Debug, Default)]
pub(crate) struct Tag {
    pub name: String,
    pub attributes: Vec<(String, String)>,
    pub children: Vec<Node>,
}

impl Tag {
    /// Empty if it is absent.
    pub fn attribute(&self, name: &str) -> &str {
        let found = self.attributes.iter().find(|(other, _)| other == name);
        found.map_or("", |(_, value)| value.trim())
    }

    pub fn holds_only(&self, name: &str) -> bool {
        self.children.iter().all(|child| match child {
            Node::Words(words) => words.trim().is_empty(),
            Node::Tag(tag) => tag.name == name,
        })
    }

    pub fn words(&self) -> String {
        let each = self.children.iter().map(|child| match child {
            Node::Words(words) => words.clone(),
            Node::Tag(tag) => tag.words(),
        });
        each.collect()
    }
}

struct Tokens(RefCell<Vec<Token>>);

impl TokenSink for Tokens {
    type Handle = ();

    fn process_token(&self, token: Token, _line: u64) -> TokenSinkResult<()> {
        self.0.borrow_mut().push(token);
        TokenSinkResult::Continue
    }
}

/// A nameless tag that holds all of it.
pub(crate) fn parse(html: &str) -> Tag {
    let input = BufferQueue::default();
    let tokenizer = Tokenizer::new(Tokens(RefCell::default()), Default::default());
    input.push_back(html.into());
    _ = tokenizer.feed(&input);
    tokenizer.end();
    let mut top = Tag::default();
    let mut outer = Vec::new();
    let mut dropped = 0;
    let close = |top: &mut Tag, parent: Tag| {
        let closed = std::mem::replace(top, parent);
        top.children.push(Node::Tag(closed));
    };
    for token in tokenizer.sink.0.take() {
        match token {
            Token::CharacterTokens(more) => match top.children.last_mut() {
                Some(Node::Words(words)) => *words += &more,
                _ => top.children.push(Node::Words(more.to_string())),
            },
            Token::TagToken(tag) if tag.kind == TagKind::StartTag => {
                let attributes = tag
                    .attrs
                    .iter()
                    .map(|one| (one.name.local.to_string(), one.value.to_string()));
                let new = Tag {
                    name: tag.name.to_string(),
                    attributes: attributes.collect(),
                    children: Vec::new(),
                };
                match tag.self_closing || matches!(&*new.name, "br" | "hr" | "img") {
                    true => top.children.push(Node::Tag(new)),
                    false if outer.len() == MOST_DEPTH => dropped += 1,
                    false => outer.push(std::mem::replace(&mut top, new)),
                }
            }
            Token::TagToken(_) if dropped > 0 => dropped -= 1,
            Token::TagToken(_) => _ = outer.pop().map(|parent| close(&mut top, parent)),
            _ => {}
        }
    }
    while let Some(parent) = outer.pop() {
        close(&mut top, parent);
    }
    top
}
