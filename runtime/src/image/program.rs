//! Chooses how a rule runs: as generated Rust, as typed closures, or as untyped ones.

use std::any::Any;
use std::cell::RefCell;
use std::sync::OnceLock;

use super::frame::{
    Boxed, Frame, Node, Reader, Routines, Source, Step, Test, run_block, with_variables,
};
use super::tables;
use super::words::{Counts, Damaged, Read, Words};
use crate::eval::{Context, Datum, Exception, Object, Program};
use crate::logical::Logical;
use crate::schema::{CodeId, Extras, Tables};

/// Above what the compiler's limit on a file allows.
pub(super) const MAX_VARIABLES: usize = 1 << 24;

/// The code that a module has as Rust. Each function gives `None` for a code that it lacks.
#[derive(Clone, Copy)]
pub struct Native {
    rule: NativeRule,
    other: NativeCode,
}

type NativeRule = for<'m> fn(CodeId, &Context<'m>, Object<'m>) -> Option<Logical>;
type NativeCode = for<'m> fn(CodeId, &Context<'m>, &Datum<'m>) -> Option<Datum<'m>>;

impl Native {
    /// Leaves all code to the image.
    pub const NONE: Self = Self::new(|_, _, _| None, |_, _, _| None);

    /// `rule` runs the WHERE rules of entities, and `other` all else.
    pub const fn new(rule: NativeRule, other: NativeCode) -> Self {
        Self { rule, other }
    }

    #[inline(always)]
    fn verdict<'m>(&self, code: CodeId, cx: &Context<'m>, this: &Datum<'m>) -> Option<Logical> {
        let of_entity = this
            .as_instance()
            .and_then(|_| (self.rule)(code, cx, Object::of(cx, this)));
        of_entity.or_else(|| self.verdict_of_type(code, cx, this))
    }

    #[inline(never)]
    fn verdict_of_type<'m>(
        &self,
        code: CodeId,
        cx: &Context<'m>,
        this: &Datum<'m>,
    ) -> Option<Logical> {
        (self.other)(code, cx, this).map(|verdict| verdict.truth())
    }
}

/// A rule, derived attribute, constant or bound, as closures.
struct Code {
    variables: usize,
    form: Form,
}

enum Form {
    Rule(Test),
    Value(Node<Boxed>),
    Global(Vec<Step>, Vec<Test>),
}

impl Code {
    fn read(reader: &mut Reader) -> Read<Self> {
        reader.variables = reader.words.count()?;
        let form = match reader.words.word()? {
            "rule" => Form::Rule(reader.rule()?),
            "value" => Form::Value(reader.boxed()?),
            "global" => Form::Global(reader.block()?, reader.list(Reader::condition)?),
            _ => return Err(Damaged),
        };
        reader.words.end()?;
        Ok(Self {
            variables: reader.variables,
            form,
        })
    }

    #[inline]
    fn run<'m>(&self, routines: &Routines, cx: &Context<'m>, this: &Datum<'m>) -> Datum<'m> {
        with_variables(self.variables, |variables| {
            let mut frame = Frame {
                cx,
                routines,
                this,
                variables,
            };
            match &self.form {
                Form::Rule(condition) => Datum::logical(condition(&mut frame)),
                Form::Value(value) => value.run(&mut frame),
                Form::Global(block, clauses) => run_global(frame, block, clauses),
            }
        })
    }
}

fn run_global<'m>(mut frame: Frame<'_, 'm>, block: &[Step], clauses: &[Test]) -> Datum<'m> {
    run_block(block, &mut frame, &mut Datum::Indeterminate);
    let cx = frame.cx;
    let frame = RefCell::new(frame);
    for clause in clauses {
        cx.clause(&|| clause(&mut frame.borrow_mut()));
    }
    Datum::Indeterminate
}

/// All the code of a schema or a supplement, typed or untyped.
pub(super) struct Closures {
    /// Boxed, since most are never read.
    codes: Vec<(Source, OnceLock<Box<Code>>)>,
    pub routines: Routines,
}

impl Closures {
    pub fn new(codes: impl Iterator<Item = Source>, routines: Routines) -> Self {
        Self {
            codes: codes.map(|text| (text, OnceLock::new())).collect(),
            routines,
        }
    }

    /// `None` leaves a fault in the context.
    #[inline(always)]
    fn code(&self, code: CodeId, cx: &Context) -> Option<&Code> {
        let (text, closures) = &self.codes[code.index()];
        let code = closures.get().or_else(|| {
            let code = self.routines.read(cx, text, Code::read)?;
            Some(closures.get_or_init(|| Box::new(code)))
        });
        code.map(Box::as_ref)
    }

    #[inline(never)]
    pub fn run<'m>(&self, code: CodeId, cx: &Context<'m>, this: &Datum<'m>) -> Datum<'m> {
        match self.code(code, cx) {
            Some(code) => code.run(&self.routines, cx, this),
            None => Datum::Indeterminate,
        }
    }

