//! Finds the *twin* of a source instance: the instance of the target that is used instead of a copy.

use express_runtime::{AttributeInfo, Instance, Model, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::elements::compare::Side;
use crate::elements::digest::Digests;
use crate::elements::kinds::{Class, Kind, Tie, class_of, headed, memberships};
use crate::materials;
use crate::properties::{find_set, name_of};
use crate::relations::{self, one};
use crate::wording::quoted;

/// The recursion limit for keys that refer to other keyed instances.
const DEEPEST_KEY: usize = 64;

pub(super) struct Twins<'s, 't, S> {
    pub target: &'t Model<S>,
    pub known: FxHashMap<Instance<'s>, Option<Instance<'t>>>,
    /// Whether `known` has instances without a key.
    pub has_duplicates: bool,
    /// Enumerations whose names the target uses for other values, with their new names.
    pub renamed: Vec<(Instance<'s>, String)>,
    pub warnings: Vec<String>,
    pub source_side: Side<'s>,
    pub target_side: Side<'t>,
    pub source_digests: Digests<'s>,
    pub target_digests: Digests<'t>,
    /// For each entity that has been asked about, the target's instances by their digests.
    by_content: FxHashMap<&'static str, FxHashMap<u64, Instance<'t>>>,
    by_name: FxHashMap<&'static str, FxHashMap<&'t str, Instance<'t>>>,
    hosts: FxHashMap<(Instance<'t>, &'static str), Option<Instance<'t>>>,
    depth: usize,
}

fn instances_of<'t, S>(
    model: &'t Model<S>,
    entity: &'static str,
) -> impl Iterator<Item = Instance<'t>> {
    let all = model.instances_of(entity).into_iter().flatten();
    all.filter(move |instance| instance.entity().name() == entity)
}

impl<'s, 't, S> Twins<'s, 't, S> {
    pub fn new<T>(source: &'s Model<T>, target: &'t Model<S>) -> Self {
        Self {
            target,
            known: FxHashMap::default(),
            has_duplicates: false,
            renamed: Vec::new(),
            warnings: Vec::new(),
            source_side: Side::new(source),
            target_side: Side::new(target),
            source_digests: Digests::new(source, true),
            target_digests: Digests::new(target, true),
            by_content: FxHashMap::default(),
            by_name: FxHashMap::default(),
            hosts: FxHashMap::default(),
            depth: 0,
        }
    }

