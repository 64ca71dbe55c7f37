//! The words of an image. Each is followed by one blank or line break; a list begins with its length, and a text is
//! `5:hello`.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use crate::schema::{
    AggregateId, AttributeId, Bound, CodeId, EntityId, Symbol, Type, TypeId, Width,
};

/// The text is no image, or one of a format that this runtime lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Damaged;

impl fmt::Display for Damaged {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the compiled schema is damaged; generate it again")
    }
}

pub(super) type Read<T> = Result<T, Damaged>;

/// How many rows each table has. Every id is held against these.
#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub entities: usize,
    pub attributes: usize,
    pub types: usize,
    pub aggregates: usize,
    pub symbols: usize,
    pub codes: usize,
    pub functions: usize,
}

/// For each id in the code of a supplement, the id that it has when that runs. `None` if the schema lacks it.
#[derive(Default)]
pub(super) struct Links {
    pub entities: Vec<Option<u32>>,
    pub attributes: Vec<Option<u32>>,
    pub types: Vec<Option<u32>>,
    pub aggregates: Vec<Option<u32>>,
    pub symbols: Vec<Option<u32>>,
    pub codes: Vec<Option<u32>>,
}

pub(super) struct Words<'t> {
    text: &'t str,
    position: usize,
    pub counts: Counts,
    pub links: Option<Arc<Links>>,
}

macro_rules! ids {
    ($($name:ident -> $id:ident in $table:ident,)*) => {$(
        pub fn $name(&mut self) -> Read<$id> {
            if self.links.is_some() {
                return self.linked(|links| &links.$table).map($id);
            }
            self.below(self.counts.$table).map(|place| $id(place as u32))
        }
    )*};
}

impl<'t> Words<'t> {
    pub fn new(text: &'t str, counts: Counts) -> Self {
        Self {
            text,
            position: 0,
            counts,
            links: None,
        }
    }

    fn rest(&self) -> &'t [u8] {
        &self.text.as_bytes()[self.position..]
    }

    pub fn end(&self) -> Read<()> {
        self.rest().is_empty().then_some(()).ok_or(Damaged)
    }

    /// So many bytes, and the separator after them.
    fn take(&mut self, len: usize) -> Read<&'t str> {
        self.rest()
            .get(len)
            .filter(|byte| byte.is_ascii_whitespace())
            .ok_or(Damaged)?;
        let taken = self.text.get(self.position..self.position + len);
        self.position += len + 1;
        taken.ok_or(Damaged)
    }

    pub fn word(&mut self) -> Read<&'t str> {
        self.take(
            self.rest()
                .iter()
                .position(|&byte| byte <= b' ')
                .ok_or(Damaged)?,
        )
    }

    pub fn parsed<T: FromStr>(&mut self) -> Read<T> {
        self.word()?.parse().map_err(|_| Damaged)
    }

    /// Digits and the byte after them, for a number below `limit`.
    pub fn below(&mut self, limit: usize) -> Read<usize> {
        const MOST_DIGITS: usize = 9;
        let mut value = 0;
        for (len, &byte) in self.rest().iter().enumerate() {
            match byte {
                b'0'..=b'9' if len < MOST_DIGITS => value = value * 10 + usize::from(byte - b'0'),
                b' ' | b'\n' | b':' if len > 0 && value < limit => {
                    self.position += len + 1;
                    return Ok(value);
                }
                _ => break,
            }
        }
        Err(Damaged)
    }

    /// Of things that are yet to come, each of which takes at least a byte.
    pub fn count(&mut self) -> Read<usize> {
        self.below(self.rest().len())
    }

    pub fn flag(&mut self) -> Read<bool> {
        Ok(self.below(2)? == 1)
    }

    pub fn text(&mut self) -> Read<&'t str> {
        let len = self.count()?;
        self.take(len)
    }

    pub fn rows<T>(
        &mut self,
        count: usize,
        mut row: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut rows = Vec::with_capacity(count.min(1 << 13));
        for _ in 0..count {
            rows.push(row(self)?);
        }
        Ok(rows)
    }

    pub fn list<T>(&mut self, each: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let count = self.count()?;
        self.rows(count, each)
    }

    /// A list of at most one.
    pub fn optional<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<Option<T>> {
        self.flag()?.then(|| read(self)).transpose()
    }

    fn linked(&mut self, table: fn(&Links) -> &[Option<u32>]) -> Read<u32> {
        let place = self.below(usize::MAX)?;
        let links = self.links.as_deref().ok_or(Damaged)?;
        table(links).get(place).copied().flatten().ok_or(Damaged)
    }

    ids! {
        entity -> EntityId in entities,
        attribute -> AttributeId in attributes,
        defined -> TypeId in types,
        aggregate -> AggregateId in aggregates,
        symbol -> Symbol in symbols,
        code -> CodeId in codes,
    }

    pub fn role(&mut self) -> Read<(EntityId, AttributeId)> {
        Ok((self.entity()?, self.attribute()?))
    }

    /// A width is leaked. Code conforms values only to defined and aggregate types, which have none of their own.
    pub fn ty(&mut self) -> Read<Type> {
        let width = |words: &mut Self| {
            let limit = words.bound()?;
            let fixed = words.flag()?;
            Ok(&*Box::leak(Box::new(Width { limit, fixed })))
        };
        Ok(match self.word()? {
            "boolean" => Type::Boolean,
            "logical" => Type::Logical,
            "integer" => Type::Integer,
            "real" => Type::Real,
            "number" => Type::Number,
            "string" => Type::String(self.optional(width)?),
            "binary" => Type::Binary(self.optional(width)?),
            "entity" => Type::Entity(self.entity()?),
            "defined" => Type::Defined(self.defined()?),
            "aggregate" => Type::Aggregate(self.aggregate()?),
            "any-entity" => Type::AnyEntity,
            "any" => Type::Any,
            _ => return Err(Damaged),
        })
    }

    pub fn bound(&mut self) -> Read<Bound> {
        Ok(match self.word()? {
            "=" => Bound::Fixed(self.parsed()?),
            "?" => Bound::Unbounded,
            "code" => Bound::Computed(self.code()?),
            "carried" => Bound::Carried,
            _ => return Err(Damaged),
        })
    }
}
