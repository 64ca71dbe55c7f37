//! Prose in generated Rust, read as rustdoc reads it.

use express_compiler::{Config, Schema};
use pulldown_cmark::{BrokenLink, CodeBlockKind, Event, Options, Parser, Tag};

use crate::{assert_holds, fence, folder_of};

/// Without indentation, which depends on the macro around an item.
fn rust(schema: &Schema) -> String {
    let generated = schema.generate();
    let lines = generated.files().flat_map(|(_, rust)| rust.lines());
    lines.flat_map(|line| [line.trim_start(), "\n"]).collect()
}

/// The targets of the links in the comment on `Post`. Fails on a doctest, and on HTML that is not the generator's.
#[track_caller]
fn links(markdown: &str) -> Vec<String> {
    let rust = rust(&fence(folder_of(&[("post.md", markdown)])));
    let lines = rust
        .lines()
        .skip_while(|line| !line.starts_with("/// The entity `post`"));
    let comment: String = lines
        .map_while(|line| line.strip_prefix("///"))
        .flat_map(|line| [line.strip_prefix(' ').unwrap_or(line), "\n"])
        .collect();
    assert!(
        comment.ends_with("END_ENTITY;\n```\n") && !comment.contains('\u{202e}'),
        "{comment}"
    );
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_TASKLISTS;
    let as_path = |link: BrokenLink| Some((link.reference.replace('`', "").into(), "".into()));
    let (mut links, mut open) = (Vec::new(), 0);
    for event in Parser::new_with_broken_link_callback(&comment, options, Some(as_path)) {
        match event {
            Event::Start(Tag::CodeBlock(kind)) => {
                assert_eq!(kind, CodeBlockKind::Fenced("text".into()), "{comment}")
            }
            Event::Start(Tag::Link { dest_url, .. }) => links.push(dest_url.to_string()),
            Event::InlineHtml(tag)
                if ["em", "b", "sub", "sup"].contains(&tag.trim_matches(['<', '/', '>'])) =>
            {
                open += if tag.starts_with("</") { -1 } else { 1 };
            }
            Event::InlineHtml(_)
            | Event::Html(_)
            | Event::FootnoteReference(_)
            | Event::Start(Tag::Image { .. } | Tag::Heading { .. }) => {
                panic!("{event:?} in {comment}")
            }
            _ => {}
        }
    }
    assert_eq!(
        (links.remove(0), open),
        ("PostRef".to_owned(), 0),
        "{comment}"
    );
    links
}

#[test]
fn an_accessor_a_field_a_variant_and_a_rule_are_explained() {
    let rust = rust(&fence(folder_of(&[
        (
            "post.md",
            "## Attributes\n### made_of\nSee _wood.oak_.\n> NOTE Or _height_.\n## Rules\n### tall\nOver a metre.",
        ),
        ("wood.md", "## Items\n### oak\nFor a _GatePost_."),
    ])));
    let comment =
        "/// See [`wood.oak`](Wood::Oak).\n///\n/// > **NOTE** Or [`height`](PostRef::height()).\n";
    assert_holds(
        &rust,
        &[
            &format!("{comment}pub made_of: Wood,"),
            &format!("{comment}#[inline]\npub fn made_of(&self)"),
            "/// For a [`GatePost`].\nOak",
            "`post.tall`.\n///\n/// Over a metre.",
        ],
    );
}

#[test]
fn only_what_is_generated_is_linked() {
    let prose =
        express_prose::read(folder_of(&[("post.md", "A _rail_, a _part_ and _twice_.")])).unwrap();
    let schema = Config::new()
        .prose(prose)
        .only(["post"])
        .load_text("fence.exp", include_str!("fence.exp"));
    assert_holds(
        &rust(&schema.unwrap()),
        &["/// A `rail`, a [`part`](Part) and `twice`."],
    );
}

#[test]
fn hostile_prose_gives_no_doctest_and_no_stray_link() {
    let links = links(include_str!("hostile.md"));
    let targets = [
        "https://example.org/a%22onmouseover=%22alert%287%29",
        "Rail",
        "PostRef::loop_()",
        "Wood::SweetChestnut",
        "GatePost",
    ];
    assert!(
        targets
            .iter()
            .all(|target| links.iter().any(|link| link == target)),
        "{links:?}"
    );
    assert!(
        links.iter().all(|link| targets.contains(&&**link)),
        "{links:?}"
    );
}

#[test]
fn nor_does_any_jumble_of_markup() {
    let markup = "_rail_|_GatePost_|`GatePost`|\n|\n\n| |    |\t|- |1. |12|> |```|~~~|`|*|**|_|[|]|(|)|!|:|.|\\|#|=|-|<b>|</b>|<i>|</i>|<pre>|</pre>|<li>|<ol start=99>|<br>|<table><td>|<sub>|<h2>|&lt;|&#96;|&#124;|$$|x|![](a.png)|<a href=https://e.org/>|</a>";
    let pieces: Vec<_> = markup.split('|').collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..40 {
        let jumble = |_| {
            (0..30)
                .map(|_| pieces[random.usize(..pieces.len())])
                .collect::<String>()
        };
        let markdown = (0..8)
            .map(jumble)
            .collect::<Vec<_>>()
            .join("\n\n## More\n\n");
        for link in links(&markdown) {
            assert!(
                ["Rail", "GatePost", "https://e.org/"].contains(&&*link),
                "{link} from {markdown:?}"
            );
        }
    }
}
