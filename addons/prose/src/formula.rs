//! Formulas in TeX, as MathML.

use express_compiler::prose::{Element, Text};
use pulldown_latex::config::DisplayMode;
use pulldown_latex::{Parser, RenderConfig, Storage, push_mathml};

use crate::tree::{self, Node, Tag};

/// A longer one could nest too deep for the converter.
const LONGEST: usize = 1500;

/// One that cannot be converted stays in TeX.
pub(crate) fn formula(tex: &str, is_block: bool) -> Text {
    let tex = tex.split_whitespace().collect::<Vec<_>>().join(" ");
    let content = math_ml(&tex, is_block).map(|math| content(&tree::parse(&math)));
    Text::new().with(Element::Formula(tex), content.unwrap_or_default())
}

fn math_ml(tex: &str, is_block: bool) -> Option<String> {
    // A macro can expand without end.
    let has_macro = ["def", "let", "command"].iter().any(|word| {
        tex.split('\\').skip(1).any(|rest| {
            rest.split(|c: char| !c.is_ascii_alphabetic())
                .next()
                .is_some_and(|name| name.ends_with(word))
        })
    });
    // The converter panics on some letters beyond ASCII.
    if tex.len() > LONGEST || has_macro || !tex.is_ascii() {
        return None;
    }
    // MathJax's command for several lines, whose breaks authors double to get them through Markdown.
    let lines = tex
        .strip_prefix("\\displaylines")
        .and_then(|rest| rest.trim_start().strip_prefix('{')?.strip_suffix('}'));
    let lines = lines.map(|lines| {
        format!(
            "\\begin{{gathered}}{}\\end{{gathered}}",
            lines.replace(r"\\\\", r"\\")
        )
    });
    let tex = lines.as_deref().unwrap_or(tex);
    let storage = Storage::new();
    let events: Vec<_> = Parser::new(tex, &storage)
        .map(Result::ok)
        .collect::<Option<_>>()?;
    let config = RenderConfig {
        display_mode: if is_block {
            DisplayMode::Block
        } else {
            DisplayMode::Inline
        },
        ..RenderConfig::default()
    };
    let mut math = String::new();
    push_mathml(
        &mut math,
        events.into_iter().map(Ok::<_, std::fmt::Error>),
        config,
    )
    .ok()?;
    // The converter escapes its own spaces twice.
    Some(math.replace("&amp;nbsp;", "&nbsp;"))
}

fn content(tag: &Tag) -> Text {
    let each = tag.children.iter().map(|child| match child {
        Node::Words(words) => Text::from(words.as_str()),
        Node::Tag(tag) => Text::new().with(
            Element::MathMl(tag.name.clone(), tag.attributes.clone()),
            content(tag),
        ),
    });
    each.collect()
}
