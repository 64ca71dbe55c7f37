//! Changes one element's property, with copy-on-write: a set or property that others share is copied first.

use express_runtime::{AnyId, Instance, Model, Value};

use super::links::{carriers, members_attribute, own_sets};
use super::property::Property;
use super::quantity::as_quantity;
use super::record::Record;
use super::sets::{find_set, name_of};
use super::value::PropertyValue;
use crate::error::{Error, Result};
use crate::layout::Holder;

/// Sets a property, or with `None` takes it out of the element's own sets.
pub(crate) fn write<S>(
    model: &mut Model<S>,
    element: AnyId,
    set: &str,
    name: &str,
    value: Option<PropertyValue>,
) -> Result<()> {
    let outcome = match value {
        Some(value) => put(model, element, set, name, value),
        None => remove(model, element, set, name),
    };
    outcome.map_err(|error| Error::new(format!("cannot change {set}.{name} of {element}: {error}")))
}

fn own_named<'m>(
    element: Instance<'m>,
    name: &str,
) -> impl DoubleEndedIterator<Item = Instance<'m>> {
    own_sets(element)
        .into_iter()
        .filter(move |&set| name_of(set) == name)
}

fn members(set: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    members_attribute(set)
        .into_iter()
        .flat_map(move |attribute| set.related(attribute))
}

fn is_shared(set: Instance<'_>, element: Instance<'_>) -> bool {
    carriers(set).any(|carrier| carrier != element)
}

fn put<S>(
    model: &mut Model<S>,
    id: AnyId,
    set_name: &str,
    name: &str,
    value: PropertyValue,
) -> Result<()> {
    let element = model.instance(id)?;
    let old = find_set(element, set_name).and_then(|set| set.get(name));
    if let Some(old) = old.filter(|old| matches!(old.holder, Holder::Predefined(_))) {
        return put_attribute(
            model,
            id,
            (old.instance.id(), old.is_inherited),
            name,
            value,
        );
    }
    let is_misfiled = own_named(element, set_name).any(|set| !set.is_a("IfcElementQuantity"));
    let value = match set_name.starts_with("Qto_") && !is_misfiled {
        true => as_quantity(name, value, old)?,
        false => value,
    };
    let new = Record::of_value(value, old)?;
    let is_quantity = new.entity.starts_with("IfcQuantity");
    let is_own = |old: &Property| !old.is_inherited;
    let holder = old.filter(is_own).and_then(|old| {
        own_named(element, set_name).rfind(|&set| members(set).any(|member| member == old.instance))
    });
    let set = holder.or_else(|| own_named(element, set_name).next_back());
    if let Some(set) = set.filter(|&set| {
        members_attribute(set).is_none() || set.is_a("IfcElementQuantity") != is_quantity
    }) {
        return Err(Error::new(format!("{set} cannot hold an {}", new.entity)));
    }

    let alike = old.filter(|old| old.instance.entity().name() == new.entity);
    if let Some((old, set)) = alike.zip(holder) {
        let is_current = |(attribute, value): &(&str, Value)| {
            old.instance.get(attribute).unwrap_or_default().into_ids() == *value
        };
        if new.values.iter().all(is_current) {
            return Ok(());
        }
        if !is_shared(set, element) && old.instance.referrers().all(|user| user == set) {
            return set_all(model, old.instance.id(), new.values);
        }
    }

    // The copy keeps the description and the unit.
    let blank = || Record {
        entity: new.entity,
        values: vec![("Name", name.into())],
    };
    let base = alike.map_or_else(blank, |old| Record::copy_of(old.instance));
    let record = new
        .values
        .into_iter()
        .fold(base, |record, (attribute, value)| {
            record.with(attribute, value)
        });
    let set = set.map(Instance::id);
    let replaced = old.filter(is_own).map(|old| old.instance.id());
    let property = record.create(model)?;
    let outcome = match set {
        Some(set) => change_members(model, id, set, |members| {
            match members.iter_mut().find(|member| Some(**member) == replaced) {
                Some(member) => *member = property,
                None => members.push(property),
            }
        }),
        None => add_set(model, id, set_name, property, is_quantity),
    };
    discard(
        model,
        if outcome.is_ok() {
            replaced
        } else {
            Some(property)
        },
    );
    outcome
}

