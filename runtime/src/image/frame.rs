//! The closures that a body becomes, and the state on which they run.

use std::any::Any;
use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use super::words::{Counts, Damaged, Links, Read, Words};
use crate::eval::{Context, Datum, Listed, Number, Object, Typed};
use crate::logical::Logical;
use crate::schema::{AttributeId, EntityId, Type};

/// One run of a rule or function.
pub(super) struct Frame<'f, 'm> {
    pub cx: &'f Context<'m>,
    pub routines: &'f Routines,
    pub this: &'f Datum<'m>,
    pub variables: &'f mut [Datum<'m>],
}

/// How a closure holds its result.
pub(super) trait Kind: 'static {
    type Value<'m>: Listed<'m>;
}

pub(super) enum Objects {}
pub(super) enum Numbers {}
pub(super) enum Boxed {}

impl Kind for Objects {
    type Value<'m> = Object<'m>;
}

impl Kind for Numbers {
    type Value<'m> = Number;
}

impl Kind for Boxed {
    type Value<'m> = Datum<'m>;
}

type Closure<K> = dyn for<'f, 'm> Fn(&mut Frame<'f, 'm>) -> <K as Kind>::Value<'m> + Send + Sync;

pub(super) struct Node<K: Kind>(Box<Closure<K>>);

pub(super) type Test = Box<dyn for<'f, 'm> Fn(&mut Frame<'f, 'm>) -> Logical + Send + Sync>;

pub(super) type Step =
    Box<dyn for<'f, 'm> Fn(&mut Frame<'f, 'm>, &mut Datum<'m>) -> Flow + Send + Sync>;

/// How a statement ends. RETURN has put its value in the second argument of the [`Step`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flow {
    Next,
    Break,
    Continue,
    Return,
}

impl<K: Kind> Node<K> {
    pub fn new(
        closure: impl for<'f, 'm> Fn(&mut Frame<'f, 'm>) -> K::Value<'m> + Send + Sync + 'static,
    ) -> Self {
        Self(Box::new(closure))
    }

    #[inline(always)]
    pub fn run<'m>(&self, frame: &mut Frame<'_, 'm>) -> K::Value<'m> {
        (self.0)(frame)
    }

    /// Itself, if it is of that kind already.
    pub fn into_kind<L: Kind>(self) -> Node<L> {
        let mut own = Some(self);
        match (&mut own as &mut dyn Any)
            .downcast_mut::<Option<Node<L>>>()
            .and_then(Option::take)
        {
            Some(same) => same,
            None => {
                let own = own.expect("it was not taken");
                Node::new(move |frame| Typed::unboxed(frame.cx, own.run(frame).boxed()))
            }
        }
    }
}

/// A value that an operator only borrows. A variable is then not cloned.
pub(super) enum Operand {
    Variable(usize),
    Other(Node<Boxed>),
}

impl Operand {
    #[inline(always)]
    pub fn with<'m, T>(
        &self,
        frame: &mut Frame<'_, 'm>,
        apply: impl FnOnce(&Context<'m>, &Datum<'m>) -> T,
    ) -> T {
        match self {
            Self::Variable(place) => apply(frame.cx, &frame.variables[*place]),
            Self::Other(node) => apply(frame.cx, &node.run(frame)),
        }
    }
}

pub(super) fn run_block<'m>(
    block: &[Step],
    frame: &mut Frame<'_, 'm>,
    result: &mut Datum<'m>,
) -> Flow {
    let mut flows = block.iter().map(|step| step(frame, result));
    flows.find(|&flow| flow != Flow::Next).unwrap_or(Flow::Next)
}

/// Runs `work` with so many variables, on the stack unless they are very many.
#[inline(always)]
pub(super) fn with_variables<'m, T>(count: usize, work: impl FnOnce(&mut [Datum<'m>]) -> T) -> T {
    const UNSET: Datum = Datum::Indeterminate;
    match count {
        0 => work(&mut []),
        1 => work(&mut [UNSET; 1]),
        2..=3 => work(&mut [UNSET; 3]),
        4..=6 => work(&mut [UNSET; 6]),
        7..=12 => work(&mut [UNSET; 12]),
        _ => work(&mut vec![UNSET; count]),
    }
}

/// A function or procedure, as closures.
pub(super) struct Routine {
    pub parameters: usize,
    pub is_memoised: bool,
    pub walk: Option<Walk>,
    pub body: Vec<Step>,
}

