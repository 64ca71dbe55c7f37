//! Lookups over a schema's tables, built once for each schema.

use std::iter;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;

use super::extras::Extras;
use super::members::{Form, Reading};
use super::shape::{Shape, ShapeKey, ShapeRef};
use super::tables::{
    AggregateKind, CodeId, EntityId, Named, Symbol, Tables, Type, TypeId, Underlying,
};
use super::type_tag::TypeTag;

pub(crate) struct Dictionary {
    pub tables: &'static Tables,
    pub extras: &'static Extras,
    named: HashMap<&'static [u8], Named>,
    symbols: HashMap<&'static [u8], Symbol>,
    /// `SCHEMA.NAME` of each entity, then of each type.
    qualified: Vec<&'static str>,
    /// For each type, the last of the defined types that it is a new name for.
    resolved: Vec<TypeId>,
    /// For each entity and then each type, the SELECTs among whose leaves it is.
    selects: Vec<Vec<TypeId>>,
    select_aliases: Vec<TypeId>,
    /// For each aggregate but an array, how its elements are read.
    pub list_readings: Vec<Option<Reading>>,
    /// Boxed, since a model uses few of them.
    shapes: Vec<OnceLock<Box<Shape>>>,
}

impl Deref for Dictionary {
    type Target = Tables;

    #[inline]
    fn deref(&self) -> &Tables {
        self.tables
    }
}

/// `SCHEMA.NAME` for each name. They are slices of one string, which lasts as long as the tables do.
fn qualified_names<'n>(
    schema: &str,
    names: impl Iterator<Item = &'n str> + Clone,
) -> Vec<&'static str> {
    let len = |name: &str| schema.len() + 1 + name.len();
    let mut all = String::with_capacity(names.clone().map(len).sum());
    all.extend(names.clone().flat_map(|name| [schema, ".", name]));
    all.make_ascii_uppercase();
    let mut rest: &str = all.leak();
    let next = |name| {
        let (qualified, later) = rest.split_at(len(name));
        rest = later;
        qualified
    };
    names.map(next).collect()
}

impl Dictionary {
    pub fn new(tables: &'static Tables) -> Self {
        Self::with_extras(tables, &Extras::NONE)
    }

    pub fn with_extras(tables: &'static Tables, extras: &'static Extras) -> Self {
        let entities = (0..)
            .map(EntityId)
            .map(Named::Entity)
            .zip(tables.entities.iter().map(|e| e.name));
        let types = (0..)
            .map(TypeId)
            .map(Named::Type)
            .zip(tables.types.iter().map(|t| t.name));
        let all: Vec<(Named, &str)> = entities.chain(types).collect();
        let qualified = qualified_names(tables.name, all.iter().map(|&(_, name)| name));
        let keywords = qualified
            .iter()
            .map(|name| &name.as_bytes()[tables.name.len() + 1..]);
        let mut dictionary = Self {
            tables,
            extras,
            symbols: tables
                .symbols
                .iter()
                .map(|name| name.as_bytes())
                .zip((0..).map(Symbol))
                .collect(),
            resolved: Vec::new(),
            select_aliases: Vec::new(),
            list_readings: Vec::new(),
            selects: vec![Vec::new(); all.len()],
            named: keywords.zip(all.iter().map(|&(id, _)| id)).collect(),
            qualified,
            shapes: tables.entities.iter().map(|_| OnceLock::new()).collect(),
        };
        for (id, def) in (0..).map(TypeId).zip(tables.types) {
            dictionary
                .resolved
                .push(dictionary.chain(id).last().unwrap_or(id));
            if let Underlying::Select {
                entities, types, ..
            } = def.underlying
            {
                let entities = entities.iter().copied().map(Named::Entity);
                for leaf in entities.chain(types.iter().copied().map(Named::Type)) {
                    let position = dictionary.position(leaf);
                    dictionary.selects[position].push(id);
                }
            } else if dictionary.is_select(id) {
                dictionary.select_aliases.push(id);
            }
        }
        let readings = tables
            .aggregates
            .iter()
            .map(|def| (def.kind != AggregateKind::Array).then(|| dictionary.reading(def.element)));
        dictionary.list_readings = readings.collect();
        dictionary
    }

