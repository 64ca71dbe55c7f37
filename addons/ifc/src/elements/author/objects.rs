//! Creates and places objects.

use express_runtime::{AnyId, AttributeInfo, Instance, Value, ValueType};

use super::project::item;
use crate::checked;
use crate::elements::kinds::is_spatial;
use crate::elements::placement::{Chains, Placement};
use crate::elements::transaction::Transaction;
use crate::error::{Error, Result};
use crate::relations::{self, one};

/// The default for an attribute of a new object.
fn initial(attribute: AttributeInfo) -> Option<Value> {
    let ValueType::Defined(ty) = attribute.value_type().resolved() else {
        return None;
    };
    match attribute.name() {
        "CompositionType" => Some(item("ELEMENT")),
        _ if attribute.is_optional() => None,
        _ => ty
            .items()?
            .contains(&"NOTDEFINED")
            .then(|| item("NOTDEFINED")),
    }
}

/// The placement of the nearest ancestor that has one.
fn parent_placement(product: Instance<'_>) -> Option<Instance<'_>> {
    let mut wholes = relations::chain(product, relations::parent).skip(1);
    wholes.find_map(|whole| one(whole, "ObjectPlacement"))
}

/// Whether `placement` is `other`, or is placed relative to it.
fn depends_on(placement: Instance<'_>, other: Instance<'_>) -> bool {
    relations::chain(placement, |at| one(at, "PlacementRelTo")).any(|at| at.id() == other.id())
}

impl<S> Transaction<'_, S> {
    pub fn create_object(&mut self, entity: &str, name: &str) -> Result<AnyId> {
        let attributes = checked::entity(self.schema(), entity)?.attributes();
        let values =
            attributes.filter_map(|attribute| Some((attribute.name(), initial(attribute)?)));
        self.create_rooted(entity, values.chain([("Name", name.into())]))
    }

    pub fn create_in(&mut self, parent: AnyId, entity: &str, name: &str) -> Result<AnyId> {
        let id = self.create_object(entity, name)?;
        let new = self.instance(id)?;
        let whole = self.instance(parent)?;
        let is_product = new.is_a("IfcProduct");
        if new.is_a("IfcTypeObject") {
            return Err(Error::new(
                "a type is part of nothing; `create_object` makes it",
            ));
        } else if new.is_a("IfcFeatureElementSubtraction") {
            let ends = [
                ("RelatingBuildingElement", parent.into()),
                ("RelatedOpeningElement", id.into()),
            ];
            self.create_rooted("IfcRelVoidsElement", ends)?;
        } else if whole.is_a("IfcOpeningElement") {
            let container = relations::container(whole).map(AnyId::from);
            let ends = [
                ("RelatingOpeningElement", parent.into()),
                ("RelatedBuildingElement", id.into()),
            ];
            self.create_rooted("IfcRelFillsElement", ends)?;
            container.map_or(Ok(()), |container| self.contain(&[id], container))?;
        } else if is_spatial(whole) && !is_spatial(new) {
            self.contain(&[id], parent)?;
        } else {
            self.aggregate(&[id], parent)?;
        }
        if is_product {
            self.place(id, &Placement::IDENTITY)?;
        }
        Ok(id)
    }

    pub fn place(&mut self, id: AnyId, position: &Placement) -> Result<()> {
        let product = self.instance(id)?;
        if !product.is_a("IfcProduct") {
            return Err(Error::new(format!(
                "{product} is no product, so it has no placement"
            )));
        }
        let is_storey = product.is_a("IfcBuildingStorey");
        let parent = parent_placement(product).map(AnyId::from);
        self.put(id, parent, position)?;
        match is_storey {
            true => self.set(id, "Elevation", position.origin[2]),
            false => Ok(()),
        }
    }

    /// Changes the product's own placement where it can, so that what is placed relative to it follows.
    fn put(&mut self, id: AnyId, parent: Option<AnyId>, position: &Placement) -> Result<()> {
        let product = self.instance(id)?;
        let outer = parent.map(|parent| self.instance(parent)).transpose()?;
        let own = one(product, "ObjectPlacement").filter(|&placement| {
            placement.is_a("IfcLocalPlacement")
                && placement
                    .related("PlacesObject")
                    .all(|owner| owner == product)
                && !outer.is_some_and(|outer| depends_on(outer, placement))
        });
        let own = own.map(AnyId::from);
        let axes = self.axes(position)?;
        if let Some(placement) = own {
            self.replace(placement, "PlacementRelTo", parent)?;
            return self.replace(placement, "RelativePlacement", axes);
        }
        let values = [
            ("PlacementRelTo", parent.into()),
            ("RelativePlacement", axes.into()),
        ];
        let placement = self.create("IfcLocalPlacement", values)?;
        self.replace(id, "ObjectPlacement", placement)
    }

    /// Makes a product's placement relative to its new parent's, keeping its world position. A grid or linear placement
    /// is left as it is.
    pub(super) fn rebase(&mut self, id: AnyId) -> Result<()> {
        let product = self.instance(id)?;
        let (Some(own), Some(parent)) =
            (one(product, "ObjectPlacement"), parent_placement(product))
        else {
            return Ok(());
        };
        if one(own, "PlacementRelTo") == Some(parent) || depends_on(parent, own) {
            return Ok(());
        }
        let mut chains = Chains::default();
        match chains.world(own).zip(chains.world(parent)) {
            Some((inner, outer)) => self.put(id, Some(parent.id()), &inner.relative_to(&outer)),
            None => Ok(()),
        }
    }
}
