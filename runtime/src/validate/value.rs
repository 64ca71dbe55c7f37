//! Checks the value in one slot against its declarations, at every level.

use super::instance::{Checker, amount};

use crate::binary::Binary;
use crate::eval::{Datum, Owner};
use crate::finding::{Code, Finding};
use crate::logical::Logical;
use crate::schema::{AttributeId, Excuse, Named, RuleDef, Slot, Type, TypeId, Width};
use crate::store::{Cell, Fit, Fitted, Misfit, Segment};
use crate::text::counted;

/// Where in a record a value stands.
#[derive(Clone, Copy)]
pub(super) struct Place<'p, 'm> {
    pub segment: &'m Segment,
    pub attribute: AttributeId,
    /// A value keeps the form that its first declaration gives it, so it may be wrapped in the name
    /// of its type although a redeclaration is no SELECT.
    pub is_redeclared: bool,
    /// Reading has made integers of its reals, and has said if one was written so.
    pub may_lack_point: bool,
    /// The declaration that it is checked against.
    pub declaration: AttributeId,
    /// The position in the enclosing aggregate, from 1, and that one's place.
    pub within: Option<(usize, &'p Place<'p, 'm>)>,
}

impl<'m> Checker<'_, 'm> {
    #[inline(never)]
    pub(super) fn check_slot(&mut self, slot: &Slot, segment: &'m Segment, cell: Cell) {
        let place = Place {
            segment,
            attribute: slot.effective,
            is_redeclared: false,
            may_lack_point: slot.is_integer_written_as_real,
            declaration: slot.root,
            within: None,
        };
        if slot.derived {
            if cell != Cell::DERIVED {
                let found = self.store.describe(segment, cell);
                let erratum = self.meant_explicit(slot, segment, cell);
                self.complain_unless(&place, Code::Derived, erratum, |_| {
                    format!("is derived and must be written `*`, but is {found}")
                });
            }
        } else if cell != Cell::UNSET || !slot.optional {
            let before = self.results.findings.len();
            for &attribute in &slot.declarations {
                let place = Place {
                    is_redeclared: attribute != slot.root,
                    declaration: attribute,
                    ..place
                };
                self.check_value(&place, cell, self.store.dictionary[attribute].ty);
                if self.results.findings.len() > before && self.has_error_from(before) {
                    break;
                }
            }
        }
    }

