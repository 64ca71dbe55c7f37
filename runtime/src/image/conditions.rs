//! Closures for conditions and queries.

use std::cell::RefCell;

use super::frame::{Boxed, Frame, Held, Kind, Node, Numbers, Objects, Reader, Test};
use super::values::method;
use super::words::{Damaged, Read, Words};
use crate::eval::{Context, Datum, Number, Object, Typed};
use crate::logical::Logical;

type Unary = for<'m> fn(&Context<'m>, &Datum<'m>) -> Logical;
type Binary = for<'m> fn(&Context<'m>, &Datum<'m>, &Datum<'m>) -> Logical;

fn unary(name: &str) -> Option<Unary> {
    method!(name, (a) => exists odd value_unique)
}

fn binary(name: &str) -> Option<Binary> {
    method!(name, (a, b) => equal not_equal less less_equal greater greater_equal identical not_identical
        is_in like value_in)
}

/// A query's variable and condition.
struct Filter {
    variable: usize,
    condition: Test,
}

impl Filter {
    #[inline(always)]
    fn test<'m>(&self, frame: &mut Frame<'_, 'm>, element: Datum<'m>) -> Logical {
        frame.variables[self.variable] = element;
        (self.condition)(frame)
    }

    /// For the operators that take a shared closure.
    fn lent<'m, T>(
        &self,
        frame: &mut Frame<'_, 'm>,
        apply: impl FnOnce(&Context<'m>, &dyn Fn(&Datum<'m>) -> Logical) -> T,
    ) -> T {
        let cx = frame.cx;
        let frame = RefCell::new(frame);
        apply(cx, &|element| {
            self.test(&mut frame.borrow_mut(), element.clone())
        })
    }
}

impl Reader<'_, '_> {
    /// A condition, after the values that typed code works out early.
    pub fn rule(&mut self) -> Read<Test> {
        let early = self.list(|reader| Ok((reader.variable()?, reader.boxed()?)))?;
        let condition = self.condition()?;
        if early.is_empty() || !self.is_typed {
            return Ok(condition);
        }
        Ok(Box::new(move |frame| {
            for (place, value) in &early {
                frame.variables[*place] = frame.cx.early(|| value.run(frame));
            }
            condition(frame)
        }))
    }

    pub fn condition(&mut self) -> Read<Test> {
        Ok(match self.node()? {
            "true" => Box::new(|_| Logical::True),
            "false" => Box::new(|_| Logical::False),
            "unknown" => Box::new(|_| Logical::Unknown),
            "of" => {
                let value = self.operand()?;
                Box::new(move |frame| value.with(frame, |_, value| value.truth()))
            }
            "not" => {
                let operand = self.condition()?;
                Box::new(move |frame| !operand(frame))
            }
            word @ ("and" | "or" | "xor") => self.connective(word)?,
            "test" => self.test()?,
            "interval" => self.interval()?,
            "is-a" => self.is_a()?,
            "has-type" => {
                let ty = self.words.defined()?;
                let value = self.boxed()?;
                Box::new(move |frame| frame.cx.has_type(&value.run(frame), ty))
            }
            "any" => self.any()?,
            "blame" => {
                let (_, source, filter) = self.filtered()?;
                Box::new(move |frame| {
                    let source = source.run(frame);
                    filter.lent(frame, |cx, filter| cx.blame(&source, filter))
                })
            }
            _ => return Err(Damaged),
        })
    }

    fn connective(&mut self, word: &str) -> Read<Test> {
        if word == "xor" {
            let left = self.condition()?;
            let right = self.condition()?;
            return Ok(Box::new(move |frame| left(frame).xor(right(frame))));
        }
        let all = self.list(Self::condition)?;
        Ok(match word {
            "and" => Box::new(move |frame| {
                all.iter()
                    .fold(Logical::True, |so_far, next| so_far.and(|| next(frame)))
            }),
            _ => Box::new(move |frame| {
                all.iter()
                    .fold(Logical::False, |so_far, next| so_far.or(|| next(frame)))
            }),
        })
    }

    fn interval(&mut self) -> Read<Test> {
        let inclusive = [self.words.flag()?, self.words.flag()?];
        let low = self.boxed()?;
        let item = self.boxed()?;
        let high = self.boxed()?;
        Ok(Box::new(move |frame| {
            frame.cx.interval(
                &low.run(frame),
                &item.run(frame),
                &high.run(frame),
                inclusive,
            )
        }))
    }