    fn reading(&self, ty: Type) -> Reading {
        let form = match self.bare(ty) {
            Type::Real => Form::Real,
            Type::Integer => Form::Integer,
            Type::Number => Form::Number,
            Type::String(_) => Form::Text,
            Type::Boolean => Form::Boolean,
            Type::Logical => Form::Logical,
            Type::Entity(id) => Form::Entity(id),
            Type::Aggregate(id) => Form::List(id),
            Type::Defined(id) if self.is_select(id) => Form::Select(id),
            Type::Defined(id) => Form::Item(id),
            Type::Binary(_) | Type::AnyEntity | Type::Any => Form::Other,
        };
        let tag = match ty {
            Type::Defined(id) => TypeTag::new(Some(id), false),
            _ => TypeTag::NONE,
        };
        Reading { form, tag }
    }

    /// Whether `name` is the schema's own, or one that exporters write for it.
    pub fn is_called(&self, name: &str) -> bool {
        let aliases = self
            .extras
            .edition
            .iter()
            .flat_map(|edition| edition.aliases);
        iter::once(&self.name)
            .chain(aliases)
            .any(|own| own.eq_ignore_ascii_case(name))
    }

    /// The code of a constant of the schema, by its name in any letter case.
    pub fn constant(&self, name: &str) -> Option<CodeId> {
        let mut constants = self.extras.constants.iter();
        constants.find_map(|&(own, code)| own.eq_ignore_ascii_case(name).then_some(code))
    }

    /// Whether a type is defined as a SELECT that has another name.
    pub fn is_select_alias(&self, id: TypeId) -> bool {
        self.is_select(id) && self.resolve(id).0 != id
    }

    /// The types whose names must stand around a value of `tag` in `ty`, besides its own; the outermost first.
    pub fn wrappers(&self, ty: Type, tag: TypeId) -> impl Iterator<Item = TypeId> {
        let wrapper = move |ty| {
            let Type::Defined(select) = self.bare(ty) else {
                return None;
            };
            let leaf = self.chain(tag).find(|&id| {
                self.selects_of(Named::Type(id))
                    .binary_search(&select)
                    .is_ok()
            })?;
            self.extras.wrapper(select, leaf)
        };
        iter::successors(wrapper(ty), move |&alias| wrapper(Type::Defined(alias)))
            .take(self.select_aliases.len())
    }

    fn position(&self, named: Named) -> usize {
        match named {
            Named::Entity(id) => id.index(),
            Named::Type(id) => self.entities.len() + id.index(),
        }
    }

    /// In any letter case.
    pub fn find(&self, name: &[u8]) -> Option<Named> {
        self.named
            .get(name)
            .or_else(|| self.named.get(&*name.to_ascii_uppercase()))
            .copied()
    }

    /// `SCHEMA.NAME`, by this schema's name or by another in which it is known.
    pub fn find_qualified(&self, qualified: &str) -> Option<Named> {
        let (schema, name) = qualified.split_once('.')?;
        let is_known_as = |named| {
            self.other_names(named)
                .iter()
                .any(|other| other.eq_ignore_ascii_case(qualified))
        };
        if schema.eq_ignore_ascii_case(self.name) {
            return self.find(name.as_bytes());
        }
        self.find(name.as_bytes())
            .into_iter()
            .chain(self.named.values().copied())
            .find(|&named| is_known_as(named))
    }

