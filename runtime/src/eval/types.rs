//! The types of values: TYPEOF, and giving a value the type of the place where it is put.

use super::context::Context;
use super::datum::Datum;
use super::memo::Memo;
use crate::logical::Logical;
use crate::schema::{
    AggregateId, AggregateKind, Bound, EntityId, Named, Shape, Type, TypeId, TypeTag,
};

impl<'m> Context<'m> {
    /// `'SCHEMA.ENTITY' IN TYPEOF(value)`
    #[inline]
    pub fn is_a(&self, value: &Datum<'m>, entity: EntityId) -> Logical {
        self.shape_of(value)
            .is_some_and(|shape| shape.is_a(entity))
            .into()
    }

    /// `'SCHEMA.TYPE' IN TYPEOF(value)`
    pub fn has_type(&self, value: &Datum<'m>, ty: TypeId) -> Logical {
        let dictionary = self.dictionary;
        let is_tagged = |tag| {
            dictionary.chain(tag).any(|id| id == ty)
                || dictionary.select_holds(dictionary.resolve(ty).0, tag)
        };
        match self.shape_of(value) {
            Some(shape) => shape.is_in(dictionary.resolve(ty).0).into(),
            None => value.defined_type().is_some_and(is_tagged).into(),
        }
    }

    /// `SIZEOF([names] * TYPEOF(value))`, for names that differ.
    pub fn count_types(
        &self,
        value: &Datum<'m>,
        entities: &[EntityId],
        types: &[TypeId],
    ) -> Datum<'m> {
        let entities = entities
            .iter()
            .filter(|&&entity| self.is_a(value, entity).is_true());
        Datum::count(
            entities.count()
                + types
                    .iter()
                    .filter(|&&ty| self.has_type(value, ty).is_true())
                    .count(),
        )
    }

    /// `'SCHEMA.NAME'`
    pub fn type_name(&self, named: Named) -> Datum<'m> {
        Datum::Text(self.dictionary.qualified(named), TypeTag::NAME)
    }

    pub fn type_of(&self, value: &Datum<'m>) -> Datum<'m> {
        let Datum::Instance(index) = value else {
            return self.list_types(value);
        };
        let memo = Memo::TypesOf(std::ptr::from_ref::<Shape>(self.store.shape(*index)).addr());
        self.recall(memo)
            .unwrap_or_else(|| self.remember(memo, self.list_types(value)))
    }

    fn list_types(&self, value: &Datum<'m>) -> Datum<'m> {
        let dictionary = self.dictionary;
        let shape = self.shape_of(value);
        let chain = || {
            value
                .defined_type()
                .into_iter()
                .flat_map(|tag| dictionary.chain(tag))
        };
        let mut selects: Vec<TypeId> = chain()
            .flat_map(|id| dictionary.selects_of(Named::Type(id)))
            .copied()
            .collect();
        selects.extend(shape.iter().flat_map(|shape| &shape.selects));
        selects.sort_unstable();
        selects.dedup();
        let entities = shape
            .iter()
            .flat_map(|shape| shape.entities.iter().rev().copied().map(Named::Entity));
        let selects = selects
            .into_iter()
            .flat_map(|select| dictionary.names_of_select(select));
        let named = entities.chain(chain().chain(selects).map(Named::Type));
        let names = named.flat_map(|named| {
            [dictionary.qualified(named)]
                .into_iter()
                .chain(dictionary.other_names(named).iter().copied())
        });
        let names: Vec<_> = names
            .chain(self.keywords(value))
            .map(|name| Datum::Text(name, TypeTag::NAME))
            .collect();
        self.spend(names.len());
        self.collection(names.into(), AggregateKind::Set.of_anything())
    }

    fn keywords(&self, value: &Datum<'m>) -> impl Iterator<Item = &'static str> + use<> {
        let declared = value
            .defined_type()
            .map(|id| self.dictionary.bare(Type::Defined(id)));
        let simple: &[&str] = match value {
            Datum::Logical(value, _)
                if *value == Logical::Unknown || declared == Some(Type::Logical) =>
            {
                &["LOGICAL"]
            }
            Datum::Logical(..) => &["BOOLEAN", "LOGICAL"],
            Datum::Integer(..) => &["INTEGER", "REAL", "NUMBER"],
            Datum::Real(..) => &["REAL", "NUMBER"],
            Datum::Text(..) | Datum::OwnedText(..) => &["STRING"],
            Datum::Binary(..) => &["BINARY"],
            _ => &[],
        };
        let kind = self
            .elements(value)
            .map(|elements| elements.def.kind)
            .filter(|&kind| kind != AggregateKind::General);
        simple
            .iter()
            .copied()
            .chain(kind.map(AggregateKind::keyword))
    }

    /// Whether a value that no file spells out, such as a constant, is of the kind that `ty` asks for.
    pub(crate) fn is_of_kind(&self, value: &Datum<'m>, ty: Type) -> bool {
        match (self.dictionary.bare(ty), value) {
            (Type::Any, _) | (_, Datum::Indeterminate) => true,
            (Type::Entity(entity), _) => self.is_a(value, entity).is_true(),
            (Type::AnyEntity, _) => self.shape_of(value).is_some(),
            (Type::Defined(id), _) => self.has_type(value, id).is_true(),
            (Type::Aggregate(id), _) => self.elements(value).is_some_and(|elements| {
                elements
                    .iter()
                    .all(|element| self.is_of_kind(&element, self.dictionary[id].element))
            }),
            (Type::Boolean, Datum::Logical(value, _)) => *value != Logical::Unknown,
            (Type::Logical, Datum::Logical(..))
            | (Type::Integer, Datum::Integer(..))
            | (Type::Binary(_), Datum::Binary(..)) => true,
            (Type::Real | Type::Number, _) => value.as_real().is_some(),
            (Type::String(_), _) => value.as_text().is_some(),
            _ => false,
        }
    }

    /// What `value` becomes in a variable, parameter, result or attribute of type `ty`.
    #[inline]
    pub fn conform(&self, mut value: Datum<'m>, ty: Type) -> Datum<'m> {
        self.conform_in_place(&mut value, ty);
        value
    }

    #[inline]
    pub(super) fn conform_in_place(&self, value: &mut Datum<'m>, ty: Type) {
        match (&mut *value, ty) {
            (Datum::Indeterminate | Datum::Instance(_) | Datum::Built(_), _) => {}
            (Datum::Real(_, tag), Type::Defined(id))
                if tag.id().is_none() && !self.dictionary.is_select(id) =>
            {
                *tag = TypeTag::new(Some(id), false);
            }
            (Datum::Real(..), _) => {}
            _ => self.conform_rarer(value, ty),
        }
    }

    #[inline(never)]
    fn conform_rarer(&self, place: &mut Datum<'m>, ty: Type) {
        let value = std::mem::take(place);
        let tag = match ty {
            Type::Defined(id)
                if !self.dictionary.is_select(id) && value.defined_type().is_none() =>
            {
                TypeTag::new(Some(id), false)
            }
            _ => value.tag(),
        };
        let value = match (self.dictionary.bare(ty), value) {
            (Type::Real, Datum::Integer(value, _)) => Datum::real(value as f64),
            (Type::Aggregate(id), value) => self.conform_aggregate(value, id),
            (_, value) => value,
        };
        *place = value.tagged(tag);
    }

    fn conform_aggregate(&self, mut value: Datum<'m>, target: AggregateId) -> Datum<'m> {
        let wanted = self.aggregate_def(target);
        let Some(given) = self.elements(&value) else {
            return value;
        };
        let (same_kind, is_stored) = (
            given.def.kind == wanted.kind,
            matches!(value, Datum::Stored { .. }),
        );
        let is_nested = self.declared_rank(target) > 1;
        let keeps_bounds =
            wanted.low == Bound::Carried || (is_stored && wanted.kind != AggregateKind::Array);
        let is_fine = same_kind && keeps_bounds && (!is_nested || self.declared_rank(given.id) > 1);
        if given.id == target || wanted.kind == AggregateKind::General || is_fine {
            return value;
        }
        let was_array = given.def.kind == AggregateKind::Array;
        let bounds = if was_array && same_kind {
            given.bounds()
        } else {
            (None, None)
        };
        let needs_elements = is_nested || given.def.kind == AggregateKind::General;
        let needs_distinct = wanted.kind == AggregateKind::Set && !same_kind;
        if (needs_elements || needs_distinct || is_stored || was_array)
            && let Some(items) = self.items_mut(&mut value)
        {
            let mut values = std::mem::take(&mut items.values);
            if needs_elements && self.spend(values.len()) {
                values
                    .iter_mut()
                    .for_each(|element| self.conform_in_place(element, wanted.element));
            }
            *items = if needs_distinct {
                self.distinct(values.into_iter())
            } else {
                values.into()
            };
            items.bounds = bounds;
        }
        if let Datum::Aggregate { def, .. } = &mut value {
            *def = target;
        }
        value
    }

    /// Gives the aggregates `level` levels inside `value` bounds that are known only now.
    pub fn bounded(
        &self,
        mut value: Datum<'m>,
        level: u32,
        low: &Datum<'m>,
        high: &Datum<'m>,
    ) -> Datum<'m> {
        let kind = self.elements(&value).map(|elements| elements.def.kind);
        let Some((kind, items)) = kind.zip(self.items_mut(&mut value)) else {
            return value;
        };
        if level > 0 {
            self.spend(items.values.len());
            items.values.iter_mut().for_each(|inner| {
                *inner = self.bounded(std::mem::take(inner), level - 1, low, high)
            });
            return value;
        }
        items.bounds = (low.as_integer(), high.as_integer());
        if let Datum::Aggregate { def, .. } = &mut value
            && (self.aggregate_def(*def).low, self.aggregate_def(*def).high)
                != (Bound::Carried, Bound::Carried)
        {
            *def = kind.of_anything();
        }
        value
    }
}
