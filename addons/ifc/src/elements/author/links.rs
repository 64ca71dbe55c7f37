//! Containment, aggregation, types and materials. An object has at most one of each, and a relationship is shared.

use express_runtime::{AnyId, Instance, Logical, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::elements::kinds::is_spatial;
use crate::elements::transaction::Transaction;
use crate::error::{Error, Result};
use crate::materials;
use crate::relations::{self, one};

/// The entity of a relationship, and the attributes of its two ends.
struct Relation {
    entity: &'static str,
    head: &'static str,
    members: &'static str,
}

const CONTAINMENT: Relation = Relation {
    entity: "IfcRelContainedInSpatialStructure",
    head: "RelatingStructure",
    members: "RelatedElements",
};
const AGGREGATION: Relation = Relation {
    entity: "IfcRelAggregates",
    head: "RelatingObject",
    members: "RelatedObjects",
};
const NESTING: Relation = Relation {
    entity: "IfcRelNests",
    ..AGGREGATION
};
const TYPING: Relation = Relation {
    entity: "IfcRelDefinesByType",
    head: "RelatingType",
    members: "RelatedObjects",
};
const MATERIAL: Relation = Relation {
    entity: "IfcRelAssociatesMaterial",
    head: "RelatingMaterial",
    members: "RelatedObjects",
};

impl Relation {
    /// The relationships of this kind that have the instance at either end.
    fn around<'m>(&self, instance: Instance<'m>) -> impl Iterator<Item = Instance<'m>> {
        instance.referrers().filter(|link| link.is_a(self.entity))
    }

    fn head_of(&self, link: Instance<'_>) -> Option<AnyId> {
        one(link, self.head).map(AnyId::from)
    }
}

/// Where the version has a standard case of an entity, only that has a usage.
fn takes_profile_usage(element: Instance<'_>) -> bool {
    let name = element.entity().name();
    element
        .schema()
        .entity(&format!("{name}StandardCase"))
        .is_none()
}

