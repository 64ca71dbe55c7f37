//! Closures for values.

use std::cell::RefCell;

use super::frame::{
    Boxed, Callee, Frame, Held, Kind, Node, Numbers, Objects, Operand, Reader, Routines,
    with_variables,
};
use super::words::{Damaged, Read, Words};
use crate::eval::{Context, Datum, Listed, Number, Object, Typed};
use crate::schema::Named;

type Unary = for<'m> fn(&Context<'m>, &Datum<'m>) -> Datum<'m>;
type Binary = for<'m> fn(&Context<'m>, &Datum<'m>, &Datum<'m>) -> Datum<'m>;

/// The method of the context that has this name.
macro_rules! method {
    ($name:expr, $operands:tt => $($method:ident)*) => {
        match $name {
            $(stringify!($method) => Some(method!(@closure $method $operands)),)*
            _ => None,
        }
    };
    (@closure $method:ident ($($operand:ident),*)) => {
        |cx, $($operand),*| cx.$method($($operand),*)
    };
}
pub(super) use method;

fn unary(name: &str) -> Option<Unary> {
    method!(name, (a) => negate abs acos asin cos exp log log2 log10 sin sqrt tan length value
        hi_bound hi_index lo_bound lo_index size_of type_of roles_of)
}

fn binary(name: &str) -> Option<Binary> {
    method!(name, (a, b) => add subtract multiply divide div modulo power combine index atan format used_in)
}

fn boxed(
    closure: impl for<'f, 'm> Fn(&mut Frame<'f, 'm>) -> Datum<'m> + Send + Sync + 'static,
) -> Node<Boxed> {
    Node::<Boxed>::new(closure)
}

fn number<K: Kind>(
    closure: impl for<'f, 'm> Fn(&mut Frame<'f, 'm>) -> Number + Send + Sync + 'static,
) -> Node<K> {
    Node::<Numbers>::new(closure).into_kind()
}