pub(super) struct Walk {
    pub entities: Vec<EntityId>,
    pub result: Type,
    pub role: Option<(EntityId, AttributeId)>,
}

/// The functions of a schema, typed or untyped. Each is read when it is first called.
pub(super) struct Routines {
    pub counts: Counts,
    pub is_typed: bool,
    /// The count of variables, the text and the closures of each.
    pub all: Vec<(usize, Source, OnceLock<Box<Routine>>)>,
    /// `None` for a schema's own.
    pub linkage: Option<Linkage>,
}

/// The text of a body. A schema's is `'static`, and a supplement's is owned.
pub(super) type Source = Cow<'static, str>;

/// How the code of a supplement reaches its schema.
pub(super) struct Linkage {
    pub links: Arc<Links>,
    /// For each function that is the schema's: where it is, and its place there.
    pub functions: Vec<Option<(&'static Routines, usize)>>,
}

/// Sets the ids of a supplement's codes and functions apart from the schema's.
pub(super) const SUPPLEMENTARY: u32 = 1 << 31;

#[derive(Clone, Copy)]
pub(super) struct Callee {
    /// `None` if it is among those of its caller.
    pub routines: Option<&'static Routines>,
    pub place: usize,
    pub variables: usize,
}

/// Turns the words of one body into closures.
pub(super) struct Reader<'r, 't> {
    pub words: Words<'t>,
    pub routines: &'r Routines,
    pub is_typed: bool,
    pub variables: usize,
    /// Gives a text of the body as `'static`, if the body is never freed.
    pub lasting: fn(&'t str) -> Option<&'static str>,
    /// Code nests as deeply as its text, and is read on the stack of whoever first runs it.
    pub has_stack: &'r dyn Fn() -> bool,
}

/// How the plan holds an operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Held {
    Object,
    Number,
    Boxed,
}

impl<'t> Reader<'_, 't> {
    /// The word that begins a node.
    pub fn node(&mut self) -> Read<&'t str> {
        (self.has_stack)().then_some(()).ok_or(Damaged)?;
        self.words.word()
    }

    pub fn held(&mut self) -> Read<Held> {
        Ok(match self.words.word()? {
            "i" if self.is_typed => Held::Object,
            "n" if self.is_typed => Held::Number,
            _ => Held::Boxed,
        })
    }

    pub fn variable(&mut self) -> Read<usize> {
        self.words.below(self.variables)
    }

    pub fn list<T>(&mut self, mut each: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        (0..self.words.count()?).map(|_| each(self)).collect()
    }

    /// Only a schema's own code can have a fault, so a supplement's needs no reason.
    pub fn reason(&mut self) -> Read<&'static str> {
        Ok((self.lasting)(self.words.text()?).unwrap_or("the expression has an error"))
    }
}

impl Routines {
    /// `None` leaves a fault in the context.
    #[cold]
    pub fn read<T>(
        &self,
        cx: &Context,
        source: &Source,
        read: impl FnOnce(&mut Reader<'_, '_>) -> Read<T>,
    ) -> Option<T> {
        match source {
            Cow::Borrowed(text) => self.read_text(cx, text, Some, read),
            Cow::Owned(text) => self.read_text(cx, text, |_| None, read),
        }
    }

    /// Tells a function from all others that one context may run.
    pub fn key(&self, function: usize) -> u32 {
        function as u32 | self.linkage.as_ref().map_or(0, |_| SUPPLEMENTARY)
    }

    fn read_text<'t, T>(
        &self,
        cx: &Context,
        text: &'t str,
        lasting: fn(&'t str) -> Option<&'static str>,
        read: impl FnOnce(&mut Reader<'_, 't>) -> Read<T>,
    ) -> Option<T> {
        let mut words = Words::new(text, self.counts);
        words.links = self.linkage.as_ref().map(|linkage| linkage.links.clone());
        let mut reader = Reader {
            words,
            routines: self,
            is_typed: self.is_typed,
            variables: 0,
            lasting,
            has_stack: &|| cx.has_stack(),
        };
        // Running out of stack has left its own fault, and the first one stays.
        let damaged = |_: &Damaged| drop(cx.faulty("its compiled code is damaged"));
        read(&mut reader).inspect_err(damaged).ok()
    }
}