impl<S> Transaction<'_, S> {
    /// Removes instances from their relationships of one kind, except those whose head is `kept`.
    fn unlink(&mut self, relation: &Relation, ids: &[AnyId], kept: Option<AnyId>) -> Result<()> {
        let mut leaving: FxHashMap<AnyId, FxHashSet<AnyId>> = FxHashMap::default();
        for &id in ids {
            for link in relation.around(self.instance(id)?) {
                let head = relation.head_of(link);
                if head != Some(id) && (kept.is_none() || head != kept) {
                    leaving.entry(link.id()).or_default().insert(id);
                }
            }
        }
        for (link, leaving) in leaving {
            self.remove_from(link, relation.members, &leaving)?;
            if one(self.instance(link)?, relation.members).is_none() {
                self.remove(link);
            }
        }
        Ok(())
    }

    fn link(&mut self, relation: &Relation, ids: &[AnyId], head: AnyId) -> Result<()> {
        self.unlink(relation, ids, Some(head))?;
        let has_head = |link: &Instance| relation.head_of(*link) == Some(head);
        let mut seen = FxHashSet::default();
        let mut new = Vec::new();
        for &id in ids {
            let is_linked = relation
                .around(self.instance(id)?)
                .any(|link| has_head(&link));
            if !is_linked && seen.insert(id) {
                new.push(id);
            }
        }
        let link = relation.around(self.instance(head)?).find(has_head);
        match link.map(AnyId::from) {
            _ if new.is_empty() => Ok(()),
            Some(link) => self.extend(link, relation.members, &new),
            None => {
                let ends = [(relation.head, head.into()), (relation.members, new.into())];
                self.create_rooted(relation.entity, ends).map(drop)
            }
        }
    }

    pub fn contain(&mut self, ids: &[AnyId], structure: AnyId) -> Result<()> {
        for &id in ids {
            let element = self.instance(id)?;
            if element.is_a("IfcSpatialStructureElement") || id == structure {
                return Err(Error::new(format!(
                    "{element} is aggregated, not contained"
                )));
            }
        }
        self.unlink(&AGGREGATION, ids, None)?;
        self.link(&CONTAINMENT, ids, structure)?;
        ids.iter().try_for_each(|&id| self.rebase(id))
    }

    pub fn aggregate(&mut self, ids: &[AnyId], whole_id: AnyId) -> Result<()> {
        let whole = self.instance(whole_id)?;
        let above = FxHashSet::from_iter(relations::chain(whole, relations::parent));
        for &id in ids {
            let part = self.instance(id)?;
            if above.contains(&part) {
                return Err(Error::new(format!("{part} would be a part of itself")));
            }
            let is_in_structure = is_spatial(whole) || whole.is_a("IfcProject");
            if part.is_a("IfcProject") || (is_spatial(part) && !is_in_structure) {
                return Err(Error::new(format!("{part} cannot be a part of {whole}")));
            }
        }
        // In IFC2X3 the two share one inverse, which holds one relationship.
        if whole.attribute("Nests").is_none() {
            self.unlink(&NESTING, ids, None)?;
        }
        self.unlink(&CONTAINMENT, ids, None)?;
        self.link(&AGGREGATION, ids, whole_id)?;
        ids.iter().try_for_each(|&id| self.rebase(id))
    }

    pub fn assign_type(&mut self, ids: &[AnyId], type_id: AnyId) -> Result<()> {
        let old_set = |id| profile_set(relations::type_object(self.instance(id).ok()?)?);
        let old_sets = Vec::from_iter(ids.iter().map(|&id| old_set(id)));
        self.link(&TYPING, ids, type_id)?;
        let its_type = self.instance(type_id)?;
        let mut users = Vec::new();
        for (&id, old_set) in ids.iter().zip(old_sets) {
            let element = self.instance(id)?;
            let rules = ["CorrectTypeAssigned", "CorrectStyleAssigned"];
            let is_wrong = |rule| matches!(element.check(rule), Ok(Logical::False));
            if rules.into_iter().any(is_wrong) {
                return Err(Error::new(format!("{its_type} is no type for {element}")));
            }
            let own = MATERIAL
                .around(element)
                .find_map(|link| one(link, MATERIAL.head));
            let is_from_old_type =
                |own| old_set.is_some() && one(own, "ForProfileSet").map(AnyId::from) == old_set;
            if own.is_none_or(is_from_old_type) && takes_profile_usage(element) {
                users.push(id);
            }
        }
        match profile_set(its_type) {
            Some(set) if !users.is_empty() => {
                let usage = self.centred_usage(set)?;
                self.link(&MATERIAL, &users, usage)
            }
            _ => Ok(()),
        }
    }

    /// Finds or creates the usage of a profile set that centres the profile on the axis.
    fn centred_usage(&mut self, set: AnyId) -> Result<AnyId> {
        const MIDDLE: i64 = 5;
        let is_centred = |usage: &Instance| {
            usage.entity().name() == "IfcMaterialProfileSetUsage"
                && usage.get("CardinalPoint").unwrap_or_default().as_i64() == Some(MIDDLE)
        };
        let known = self
            .instance(set)?
            .referrers()
            .find(is_centred)
            .map(AnyId::from);
        let values = [
            ("ForProfileSet", set.into()),
            ("CardinalPoint", MIDDLE.into()),
        ];
        known.map_or_else(|| self.create("IfcMaterialProfileSetUsage", values), Ok)
    }

    pub fn assign_material(&mut self, ids: &[AnyId], material: AnyId) -> Result<()> {
        for &id in ids {
            let object = self.instance(id)?;
            let is_void =
                object.is_a("IfcFeatureElementSubtraction") || object.is_a("IfcVirtualElement");
            let is_physical = object.is_a("IfcProduct") || object.is_a("IfcTypeObject");
            // Only IFC2X3 allows a material on a space.
            let is_spatial =
                object.is_a("IfcSpatialElement") || object.is_a("IfcSpatialElementType");
            if !is_physical || is_void || is_spatial {
                return Err(Error::new(format!("{object} cannot have a material")));
            }
        }
        self.link(&MATERIAL, ids, material)
    }

    pub fn material(&mut self, name: &str) -> Result<AnyId> {
        let is_named = |material: &Instance| material.text("Name") == Some(name);
        let known = self
            .instances_of("IfcMaterial")?
            .find(is_named)
            .map(AnyId::from);
        known.map_or_else(|| self.create("IfcMaterial", [("Name", name.into())]), Ok)
    }

    pub fn create_profile_set(&mut self, material: AnyId, profile: AnyId) -> Result<AnyId> {
        let name = Value::from(self.instance(profile)?.text("ProfileName"));
        let values = [("Material", material.into()), ("Profile", profile.into())];
        let member = self.create("IfcMaterialProfile", values)?;
        let values = [("Name", name), ("MaterialProfiles", vec![member].into())];
        self.create("IfcMaterialProfileSet", values)
    }
}

fn profile_set(its_type: Instance<'_>) -> Option<AnyId> {
    let set = materials::assigned(its_type).filter(|set| set.is_a("IfcMaterialProfileSet"));
    set.map(AnyId::from)
}
