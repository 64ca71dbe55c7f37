//! The bodies in an image. Where typed code has a choice, a letter says how an operand is held: `i` for an instance,
//! `n` for a number, and `d` for a `Datum`.

use super::words::Words;
use crate::ir::Named;
use crate::plan::code::{
    Argument, Block, Body, Condition, Operator, Query, Statement, Step, Value,
};
use crate::plan::kind::{Kind, Leaf};
use crate::plan::tables::Plan;
use crate::plan::typing::{Signature, Typing};

pub(super) fn of_code(plan: &Plan, place: usize) -> String {
    let code = &plan.codes[place];
    let writer = Writer::new(plan, &plan.kinds.codes[place]);
    let mut words = Words::default();
    words.word(code.variables.len());
    match &code.body {
        Body::Condition(condition) => {
            words
                .word("rule")
                .list(condition.early(), |words, (variable, value)| {
                    writer.value(words.word(variable.0), value)
                });
            writer.condition(&mut words, condition)
        }
        Body::Value(value) => writer.value(words.word("value"), value),
        Body::GlobalRule(block, clauses) => {
            writer.block(words.word("global"), block);
            writer.conditions(&mut words, clauses)
        }
    };
    words.finish()
}

pub(super) fn of_function(plan: &Plan, place: usize) -> String {
    let function = &plan.functions[place];
    let mut words = Words::default();
    words.word(function.by_reference.len());
    words.flag(function.is_memoised);
    words.list(&function.walk, |words, walk| {
        words.ids(&walk.entities, |id| id.0).ty(walk.result);
        words.list(walk.role, |words, (entity, role)| {
            words.word(entity.0).word(role.0)
        })
    });
    Writer::new(plan, &plan.kinds.functions[place]).block(&mut words, &function.body);
    words.finish()
}

fn letter(leaf: Option<Leaf>) -> char {
    match leaf {
        Some(Leaf::Instance(_)) => 'i',
        Some(Leaf::Number) => 'n',
        _ => 'd',
    }
}

#[derive(Clone, Copy)]
struct Writer<'p> {
    typing: Typing<'p>,
}

impl<'p> Writer<'p> {
    fn new(plan: &'p Plan, own: &'p Signature) -> Self {
        let kinds = &plan.kinds;
        Self {
            typing: Typing { kinds, own },
        }
    }

