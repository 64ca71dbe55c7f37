//! Reduces a template's rows to what one expression can distinguish.
//!
//! The rows of a template are the Cartesian product of those of its branches, and far too many. But an expression
//! cannot distinguish two rows in which the same terms are true, so only such *summaries* are kept, without duplicates
//! and without those that another one dominates.

use express_runtime::Schema;

use super::compare::{Measured, Member};
use super::grammar::{Expression, Metric, Operand, Reading};

/// No real rule comes near it; one that is made to be hard could take for ever.
const MOST_SUMMARIES: usize = 512;

/// Why a rule is neither true nor false.
pub(super) type Undecided = &'static str;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Summary<'m> {
    /// The terms whose name has a value here.
    seen: u64,
    /// The terms that some value satisfies.
    satisfied: u64,
    /// For the terms that compare two names.
    kept: Vec<(Reading, Measured<'m>)>,
    /// The template has led to something.
    pub is_found: bool,
}

pub(super) struct Summariser<'a> {
    pub expression: &'a Expression,
    schema: &'static Schema,
    /// The terms that are true of a name without a value.
    true_of_nothing: u64,
    /// The terms that it is never worse to have satisfied.
    rising: u64,
}

impl<'a> Summariser<'a> {
    pub fn new(schema: &'static Schema, expression: &'a Expression) -> Self {
        let terms = expression.terms.iter().enumerate();
        let bits = terms.filter(|(_, term)| {
            Measured::of_nothing(term.subject.1)
                .is_some_and(|nothing| nothing.satisfies(schema, term.comparison, &term.operand))
        });
        Self {
            expression,
            schema,
            true_of_nothing: bits.fold(0, |all, (place, _)| all | 1 << place),
            rising: expression.formula.rising(),
        }
    }

    /// Of a row that has only this value for this name.
    pub fn bind<'m>(
        &self,
        name: usize,
        member: &Member<'m>,
        is_unique: &dyn Fn() -> bool,
    ) -> Summary<'m> {
        let mut summary = Summary::default();
        let measure = |metric: Metric| member.measure(self.schema, metric, is_unique);
        for (place, term) in self.expression.terms.iter().enumerate() {
            if let Operand::Other(other) = term.operand {
                summary.kept.extend(
                    [term.subject, other]
                        .into_iter()
                        .filter(|reading| reading.0 == name)
                        .map(|reading| (reading, measure(reading.1))),
                );
            } else if term.subject.0 == name {
                summary.seen |= 1 << place & self.true_of_nothing;
                summary.satisfied |= u64::from(measure(term.subject.1).satisfies(
                    self.schema,
                    term.comparison,
                    &term.operand,
                )) << place;
            }
        }
        summary
    }

    pub fn is_true(&self, summary: &Summary) -> bool {
        let values = |reading: Reading| -> Vec<Measured> {
            let kept: Vec<_> = summary
                .kept
                .iter()
                .filter(|(other, _)| *other == reading)
                .map(|(_, value)| value.clone())
                .collect();
            if kept.is_empty() {
                Measured::of_nothing(reading.1).into_iter().collect()
            } else {
                kept
            }
        };
        let mut terms = summary.satisfied | (self.true_of_nothing & !summary.seen);
        for (place, term) in self.expression.terms.iter().enumerate() {
            if let Operand::Other(other) = term.operand {
                let others = values(other);
                terms |= u64::from(values(term.subject).iter().any(|one| {
                    others
                        .iter()
                        .any(|other| one.compares_with(self.schema, term.comparison, other))
                })) << place;
            }
        }
        self.expression.formula.is_true(terms)
    }

    fn is_as_good(&self, one: &Summary, other: &Summary) -> bool {
        let better = one.satisfied & !other.satisfied;
        let worse = other.satisfied & !one.satisfied;
        // To have a value that does not satisfy a term is worse than to have none only if the term is true of none.
        let more_seen = one.seen & !other.seen & !one.satisfied;
        let less_seen = other.seen & !one.seen;
        worse == 0
            && more_seen == 0
            && (better | less_seen | (one.seen ^ other.seen)) & !self.rising == 0
            && one.is_found >= other.is_found
            && one.kept == other.kept
    }

    pub fn add<'m>(
        &self,
        summaries: &mut Vec<Summary<'m>>,
        new: Summary<'m>,
    ) -> Result<(), Undecided> {
        if !summaries.iter().any(|old| self.is_as_good(old, &new)) {
            summaries.retain(|old| !self.is_as_good(&new, old));
            summaries.push(new);
        }
        (summaries.len() <= MOST_SUMMARIES)
            .then_some(())
            .ok_or("its rule tells more than 512 kinds of row apart, which is the limit")
    }

    /// Of the rows that have one row from each side.
    pub fn product<'m>(
        &self,
        left: &[Summary<'m>],
        right: &[Summary<'m>],
    ) -> Result<Vec<Summary<'m>>, Undecided> {
        let mut all = Vec::new();
        for (one, other) in left
            .iter()
            .flat_map(|one| right.iter().map(move |other| (one, other)))
        {
            self.add(&mut all, one.clone().with(other))?;
        }
        Ok(all)
    }
}

impl Summary<'_> {
    pub fn with(mut self, other: &Self) -> Self {
        self.seen |= other.seen;
        self.satisfied |= other.satisfied;
        self.is_found |= other.is_found;
        for kept in &other.kept {
            if !self.kept.contains(kept) {
                self.kept.push(kept.clone());
            }
        }
        self
    }
}
