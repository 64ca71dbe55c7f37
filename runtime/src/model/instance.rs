//! An instance of any entity.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::core::Core;
use crate::error::{Error, ErrorKind, Result};
use crate::eval::{self, Context, Datum, Program};
use crate::id::AnyId;
use crate::logical::Logical;
use crate::reflect::{AttributeInfo, EntityInfo, Schema};
use crate::schema::{AttributeId, CodeId, Member, Shape, Type};
use crate::store::{Cell, Segment};
use crate::value::Value;
use crate::write;

/// A view of an instance of any entity, with its attributes by name. Every generated view
/// dereferences to one.
///
/// It displays as `#12 IfcWall`; its `Debug` form is the whole record. Two are equal if they are the
/// same instance.
#[derive(Clone, Copy)]
pub struct Instance<'m> {
    pub(super) core: &'m Core,
    /// The value of a derived attribute, if this instance exists only there.
    pub(super) computed_in: Option<&'m Segment>,
    pub(super) index: u32,
}

impl<'m> Instance<'m> {
    #[inline]
    pub(super) fn new(core: &'m Core, index: u32) -> Self {
        Self {
            core,
            computed_in: None,
            index,
        }
    }

    #[inline]
    pub(crate) fn shape(self) -> &'m Shape {
        match self.computed_in {
            None => self.core.store.shape(self.index),
            Some(segment) => &segment.computed[self.index as usize].0,
        }
    }

    #[inline(always)]
    pub(super) fn parameters(self) -> (&'m Segment, &'m [Cell]) {
        match self.computed_in {
            None => self.core.store.parameters(self.index),
            Some(segment) => (
                segment,
                segment.children(segment.computed[self.index as usize].1),
            ),
        }
    }

    #[cfg(feature = "serde")]
    pub(crate) fn value_count(self) -> usize {
        self.parameters().1.len()
    }

    /// Tells instances apart within a model.
    pub(super) fn place(self) -> (usize, u32) {
        (
            self.computed_in
                .map_or(0, |segment| std::ptr::from_ref(segment).addr()),
            self.index,
        )
    }

    /// Returns `self`. On a generated view, this gives the untyped instance behind it.
    pub fn as_instance(self) -> Self {
        self
    }

    /// Its id. An instance that a derived attribute computed has the number 0, and its id is valid in no model.
    #[inline]
    pub fn id(self) -> AnyId {
        match self.computed_in {
            None => self.core.id(self.index),
            Some(_) => AnyId {
                model: Core::NO_MODEL,
                index: 0,
                number: 0,
            },
        }
    }

    /// The line of its record in the file as it was opened.
    pub fn line(self) -> Option<u64> {
        self.computed_in
            .is_none()
            .then(|| self.core.store.line(self.index))?
    }

    /// The schema of its model.
    #[inline]
    pub fn schema(self) -> &'static Schema {
        self.core.schema
    }

    /// Its entity; for a complex instance, the first of [`Self::entities`].
    #[inline]
    pub fn entity(self) -> EntityInfo {
        EntityInfo::new(self.core.store.dictionary, self.shape().leaves[0])
    }

    /// Its most specific entities: one, unless it is complex.
    #[inline]
    pub fn entities(self) -> impl Iterator<Item = EntityInfo> + use<'m> {
        self.shape()
            .leaves
            .iter()
            .map(move |&id| EntityInfo::new(self.core.store.dictionary, id))
    }

    /// Whether it is an instance of the entity of this name, or of a subtype. A name that its
    /// schema lacks gives `false`, so that one program can ask about several versions.
    pub fn is_a(self, entity: &str) -> bool {
        self.core
            .store
            .dictionary
            .find_entity(entity.as_bytes())
            .is_some_and(|id| self.shape().is_a(id))
    }

    /// Its attributes: the values of its record in order, then derived and inverse ones.
    pub fn attributes(self) -> impl Iterator<Item = AttributeInfo> + use<'m> {
        AttributeInfo::all(self.core.store.dictionary, self.shape())
    }

    /// The value of an explicit, derived or inverse attribute. An explicit one is returned as the file has it, whether
    /// or not it fits its type. Where two attributes have the same name, write `Supertype.Name`.
    ///
    /// # Errors
    /// If there is no such attribute, the record has no value for it, or it cannot be derived.
    pub fn get(self, attribute: &str) -> Result<Value<Self>> {
        self.value(self.core.find_attribute(self.shape(), attribute)?)
    }

    pub(super) fn value(self, root: AttributeId) -> Result<Value<Self>> {
        match self.shape().member(root) {
            Some(Member::Inverse(inverse))
                if matches!(self.core.store.dictionary[inverse].ty, Type::Aggregate(_)) =>
            {
                Ok(Value::List(
                    self.inverse(root).map(Value::Reference).collect(),
                ))
            }
            Some(Member::Inverse(_)) if self.inverse(root).next().is_none() => Ok(Value::Unset),
            Some(Member::Inverse(_)) => self.only_referrer(root).map(Value::Reference),
            _ => self.field(root)?.value(),
        }
    }

    /// The instances that refer to this one through any attribute, each once, in order.
    pub fn referrers(self) -> impl Iterator<Item = Self> + use<'m> {
        let sources = self
            .computed_in
            .is_none()
            .then(|| self.core.store.lazy_sources(self.index));
        let sources = sources
            .into_iter()
            .flatten()
            .filter(move |&source| self.core.store.record(source).is_instance());
        sources.map(move |source| Self::new(self.core, source))
    }

    /// Evaluates one of its WHERE rules, named `Label` or `Entity.Label`.
    ///
    /// # Errors
    /// If there is no such rule, or it cannot be evaluated.
    pub fn check(self, rule: &str) -> Result<Logical> {
        let is_named = |name: &str| {
            name.eq_ignore_ascii_case(rule)
                || name
                    .split_once('.')
                    .is_some_and(|(_, label)| label.eq_ignore_ascii_case(rule))
        };
        match self
            .shape()
            .rules
            .iter()
            .rev()
            .find(|def| is_named(def.name))
        {
            Some(def) => self.verdict(def.code),
            None => Err(Error::new(
                ErrorKind::UnknownName,
                format!("{self} has no rule {rule}"),
            )),
        }
    }

    pub(crate) fn verdict(self, code: CodeId) -> Result<Logical> {
        let name = self
            .shape()
            .rules
            .iter()
            .find(|def| def.code == code)
            .map_or("a rule", |def| def.name);
        self.evaluate(name, |cx, this| cx.program.rule(code, cx, this))
    }

    pub(super) fn evaluate<T: Send>(
        self,
        what: &str,
        work: impl Fn(&Context<'m>, &Datum<'m>) -> T + Sync,
    ) -> Result<T> {
        self.evaluate_in(self.core.schema.program(), what, work)
    }

    pub(super) fn evaluate_in<T: Send>(
        self,
        program: &'m dyn Program,
        what: &str,
        work: impl Fn(&Context<'m>, &Datum<'m>) -> T + Sync,
    ) -> Result<T> {
        let this = |cx: &Context<'m>| {
            self.computed_in
                .map_or(Datum::Instance(self.index), |segment| {
                    cx.computed(segment, self.index)
                })
        };
        eval::evaluate(&self.core.store, program, |cx| work(cx, &this(cx))).map_err(|fault| {
            Error::new(
                ErrorKind::NotEvaluated,
                format!("{self}: {what} could not be evaluated: {fault}"),
            )
        })
    }

    pub(crate) fn inverse(self, root: AttributeId) -> impl Iterator<Item = Self> + use<'m> {
        let store = &self.core.store;
        let sources = match (self.shape().member(root), self.computed_in) {
            (Some(Member::Inverse(inverse)), None) => Some(store.inverse(self.index, inverse)),
            _ => None,
        };
        sources
            .into_iter()
            .flatten()
            .map(move |source| Self::new(self.core, source))
    }

    /// The value of an inverse that is no aggregate.
    pub(crate) fn only_referrer(self, root: AttributeId) -> Result<Self> {
        let mut referrers = self.inverse(root);
        match (referrers.next(), referrers.count()) {
            (Some(only), 0) => Ok(only),
            (first, others) => {
                let count = others + usize::from(first.is_some());
                Err(self.invalid(
                    root,
                    &format!("needs exactly one instance that refers to this one, but has {count}"),
                ))
            }
        }
    }

    /// `words` follow the attribute's name.
    #[cold]
    pub(super) fn invalid(self, attribute: AttributeId, words: &str) -> Error {
        Error::new(
            ErrorKind::InvalidValue,
            format!(
                "{self}: {} {words}",
                self.core.store.dictionary[attribute].name
            ),
        )
    }
}

impl From<Instance<'_>> for AnyId {
    fn from(instance: Instance<'_>) -> Self {
        instance.id()
    }
}

impl PartialEq for Instance<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.core, other.core) && self.place() == other.place()
    }
}

impl Eq for Instance<'_> {}

impl Hash for Instance<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.place().hash(state);
    }
}

impl fmt::Display for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.computed_in.is_none() {
            return f.pad(&self.core.store.label(self.index));
        }
        // It has no number, so its values are all that tells it from another.
        let stored = self.shape().slots.iter().filter(|slot| !slot.derived);
        let values = stored.map(|slot| {
            self.field(slot.root)
                .and_then(|field| field.value())
                .unwrap_or_default()
                .to_string()
        });
        write!(
            f,
            "{}({})",
            self.shape().name(self.core.store.dictionary),
            values.collect::<Vec<_>>().join(", ")
        )
    }
}

impl fmt::Debug for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.computed_in.is_some() {
            return fmt::Display::fmt(self, f);
        }
        let mut text = Vec::new();
        write::record(&mut text, &self.core.store, self.index);
        f.write_str(&String::from_utf8_lossy(&text))
    }
}