    /// A value after its letter.
    fn held<'w>(self, words: &'w mut Words, value: &Value) -> &'w mut Words {
        self.value(words.word(letter(self.typing.of(value).scalar())), value)
    }

    fn values<'w>(self, words: &'w mut Words, values: &[Value]) -> &'w mut Words {
        words.list(values, |words, value| self.value(words, value))
    }

    fn operands<'w>(self, words: &'w mut Words, values: &[Value]) -> &'w mut Words {
        values
            .iter()
            .fold(words, |words, value| self.value(words, value))
    }

    fn query<'w>(self, words: &'w mut Words, query: &Query) -> &'w mut Words {
        let element: Kind = self.typing.of(&query.source).element();
        words.word(letter(element.scalar())).word(query.variable.0);
        self.condition(self.value(words, &query.source), &query.condition)
    }

    fn operation<'w>(
        self,
        words: &'w mut Words,
        operator: Operator,
        operands: &[Value],
    ) -> &'w mut Words {
        let common = match (operator, operands) {
            (Operator::Index, [list, index]) => self
                .typing
                .of(index)
                .scalar()
                .filter(|_| self.typing.of(list).depth > 0),
            _ => self.typing.common(operands),
        };
        words
            .word("op")
            .word(operator.method())
            .word(letter(common));
        self.operands(words, operands)
    }

    fn value<'w>(self, words: &'w mut Words, value: &Value) -> &'w mut Words {
        match value {
            Value::Indeterminate => words.word("?"),
            Value::Integer(value) => words.word("integer").word(value),
            Value::Real(value) => words.word("real").word(format_args!("{value:?}")),
            Value::Text(text) => words.word("text").text(text),
            Value::Binary(digits) => words.word("binary").text(digits),
            Value::TypeName(Named::Entity(id)) => words.word("entity-name").word(id.0),
            Value::TypeName(Named::Type(id)) => words.word("type-name").word(id.0),
            Value::RoleName(id) => words.word("role-name").word(id.0),
            Value::Item(ty, symbol) => words.word("item").word(ty.0).word(symbol.0),
            Value::This => words.word("self"),
            Value::Variable(variable) => words.word("var").word(variable.0),
            Value::Constant(code) => words.word("constant").word(code.0),
            Value::Population(entity) => words.word("population").word(entity.0),
            Value::Candidates(entity, attribute, probe) => {
                words.word("candidates").word(entity.0).word(attribute.0);
                self.value(words, probe)
            }
            Value::Sifted(sieve) => {
                words.word("sifted").word(sieve.entity.0);
                words.list(&sieve.roles, |words, role| {
                    words.word(role.0.0).word(role.1.0)
                });
                self.condition(words.word(sieve.guard.variable.0), &sieve.guard.condition)
            }
            Value::Early(variable, value) => {
                self.value(words.word("early").word(variable.0), value)
            }
            Value::ByValue(site, paths, call) => {
                self.value(self.values(words.word("by-value").word(site), paths), call)
            }
            Value::Truth(condition) => self.condition(words.word("truth"), condition),
            Value::Get(base, candidates) => {
                self.held(words.word("get").ids(candidates, |id| id.0), base)
            }
            Value::Group(base, entity) => self.held(words.word("group").word(entity.0), base),
            Value::Partial(base, entity) => self.value(words.word("partial").word(entity.0), base),
            Value::Operation(operator, operands) => self.operation(words, *operator, operands),
            Value::Nvl(value, substitute) => {
                self.value(self.value(words.word("nvl"), value), substitute)
            }
            Value::Aggregate(elements) => self.values(words.word("aggregate"), elements),
            Value::Repeated(runs) => words.word("repeated").list(runs, |words, (value, count)| {
                self.value(self.value(words, value), count)
            }),
            Value::Query(query) => self.query(words.word("query"), query),
            Value::Count(query) => self.query(words.word("count"), query),
            Value::CountTypes(value, entities, types) => {
                words.word("count-types").ids(entities, |id| id.0);
                self.held(words.ids(types, |id| id.0), value)
            }
            Value::UsedIn(value, entity, attribute) => {
                words.word("used-in").word(entity.0).word(attribute.0);
                self.value(words, value)
            }
            Value::Construct(entities, given) => {
                words.word("construct").ids(entities, |id| id.0);
                words.list(given, |words, (id, value)| {
                    self.value(words.word(id.0), value)
                })
            }
            Value::Call(function, arguments) => {
                self.values(words.word("call").word(function.0), arguments)
            }
            Value::Host(name, arguments) => self.values(words.word("host").text(name), arguments),
            Value::Conform(value, ty) => self.value(words.word("conform").ty(*ty), value),
            Value::Bounded(level, operands) => {
                self.operands(words.word("bounded").word(level), &operands[..])
            }
            Value::Amended(both) => self.operands(words.word("amended"), &both[..]),
            Value::Suspects(value, most) => self.value(words.word("suspects").word(most), value),
            Value::Fault(reason) => words.word("fault").text(reason),
        }
    }

    fn conditions<'w>(self, words: &'w mut Words, all: &[Condition]) -> &'w mut Words {
        words.list(all, |words, condition| self.condition(words, condition))
    }

    fn condition<'w>(self, words: &'w mut Words, condition: &Condition) -> &'w mut Words {
        match condition {
            Condition::Constant(Some(value)) => words.word(value),
            Condition::Constant(None) => words.word("unknown"),
            Condition::Of(value) => self.value(words.word("of"), value),
            Condition::Not(operand) => self.condition(words.word("not"), operand),
            Condition::And(all) => self.conditions(words.word("and"), all),
            Condition::Or(all) => self.conditions(words.word("or"), all),
            Condition::Xor(both) => {
                self.condition(self.condition(words.word("xor"), &both[0]), &both[1])
            }
            Condition::Test(test, operands) => {
                words.word("test").word(test.method());
                self.operands(words.word(letter(self.typing.common(operands))), operands)
            }
            Condition::Interval(operands, [low, high]) => {
                self.operands(words.word("interval").flag(*low).flag(*high), &operands[..])
            }
            Condition::IsA(value, entity) => self.held(words.word("is-a").word(entity.0), value),
            Condition::HasType(value, ty) => self.value(words.word("has-type").word(ty.0), value),
            Condition::Any(query) => self.query(words.word("any"), query),
            Condition::Blame(query) => self.query(words.word("blame"), query),
        }
    }

    fn block<'w>(self, words: &'w mut Words, block: &Block) -> &'w mut Words {
        words.list(block, |words, statement| self.statement(words, statement))
    }

    fn step<'w>(self, words: &'w mut Words, step: &Step) -> &'w mut Words {
        match step {
            Step::Attribute(candidates) => words.word("attribute").ids(candidates, |id| id.0),
            Step::Index(index) => self.value(words.word("index"), index),
            Step::Slice(low, high) => self.value(self.value(words.word("slice"), low), high),
        }
    }

    fn statement<'w>(self, words: &'w mut Words, statement: &Statement) -> &'w mut Words {
        match statement {
            Statement::Let(variable, value) | Statement::Set(variable, value) => {
                self.value(words.word("set").word(variable.0), value)
            }
            Statement::Retype(variable, ty) => words.word("retype").word(variable.0).ty(*ty),
            Statement::Append(variable, value) => {
                self.value(words.word("append").word(variable.0), value)
            }
            Statement::Assign(variable, path, value) => {
                words.word("assign").word(variable.0);
                self.value(
                    words.list(path, |words, step| self.step(words, step)),
                    value,
                )
            }
            Statement::Insert(variable, element, after) => {
                words.word("insert").word(variable.0);
                self.value(self.value(words, element), after)
            }
            Statement::Remove(variable, position) => {
                self.value(words.word("remove").word(variable.0), position)
            }
            Statement::Branch(arms, otherwise) => {
                words.word("if").list(arms, |words, (condition, arm)| {
                    self.block(self.condition(words, condition), arm)
                });
                self.block(words, otherwise)
            }
            Statement::For(variable, range, body) => {
                words.word("for").word(variable.0);
                self.block(self.operands(words, &range[..]), body)
            }
            Statement::Loop(body) => self.block(words.word("loop"), body),
            Statement::BreakUnless(condition) => self.condition(words.word("while"), condition),
            Statement::Break => words.word("break"),
            Statement::Continue => words.word("continue"),
            Statement::Call(procedure, arguments) => {
                words.word("call").word(procedure.0);
                words.list(arguments, |words, argument| match argument {
                    Argument::Value(value) => self.value(words.flag(false), value),
                    Argument::Variable(variable) => words.flag(true).word(variable.0),
                })
            }
            Statement::Return(value) => self.value(
                words.word("return"),
                value.as_ref().unwrap_or(&Value::Indeterminate),
            ),
            Statement::Fault(reason) => words.word("fault").text(reason),
        }
    }
}
