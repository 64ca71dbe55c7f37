//! Finds the remarks that describe a declaration: those just above it, those that follow it on
//! its line, and those whose tag names it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::Schema;
use super::lexer::lex;
use super::symbols::{Symbol, Symbols};
use crate::diagnostic::did_you_mean;
use crate::prose::annotated::{Tag, is_informal_label};
use crate::prose::{Element, Text};
use crate::source::Span;

/// The roles that are [settings](super::settings) in a rule file. Each is kept as a last name of its tag.
const SETTINGS: [&str; 5] = ["format", "schemas", "severity", "agreement", "host"];

#[derive(Debug, Default)]
pub struct Remarks {
    /// In the order of the text, with their delimiters.
    plain: Vec<Span>,
    /// By the names of the tag: the place of each tag, and its text.
    tagged: FxHashMap<Vec<Symbol>, Vec<(Span, Text)>>,
    /// The tags that should name something in a schema, after the name of that schema.
    claims: Vec<(Symbol, Span)>,
    /// Each tagged remark, after the name of the schema that it is about.
    #[cfg_attr(
        not(feature = "format"),
        allow(dead_code, reason = "only long forms move remarks")
    )]
    pub owned: Vec<(Symbol, Span)>,
}

/// A schema or declaration around the thing described.
pub type Enclosing = (Symbol, Span);

impl Remarks {
    pub fn new(spans: Vec<Span>, text: &str, schemas: &[Schema], symbols: &mut Symbols) -> Self {
        let mut remarks = Self::default();
        let by_name: FxHashMap<_, _> = schemas.iter().map(|one| (one.name.symbol, one)).collect();
        let mut declared = None;
        for remark in spans {
            let content = content(text, remark);
            let quoted = |rest: &str| Span {
                start: remark.start + 2,
                end: remark.start + 2 + (content.len() - rest.len()) as u32,
                ..remark
            };
            let Some((mut tag, rest)) = Tag::split(content) else {
                match misspelt_tag(content)
                    .and_then(|(first, rest)| Some((by_name.get(&symbols.get(first)?)?, rest)))
                {
                    Some((schema, rest)) => remarks.claims.push((schema.name.symbol, quoted(rest))),
                    None => remarks.plain.push(remark),
                }
                continue;
            };
            if let Some((owner, label)) = tag.may_be_informal() {
                let declared =
                    declared.get_or_insert_with(|| informal_labels(text, schemas, symbols));
                if !declared.contains(&(symbols.intern(owner), symbols.intern(label))) {
                    tag.make_informal();
                }
            }
            let mut names: Vec<_> = tag.names.iter().map(|name| symbols.intern(name)).collect();
            let span = quoted(rest);
            let named = by_name.get(&names[0]).copied();
            let before = schemas.partition_point(|schema| schema.span.start < span.start);
            let owner = named.or(schemas[..before].last()).or(schemas.first());
            // A misspelt one is then found by nobody, and reported.
            let is_setting = !tag.role().is_empty()
                && (SETTINGS.contains(&tag.role()) || did_you_mean(tag.role(), SETTINGS).is_some())
                && owner.is_some_and(Schema::is_rule_file);
            if is_setting {
                names.push(symbols.intern(&format!("__{}", tag.role())));
            }
            if let Some(owner) = owner {
                remarks.owned.push((owner.name.symbol, remark));
                if named.is_none() || names.len() > 1 {
                    remarks.claims.push((owner.name.symbol, span));
                }
            }
            let text = match is_setting {
                true => Text::from(rest.trim()),
                false => {
                    (tag.text(rest)).unwrap_or_else(|| Text::new().with(Element::Lines, tidy(rest)))
                }
            };
            remarks.tagged.entry(names).or_default().push((span, text));
        }
        remarks
    }

    /// All that stand between the previous token and `start`.
    pub fn header(&self, text: &str, start: u32) -> String {
        self.join(text, self.run_before(text, start, |_| true))
    }

    /// Those on the lines just above `start`.
    pub fn above(&self, text: &str, start: u32) -> String {
        let mut run = self.run_before(text, start, |gap| line_breaks(gap) <= 1);
        let begins_line = |span: Span| {
            let before = text[..span.start as usize].trim_end_matches([' ', '\t']);
            before.is_empty() || before.ends_with(['\n', '\r'])
        };
        // The others trail what stands before them.
        while !run.is_empty() && !begins_line(self.plain[run.start]) {
            run.start += 1;
        }
        self.join(text, run)
    }

    /// The one that follows `end` on its line, perhaps after a comma.
    pub fn trailing(&self, text: &str, end: u32) -> String {
        let at = self.plain.partition_point(|span| span.start < end);
        let is_beside = |span: &Span| {
            let gap = &text[end as usize..span.start as usize];
            gap.bytes().all(|byte| matches!(byte, b' ' | b'\t' | b','))
        };
        self.join(
            text,
            at..at + usize::from(self.plain.get(at).is_some_and(is_beside)),
        )
    }

