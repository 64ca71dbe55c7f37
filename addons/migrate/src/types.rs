//! Caches the items of enumerations and the members of SELECTs, which the runtime lists anew at each call.

use std::rc::Rc;

use express_runtime::{EntityInfo, TypeInfo, ValueType};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(crate) struct Types {
    items: FxHashMap<TypeInfo, FxHashSet<&'static str>>,
    selects: FxHashMap<TypeInfo, Rc<Select>>,
    no_select: Rc<Select>,
}

/// What a SELECT holds, through any nested ones. Empty for any other type.
#[derive(Default)]
pub(crate) struct Select {
    pub leaves: Vec<ValueType>,
    entities: FxHashSet<EntityInfo>,
    types: FxHashSet<TypeInfo>,
}

impl Select {
    fn new(ty: TypeInfo) -> Self {
        let mut select = Self {
            leaves: ty.leaves().unwrap_or_default(),
            ..Self::default()
        };
        for &leaf in &select.leaves {
            match leaf {
                ValueType::Entity(entity) => _ = select.entities.insert(entity),
                ValueType::Defined(ty) => _ = select.types.insert(ty),
                _ => {}
            }
        }
        select
    }

    pub fn is_empty(&self) -> bool {
        self.leaves.is_empty()
    }

    pub fn lists(&self, ty: ValueType) -> bool {
        match ty {
            ValueType::Entity(entity) => self.entities.contains(&entity),
            ValueType::Defined(ty) => self.types.contains(&ty),
            _ => false,
        }
    }
}

impl Types {
    /// Empty unless it is an enumeration.
    pub fn items(&mut self, ty: TypeInfo) -> &FxHashSet<&'static str> {
        self.items
            .entry(ty)
            .or_insert_with(|| ty.items().into_iter().flatten().collect())
    }

    pub fn select(&mut self, ty: ValueType) -> Rc<Select> {
        match ty.resolved() {
            ValueType::Defined(ty) => self
                .selects
                .entry(ty)
                .or_insert_with(|| Rc::new(Select::new(ty)))
                .clone(),
            _ => self.no_select.clone(),
        }
    }

    /// Whether an instance of these entities is a value of `ty`.
    pub fn takes(&mut self, ty: ValueType, entities: &[EntityInfo]) -> bool {
        match ty.resolved() {
            ValueType::Entity(wanted) => entities.iter().any(|entity| entity.is_a(wanted)),
            ValueType::AnyEntity | ValueType::Any => true,
            other => {
                let select = self.select(other);
                let mut lineage = entities
                    .iter()
                    .flat_map(|&entity| entity.all_supertypes().chain([entity]));
                lineage.any(|entity| select.entities.contains(&entity))
            }
        }
    }
}
