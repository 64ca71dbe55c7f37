//! Which entities and instances may have a set.

use express_runtime::{EntityInfo, Schema};

use super::template::SetTemplate;

/// The entity of the types of a class's occurrences.
fn types_of(schema: &'static Schema, class: &str) -> impl Iterator<Item = EntityInfo> {
    let names = [
        format!("{class}Type"),
        format!("{class}Style"),
        class.replacen("Ifc", "IfcType", 1),
    ];
    names
        .into_iter()
        .filter_map(|name| schema.entity(&name))
        .filter(|&entity| is_type(entity))
}

fn is_type(entity: EntityInfo) -> bool {
    entity
        .all_supertypes()
        .chain([entity])
        .any(|other| other.name() == "IfcTypeObject")
}

impl SetTemplate {
    /// Each entity whose instances may have it, with the predefined type that they need. Subtypes may too.
    pub(crate) fn holders(&self, schema: &'static Schema) -> Vec<(EntityInfo, Option<&str>)> {
        let mut holders = Vec::new();
        for (class, predefined) in self.entities() {
            holders.extend(
                schema
                    .entity(class)
                    .into_iter()
                    .chain(types_of(schema, class))
                    .map(|entity| (entity, predefined)),
            );
        }
        if self.driven == "PERFORMANCEDRIVEN" {
            holders.extend(
                schema
                    .entity("IfcPerformanceHistory")
                    .map(|entity| (entity, None)),
            );
        }
        holders.retain(|&(entity, _)| self.suits(is_type(entity)));
        holders
    }

    /// Whether it may stand on types, or on occurrences.
    pub(crate) fn suits(&self, is_type: bool) -> bool {
        match self.driven.as_str() {
            "TYPEDRIVENONLY" => is_type,
            "OCCURRENCEDRIVEN" | "PERFORMANCEDRIVEN" => !is_type,
            _ => true,
        }
    }

    /// Whether the set applies to an entity. `None` if it does not; else the predefined types that it is limited to, or
    /// an empty list if there is no such limit.
    pub fn applies_to(&self, schema: &'static Schema, entity: &str) -> Option<Vec<&str>> {
        Self::conditions(&self.holders(schema), schema.entity(entity)?)
    }

    /// As `applies_to`, given the set's holders.
    pub(crate) fn conditions<'t>(
        holders: &[(EntityInfo, Option<&'t str>)],
        entity: EntityInfo,
    ) -> Option<Vec<&'t str>> {
        let conditions: Vec<_> = holders
            .iter()
            .copied()
            .filter(|&(holder, _)| entity.is_a(holder))
            .map(|(_, predefined)| predefined)
            .collect();
        let mut items: Vec<_> = conditions
            .iter()
            .copied()
            .collect::<Option<_>>()
            .unwrap_or_default();
        items.sort_unstable();
        items.dedup();
        (!conditions.is_empty()).then_some(items)
    }

    /// Whether this object or type may have it, given the set's holders.
    pub(crate) fn admits(
        &self,
        holders: &[(EntityInfo, Option<&str>)],
        carrier: express_runtime::Instance<'_>,
    ) -> bool {
        use crate::relations::{own_word, type_object};

        let schema = carrier.schema();
        let its_type = type_object(carrier);
        // IFC2X3's IfcTransportElement has its predefined type in OperationType.
        let item = |object| {
            ["PredefinedType", "OperationType"]
                .map(|name| express_runtime::Instance::text(object, name))
        };
        let has = |wanted: &str| {
            [Some(carrier), its_type]
                .into_iter()
                .flatten()
                .flat_map(|object| item(object).into_iter().chain([own_word(object)]))
                .flatten()
                .any(|word| word.eq_ignore_ascii_case(wanted))
        };
        // IFC2X3 has one entity for many kinds of occurrence, and tells them apart by their types.
        let is_by_type = |class: &str| {
            its_type.is_some_and(|object| object.is_a(class))
                && class
                    .strip_suffix("Type")
                    .is_some_and(|occurrence| schema.entity(occurrence).is_none())
        };
        (self.classes.is_empty() && self.suits(carrier.is_a("IfcTypeObject")))
            || holders.iter().any(|&(entity, predefined)| {
                carrier.is_a(entity.name()) && predefined.is_none_or(has)
            })
            || (self.suits(false)
                && self
                    .entities()
                    .any(|(class, predefined)| is_by_type(class) && predefined.is_none_or(has)))
    }
}