    /// The reason of an erratum under which a derived slot would take this value. Rules see only the derived
    /// value, so a written one that differs from it would pass unchecked.
    #[cold]
    fn meant_explicit(
        &self,
        slot: &Slot,
        segment: &'m Segment,
        cell: Cell,
    ) -> Option<&'static str> {
        let dictionary = self.store.dictionary;
        let fits = |&id: &AttributeId| self.store.fit(segment, cell, dictionary[id].ty).is_ok();
        dictionary
            .extras
            .reason_for(Excuse::Explicit(slot.effective))
            .filter(|_| slot.declarations.iter().all(fits))
            .filter(|_| !self.differs_from_derived(slot, segment, cell))
    }

    fn differs_from_derived(&self, slot: &Slot, segment: &'m Segment, cell: Cell) -> bool {
        let cx = self.cx;
        let ty = self.store.dictionary[slot.root].ty;
        let equality = cx.attempt(cx.step_limit(), || {
            let written = cx.read(segment, cell, ty, Owner(self.index));
            cx.equal(&written, &cx.get(&Datum::Instance(self.index), slot.root))
        });
        matches!(equality, Ok(Logical::False))
    }

    /// `words` follow the name of the place.
    #[cold]
    pub(super) fn complain(
        &mut self,
        place: &Place,
        code: Code,
        words: impl FnOnce(&Self) -> String,
    ) {
        self.complain_unless(place, code, None, words);
    }

    #[cold]
    pub(super) fn complain_unless(
        &mut self,
        place: &Place,
        code: Code,
        erratum: Option<&'static str>,
        words: impl FnOnce(&Self) -> String,
    ) {
        let attribute = Some(self.store.dictionary[place.attribute].name);
        if !self.has_reported(code, attribute, None) {
            let message = format!("{} {}", self.name_of(place), words(self));
            self.report(Finding {
                attribute,
                ..Finding::new(code, message).excused(erratum)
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
    pub(super) fn check_value(&mut self, place: &Place<'_, 'm>, cell: Cell, ty: Type) {
        let fit = match self.store.fit(place.segment, cell, ty) {
            Ok(fit) => fit,
            Err(misfit) => return self.report_misfit(place, cell, ty, misfit),
        };
        if (fit.integer_for_real
            || fit.needless_wrapper
            || (fit.is_wrapped && self.plan.has_wrapped_leaves))
            && !place.is_redeclared
        {
            self.check_spelling(place, cell, ty, fit);
        }
        match fit.value {
            Fitted::List(list, id) => self.check_list(place, place.segment.children(list), id),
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
                self.check_type_rules(place, cell, fit, id);
            }
        }
    }

    #[cold]
    fn report_misfit(&mut self, place: &Place, cell: Cell, ty: Type, misfit: Misfit) {
        match misfit {
            // Reading has reported these.
            Misfit::Dangling | Misfit::Unread => {}
            Misfit::External => self.check_constant(place, cell, ty),
            _ => self.complain(place, misfit.code(), |checker| {
                checker.store.explain(place.segment, cell, ty, misfit)
            }),
        }
    }

    fn check_constant(&mut self, place: &Place, cell: Cell, ty: Type) {
        let cx = self.cx;
        let Some(code) = self.store.constant(place.segment, cell) else {
            return;
        };
        if cx.attempt(cx.step_limit(), || cx.is_of_kind(&cx.constant(code), ty)) == Ok(false) {
            self.complain(place, Code::Type, |checker| {
                checker
                    .store
                    .explain(place.segment, cell, ty, Misfit::Mistyped)
            });
        }
    }

    #[inline(never)]
    fn check_spelling(&mut self, place: &Place, cell: Cell, ty: Type, fit: Fit) {
        let store = self.store;
        let (code, words) = match store.aliases(place.segment, cell, ty).1 {
            _ if fit.needless_wrapper => (
                Code::Type,
                "only a SELECT has its value inside a type's name".to_owned(),
            ),
            Some(alias) => (
                Code::Notation,
                format!(
                    "belongs inside {}(…): a type that is defined as a SELECT keeps its name",
                    store.dictionary.keyword(Named::Type(alias))
                ),
            ),
            None if fit.integer_for_real && !place.may_lack_point => {
                (Code::Notation, "a REAL is written with a point".to_owned())
            }
            None => return,
        };
        self.complain(place, code, |_| {
            format!("is {}, but {words}", store.describe(place.segment, cell))
        });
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

    fn check_type_rules(
        &mut self,
        place: &Place<'_, 'm>,
        cell: Cell,
        fit: Fit<'m>,
        declared: TypeId,
    ) {
        let (cx, plan) = (self.cx, self.plan);
        let value = cx.fitted(place.segment, fit, Owner(self.index));
        // A value that the SELECT also holds directly need not be one of a type that is defined as a SELECT.
        let is_on_its_way = |id| {
            let (store, dictionary) = (cx.store, cx.dictionary);
            let aliases = || {
                store
                    .aliases(place.segment, cell, Type::Defined(declared))
                    .0
            };
            !(fit.is_wrapped
                && dictionary.is_select_alias(id)
                && dictionary.extras.wrapped_leaves.is_some())
                || aliases()
                    .into_iter()
                    .any(|alias| dictionary.chain(alias).any(|other| other == id))
        };
        let nested = plan.nested_selects[declared.index()]
            .iter()
            .copied()
            .filter(|&id| cx.has_type(&value, id).is_true() && is_on_its_way(id));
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
            let erratum = self.erratum(rule, value, Ok(Logical::False));
            self.report(Finding {
                attribute,
                ..Finding::of_rule(Code::Where, rule.name, rule.text, message).excused(erratum)
            });
        }
    }
}