/// Of a predefined set.
fn put_attribute<S>(
    model: &mut Model<S>,
    element: AnyId,
    (set, is_inherited): (AnyId, bool),
    name: &str,
    value: PropertyValue,
) -> Result<()> {
    let value = match value {
        PropertyValue::Single(value) => value.untyped().clone(),
        PropertyValue::Reference(target) => target.into(),
        _ => {
            return Err(Error::new(
                "it is an attribute of a predefined set, and takes one value",
            ));
        }
    };
    let instance = model.instance(set)?;
    if !is_inherited && !is_shared(instance, model.instance(element)?) {
        return Ok(model.set(set, name, value)?);
    }
    let attribute = instance
        .attribute(name)
        .map_or("", |attribute| attribute.name());
    let copy = Record::copy_of(instance)
        .with(attribute, value)
        .create(model)?;
    if is_inherited {
        attach(model, element, copy)
    } else {
        exchange(model, element, set, Some(copy))
    }
}

fn remove<S>(model: &mut Model<S>, id: AnyId, set_name: &str, name: &str) -> Result<()> {
    let sets: Vec<_> = own_named(model.instance(id)?, set_name)
        .map(Instance::id)
        .collect();
    for set in sets {
        let instance = model.instance(set)?;
        if members_attribute(instance).is_none() && instance.attribute(name).is_some() {
            put_attribute(model, id, (set, false), name, Value::Unset.into())?;
            continue;
        }
        let doomed: Vec<_> = members(instance)
            .filter(|member| member.text("Name") == Some(name))
            .map(Instance::id)
            .collect();
        if !doomed.is_empty() {
            change_members(model, id, set, |members| {
                members.retain(|member| !doomed.contains(member))
            })?;
            discard(model, doomed);
        }
    }
    Ok(())
}

/// All or none.
fn set_all<S>(model: &mut Model<S>, id: AnyId, values: Vec<(&str, Value)>) -> Result<()> {
    let mut done = Vec::new();
    for (attribute, value) in values {
        let old = model
            .instance(id)?
            .get(attribute)
            .unwrap_or_default()
            .into_ids();
        if old == value {
            continue;
        }
        if let Err(error) = model.set(id, attribute, value) {
            done.into_iter()
                .try_for_each(|(attribute, old)| model.set(id, attribute, old))?;
            return Err(error.into());
        }
        done.push((attribute, old));
    }
    Ok(())
}

/// Removes those that nothing refers to.
fn discard<S>(model: &mut Model<S>, ids: impl IntoIterator<Item = AnyId>) {
    ids.into_iter().for_each(|id| drop(model.remove(id)));
}

/// A set must not be empty, so the element loses one that would be.
fn change_members<S>(
    model: &mut Model<S>,
    element: AnyId,
    set: AnyId,
    change: impl FnOnce(&mut Vec<AnyId>),
) -> Result<()> {
    let instance = model.instance(set)?;
    let attribute = members_attribute(instance).unwrap_or_default();
    let mut ids = intact(instance, attribute)?;
    change(&mut ids);
    if ids.is_empty() {
        exchange(model, element, set, None)
    } else if is_shared(instance, model.instance(element)?) {
        let copy = Record::copy_of(instance)
            .with(attribute, ids)
            .create(model)?;
        exchange(model, element, set, Some(copy))
    } else {
        Ok(model.set(set, attribute, ids)?)
    }
}

/// The instances in an attribute that is to be written again, which must not lose a broken reference.
fn intact(instance: Instance<'_>, attribute: &str) -> Result<Vec<AnyId>> {
    let value = instance.get(attribute)?;
    match value
        .as_list()
        .unwrap_or_default()
        .iter()
        .find(|element| element.as_reference().is_none())
    {
        Some(broken) => Err(Error::new(format!(
            "{instance} has {broken} in {attribute}, which is no instance"
        ))),
        None => Ok(value.references().map(Instance::id).collect()),
    }
}

