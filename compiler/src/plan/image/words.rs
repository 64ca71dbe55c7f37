//! The words of an image, and the types that its tables and its code have in common.

use std::fmt::{Display, Write};

use crate::plan::types::{Bound, Type, Width};

#[derive(Default)]
pub(super) struct Words(String);

impl Words {
    pub fn word(&mut self, word: impl Display) -> &mut Self {
        write!(self.0, "{word} ").expect("a string takes anything");
        self
    }

    pub fn flag(&mut self, flag: bool) -> &mut Self {
        self.word(u8::from(flag))
    }

    pub fn text(&mut self, text: &str) -> &mut Self {
        self.word(format_args!("{}:{text}", text.len()))
    }

    pub fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
        mut each: impl FnMut(&mut Self, T) -> &mut Self,
    ) -> &mut Self {
        let items = items.into_iter();
        self.word(items.len());
        items.fold(self, |words, item| each(words, item))
    }

    pub fn ids<T>(&mut self, ids: &[T], number: impl Fn(&T) -> u32) -> &mut Self {
        self.list(ids, |words, id| words.word(number(id)))
    }

    pub fn end_line(&mut self) -> &mut Self {
        self.0.pop();
        self.0.push('\n');
        self
    }

    pub fn finish(self) -> String {
        self.0
    }

    pub fn ty(&mut self, ty: Type) -> &mut Self {
        match ty {
            Type::Boolean => self.word("boolean"),
            Type::Logical => self.word("logical"),
            Type::Integer => self.word("integer"),
            Type::Real => self.word("real"),
            Type::Number => self.word("number"),
            Type::String(width) => self.word("string").list(width, Self::width),
            Type::Binary(width) => self.word("binary").list(width, Self::width),
            Type::Entity(id) => self.word("entity").word(id.0),
            Type::Defined(id) => self.word("defined").word(id.0),
            Type::Aggregate(id) => self.word("aggregate").word(id.0),
            Type::AnyEntity => self.word("any-entity"),
            Type::Any => self.word("any"),
        }
    }

    fn width(&mut self, width: Width) -> &mut Self {
        self.bound(width.limit).flag(width.fixed)
    }

    pub fn bound(&mut self, bound: Bound) -> &mut Self {
        match bound {
            Bound::Fixed(value) => self.word("=").word(value),
            Bound::Unbounded => self.word("?"),
            Bound::Computed(code) => self.word("code").word(code.0),
            Bound::Carried => self.word("carried"),
        }
    }
}
