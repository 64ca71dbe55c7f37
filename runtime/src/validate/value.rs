//! Checks the value in one slot against its declarations, at every level.

use super::instance::{Checker, amount};
use super::population::rule_finding;
use crate::binary::Binary;
use crate::eval::{Datum, Items, Owner};
use crate::finding::{Code, Finding};
use crate::schema::{AggregateDef, AggregateKind, AttributeId, RuleDef, Slot, Type, TypeId, Width};
use crate::store::{Cell, Fit, Fitted, Misfit, Segment, Tag};
use crate::text::counted;

/// Where in a record a value stands.
#[derive(Clone, Copy)]
struct Place<'p, 'm> {
    segment: &'m Segment,
    attribute: AttributeId,
    /// A value keeps the form that its first declaration gives it, so it may be wrapped in the name
    /// of its type although a redeclaration is no SELECT.
    is_redeclared: bool,
    /// The position in the enclosing aggregate, from 1, and that one's place.
    within: Option<(usize, &'p Place<'p, 'm>)>,
}

impl<'m> Checker<'_, 'm> {
    #[inline]
    pub(super) fn check_slot(&mut self, slot: &Slot, segment: &'m Segment, cell: Cell) {
        let place = Place {
            segment,
            attribute: slot.effective,
            is_redeclared: false,
            within: None,
        };
        if slot.derived {
            if cell != Cell::DERIVED {
                let found = self.store.describe(segment, cell);
                self.complain(&place, Code::Derived, |_| {
                    format!("is derived and must be written `*`, but is {found}")
                });
            }
        } else if cell != Cell::UNSET || !slot.optional {
            let before = self.results.findings.len();
            for &attribute in &slot.declarations {
                let place = Place {
                    is_redeclared: attribute != slot.root,
                    ..place
                };
                self.check_value(&place, cell, self.store.dictionary[attribute].ty);
                if self.results.findings.len() > before {
                    break;
                }
            }
        }
    }

    /// `words` follow the name of the place.
    #[cold]
    fn complain(&mut self, place: &Place, code: Code, words: impl FnOnce(&Self) -> String) {
        let attribute = Some(self.store.dictionary[place.attribute].name);
        if !self.has_reported(code, attribute, None) {
            let message = format!("{} {}", self.name_of(place), words(self));
            self.report(Finding {
                attribute,
                ..Finding::new(code, message)
            });
        }
    }

    /// `Coordinates[2]`
    fn name_of(&self, place: &Place) -> String {
        match place.within {
            Some((position, outer)) => format!("{}[{position}]", self.name_of(outer)),
            None => self.store.dictionary[place.attribute].name.to_owned(),
        }
    }

    #[inline(always)]
    fn check_value(&mut self, place: &Place<'_, 'm>, cell: Cell, ty: Type) {
        let fit = match self.store.fit(place.segment, cell, ty) {
            Ok(fit) => fit,
            Err(misfit) => return self.report_misfit(place, cell, ty, misfit),
        };
        if fit.integer_for_real || fit.needless_wrapper {
            self.report_spelling(place, cell, fit);
        }
        match fit.value {
            Fitted::List(list, id) => self.check_list(
                place,
                place.segment.children(list),
                &self.store.dictionary.tables[id],
            ),
            Fitted::Text(_) | Fitted::Binary(_) => {
                if let Type::String(Some(width)) | Type::Binary(Some(width)) = self
                    .store
                    .dictionary
                    .bare(fit.tag.map_or(ty, Type::Defined))
                {
                    self.check_width(place, fit.value, width);
                }
            }
            _ => {}
        }
        if let Type::Defined(id) = ty {
            let plan = self.plan;
            let has_rules = |id: TypeId| !plan.type_rules[id.index()].is_empty();
            if has_rules(id)
                || (fit.tag != Some(id)
                    && (fit.tag.is_some_and(has_rules)
                        || !plan.nested_selects[id.index()].is_empty()))
            {
                self.check_type_rules(place, fit, id);
            }
        }
    }

    #[cold]
    fn report_misfit(&mut self, place: &Place, cell: Cell, ty: Type, misfit: Misfit) {
        // Reading has reported these.
        if !matches!(misfit, Misfit::Dangling | Misfit::Unread) {
            self.complain(place, misfit.code(), |checker| {
                checker.store.explain(place.segment, cell, ty, misfit)
            });
        }
    }