    #[inline(never)]
    fn verdict<'m>(&self, code: CodeId, cx: &Context<'m>, this: &Datum<'m>) -> Logical {
        let Some(Code {
            variables,
            form: Form::Rule(condition),
        }) = self.code(code, cx)
        else {
            return Logical::Unknown;
        };
        let routines = &self.routines;
        with_variables(*variables, |variables| {
            condition(&mut Frame {
                cx,
                routines,
                this,
                variables,
            })
        })
    }
}

pub(crate) struct Image {
    pub tables: Tables,
    pub extras: Extras,
    untyped: Closures,
    typed: Option<Closures>,
    native: Option<Native>,
}

impl Image {
    pub fn read(text: &'static str, native: Option<Native>) -> Read<Self> {
        let mut words = Words::new(text, Counts::default());
        let (tables, mut extras, mut is_typed) = tables::read(&mut words)?;
        // The switch with which typed code is held against the definition.
        if std::env::var_os("EXPRESS_UNTYPED_RULES").is_some_and(|value| !value.is_empty()) {
            is_typed = false;
            extras.decided_by_shape = &[];
            extras.decided_by_holders = &[];
            extras.ranges = &[];
        }
        let counts = words.counts;
        let codes = words.rows(counts.codes, Words::text)?;
        let function =
            |words: &mut Words<'static>| Ok((words.below(MAX_VARIABLES)?, words.text()?));
        let functions = words.rows(counts.functions, function)?;
        words.end()?;
        let closures = |is_typed| {
            let routines = Routines {
                counts,
                is_typed,
                all: (functions.iter())
                    .map(|&(variables, text)| (variables, text.into(), OnceLock::new()))
                    .collect(),
                linkage: None,
            };
            Closures::new(codes.iter().copied().map(Source::from), routines)
        };
        Ok(Self {
            tables,
            extras,
            untyped: closures(false),
            typed: is_typed.then(|| closures(true)),
            native,
        })
    }

    /// `None` if it has none of this kind.
    pub(super) fn routines(&self, is_typed: bool) -> Option<&Routines> {
        match is_typed {
            true => self.typed.as_ref().map(|typed| &typed.routines),
            false => Some(&self.untyped.routines),
        }
    }

    /// Whether every body can be read. Otherwise a body is read when it first runs.
    pub fn check(&self, cx: &Context) -> bool {
        [&self.untyped]
            .into_iter()
            .chain(&self.typed)
            .all(|closures| {
                let routines = &closures.routines;
                let mut codes = closures.codes.iter().filter(|(text, _)| !text.is_empty());
                codes.all(|(text, _)| routines.read(cx, text, Code::read).is_some())
                    && routines.all.iter().all(|(variables, text, _)| {
                        let read = |reader: &mut Reader| {
                            reader.variables = *variables;
                            reader.routine()
                        };
                        routines.read(cx, text, read).is_some()
                    })
            })
    }

    /// Generated code has the expressions only as they are written.
    #[inline]
    fn native(&self, cx: &Context) -> Option<&Native> {
        self.native.as_ref().filter(|_| !cx.is_as_meant())
    }

    /// Tracing watches the untyped reads, and only they take an instance that a constructor made.
    #[inline]
    fn typed(&self, cx: &Context, this: &Datum) -> Option<&Closures> {
        let is_plain = !cx.is_tracing() && !matches!(this, Datum::Built(_));
        self.typed.as_ref().filter(|_| is_plain)
    }
}

impl Program for Image {
    fn run<'m>(&self, code: CodeId, cx: &Context<'m>, this: &Datum<'m>) -> Datum<'m> {
        let typed = self.typed(cx, this).and_then(|typed| {
            cx.unless_misfit(|| {
                let native = self
                    .native(cx)
                    .and_then(|native| (native.other)(code, cx, this));
                native.unwrap_or_else(|| typed.run(code, cx, this))
            })
        });
        typed.unwrap_or_else(|| self.untyped.run(code, cx, this))
    }

    fn rule<'m>(&self, code: CodeId, cx: &Context<'m>, this: &Datum<'m>) -> Logical {
        let typed = self.typed(cx, this).and_then(|typed| {
            cx.unless_misfit(|| {
                let native = self
                    .native(cx)
                    .and_then(|native| native.verdict(code, cx, this));
                native.unwrap_or_else(|| typed.verdict(code, cx, this))
            })
        });
        typed.unwrap_or_else(|| self.untyped.verdict(code, cx, this))
    }

    fn first_not_true(
        &self,
        code: CodeId,
        cx: &Context<'_>,
        instances: &[u32],
        steps: u64,
    ) -> Option<Exception> {
        let untyped = |index| self.untyped.verdict(code, cx, &Datum::Instance(index));
        let Some(typed) = &self.typed else {
            return cx.first_not_true(instances, steps, untyped);
        };
        let first = Object::of(cx, &Datum::Instance(*instances.first()?));
        let native = self.native(cx).map(|native| native.rule);
        cx.first_not_true(instances, steps, |index| {
            let verdict = native
                .and_then(|rule| rule(code, cx, first.sibling(index)))
                .unwrap_or_else(|| typed.verdict(code, cx, &Datum::Instance(index)));
            cx.or_untyped(verdict, steps, || untyped(index))
        })
    }

    fn as_any(&self) -> Option<&dyn Any> {
        Some(self)
    }
}