impl<'t> Reader<'_, 't> {
    pub fn value<K: Kind>(&mut self) -> Read<Node<K>> {
        let word = self.node()?;
        self.value_after(word)
    }

    pub fn boxed(&mut self) -> Read<Node<Boxed>> {
        self.value()
    }

    pub fn operand(&mut self) -> Read<Operand> {
        Ok(match self.node()? {
            "var" => Operand::Variable(self.variable()?),
            word => Operand::Other(self.value_after(word)?),
        })
    }

    /// The nodes that can give their value unboxed.
    fn value_after<K: Kind>(&mut self, word: &'t str) -> Read<Node<K>> {
        Ok(match word {
            "self" => Node::new(|frame| Typed::of(frame.cx, frame.this)),
            "var" => {
                let place = self.variable()?;
                Node::new(move |frame| Typed::of(frame.cx, &frame.variables[place]))
            }
            "early" => {
                let place = self.variable()?;
                match self.value()? {
                    value if !self.is_typed => value,
                    _ => Node::new(move |frame| Typed::of(frame.cx, &frame.variables[place])),
                }
            }
            "integer" => {
                let value = Number::integer(self.words.parsed()?);
                number(move |_| value)
            }
            "real" => {
                let value = Number::real(self.words.parsed()?);
                number(move |_| value)
            }
            "get" => self.attribute()?,
            "by-value" => self.by_value()?,
            "group" => self.group()?,
            "op" => self.operation()?,
            "count" => self.count()?.into_kind(),
            "count-types" => self.count_types()?,
            _ => self.boxed_after(word)?.into_kind(),
        })
    }

    fn attribute<K: Kind>(&mut self) -> Read<Node<K>> {
        let candidates = self.words.list(Words::attribute)?;
        Ok(match (self.held()?, &candidates[..]) {
            (_, []) => return Err(Damaged),
            // Most paths begin here, and so save a call.
            (Held::Object, &[only]) => match self.node()? {
                "self" => {
                    Node::new(move |frame| Object::of(frame.cx, frame.this).get(frame.cx, only))
                }
                "var" => {
                    let place = self.variable()?;
                    Node::new(move |frame| {
                        Object::of(frame.cx, &frame.variables[place]).get(frame.cx, only)
                    })
                }
                word => {
                    let base = self.value_after::<Objects>(word)?;
                    Node::new(move |frame| base.run(frame).get(frame.cx, only))
                }
            },
            (Held::Object, _) => {
                let base = self.value::<Objects>()?;
                Node::new(move |frame| {
                    let base = base.run(frame);
                    base.get(frame.cx, base.which(&candidates))
                })
            }
            (_, &[only]) if self.is_typed => {
                let base = self.operand()?;
                boxed(move |frame| base.with(frame, |cx, base| base.get(cx, only))).into_kind()
            }
            (_, &[only]) => {
                let base = self.operand()?;
                boxed(move |frame| base.with(frame, |cx, base| cx.get(base, only))).into_kind()
            }
            _ => {
                let base = self.boxed()?;
                boxed(move |frame| frame.cx.get_any(&base.run(frame), &candidates)).into_kind()
            }
        })
    }

    fn by_value<K: Kind>(&mut self) -> Read<Node<K>> {
        let site = self.words.parsed()?;
        let arguments = self.list(Self::boxed)?;
        if !self.is_typed {
            return self.value();
        }
        let call = self.value::<Numbers>()?;
        Ok(number(move |frame| {
            let cx = frame.cx;
            let arguments: Vec<_> = arguments
                .iter()
                .map(|argument| argument.run(frame))
                .collect();
            let frame = RefCell::new(frame);
            cx.by_value(site, &arguments, &|| call.run(&mut frame.borrow_mut()))
        }))
    }

    fn group<K: Kind>(&mut self) -> Read<Node<K>> {
        let entity = self.words.entity()?;
        if self.held()? == Held::Object {
            let base = self.value::<Objects>()?;
            let group = Node::<Objects>::new(move |frame| base.run(frame).group(frame.cx, entity));
            return Ok(group.into_kind());
        }
        let base = self.boxed()?;
        Ok(boxed(move |frame| frame.cx.group(&base.run(frame), entity)).into_kind())
    }

    fn count_types<K: Kind>(&mut self) -> Read<Node<K>> {
        let entities = self.words.list(Words::entity)?;
        let types = self.words.list(Words::defined)?;
        if self.held()? == Held::Object && types.is_empty() {
            let value = self.value::<Objects>()?;
            return Ok(number(move |frame| value.run(frame).count_of(&entities)));
        }
        let value = self.boxed()?;
        Ok(
            boxed(move |frame| frame.cx.count_types(&value.run(frame), &entities, &types))
                .into_kind(),
        )
    }

    fn operation<K: Kind>(&mut self) -> Read<Node<K>> {
        let name = self.words.word()?;
        Ok(match (name, self.held()?) {
            ("add", Held::Number) => self.arithmetic(|cx, a, b| a.plus(cx, b))?.into_kind(),
            ("subtract", Held::Number) => self.arithmetic(|cx, a, b| a.minus(cx, b))?.into_kind(),
            ("multiply", Held::Number) => self.arithmetic(|cx, a, b| a.times(cx, b))?.into_kind(),
            ("divide", Held::Number) => self.arithmetic(|_, a, b| a.over(b))?.into_kind(),
            ("index", Held::Number) => {
                let list = self.operand()?;
                let index = self.value::<Numbers>()?;
                Node::new(move |frame| match &list {
                    Operand::Variable(place) => {
                        let index = index.run(frame);
                        Listed::at(frame.cx, &frame.variables[*place], index)
                    }
                    Operand::Other(list) => {
                        Listed::at(frame.cx, &list.run(frame), index.run(frame))
                    }
                })
            }
            ("size_of", _) if self.is_typed => {
                let list = self.operand()?;
                number(move |frame| list.with(frame, |_, list| list.size()))
            }
            ("hi_index", _) if self.is_typed => {
                let list = self.operand()?;
                number(move |frame| list.with(frame, |cx, list| list.hi_index(cx)))
            }
            _ => self.boxed_operation(name)?.into_kind(),
        })
    }

    fn arithmetic(
        &mut self,
        apply: impl Fn(&Context, Number, Number) -> Number + Send + Sync + 'static,
    ) -> Read<Node<Numbers>> {
        let left = self.value::<Numbers>()?;
        let right = self.value::<Numbers>()?;
        Ok(Node::new(move |frame| {
            apply(frame.cx, left.run(frame), right.run(frame))
        }))
    }

    fn boxed_operation(&mut self, name: &str) -> Read<Node<Boxed>> {
        let first = self.boxed()?;
        if let Some(apply) = unary(name) {
            return Ok(boxed(move |frame| apply(frame.cx, &first.run(frame))));
        }
        let second = self.boxed()?;
        if let Some(apply) = binary(name) {
            return Ok(boxed(move |frame| {
                apply(frame.cx, &first.run(frame), &second.run(frame))
            }));
        }
        let third = self
            .boxed()
            .and_then(|third| (name == "slice").then_some(third).ok_or(Damaged))?;
        Ok(boxed(move |frame| {
            frame
                .cx
                .slice(&first.run(frame), &second.run(frame), &third.run(frame))
        }))
    }

    fn boxed_after(&mut self, word: &str) -> Read<Node<Boxed>> {
        match word {
            "query" => self.query(),
            "sifted" => self.sifted(),
            "call" => self.call(),
            "host" => {
                let name = self.words.text()?.to_owned();
                let arguments = self.list(Self::boxed)?;
                Ok(boxed(move |frame| {
                    with_variables(arguments.len(), |values| {
                        for (value, argument) in values.iter_mut().zip(&arguments) {
                            *value = argument.run(frame);
                        }
                        frame.cx.host(&name, &values[..arguments.len()])
                    })
                }))
            }
            "truth" => {
                let condition = self.condition()?;
                Ok(boxed(move |frame| Datum::logical(condition(frame))))
            }
            "aggregate" | "repeated" | "construct" | "bounded" => self.construction(word),
            "candidates" | "partial" | "used-in" | "conform" | "suspects" => self.applied(word),
            "nvl" | "amended" => self.choice(word),
            _ => self.leaf(word),
        }
    }

    fn leaf(&mut self, word: &str) -> Read<Node<Boxed>> {
        let words = &mut self.words;
        let type_name = |named| boxed(move |frame| frame.cx.type_name(named));
        Ok(match word {
            "?" => boxed(|_| Datum::Indeterminate),
            "text" => {
                let text = words.text()?;
                match ((self.lasting)(text), text.to_owned()) {
                    (Some(text), _) => boxed(move |_| Datum::text(text)),
                    (None, text) => boxed(move |_| Datum::owned_text(&*text)),
                }
            }
            "binary" => {
                let digits = words.text()?.to_owned();
                boxed(move |_| Datum::binary(&digits))
            }
            "entity-name" => type_name(Named::Entity(words.entity()?)),
            "type-name" => type_name(Named::Type(words.defined()?)),
            "role-name" => {
                let attribute = words.attribute()?;
                boxed(move |frame| frame.cx.role_name(attribute))
            }
            "item" => {
                let ty = words.defined()?;
                let symbol = words.symbol()?;
                boxed(move |_| Datum::item(ty, symbol))
            }
            "constant" => {
                let code = words.code()?;
                boxed(move |frame| frame.cx.constant(code))
            }
            "population" => {
                let entity = words.entity()?;
                boxed(move |frame| frame.cx.population(entity))
            }
            "fault" => {
                let reason = self.reason()?;
                boxed(move |frame| frame.cx.faulty(reason))
            }
            _ => return Err(Damaged),
        })
    }

    /// What the schema fixes, and then one value.
    fn applied(&mut self, word: &str) -> Read<Node<Boxed>> {
        Ok(match word {
            "candidates" => {
                let (entity, attribute) = self.words.role()?;
                let probe = self.boxed()?;
                boxed(move |frame| {
                    let cx = frame.cx;
                    let frame = RefCell::new(frame);
                    cx.candidates(entity, attribute, &|| probe.run(&mut frame.borrow_mut()))
                })
            }
            "partial" => {
                let entity = self.words.entity()?;
                let base = self.boxed()?;
                boxed(move |frame| frame.cx.partial(&base.run(frame), entity))
            }
            "used-in" => {
                let (entity, attribute) = self.words.role()?;
                let value = self.boxed()?;
                boxed(move |frame| frame.cx.used_in_role(&value.run(frame), entity, attribute))
            }
            "conform" => {
                let ty = self.words.ty()?;
                let value = self.boxed()?;
                boxed(move |frame| frame.cx.conform(value.run(frame), ty))
            }
            _ => {
                let most = self.words.parsed()?;
                let value = self.boxed()?;
                boxed(move |frame| frame.cx.suspects(value.run(frame), most))
            }
        })
    }

    fn choice(&mut self, word: &str) -> Read<Node<Boxed>> {
        let first = self.boxed()?;
        let second = self.boxed()?;
        Ok(match word {
            "nvl" => boxed(move |frame| match first.run(frame) {
                Datum::Indeterminate => second.run(frame),
                value => value,
            }),
            _ => boxed(move |frame| match frame.cx.is_as_meant() {
                false => first.run(frame),
                true => second.run(frame),
            }),
        })
    }

    fn construction(&mut self, word: &str) -> Read<Node<Boxed>> {
        Ok(match word {
            "aggregate" => {
                let elements = self.list(Self::boxed)?;
                boxed(move |frame| {
                    let values = elements.iter().map(|element| element.run(frame)).collect();
                    frame.cx.initializer(values)
                })
            }
            "repeated" => {
                let runs = self.list(|reader| Ok((reader.boxed()?, reader.boxed()?)))?;
                boxed(move |frame| {
                    let runs = runs
                        .iter()
                        .map(|(value, count)| (value.run(frame), count.run(frame)));
                    let runs: Vec<_> = runs.collect();
                    frame.cx.repeated(&runs)
                })
            }
            "construct" => {
                let entities = self.words.list(Words::entity)?;
                let given = self.list(|reader| Ok((reader.words.attribute()?, reader.boxed()?)))?;
                boxed(move |frame| {
                    let given = given
                        .iter()
                        .map(|(attribute, value)| (*attribute, value.run(frame)));
                    let mut given: Vec<_> = given.collect();
                    frame.cx.construct(&entities, &mut given)
                })
            }
            _ => {
                let level = self.words.parsed()?;
                let value = self.boxed()?;
                let low = self.boxed()?;
                let high = self.boxed()?;
                boxed(move |frame| {
                    frame
                        .cx
                        .bounded(value.run(frame), level, &low.run(frame), &high.run(frame))
                })
            }
        })
    }

    fn call(&mut self) -> Read<Node<Boxed>> {
        let function = self.callee()?;
        let arguments = self.list(Self::boxed)?;
        Ok(boxed(move |frame| {
            with_variables(function.variables, |variables| {
                for (variable, argument) in variables.iter_mut().zip(&arguments) {
                    *variable = argument.run(frame);
                }
                frame.call(function, variables)
            })
        }))
    }

    pub fn callee(&mut self) -> Read<Callee> {
        let own = self.words.below(self.routines.all.len())?;
        let linkage = self.routines.linkage.as_ref();
        let linked = linkage.and_then(|linkage| linkage.functions[own]);
        let (routines, place): (&Routines, _) =
            linked.map_or((self.routines, own), |linked| linked);
        Ok(Callee {
            routines: linked.map(|(routines, _)| routines),
            place,
            variables: routines.all[place].0,
        })
    }
}