    #[cold]
    fn report_spelling(&mut self, place: &Place, cell: Cell, fit: Fit) {
        let found = |checker: &Self| checker.store.describe(place.segment, cell);
        if fit.needless_wrapper && !place.is_redeclared {
            self.complain(place, Code::Type, |c| {
                format!(
                    "is {}, but only a SELECT has its value inside a type's name",
                    found(c)
                )
            });
        } else if fit.integer_for_real {
            self.complain(place, Code::Notation, |c| {
                format!("is {}, but a REAL is written with a point", found(c))
            });
        }
    }

    fn check_width(&mut self, place: &Place, value: Fitted, width: &Width) {
        let (length, unit) = match value {
            Fitted::Binary(written) => (
                Binary::parse(written.as_bytes()).map_or(0, |bits| bits.len()),
                "bit",
            ),
            Fitted::Text(text) => (text.chars().count(), "character"),
            _ => return,
        };
        let Some(limit) = self.bound(width.limit, place.attribute) else {
            return;
        };
        if length as i64 > limit || (width.fixed && (length as i64) < limit) {
            let wanted = amount(width.fixed.then_some(limit), Some(limit));
            self.complain(place, Code::Width, |_| {
                format!("has {}, but must have {wanted}", counted(length, unit))
            });
        }
    }

    fn check_list(&mut self, place: &Place<'_, 'm>, cells: &'m [Cell], def: &AggregateDef) {
        let (mut low, mut high) = (
            self.bound(def.low, place.attribute),
            self.bound(def.high, place.attribute),
        );
        if def.kind == AggregateKind::Array {
            low = low
                .zip(high)
                .map(|(low, high)| high.saturating_sub(low).saturating_add(1));
            high = low;
        }
        let len = cells.len() as i64;
        if low.is_some_and(|low| len < low) || high.is_some_and(|high| len > high) {
            self.complain(place, Code::Bounds, |_| {
                format!(
                    "has {}, but must have {}",
                    counted(cells.len(), "element"),
                    amount(low, high)
                )
            });
        }
        for (position, &cell) in (1..).zip(cells) {
            if cell != Cell::UNSET || !def.optional {
                self.check_value(
                    &Place {
                        within: Some((position, place)),
                        ..*place
                    },
                    cell,
                    def.element,
                );
            }
        }
        if (def.unique || def.kind == AggregateKind::Set)
            && cells.len() > 1
            && !are_distinct_references(cells)
        {
            self.check_distinct(place, cells, def.element);
        }
    }

    fn check_distinct(&mut self, place: &Place<'_, 'm>, cells: &'m [Cell], ty: Type) {
        let (cx, owner) = (self.cx, Owner(self.index));
        let mut seen = Items::default();
        let mut is_repeat = |cell: &&Cell| {
            cx.push_new(&mut seen, cx.read(place.segment, **cell, ty, owner))
                .is_some()
        };
        if let Ok(Some(&cell)) = cx.attempt(u64::MAX, || cells.iter().find(&mut is_repeat)) {
            self.complain(place, Code::DuplicateElement, |c| {
                format!(
                    "has {} more than once",
                    c.store.describe(place.segment, cell)
                )
            });
        }
    }

    fn check_type_rules(&mut self, place: &Place<'_, 'm>, fit: Fit<'m>, declared: TypeId) {
        let (cx, plan) = (self.cx, self.plan);
        let value = cx.fitted(place.segment, fit, Owner(self.index));
        let nested = plan.nested_selects[declared.index()]
            .iter()
            .copied()
            .filter(|&id| cx.has_type(&value, id).is_true());
        for id in [declared]
            .into_iter()
            .chain(nested)
            .chain(fit.tag.filter(|&tag| tag != declared))
        {
            plan.type_rules[id.index()]
                .iter()
                .for_each(|rule| self.check_type_rule(place, rule, &value));
        }
    }

    #[inline]
    fn check_type_rule(&mut self, place: &Place, rule: &'static RuleDef, value: &Datum<'m>) {
        let attribute = Some(self.store.dictionary[place.attribute].name);
        if self.is_violated(rule, value, attribute)
            && !self.has_reported(Code::Where, attribute, Some(rule.name))
        {
            let message = format!(
                "{} is FALSE: {} = {}",
                rule.name,
                self.name_of(place),
                self.cx.describe(value, 2)
            );
            self.report(Finding {
                attribute,
                ..rule_finding(Code::Where, rule.name, rule.text, message)
            });
        }
    }
}

/// A quick yes for most sets, which are references written in ascending order.
fn are_distinct_references(cells: &[Cell]) -> bool {
    cells.iter().all(|cell| cell.tag() == Tag::Reference)
        && cells.is_sorted_by(|a, b| a.payload() < b.payload())
}
