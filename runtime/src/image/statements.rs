//! Closures for statements, and calls.

use std::cell::RefCell;
use std::mem::take;

use super::frame::{
    Boxed, Callee, Flow, Frame, Node, Reader, Routine, Step, Walk, run_block, with_variables,
};
use super::words::{Damaged, Read, Words};
use crate::eval::{self, Context, Datum};
use crate::schema::AttributeId;

enum Qualifier {
    Attribute(Vec<AttributeId>),
    Index(Node<Boxed>),
    Slice(Node<Boxed>, Node<Boxed>),
}

enum Argument {
    Value(Node<Boxed>),
    Variable(usize),
}

impl Qualifier {
    fn step<'q, 'm>(&'q self, frame: &mut Frame<'_, 'm>) -> eval::Step<'q, 'm> {
        match self {
            Self::Attribute(candidates) => eval::Step::Attribute(candidates),
            Self::Index(index) => eval::Step::Index(index.run(frame)),
            Self::Slice(low, high) => eval::Step::Slice(low.run(frame), high.run(frame)),
        }
    }
}

/// A statement after which the next one runs.
fn simple(run: impl for<'f, 'm> Fn(&mut Frame<'f, 'm>) + Send + Sync + 'static) -> Step {
    Box::new(move |frame, _| {
        run(frame);
        Flow::Next
    })
}

/// One turn of a loop. `None` if another may follow.
#[inline]
fn turn<'m>(body: &[Step], frame: &mut Frame<'_, 'm>, result: &mut Datum<'m>) -> Option<Flow> {
    match run_block(body, frame, result) {
        Flow::Next | Flow::Continue => None,
        Flow::Break => Some(Flow::Next),
        Flow::Return => Some(Flow::Return),
    }
}

impl Reader<'_, '_> {
    pub fn block(&mut self) -> Read<Vec<Step>> {
        self.list(Self::statement)
    }

    fn statement(&mut self) -> Read<Step> {
        Ok(match self.node()? {
            "if" => self.branch()?,
            "for" => self.counted_loop()?,
            "loop" => {
                let body = self.block()?;
                Box::new(move |frame, result| {
                    let cx = frame.cx;
                    let mut turns = std::iter::from_fn(|| cx.tick().then_some(()));
                    turns
                        .find_map(|()| turn(&body, frame, result))
                        .unwrap_or(Flow::Next)
                })
            }
            "while" => {
                let condition = self.condition()?;
                Box::new(move |frame, _| match condition(frame).is_true() {
                    true => Flow::Next,
                    false => Flow::Break,
                })
            }
            "break" => Box::new(|_, _| Flow::Break),
            "continue" => Box::new(|_, _| Flow::Continue),
            "return" => {
                let value = self.boxed()?;
                Box::new(move |frame, result| {
                    *result = value.run(frame);
                    Flow::Return
                })
            }
            "call" => self.procedure_call()?,
            "fault" => {
                let reason = self.reason()?;
                simple(move |frame| drop(frame.cx.faulty(reason)))
            }
            word => self.change(word)?,
        })
    }

    fn branch(&mut self) -> Read<Step> {
        let arms = self.list(|reader| Ok((reader.condition()?, reader.block()?)))?;
        let otherwise = self.block()?;
        Ok(Box::new(move |frame, result| {
            let chosen = arms
                .iter()
                .find(|(condition, _)| condition(frame).is_true());
            run_block(chosen.map_or(&otherwise, |(_, arm)| arm), frame, result)
        }))
    }

    fn counted_loop(&mut self) -> Read<Step> {
        let place = self.variable()?;
        let from = self.boxed()?;
        let to = self.boxed()?;
        let by = self.boxed()?;
        let body = self.block()?;
        Ok(Box::new(move |frame, result| {
            let mut counter = frame
                .cx
                .counter(from.run(frame), to.run(frame), by.run(frame));
            let flow = counter.find_map(|value| {
                frame.variables[place] = value;
                turn(&body, frame, result)
            });
            flow.unwrap_or(Flow::Next)
        }))
    }

    /// The statements that change one variable.
    fn change(&mut self, word: &str) -> Read<Step> {
        let place = self.variable()?;
        if word == "retype" {
            let ty = self.words.ty()?;
            return Ok(simple(move |frame| {
                frame.variables[place] = frame.cx.conform(take(&mut frame.variables[place]), ty);
            }));
        }
        if word == "assign" {
            return self.assignment(place);
        }
        let value = self.boxed()?;
        Ok(match word {
            "set" => simple(move |frame| frame.variables[place] = value.run(frame)),
            "append" => simple(move |frame| {
                let value = value.run(frame);
                frame.cx.append(&mut frame.variables[place], &value);
            }),
            "remove" => simple(move |frame| {
                let position = value.run(frame);
                frame.cx.remove(&mut frame.variables[place], &position);
            }),
            "insert" => {
                let after = self.boxed()?;
                simple(move |frame| {
                    let element = value.run(frame);
                    let after = after.run(frame);
                    frame
                        .cx
                        .insert(&mut frame.variables[place], element, &after);
                })
            }
            _ => return Err(Damaged),
        })
    }

