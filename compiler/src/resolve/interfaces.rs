//! USE FROM and REFERENCE FROM.
//!
//! A schema offers what it declares and what it USEs, but not what it only REFERENCEs. Schemas may
//! interface each other in cycles, so offers are passed along until none is new.

use rustc_hash::{FxHashMap, FxHashSet};

use super::scopes::Binding;
use super::{Program, ScopeId, Target};
use crate::diagnostic::{Code, Report};
use crate::graph;
use crate::ir::DeclarationId;
use crate::syntax::Symbol;
use crate::syntax::ast::{Interface, Name};

/// What one schema offers, in the order in which it became known.
#[derive(Default)]
struct Offers {
    list: Vec<(Symbol, Binding)>,
    positions: FxHashMap<Symbol, usize>,
}

impl Offers {
    fn add(&mut self, symbol: Symbol, binding: Binding) {
        self.positions.entry(symbol).or_insert_with(|| {
            self.list.push((symbol, binding));
            self.list.len() - 1
        });
    }
}

struct Link<'a> {
    into: ScopeId,
    from: ScopeId,
    clause: &'a Interface,
    /// How many of the offers of `from` it has seen.
    seen: usize,
}

impl<'a> Program<'a> {
    pub(super) fn link_interfaces(&mut self) {
        let mut links = self.links();
        if links.is_empty() {
            return;
        }
        let mut offers: Vec<Offers> = (0..self.schemas.len())
            .map(|scope| self.own_offers(scope))
            .collect();
        let mut clashes = FxHashSet::default();
        while links
            .iter()
            .any(|link| link.seen < offers[link.from].list.len())
        {
            for link in &mut links {
                let news = news(link, &offers[link.from]);
                link.seen = offers[link.from].list.len();
                for (symbol, binding) in news {
                    let bound = *self.scopes[link.into]
                        .names
                        .entry(symbol)
                        .or_insert(binding);
                    if bound.target != binding.target {
                        // Schemas further down the chain would meet the same two.
                        let pair = (
                            bound.spelling.min(binding.spelling),
                            bound.spelling.max(binding.spelling),
                        );
                        if clashes.insert(pair) {
                            // The schema's own name can stand against one that came unasked.
                            let is_settled =
                                link.clause.items.is_empty() && bound.cause == bound.spelling;
                            self.report(self.clash(bound, binding).confined(is_settled));
                        }
                    } else if link.clause.is_use {
                        offers[link.into].add(symbol, binding);
                    }
                }
            }
        }
        for link in &links {
            self.note(link.clause.schema.span, self.scopes[link.from].name.span);
            for &(item, rename) in &link.clause.items {
                self.check_item(link, item, rename, &offers[link.from]);
            }
        }
    }