/// Gives one element `new` in the place of `old`.
fn exchange<S>(model: &mut Model<S>, element: AnyId, old: AnyId, new: Option<AnyId>) -> Result<()> {
    let swapped = |ids: Vec<AnyId>| -> Vec<AnyId> {
        ids.into_iter()
            .filter_map(|id| if id == old { new } else { Some(id) })
            .collect()
    };
    let users: Vec<_> = model.instance(old)?.referrers().map(Instance::id).collect();
    for id in users {
        let user = model.instance(id)?;
        if id == element {
            let sets = swapped(intact(user, "HasPropertySets")?);
            model.set(id, "HasPropertySets", (!sets.is_empty()).then_some(sets))?;
        } else if user.is_a("IfcRelDefinesByProperties")
            && user
                .related("RelatedObjects")
                .any(|object| object.id() == element)
        {
            let mut others = intact(user, "RelatedObjects")?;
            others.retain(|&other| other != element);
            let definition = match swapped(intact(user, "RelatingPropertyDefinition")?)[..] {
                [] => None,
                [only] => Some(Value::from(only)),
                ref several => Some(Value::typed(
                    "IfcPropertySetDefinitionSet",
                    several.to_vec(),
                )),
            };
            let own_link = definition.clone().map(|sets| {
                Record::copy_of(user)
                    .with("RelatedObjects", vec![element])
                    .with("RelatingPropertyDefinition", sets)
            });
            match (others.is_empty(), definition) {
                (true, Some(sets)) => model.set(id, "RelatingPropertyDefinition", sets)?,
                (true, None) => model.remove(id)?,
                (false, _) => {
                    own_link.map(|link| link.create(model)).transpose()?;
                    model.set(id, "RelatedObjects", others)?;
                }
            }
        }
    }
    if carriers(model.instance(old)?).next().is_none() {
        model.detach_and_remove(old)?;
    }
    Ok(())
}

fn add_set<S>(
    model: &mut Model<S>,
    id: AnyId,
    name: &str,
    member: AnyId,
    is_quantity: bool,
) -> Result<()> {
    let element = model.instance(id)?;
    let resource = |entity, owner| Record {
        entity,
        values: vec![(owner, id.into())],
    };
    let is_object = element.attribute("IsDefinedBy").is_some() || element.is_a("IfcTypeObject");
    let (set, members) = match () {
        () if is_object && is_quantity => {
            let method = name.starts_with("Qto_").then_some("BaseQuantities");
            (
                Record::rooted("IfcElementQuantity", element).with("MethodOfMeasurement", method),
                "Quantities",
            )
        }
        () if is_object => (Record::rooted("IfcPropertySet", element), "HasProperties"),
        () if element.is_a("IfcMaterialDefinition") => {
            (resource("IfcMaterialProperties", "Material"), "Properties")
        }
        () if element.is_a("IfcMaterial") => (
            resource("IfcExtendedMaterialProperties", "Material"),
            "ExtendedProperties",
        ),
        () if element.is_a("IfcProfileDef") => (
            resource("IfcProfileProperties", "ProfileDefinition"),
            "Properties",
        ),
        () => {
            return Err(Error::new(format!(
                "an {} has no property sets",
                element.entity().name()
            )));
        }
    };
    let set = set
        .with("Name", name)
        .with(members, vec![member])
        .create(model)?;
    if is_object {
        attach(model, id, set).inspect_err(|_| discard(model, [set]))
    } else {
        Ok(())
    }
}

fn attach<S>(model: &mut Model<S>, id: AnyId, set: AnyId) -> Result<()> {
    let element = model.instance(id)?;
    if element.is_a("IfcTypeObject") {
        let sets = [intact(element, "HasPropertySets")?, vec![set]].concat();
        return Ok(model.set(id, "HasPropertySets", sets)?);
    }
    let link = Record::rooted("IfcRelDefinesByProperties", element);
    link.with("RelatedObjects", vec![id])
        .with("RelatingPropertyDefinition", set)
        .create(model)
        .map(drop)
}