    fn assignment(&mut self, place: usize) -> Read<Step> {
        let path = self.list(|reader| {
            Ok(match reader.words.word()? {
                "attribute" => Qualifier::Attribute(reader.words.list(Words::attribute)?),
                "index" => Qualifier::Index(reader.boxed()?),
                "slice" => Qualifier::Slice(reader.boxed()?, reader.boxed()?),
                _ => return Err(Damaged),
            })
        })?;
        let value = self.boxed()?;
        Ok(simple(move |frame| {
            let steps: &[_] = match &path[..] {
                [only] => &[only.step(frame)],
                [first, second] => &[first.step(frame), second.step(frame)],
                all => &all
                    .iter()
                    .map(|qualifier| qualifier.step(frame))
                    .collect::<Vec<_>>(),
            };
            let value = value.run(frame);
            frame.cx.assign(&mut frame.variables[place], steps, value);
        }))
    }

    fn procedure_call(&mut self) -> Read<Step> {
        let procedure = self.callee()?;
        let arguments = self.list(|reader| {
            Ok(match reader.words.flag()? {
                true => Argument::Variable(reader.variable()?),
                false => Argument::Value(reader.boxed()?),
            })
        })?;
        Ok(simple(move |frame| {
            with_variables(procedure.variables, |variables| {
                for (variable, argument) in variables.iter_mut().zip(&arguments) {
                    *variable = match argument {
                        Argument::Value(value) => value.run(frame),
                        Argument::Variable(place) => take(&mut frame.variables[*place]),
                    };
                }
                frame.call(procedure, variables);
                for (variable, argument) in variables.iter_mut().zip(&arguments) {
                    if let Argument::Variable(place) = argument {
                        frame.variables[*place] = take(variable);
                    }
                }
            })
        }))
    }

    pub fn routine(&mut self) -> Read<Routine> {
        let walk = |words: &mut Words| {
            Ok(Walk {
                entities: words.list(Words::entity)?,
                result: words.ty()?,
                role: words.optional(Words::role)?,
            })
        };
        let routine = Routine {
            parameters: self.words.below(self.variables + 1)?,
            is_memoised: self.words.flag()?,
            walk: self.words.optional(walk)?,
            body: self.block()?,
        };
        let needed = match &routine.walk {
            Some(Walk { role: None, .. }) => 2,
            walk => usize::from(walk.is_some() || routine.is_memoised),
        };
        self.words.end()?;
        (routine.parameters >= needed)
            .then_some(routine)
            .ok_or(Damaged)
    }
}

impl<'m> Frame<'_, 'm> {
    /// `variables` begins with the arguments.
    pub fn call(&self, callee: Callee, variables: &mut [Datum<'m>]) -> Datum<'m> {
        let cx = self.cx;
        let Some(_level) = cx.enter() else {
            return Datum::Indeterminate;
        };
        let routines = callee.routines.unwrap_or(self.routines);
        let (count, text, closures) = &routines.all[callee.place];
        let routine = closures.get().or_else(|| {
            let routine = routines.read(cx, text, |reader| {
                reader.variables = *count;
                reader.routine()
            })?;
            Some(closures.get_or_init(|| Box::new(routine)))
        });
        let Some(routine) = routine else {
            return Datum::Indeterminate;
        };
        let walk = routine.walk.as_ref();
        if let Some(result) =
            walk.and_then(|walk| walked(cx, routines.key(callee.place), walk, variables))
        {
            return result;
        }
        let run = |variables: &mut [Datum<'m>]| {
            let mut result = Datum::Indeterminate;
            run_block(
                &routine.body,
                &mut Frame {
                    routines,
                    variables,
                    ..*self
                },
                &mut result,
            );
            result
        };
        if !routine.is_memoised {
            return run(variables);
        }
        let arguments = [0, routine.parameters - 1].map(|place| variables[place].clone());
        let variables = RefCell::new(variables);
        cx.memoised(routines.key(callee.place), arguments.each_ref(), &|| {
            run(&mut variables.borrow_mut())
        })
    }
}

fn walked<'m>(
    cx: &Context<'m>,
    function: u32,
    walk: &Walk,
    arguments: &[Datum<'m>],
) -> Option<Datum<'m>> {
    match walk.role {
        Some(role) => cx.gathered(function, &arguments[0], &walk.entities, role, walk.result),
        None => cx.closure(&arguments[0], &arguments[1], &walk.entities, walk.result),
    }
}
