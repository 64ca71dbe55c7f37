//! Cuts Markdown at its headings, and turns each piece into HTML.

use pulldown_cmark::{BlockQuoteKind, Event, Options, Parser, Tag, TagEnd, TextMergeWithOffset};

use crate::html::is_known_tag;

/// A heading, and what stands below it up to the next.
#[derive(Debug, Default)]
pub(crate) struct Piece {
    /// 0 for what comes before any heading.
    pub level: usize,
    pub title: String,
    pub line: u32,
    pub heading_html: String,
    pub html: String,
}

const CLASS: &str = "<!--class ";

pub(crate) fn pieces(markdown: &str) -> Vec<Piece> {
    let markdown = with_classes_as_comments(markdown);
    let options = Options::ENABLE_TABLES | Options::ENABLE_MATH | Options::ENABLE_GFM;
    let events = TextMergeWithOffset::new(Parser::new_ext(&markdown, options).into_offset_iter());
    let mut pieces = vec![(
        Piece {
            line: 1,
            ..Piece::default()
        },
        Vec::new(),
        Vec::new(),
    )];
    let mut depth = 0;
    let mut is_title = false;
    let mut is_code = false;
    let mut class = String::new();
    let mut line = 1;
    let mut counted = 0;
    for (event, range) in events {
        if let (Event::Start(Tag::Heading { level, .. }), 0) = (&event, depth) {
            line += markdown[counted..range.start].matches('\n').count() as u32;
            (counted, is_title) = (range.start, true);
            pieces.push((
                Piece {
                    level: *level as usize,
                    line,
                    ..Piece::default()
                },
                Vec::new(),
                Vec::new(),
            ));
        }
        depth +=
            i32::from(matches!(event, Event::Start(_))) - i32::from(matches!(event, Event::End(_)));
        is_code = matches!(event, Event::Start(Tag::CodeBlock(_)))
            || (is_code && event != Event::End(TagEnd::CodeBlock));
        let Some((piece, heading, body)) = pieces.last_mut() else {
            break;
        };
        if let (Event::Text(words) | Event::Code(words), true) = (&event, is_title) {
            piece.title += words;
        }
        let events = if is_title { heading } else { body };
        match event {
            _ if is_code => events.push(event),
            Event::Text(words) => push_words(events, &without_classes(&words)),
            _ => events.push(adapted(event, &mut class)),
        }
        is_title &= depth > 0;
    }
    let html = |events: Vec<Event>| {
        let mut html = String::new();
        pulldown_cmark::html::push_html(&mut html, events.into_iter());
        html
    };
    let pieces = pieces.into_iter().map(|(piece, heading, body)| Piece {
        title: piece.title.trim().to_owned(),
        heading_html: html(heading),
        html: html(body),
        ..piece
    });
    pieces.collect()
}

/// All of it, with its headings.
pub(crate) fn html(markdown: &str) -> String {
    pieces(markdown)
        .into_iter()
        .flat_map(|piece| [piece.heading_html, piece.html])
        .collect()
}

/// A line such as `{ .note}` gives the next block a class. As a comment it also ends the block before it.
fn with_classes_as_comments(markdown: &str) -> String {
    let mut is_fenced = false;
    let lines = markdown.lines().map(|line| {
        is_fenced ^= line.trim_start().starts_with("```") || line.trim_start().starts_with("~~~");
        let (quotes, rest) = line.split_at(line.len() - line.trim_start_matches(['>', ' ']).len());
        match class_at(rest).filter(|(_, after)| !is_fenced && after.trim().is_empty()) {
            Some((class, _)) => format!("{quotes}{CLASS}{class}-->\n"),
            None => format!("{line}\n"),
        }
    });
    lines.collect()
}

