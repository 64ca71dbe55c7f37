//! Closes EXTENSIBLE and BASED_ON types.
//!
//! The base of a family of enumerations gets all items. An extension is defined as its base, with a WHERE rule for each
//! item that it lacks.
//!
//! A SELECT lists all of its members. Annex G defines an extension as its base here too, but Part 21 writes the values of
//! such a type in another way, so existing files would no longer fit.

use rustc_hash::{FxHashMap, FxHashSet};

use super::rewriter::Rewriter;
use crate::ir::{DeclarationId, Enumeration, Named, TypeId, Underlying};
use crate::resolve::definitions::Subject;
use crate::resolve::domains;
use crate::source::Span;
use crate::syntax::Token;

pub fn close(rewriter: &mut Rewriter<'_>) {
    let plan = rewriter.plan;
    let ir = &plan.program.ir;
    let root = |id| domains::bases(ir, id).last().unwrap_or(id);
    let mut added_items: FxHashMap<TypeId, Vec<Span>> = FxHashMap::default();
    for id in ir.type_ids().filter(|&id| root(id) != id) {
        added_items
            .entry(root(id))
            .or_default()
            .extend(plan.program.item_spans(id));
    }
    for id in ir.type_ids() {
        let tokens = plan.tokens(ir[id].origin.span);
        let end = tokens.iter().position(|token| token.terminal == ";");
        let underlying = &tokens[3..end.unwrap_or(3)];
        match &ir[id].underlying {
            Underlying::Select(select)
                if select.extensible || select.based_on.is_some() || select.members.is_empty() =>
            {
                let mut members = select.members.clone();
                members.retain(|member| *member != Named::Type(id));
                let text = rewriter.select(&members);
                rewriter.replace(underlying, &text);
            }
            Underlying::Enumeration(enumeration) => match enumeration.based_on {
                Some(base) => narrow(rewriter, id, enumeration, base, underlying),
                None => widen(
                    rewriter,
                    id,
                    underlying,
                    &added_items.remove(&id).unwrap_or_default(),
                ),
            },
            _ => {}
        }
    }
    // Only the base is still an enumeration that can qualify an item, in code and in tags.
    for &name in plan.mentions.keys() {
        if let Some(Subject::Declaration(DeclarationId::Type(id))) = plan.subject_of(name)
            && root(id) != id
            && is_followed_by_item(rewriter, name)
        {
            rewriter.edits.replace(name, &ir[root(id)].name);
        }
    }
}

fn is_followed_by_item(rewriter: &Rewriter<'_>, name: Span) -> bool {
    let plan = rewriter.plan;
    let after = &plan.program.sources.files[0].text[name.end as usize..];
    let word = after.strip_prefix('.').unwrap_or_default();
    let length = word.find(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let next = Span {
        start: name.end + 1,
        end: name.end + 1 + length.unwrap_or(0) as u32,
        ..name
    };
    matches!(plan.subject_of(next), Some(Subject::Item(..)))
}

/// Gives a base the items of its extensions, each with its remarks.
fn widen(rewriter: &mut Rewriter<'_>, id: TypeId, underlying: &[Token], added: &[Span]) {
    let plan = rewriter.plan;
    let text = |span| plan.program.sources.text(span);
    let upper = |span| text(span).to_ascii_uppercase();
    let mut seen = FxHashSet::from_iter(plan.program.item_spans(id).map(upper));
    let has_own = !seen.is_empty();
    let mut items = Vec::new();
    for &item in added.iter().filter(|item| seen.insert(upper(**item))) {
        let described = plan.with_remarks(item);
        let above = text(Span {
            end: item.end,
            ..described
        });
        let beside = plan.remarks(Span {
            start: item.end,
            ..described
        });
        let beside = beside.first().map_or("", |remark| text(*remark));
        items.push((above.to_owned(), beside));
        for remark in plan.remarks(described) {
            rewriter.edits.remove(*remark);
        }
    }
    if underlying[0].terminal == "EXTENSIBLE" {
        rewriter.edits.remove(underlying[0].span);
    }
    if !has_own && items.is_empty() {
        let placeholder = rewriter.unused_name("no_item");
        exclude(rewriter, id, id, [placeholder.as_str()]);
        items.push((placeholder, ""));
    }
    let mut list = String::new();
    for (number, (item, beside)) in (1..).zip(&items) {
        let comma = if number < items.len() { "," } else { "" };
        list += &format!("\n{item}{comma} {beside}\n");
    }
    let last = &underlying[underlying.len() - 1];
    match (has_own, items.is_empty()) {
        (true, true) => {}
        (true, false) => rewriter.insert_before(last, &format!(",{list}")),
        (false, _) => rewriter
            .edits
            .replace(last.span, format!("ENUMERATION OF ({list})")),
    }
}

fn narrow(
    rewriter: &mut Rewriter<'_>,
    id: TypeId,
    own: &Enumeration,
    base: TypeId,
    underlying: &[Token],
) {
    let ir = &rewriter.plan.program.ir;
    rewriter.replace(underlying, &ir[base].name);
    let Underlying::Enumeration(wider) = &ir[base].underlying else {
        return;
    };
    let kept = FxHashSet::from_iter(own.items.iter().map(|item| item.name.to_ascii_uppercase()));
    let names = wider.items.iter().map(|item| item.name.as_str());
    let root = domains::bases(ir, base).last().unwrap_or(base);
    exclude(
        rewriter,
        id,
        root,
        names.filter(|name| !kept.contains(&name.to_ascii_uppercase())),
    );
}

/// Adds a WHERE rule to the type `id` for each of these items of `enumeration`.
fn exclude<'i>(
    rewriter: &mut Rewriter<'_>,
    id: TypeId,
    enumeration: TypeId,
    items: impl IntoIterator<Item = &'i str>,
) {
    let ir = &rewriter.plan.program.ir;
    let rule = |item| {
        let label = rewriter.unused_name(&format!("not_{item}"));
        format!("{label} : SELF <> {}.{item};", ir[enumeration].name)
    };
    let rules = String::from_iter(items.into_iter().map(rule));
    if !rules.is_empty() {
        let keyword = if ir[id].where_rules.is_empty() {
            "WHERE"
        } else {
            ""
        };
        let tokens = rewriter.plan.tokens(ir[id].origin.span);
        rewriter.insert_before(&tokens[tokens.len() - 2], &format!("{keyword} {rules}"));
    }
}