    pub fn of(&mut self, instance: Instance<'s>) -> Option<Instance<'t>> {
        let kind = Kind::of(instance);
        let has_none = kind.tie().is_some() || (kind.class == Class::Other && kind.keys.is_empty());
        if has_none {
            return *self.has_duplicates.then(|| self.known.get(&instance))??;
        }
        if self.target.is_empty() || self.depth == DEEPEST_KEY {
            return None;
        }
        if let Some(&known) = self.known.get(&instance) {
            return known;
        }
        self.known.insert(instance, None);
        self.depth += 1;
        let twin = match kind.class {
            Class::Object => self.of_object(instance),
            Class::Set => self.of_set(instance),
            Class::Context => self.of_context(instance),
            Class::Placement => self.of_placement(instance),
            Class::Material => self.of_material(instance),
            Class::Owned => self.of_owned(instance),
            Class::Reusable
                if instance.is_a("IfcProfileDef") && instance.text("ProfileName").is_none() =>
            {
                None
            }
            Class::Reusable | Class::History => self
                .of_typed_material(instance)
                .or_else(|| self.equal(instance)),
            _ if instance.is_a("IfcPropertyEnumeration") => self.of_enumeration(instance),
            _ => self.by_keys(instance, &kind),
        };
        self.depth -= 1;
        self.known.insert(instance, twin);
        twin
    }

    pub fn by_global_id(&self, instance: Instance<'s>) -> Option<Instance<'t>> {
        self.target
            .by_key("IfcRoot.GlobalId", instance.text("GlobalId")?)
            .ok()?
    }

    fn is_equal(&mut self, instance: Instance<'s>, other: Instance<'t>) -> bool {
        self.source_digests.of(instance) == self.target_digests.of(other)
    }

    /// An instance of the target with the same content.
    pub fn equal(&mut self, instance: Instance<'s>) -> Option<Instance<'t>> {
        let entity = instance.entity().name();
        let index = self.by_content.entry(entity).or_insert_with(|| {
            let mut index = FxHashMap::default();
            for other in instances_of(self.target, entity) {
                index.entry(self.target_digests.of(other)).or_insert(other);
            }
            index
        });
        match index.is_empty() {
            true => None,
            false => index.get(&self.source_digests.of(instance)).copied(),
        }
    }

    fn named(&mut self, entity: &'static str, name: &str) -> Option<Instance<'t>> {
        let index = self.by_name.entry(entity).or_insert_with(|| {
            let mut index = FxHashMap::default();
            for other in instances_of(self.target, entity) {
                index
                    .entry(other.text("Name").unwrap_or_default())
                    .or_insert(other);
            }
            index
        });
        index.get(name).copied()
    }

    pub fn warn_if_different(&mut self, instance: Instance<'s>, twin: Instance<'t>) {
        let differences = self
            .target_side
            .differences(twin, &mut self.source_side, instance);
        let mut names = Vec::from_iter(differences.iter().map(|one| one.what().to_owned()));
        if names.len() > 5 {
            let more = names.split_off(4).len();
            names.push(format!("{more} more"));
        }
        if !names.is_empty() {
            let key = instance
                .text("GlobalId")
                .map(|id| format!(" {id}"))
                .unwrap_or_default();
            self.warnings.push(format!(
                "{instance}{key} is there already as {}, which is kept; they differ in {}",
                twin.id(),
                names.join(", ")
            ));
        }
    }

    fn of_object(&mut self, object: Instance<'s>) -> Option<Instance<'t>> {
        let is_project = object.is_a("IfcProject");
        let same_id = self.by_global_id(object);
        let twin = same_id.filter(|&twin| {
            class_of(twin) == Class::Object && twin.is_a("IfcProject") == is_project
        });
        match twin {
            Some(twin) => self.warn_if_different(object, twin),
            None if is_project => return instances_of(self.target, "IfcProject").next(),
            None => {}
        }
        twin
    }

    /// Another revision may have other values under the same GlobalId. In IFC2X3, two types must not share a set.
    fn of_set(&mut self, set: Instance<'s>) -> Option<Instance<'t>> {
        let twin = self.by_global_id(set)?;
        let has_new_type = set
            .related("DefinesType")
            .any(|its_type| self.of(its_type).is_none());
        (!has_new_type && self.is_equal(set, twin)).then_some(twin)
    }

    fn of_context(&mut self, context: Instance<'s>) -> Option<Instance<'t>> {
        let parent = match one(context, "ParentContext") {
            Some(parent) => Some(self.of(parent)?),
            None => None,
        };
        let dimensions = |context: Instance| context.get("CoordinateSpaceDimension").ok()?.as_i64();
        // Exporters give a model's main context any identifier, or none.
        let names: &[_] = match parent {
            Some(_) => &["ContextIdentifier", "TargetView", "UserDefinedTargetView"],
            None => &["ContextType"],
        };
        let candidates = instances_of(self.target, context.entity().name()).filter(|&other| {
            one(other, "ParentContext") == parent
                && names
                    .iter()
                    .all(|name| other.text(name) == context.text(name))
                && (parent.is_some() || dimensions(other) == dimensions(context))
        });
        candidates.min_by_key(|other| {
            other.text("ContextIdentifier") != context.text("ContextIdentifier")
        })
    }

    /// The placement of its product's twin, if both are at the same world position.
    fn of_placement(&mut self, placement: Instance<'s>) -> Option<Instance<'t>> {
        let mut twins = Vec::new();
        for owner in placement.related("PlacesObject") {
            twins.push(self.of(owner)?);
        }
        let other = one(*twins.first()?, "ObjectPlacement")?;
        let is_same = self
            .source_side
            .is_same_place(placement, &mut self.target_side, other);
        is_same.then_some(other)
    }

    /// An equal material; or one with the same name, if this one has nothing but its name.
    fn of_material(&mut self, material: Instance<'s>) -> Option<Instance<'t>> {
        self.equal(material).or_else(|| {
            let is_bare = memberships(material).next().is_none()
                && material
                    .text("Description")
                    .or(material.text("Category"))
                    .is_none();
            self.named("IfcMaterial", material.text("Name").filter(|_| is_bare)?)
        })
    }

    /// Among equal material sets, an occurrence must use the one that its type has.
    fn of_typed_material(&mut self, set: Instance<'s>) -> Option<Instance<'t>> {
        if !set.entity().name().starts_with("IfcMaterial") {
            return None;
        }
        let users = headed(set).flat_map(|(link, _)| Kind::of(link).members_of(link));
        users
            .filter(|user| user.is_a("IfcTypeObject"))
            .find_map(|its_type| {
                let other = materials::assigned(self.of(its_type)?)?;
                self.is_equal(set, other).then_some(other)
            })
    }

    fn of_owned(&mut self, part: Instance<'s>) -> Option<Instance<'t>> {
        let mut owners = part
            .referrers()
            .filter(|&user| class_of(user) == Class::Object);
        let twin = owners.find_map(|owner| self.of(owner))?;
        let others = Vec::from_iter(
            Kind::of(twin)
                .uses(twin)
                .filter(|&other| class_of(other) == Class::Owned),
        );
        others.into_iter().find(|&other| self.is_equal(part, other))
    }

    /// Its name must be unique, and the properties that use it need its values.
    fn of_enumeration(&mut self, enumeration: Instance<'s>) -> Option<Instance<'t>> {
        let name = enumeration.text("Name")?;
        let kind = Kind::of(enumeration);
        let values = kind
            .fields
            .iter()
            .filter(|field| field.info.name() != "Name");
        let digests =
            Vec::from_iter(values.map(|field| self.source_digests.of_field(enumeration, field)));
        let mut candidate = name.to_owned();
        for count in 2.. {
            let Some(other) = self.named("IfcPropertyEnumeration", &candidate) else {
                break;
            };
            let kind = Kind::of(other);
            let values = kind
                .fields
                .iter()
                .filter(|field| field.info.name() != "Name");
            if values
                .map(|field| self.target_digests.of_field(other, field))
                .eq(digests.iter().copied())
            {
                return Some(other);
            }
            candidate = format!("{name} ({count})");
        }
        if candidate != name {
            self.warnings.push(format!(
                "{enumeration} is now called {}, since {} has other values there",
                quoted(&candidate),
                quoted(name)
            ));
            self.renamed.push((enumeration, candidate));
        }
        None
    }

    fn by_keys(&mut self, instance: Instance<'s>, kind: &Kind) -> Option<Instance<'t>> {
        let twin = kind.keys.iter().find_map(|(rule, key)| {
            let part =
                |&attribute: &AttributeInfo| self.in_target(instance.get_by(attribute).ok()?);
            let mut values = key.iter().map(part).collect::<Option<Vec<_>>>()?;
            let value = if values.len() == 1 {
                values.pop()?
            } else {
                Value::List(values)
            };
            self.target.by_key(rule, value).ok()?
        })?;
        self.warn_if_different(instance, twin);
        Some(twin)
    }

    /// `None` if it refers to an instance without a twin.
    fn in_target(&mut self, value: Value<Instance<'s>>) -> Option<Value> {
        with_ids(value, &mut |instance| Some(self.of(instance)?.id()))
    }

    /// The link of the target that takes the members of `link`, which is then not copied.
    pub fn host(&mut self, link: Instance<'s>) -> Option<Instance<'t>> {
        let kind = Kind::of(link);
        let entity = link.entity().name();
        if self.target.is_empty() || !kind.has_many_members {
            return None;
        }
        if link.is_a("IfcPresentationLayerAssignment") {
            let by_name = self.named(entity, link.text("Name")?);
            return self
                .equal(link)
                .or(by_name.filter(|_| link.related("LayerStyles").next().is_none()));
        }
        let head = kind.head.filter(|&head| link.related_by(head).count() == 1);
        let head = self.of(link.related_by(head?).next()?)?;
        let is_alike = |other: Instance| other.entity().name() == entity;
        let has_head = |other: Instance<'t>| {
            let heads = Kind::of(other)
                .head
                .into_iter()
                .flat_map(|head| other.related_by(head));
            heads.eq([head])
        };
        let same_id = self
            .by_global_id(link)
            .filter(|&other| is_alike(other) && has_head(other));
        // These have an order or an attribute of their own, so two of them cannot be joined.
        let is_particular = [
            "IfcRelAssignsToGroupByFactor",
            "IfcRelOverridesProperties",
            "IfcRelNests",
        ]
        .contains(&entity);
        if same_id.is_some() || is_particular {
            return same_id;
        }
        let find = || {
            head.referrers()
                .find(|&other| is_alike(other) && has_head(other))
        };
        *self.hosts.entry((head, entity)).or_insert_with(find)
    }

    /// Whether `twin` has no link that conflicts with `link`, so that it can become a member.
    pub fn lacks(&mut self, twin: Instance<'t>, link: Instance<'s>) -> bool {
        let kind = Kind::of(link);
        let has = |ties: &[Tie]| memberships(twin).any(|(_, tie)| ties.contains(&tie));
        match (link.entity().name(), kind.tie()) {
            ("IfcRelDefinesByType", _) => relations::type_object(twin).is_none(),
            ("IfcRelAssociatesMaterial", _) => materials::assigned(twin).is_none(),
            ("IfcRelDefinesByProperties", _) => {
                let mut sets = link.related("RelatingPropertyDefinition");
                sets.all(|set| find_set(twin, name_of(set)).is_none())
            }
            (_, Some(Tie::Part | Tie::Content)) => !has(&[Tie::Part, Tie::Content]),
            (_, Some(tie @ (Tie::Feature | Tie::Filling | Tie::Declaration))) => !has(&[tie]),
            _ => {
                let own = self
                    .source_side
                    .digests
                    .of(kind.head_of(link).unwrap_or(link));
                let others = memberships(twin)
                    .map(|(other, _)| Kind::of(other).head_of(other).unwrap_or(other));
                !FxHashSet::from_iter(others.map(|other| self.target_side.digests.of(other)))
                    .contains(&own)
            }
        }
    }
}

/// Replaces each instance in a value by an id. `None` if an id is missing.
pub(super) fn with_ids<'s>(
    value: Value<Instance<'s>>,
    id_of: &mut impl FnMut(Instance<'s>) -> Option<express_runtime::AnyId>,
) -> Option<Value> {
    Some(match value {
        Value::Reference(instance) => id_of(instance)?.into(),
        Value::List(elements) => {
            let all = elements.into_iter().map(|element| with_ids(element, id_of));
            Value::List(all.collect::<Option<_>>()?)
        }
        Value::Typed(name, inner) => Value::typed(name, with_ids(*inner, id_of)?),
        other => other.into_ids(),
    })
}