    /// Those of interfaced schemas first. Notes what missing schemas leave unknown.
    fn links(&mut self) -> Vec<Link<'a>> {
        let schemas = self.schemas;
        let mut links = Vec::new();
        for into in graph::search(0..schemas.len(), |schema| {
            schemas[schema].interfaced.iter().flatten().copied()
        })
        .order
        {
            for (clause, from) in schemas[into]
                .syntax
                .interfaces
                .iter()
                .zip(&schemas[into].interfaced)
            {
                links.extend(from.map(|from| Link {
                    into,
                    from,
                    clause,
                    seen: 0,
                }));
                if from.is_none_or(|from| self.scopes[from].is_incomplete) {
                    self.scopes[into].is_incomplete |= clause.items.is_empty();
                    self.lost_names.extend(
                        clause
                            .items
                            .iter()
                            .map(|(item, rename)| rename.unwrap_or(*item).symbol),
                    );
                }
            }
        }
        links
    }

    fn own_offers(&self, scope: ScopeId) -> Offers {
        let mut offers = Offers::default();
        for declaration in &self.schemas[scope].syntax.declarations {
            let symbol = declaration.name.symbol;
            offers.add(symbol, self.scopes[scope].names[&symbol]);
        }
        offers
    }

    fn clash(&self, first: Binding, second: Binding) -> Report {
        let (early, late) = if first.cause < second.cause {
            (first, second)
        } else {
            (second, first)
        };
        let name = self.sources.text(late.spelling);
        Report::new(
            Code::DuplicateName,
            late.cause,
            format!("`{name}` would name two different declarations"),
        )
        .label(early.cause, "the other comes from here")
        .help(format!(
            "interface one of them under a new name: `({name} AS other_name)`"
        ))
    }

    fn check_item(&mut self, link: &Link<'_>, item: Name, rename: Option<Name>, offers: &Offers) {
        let (text, schema) = (self.text(item), self.text(link.clause.schema));
        let offered = offers
            .positions
            .get(&item.symbol)
            .map(|&at| offers.list[at].1.target);
        self.offer(item.span, || {
            let admitted = offers
                .list
                .iter()
                .filter(|(_, found)| admits(link.clause, found.target));
            admitted.filter_map(|(_, found)| Some((found.spelling, self.meaning(found.target)?)))
        });
        if let Some(target) = offered {
            for name in rename.into_iter().chain([item]) {
                self.note_target(name.span, target);
            }
        }
        let invalid = |message| Report::new(Code::InvalidInterface, item.span, message);
        let report = match (offered, self.scopes[link.from].names.get(&item.symbol)) {
            (Some(target), _) if admits(link.clause, target) => return,
            (Some(target), _) if is_referable(target) => Some(
                invalid(format!(
                    "`{text}` is {}, and USE takes only entities and types",
                    self.kind_of(target)
                ))
                .help(format!("write `REFERENCE FROM {schema} ({text});`")),
            ),
            (Some(target), _) => Some(
                invalid(format!(
                    "`{text}` is {}, which cannot be interfaced",
                    self.kind_of(target)
                ))
                .help("it applies by itself wherever its entities are interfaced"),
            ),
            (None, Some(referenced)) => Some(
                invalid(format!(
                    "`{schema}` only references `{text}`, so it cannot pass it on"
                ))
                .label(referenced.cause, "referenced here")
                .help("interface it from the schema that declares it"),
            ),
            (None, None) if self.may_be_hidden(link.from, item.symbol) => None,
            (None, None) => {
                let names = offers
                    .list
                    .iter()
                    .map(|(_, binding)| self.sources.text(binding.spelling));
                let report = Report::new(
                    Code::UnknownName,
                    item.span,
                    format!("schema `{schema}` has no `{text}`"),
                );
                Some(report.suggest(self.suggestion(text, names)))
            }
        };
        report.into_iter().for_each(|report| self.report(report));
        self.lost_names.insert(rename.unwrap_or(item).symbol);
    }
}

/// What the link has not yet taken, under the names that it gives.
fn news(link: &Link<'_>, offers: &Offers) -> Vec<(Symbol, Binding)> {
    let clause = link.clause;
    let mut news: Vec<_> = if clause.items.is_empty() {
        let cause = clause.schema.span;
        offers.list[link.seen..]
            .iter()
            .map(|&(symbol, binding)| (symbol, Binding { cause, ..binding }))
            .collect()
    } else {
        let take = |&(item, rename): &(Name, Option<Name>)| {
            let position = offers
                .positions
                .get(&item.symbol)
                .filter(|&&at| at >= link.seen)?;
            let (offered, local) = (offers.list[*position].1, rename.unwrap_or(item));
            let spelling = rename.map_or(offered.spelling, |name| name.span);
            Some((
                local.symbol,
                Binding {
                    target: offered.target,
                    spelling,
                    cause: local.span,
                },
            ))
        };
        clause.items.iter().filter_map(take).collect()
    };
    news.retain(|(_, binding)| admits(clause, binding.target));
    news
}

fn admits(clause: &Interface, target: Target) -> bool {
    if clause.is_use {
        target.named().is_some()
    } else {
        is_referable(target)
    }
}

fn is_referable(target: Target) -> bool {
    matches!(target, Target::Declaration(id) if !matches!(id, DeclarationId::Rule(_)))
}