    /// The one below a head that ends at `end`, if a blank line or `END_` sets it off from the rest.
    pub fn below(&self, text: &str, end: u32) -> String {
        let at = self.plain.partition_point(|span| span.start < end);
        let stands_alone = |span: &Span| {
            let gap = &text[end as usize..span.start as usize];
            let after = &text[span.end as usize..];
            let rest = after.trim_start();
            gap.trim_start().is_empty()
                && line_breaks(gap) > 0
                && (line_breaks(&after[..after.len() - rest.len()]) > 1
                    || rest
                        .get(..4)
                        .is_some_and(|word| word.eq_ignore_ascii_case("END_")))
        };
        self.join(
            text,
            at..at + usize::from(self.plain.get(at).is_some_and(stands_alone)),
        )
    }

    pub fn has_tags(&self) -> bool {
        !self.tagged.is_empty()
    }

    /// A tag may leave out the names of the scopes that the remark itself stands in.
    /// `enclosing` gives the scopes around `name`, the outermost first.
    pub fn tagged(
        &self,
        name: Symbol,
        enclosing: impl FnOnce() -> Vec<Enclosing>,
    ) -> Vec<&(Span, Text)> {
        if !self.has_tags() {
            return Vec::new();
        }
        let enclosing = enclosing();
        let path: Vec<Symbol> = enclosing
            .iter()
            .map(|(symbol, _)| *symbol)
            .chain([name])
            .collect();
        let regions = std::iter::once(0..u32::MAX)
            .chain(enclosing.iter().map(|(_, span)| span.start..span.end));
        let mut found: Vec<&(Span, Text)> = Vec::new();
        for (omitted, region) in regions.enumerate() {
            let remarks = self
                .tagged
                .get(&path[omitted..])
                .map_or(&[][..], Vec::as_slice);
            let position = |offset| remarks.partition_point(|(tag, _)| tag.start < offset);
            found.extend(&remarks[position(region.start)..position(region.end)]);
        }
        found.sort_by_key(|(tag, _)| tag.start);
        found
    }

    /// The tags that begin with the schema's name, or with no schema's and stand nearest to it.
    pub fn tags_about(&self, schema: Symbol) -> impl Iterator<Item = Span> {
        let claims = self.claims.iter();
        claims.filter_map(move |&(owner, tag)| (owner == schema).then_some(tag))
    }

    fn run_before(
        &self,
        text: &str,
        start: u32,
        allows: impl Fn(&str) -> bool,
    ) -> std::ops::Range<usize> {
        let end = self.plain.partition_point(|span| span.start < start);
        let (mut first, mut edge) = (end, start);
        while let Some(span) = self.plain[..first].last() {
            let gap = &text[span.end as usize..edge as usize];
            if !gap.trim_start().is_empty() || !allows(gap) {
                break;
            }
            (first, edge) = (first - 1, span.start);
        }
        first..end
    }

    fn join(&self, text: &str, run: std::ops::Range<usize>) -> String {
        if run.is_empty() {
            return String::new();
        }
        let contents: Vec<_> = self.plain[run]
            .iter()
            .map(|span| content(text, *span))
            .collect();
        tidy(&contents.join("\n"))
    }
}

/// The first name and the rest, if the content begins with a quoted path that is no tag, such as `"fence.post.xx:1"`.
fn misspelt_tag(content: &str) -> Option<(&str, &str)> {
    let (path, rest) = content.strip_prefix('"')?.split_once('"')?;
    let (first, _) = path.split_once('.')?;
    Some((first, rest))
}

/// Each name like `IP1` that a declaration has in its code, after the name of that declaration.
fn informal_labels(
    text: &str,
    schemas: &[Schema],
    symbols: &mut Symbols,
) -> FxHashSet<(Symbol, Symbol)> {
    let mut found = FxHashSet::default();
    for schema in schemas {
        for declaration in &schema.declarations {
            found.insert((schema.name.symbol, declaration.name.symbol));
            let code = &text[declaration.span.range()];
            let tokens = lex(code, 0, symbols).tokens.into_iter();
            let labels = tokens.filter(|token| is_informal_label(&code[token.span.range()]));
            found.extend(labels.map(|label| (declaration.name.symbol, label.symbol)));
        }
    }
    found
}

fn content(text: &str, span: Span) -> &str {
    let remark = &text[span.range()];
    remark
        .strip_prefix("--")
        .unwrap_or_else(|| &remark[2..remark.len() - 2])
}

fn line_breaks(gap: &str) -> usize {
    gap.matches('\n').count().max(gap.matches('\r').count())
}

/// Without indentation, and without the rows of stars or dashes that only decorate.
fn tidy(text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    let lines = text.split(['\n', '\r']).map(str::trim);
    let lines = lines.map(|line| {
        if line.bytes().all(|byte| b"*-=_#~ ".contains(&byte)) {
            ""
        } else {
            line
        }
    });
    let mut lines: Vec<_> = lines.collect();
    lines.dedup_by(|a, b| a.is_empty() && b.is_empty());
    lines.join("\n").trim().to_owned()
}