    fn is_a(&mut self) -> Read<Test> {
        let entity = self.words.entity()?;
        if self.held()? == Held::Object {
            let value = self.value::<Objects>()?;
            return Ok(Box::new(move |frame| value.run(frame).is_a(entity)));
        }
        let value = self.operand()?;
        Ok(Box::new(move |frame| {
            value.with(frame, |cx, value| cx.is_a(value, entity))
        }))
    }

    fn test(&mut self) -> Read<Test> {
        let name = self.words.word()?;
        match (name, self.held()?) {
            ("equal", Held::Number) => self.comparison(Number::equal),
            ("not_equal", Held::Number) => self.comparison(Number::not_equal),
            ("less", Held::Number) => self.comparison(Number::less),
            ("less_equal", Held::Number) => self.comparison(Number::less_equal),
            ("greater", Held::Number) => self.comparison(Number::greater),
            ("greater_equal", Held::Number) => self.comparison(Number::greater_equal),
            ("identical", Held::Object) => {
                let left = self.value::<Objects>()?;
                let right = self.value::<Objects>()?;
                Ok(Box::new(move |frame| {
                    left.run(frame).identical(right.run(frame))
                }))
            }
            ("exists", Held::Object) => {
                let value = self.value::<Objects>()?;
                Ok(Box::new(move |frame| value.run(frame).exists()))
            }
            _ => self.boxed_test(name),
        }
    }

    fn comparison(
        &mut self,
        compare: impl Fn(Number, Number) -> Logical + Send + Sync + 'static,
    ) -> Read<Test> {
        let left = self.value::<Numbers>()?;
        let right = self.value::<Numbers>()?;
        Ok(Box::new(move |frame| {
            compare(left.run(frame), right.run(frame))
        }))
    }

    fn boxed_test(&mut self, name: &str) -> Read<Test> {
        let first = self.boxed()?;
        if let Some(apply) = unary(name) {
            return Ok(Box::new(move |frame| apply(frame.cx, &first.run(frame))));
        }
        let second = self.operand()?;
        let apply = binary(name).ok_or(Damaged)?;
        Ok(Box::new(move |frame| {
            let first = first.run(frame);
            second.with(frame, |cx, second| apply(cx, &first, second))
        }))
    }

    /// How a query's elements are held, its source and its filter.
    fn filtered(&mut self) -> Read<(Held, Node<Boxed>, Filter)> {
        let held = self.held()?;
        let variable = self.variable()?;
        let source = self.boxed()?;
        let condition = self.condition()?;
        Ok((
            held,
            source,
            Filter {
                variable,
                condition,
            },
        ))
    }

    fn any(&mut self) -> Read<Test> {
        fn typed<K: Kind>(source: Node<Boxed>, filter: Filter) -> Test {
            Box::new(move |frame| {
                let source = source.run(frame);
                frame
                    .cx
                    .any_of::<K::Value<'_>>(&source, |element| filter.test(frame, element.boxed()))
            })
        }
        let (held, source, filter) = self.filtered()?;
        Ok(match held {
            Held::Object => typed::<Objects>(source, filter),
            _ if self.is_typed => typed::<Boxed>(source, filter),
            _ => Box::new(move |frame| {
                let source = source.run(frame);
                filter.lent(frame, |cx, filter| cx.any(&source, filter))
            }),
        })
    }

    pub fn count(&mut self) -> Read<Node<Numbers>> {
        let (held, source, filter) = self.filtered()?;
        Ok(match held {
            Held::Object => Node::new(move |frame| {
                let source = source.run(frame);
                frame.cx.count_of(&source, |element: Object| {
                    filter.test(frame, element.boxed())
                })
            }),
            _ => Node::new(move |frame| {
                let source = source.run(frame);
                filter.lent(frame, |cx, filter| {
                    Number::of(cx, &cx.count_where(&source, filter))
                })
            }),
        })
    }

    pub fn query(&mut self) -> Read<Node<Boxed>> {
        let (_, source, filter) = self.filtered()?;
        Ok(Node::new(move |frame| {
            let source = source.run(frame);
            filter.lent(frame, |cx, filter| cx.query(&source, filter))
        }))
    }

    pub fn sifted(&mut self) -> Read<Node<Boxed>> {
        let entity = self.words.entity()?;
        let roles = self.words.list(Words::role)?;
        let guard = Filter {
            variable: self.variable()?,
            condition: self.condition()?,
        };
        Ok(match self.is_typed {
            true => Node::new(move |frame| {
                guard.lent(frame, |cx, guard| cx.sifted(entity, &roles, guard))
            }),
            false => Node::new(move |frame| frame.cx.population(entity)),
        })
    }
}