/// The class with which `text` begins, and the rest.
fn class_at(text: &str) -> Option<(&str, &str)> {
    let rest = text
        .strip_prefix("{ .")
        .or_else(|| text.strip_prefix("{."))?
        .trim_start_matches(['\\', '"']);
    let (class, rest) = rest.split_at(rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '-')?);
    let after = rest
        .trim_start_matches(['\\', '"', ' '])
        .strip_prefix('}')?;
    class
        .starts_with(char::is_lowercase)
        .then_some((class, after))
}

fn adapted<'m>(event: Event<'m>, class: &mut String) -> Event<'m> {
    let mut open =
        |tag: &str| Event::Html(format!("<{tag} class=\"{}\">", std::mem::take(class)).into());
    match event {
        Event::Start(Tag::BlockQuote(Some(kind))) => {
            Event::Html(format!("<blockquote><p>{}</p>", alert(kind)).into())
        }
        Event::Start(Tag::BlockQuote(None)) => open("blockquote"),
        Event::Start(Tag::Paragraph) => open("p"),
        Event::Html(ref html) if let Some(rest) = html.trim_start().strip_prefix(CLASS) => {
            *class = rest
                .chars()
                .take_while(|&c| c.is_ascii_alphanumeric() || c == '-')
                .collect::<String>()
                .trim_end_matches('-')
                .to_owned();
            Event::Html("".into())
        }
        // Authors write `<name>` for a placeholder, which the sanitiser would drop.
        Event::InlineHtml(html) if !html.starts_with("<!--") && !is_known_tag(&tag_name(&html)) => {
            Event::Text(html)
        }
        // In Part 21, `$` is a value that is not set.
        Event::InlineMath(tex) if !looks_like_tex(&tex) => Event::Text(format!("${tex}$").into()),
        other => other,
    }
}

fn alert(kind: BlockQuoteKind) -> &'static str {
    match kind {
        BlockQuoteKind::Note => "NOTE",
        BlockQuoteKind::Tip => "TIP",
        BlockQuoteKind::Important => "IMPORTANT",
        BlockQuoteKind::Warning => "WARNING",
        BlockQuoteKind::Caution => "CAUTION",
    }
}

fn tag_name(html: &str) -> String {
    let name = html
        .trim_start_matches(['<', '/'])
        .chars()
        .take_while(char::is_ascii_alphanumeric);
    name.collect::<String>().to_ascii_lowercase()
}

fn looks_like_tex(words: &str) -> bool {
    !words.starts_with([',', ')'])
        && (words.contains(['\\', '^', '_', '='])
            || (words.len() <= 2 && words.starts_with(char::is_alphabetic)))
}

/// Markdown sees no emphasis in a plural such as `_IfcWall_s`, where authors mean a link.
fn push_words(events: &mut Vec<Event>, words: &str) {
    let text = |words: &str| Event::Text(words.to_owned().into());
    let mut done = 0;
    for (at, _) in words.match_indices('_') {
        let rest = &words[at + 1..];
        let name = &rest[..rest
            .find(|c: char| !c.is_ascii_alphanumeric())
            .unwrap_or(rest.len())];
        let is_plural = rest[name.len()..]
            .strip_prefix('_')
            .is_some_and(|after| after.starts_with(char::is_lowercase));
        if at >= done
            && is_plural
            && name.starts_with(char::is_uppercase)
            && !words[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_')
        {
            events.extend([
                text(&words[done..at]),
                Event::Start(Tag::Emphasis),
                text(name),
                Event::End(TagEnd::Emphasis),
            ]);
            done = at + name.len() + 2;
        }
    }
    events.push(text(&words[done..]));
}

/// A class within a line styles a link, which has its own style here.
fn without_classes(words: &str) -> String {
    let mut kept = String::new();
    let mut rest = words;
    while let Some(at) = rest.find('{') {
        let after = class_at(&rest[at..]).map(|(_, after)| after);
        kept += &rest[..at + usize::from(after.is_none())];
        rest = after.unwrap_or(&rest[at + 1..]);
    }
    kept + rest
}
