//! Evaluates values and conditions.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use express_compiler::ir;
use express_compiler::plan::{Condition, Operator, Plan, Query, Test, Value, Variable};
use express_runtime::__private::{CodeId, Context, Datum, Named, Symbol};
use express_runtime::Logical;
use smallvec::SmallVec;

use super::tables::{attribute, defined, entity, text, ty};

/// One run of a rule or function.
pub struct Frame<'f, 'm> {
    pub plan: &'static Plan,
    pub cx: &'f Context<'m>,
    pub this: &'f Datum<'m>,
    pub variables: RefCell<Vec<Datum<'m>>>,
}

/// The runtime's ids for some of the IR's.
pub fn ids<T, U>(ids: &[T], convert: fn(&T) -> U) -> SmallVec<[U; 8]> {
    ids.iter().map(convert).collect()
}

/// The runtime wants the reason of a fault for good, but an expression's code is freed. Only a
/// schema's code has faults, so these are few.
#[cold]
pub fn interned(reason: &str) -> &'static str {
    static REASONS: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let mut reasons = REASONS.lock().unwrap_or_else(PoisonError::into_inner);
    let kept = reasons.get(reason).copied().unwrap_or_else(|| text(reason));
    reasons.insert(kept);
    kept
}

macro_rules! apply_operators {
    (Operator -> Value $operators:tt Test -> Logical $tests:tt) => {
        apply_operators!(operate, Operator, Datum<'m>, $operators);
        apply_operators!(decide, Test, Logical, $tests);
    };
    ($name:ident, $kind:ident, $result:ty, { $($variant:ident $method:ident($($operand:ident),*),)* }) => {
        #[inline(never)]
        fn $name(&self, operator: $kind, operands: &'m [Value]) -> $result {
            let mut operands = operands.iter().map(|operand| self.value(operand));
            let mut next = || operands.next().unwrap_or_default();
            match operator {
                $($kind::$variant => {
                    $(let $operand = next();)*
                    self.cx.$method($(&$operand),*)
                })*
            }
        }
    };
}

impl<'f, 'm> Frame<'f, 'm> {
    /// The arguments become the first of `count` variables.
    pub fn new(
        plan: &'static Plan,
        cx: &'f Context<'m>,
        this: &'f Datum<'m>,
        mut arguments: Vec<Datum<'m>>,
        count: usize,
    ) -> Self {
        arguments.resize(count, Datum::Indeterminate);
        Self {
            plan,
            cx,
            this,
            variables: RefCell::new(arguments),
        }
    }

    pub fn set(&self, variable: Variable, value: Datum<'m>) {
        self.variables.borrow_mut()[variable.0 as usize] = value;
    }

    express_compiler::__with_operators!(apply_operators);

    /// The commonest kinds, apart from the rest so that they need only a small stack frame.
    pub fn value(&self, value: &'m Value) -> Datum<'m> {
        match value {
            Value::Integer(value) => Datum::integer(*value),
            Value::Real(value) => Datum::real(*value),
            Value::This => self.this.clone(),
            Value::Variable(variable) => self.variables.borrow()[variable.0 as usize].clone(),
            Value::Operation(operator, operands) => self.operate(*operator, operands),
            Value::Get(base, candidates) => match &candidates[..] {
                [only] => self.cx.get(&self.value(base), attribute(only)),
                several => self.cx.get_any(&self.value(base), &ids(several, attribute)),
            },
            _ => self.rarer_value(value),
        }
    }

    #[inline(never)]
    fn rarer_value(&self, value: &'m Value) -> Datum<'m> {
        let cx = self.cx;
        match value {
            Value::Indeterminate => Datum::Indeterminate,
            Value::Text(text) => Datum::text(text),
            Value::Binary(digits) => Datum::binary(digits),
            Value::TypeName(ir::Named::Entity(id)) => cx.type_name(Named::Entity(entity(id))),
            Value::TypeName(ir::Named::Type(id)) => cx.type_name(Named::Type(defined(id))),
            Value::RoleName(id) => cx.role_name(attribute(id)),
            Value::Item(id, symbol) => Datum::item(defined(id), Symbol(symbol.0)),
            Value::Constant(code) => cx.constant(CodeId(code.0)),
            Value::Population(id) => cx.population(entity(id)),
            Value::Candidates(id, overlapped, probe) => {
                cx.candidates(entity(id), attribute(overlapped), &|| self.value(probe))
            }
            Value::Truth(condition) => Datum::logical(self.test(condition)),
            Value::Group(base, id) => cx.group(&self.value(base), entity(id)),
            Value::Partial(base, id) => cx.partial(&self.value(base), entity(id)),
            Value::Nvl(value, substitute) => cx.nvl(self.value(value), &|| self.value(substitute)),
            Value::Aggregate(elements) => {
                cx.initializer(elements.iter().map(|element| self.value(element)).collect())
            }
            Value::Repeated(runs) => cx.repeated(
                &runs
                    .iter()
                    .map(|(value, count)| (self.value(value), self.value(count)))
                    .collect::<Vec<_>>(),
            ),
            Value::Query(query) => cx.query(&self.value(&query.source), &self.filter(query)),
            Value::Count(query) => cx.count_where(&self.value(&query.source), &self.filter(query)),
            Value::CountTypes(value, entities, types) => cx.count_types(
                &self.value(value),
                &ids(entities, entity),
                &ids(types, defined),
            ),
            Value::UsedIn(value, source, forward) => {
                cx.used_in_role(&self.value(value), entity(source), attribute(forward))
            }
            Value::Construct(entities, given) => {
                let mut given: SmallVec<[_; 4]> = given
                    .iter()
                    .map(|(id, value)| (attribute(id), self.value(value)))
                    .collect();
                cx.construct(&ids(entities, entity), &mut given)
            }
            Value::Call(function, arguments) => {
                let mut values =
                    Vec::with_capacity(self.plan.functions[function.index()].variables.len());
                values.extend(arguments.iter().map(|argument| self.value(argument)));
                self.call(*function, values).0
            }
            Value::Conform(value, declared) => cx.conform(self.value(value), ty(*declared)),
            Value::Bounded(level, operands) => cx.bounded(
                self.value(&operands[0]),
                *level,
                &self.value(&operands[1]),
                &self.value(&operands[2]),
            ),
            Value::Amended(both) => cx.amended(&|| self.value(&both[0]), &|| self.value(&both[1])),
            Value::Suspects(value, most) => cx.suspects(self.value(value), *most),
            Value::Fault(reason) => cx.faulty(interned(reason)),
            Value::Integer(_)
            | Value::Real(_)
            | Value::This
            | Value::Variable(_)
            | Value::Operation(..)
            | Value::Get(..) => self.value(value),
        }
    }

    fn filter(&self, query: &'m Query) -> impl Fn(&Datum<'m>) -> Logical {
        |element| {
            self.set(query.variable, element.clone());
            self.test(&query.condition)
        }
    }

    pub fn test(&self, condition: &'m Condition) -> Logical {
        let cx = self.cx;
        match condition {
            Condition::Constant(value) => value.map_or(Logical::Unknown, Logical::from),
            Condition::Of(value) => self.value(value).truth(),
            Condition::Not(operand) => !self.test(operand),
            Condition::And(operands) => operands.iter().fold(Logical::True, |so_far, operand| {
                so_far.and(|| self.test(operand))
            }),
            Condition::Or(operands) => operands.iter().fold(Logical::False, |so_far, operand| {
                so_far.or(|| self.test(operand))
            }),
            Condition::Xor(operands) => self.test(&operands[0]).xor(self.test(&operands[1])),
            Condition::Test(test, operands) => self.decide(*test, operands),
            Condition::Interval(operands, inclusive) => {
                let [low, item, high] = operands.each_ref().map(|operand| self.value(operand));
                cx.interval(&low, &item, &high, *inclusive)
            }
            Condition::IsA(value, id) => cx.is_a(&self.value(value), entity(id)),
            Condition::HasType(value, id) => cx.has_type(&self.value(value), defined(id)),
            Condition::Any(query) => cx.any(&self.value(&query.source), &self.filter(query)),
            Condition::Blame(query) => cx.blame(&self.value(&query.source), &self.filter(query)),
        }
    }
}