    pub fn other_names(&self, named: Named) -> &'static [&'static str] {
        match named {
            Named::Entity(id) => self.tables[id].other_names,
            Named::Type(id) => self.tables[id].other_names,
        }
    }

    pub fn find_entity(&self, name: &[u8]) -> Option<EntityId> {
        match self.find(name)? {
            Named::Entity(id) => Some(id),
            Named::Type(_) => None,
        }
    }

    pub fn find_type(&self, name: &[u8]) -> Option<TypeId> {
        match self.find(name)? {
            Named::Type(id) => Some(id),
            Named::Entity(_) => None,
        }
    }

    /// As [`Self::find_type`], in upper case only.
    #[inline]
    pub fn type_of_keyword(&self, keyword: &[u8]) -> Option<TypeId> {
        match *self.named.get(keyword)? {
            Named::Type(id) => Some(id),
            Named::Entity(_) => None,
        }
    }

    pub fn find_symbol(&self, name: &[u8]) -> Option<Symbol> {
        self.symbols
            .get(name)
            .or_else(|| self.symbols.get(&*name.to_ascii_uppercase()))
            .copied()
    }

    /// `SCHEMA.NAME`
    pub fn qualified(&self, named: Named) -> &str {
        self.qualified[self.position(named)]
    }

    /// The name as Part 21 writes it.
    pub fn keyword(&self, named: Named) -> &str {
        &self.qualified(named)[self.name.len() + 1..]
    }

    /// A type, and then each defined type that it is a new name for.
    pub fn chain(&self, id: TypeId) -> impl Iterator<Item = TypeId> + use<> {
        let tables = self.tables;
        iter::successors(Some(id), |&id| match tables[id].underlying {
            Underlying::Type(Type::Defined(next)) => Some(next),
            _ => None,
        })
    }

    /// The last of [`Self::chain`], and what it is.
    #[inline]
    pub fn resolve(&self, id: TypeId) -> (TypeId, &'static Underlying) {
        let last = self.resolved[id.index()];
        (last, &self.tables[last].underlying)
    }

    /// What a type is without its new names; enumerations and SELECTs stay `Defined`.
    #[inline]
    pub fn bare(&self, ty: Type) -> Type {
        match ty {
            Type::Defined(id) => match self.resolve(id) {
                (_, Underlying::Type(bare)) => *bare,
                (last, _) => Type::Defined(last),
            },
            other => other,
        }
    }

    /// `Any` for what is no aggregate.
    pub fn element_type(&self, ty: Type) -> Type {
        if let Type::Aggregate(id) = self.bare(ty) {
            self[id].element
        } else {
            Type::Any
        }
    }

    pub fn is_select(&self, id: TypeId) -> bool {
        matches!(self.resolve(id).1, Underlying::Select { .. })
    }

    /// The SELECTs that list this leaf itself, in ascending order.
    pub fn selects_of(&self, leaf: Named) -> &[TypeId] {
        &self.selects[self.position(leaf)]
    }

    /// A SELECT, and the defined types that are new names for it.
    pub fn names_of_select(&self, select: TypeId) -> impl Iterator<Item = TypeId> {
        iter::once(select).chain(
            self.select_aliases
                .iter()
                .copied()
                .filter(move |&alias| self.resolve(alias).0 == select),
        )
    }

    /// Whether `select` holds values of the type `tag`.
    pub fn select_holds(&self, select: TypeId, tag: TypeId) -> bool {
        self.chain(tag).any(|id| {
            self.selects_of(Named::Type(id))
                .binary_search(&select)
                .is_ok()
        })
    }

    pub fn simple_shape(&self, entity: EntityId) -> &Shape {
        self.shapes[entity.index()]
            .get_or_init(|| Box::new(self.build_shape(ShapeKey::Simple(entity))))
    }

    pub fn shape(&'static self, key: &ShapeKey) -> ShapeRef {
        match key {
            ShapeKey::Simple(entity) => ShapeRef::Simple(self.simple_shape(*entity)),
            _ => ShapeRef::Shared(Arc::new(self.build_shape(key.clone()))),
        }
    }

    fn build_shape(&self, key: ShapeKey) -> Shape {
        let selects_of = |entity| self.selects_of(Named::Entity(entity));
        Shape::new(self.tables, self.extras, key, selects_of, |ty| {
            self.reading(ty)
        })
    }
}
