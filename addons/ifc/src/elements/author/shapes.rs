//! Profiles, swept bodies and axes.

use express_runtime::{AnyId, AttributeInfo, AttributeKind, Instance, Value};

use super::project::item;
use crate::checked;
use crate::elements::placement::Placement;
use crate::elements::transaction::Transaction;
use crate::error::{Error, Result};
use crate::relations::one;
use crate::wording::{quoted, suggestion};

/// The entities whose axis is the line along which their profile is swept.
const LINEAR: [&str; 5] = [
    "IfcColumn",
    "IfcBeam",
    "IfcMember",
    "IfcPile",
    "IfcFlowSegment",
];

impl<S> Transaction<'_, S> {
    pub fn create_profile(&mut self, entity: &str, dimensions: &[(&str, f64)]) -> Result<AnyId> {
        let info = checked::entity(self.schema(), entity)?;
        let attributes = Vec::from_iter(
            info.attributes()
                .filter(|one| one.kind() == AttributeKind::Explicit),
        );
        let mut values = vec![("ProfileType", item("AREA"))];
        for &(name, number) in dimensions {
            if !attributes
                .iter()
                .any(|one| one.name().eq_ignore_ascii_case(name))
            {
                let advice = suggestion(name, attributes.iter().copied().map(AttributeInfo::name));
                return Err(Error::new(format!(
                    "{entity} has no attribute {}{advice}",
                    quoted(name)
                )));
            }
            values.push((name, number.into()));
        }
        for attribute in attributes.iter().filter(|one| !one.is_optional()) {
            let name = attribute.name();
            if name == "Position" {
                let origin = self.point(&[0.0, 0.0])?;
                let position = self.create("IfcAxis2Placement2D", [("Location", origin.into())])?;
                values.push((name, position.into()));
            } else if !values
                .iter()
                .any(|(given, _)| given.eq_ignore_ascii_case(name))
            {
                return Err(Error::new(format!("an {entity} needs its {name}")));
            }
        }
        let id = self.create(entity, values)?;
        let profile = self.instance(id)?;
        for attribute in attributes
            .iter()
            .filter(|one| one.type_text() == "IfcPositiveLengthMeasure")
        {
            if profile
                .get_by(*attribute)?
                .as_f64()
                .is_some_and(|length| length <= 0.0)
            {
                return Err(Error::new(format!(
                    "{entity}.{} must be positive",
                    attribute.name()
                )));
            }
        }
        Ok(id)
    }

    pub fn create_outline(&mut self, corners: &[[f64; 2]]) -> Result<AnyId> {
        let mut corners = corners.to_vec();
        corners.dedup();
        if corners.first() == corners.last() {
            corners.pop();
        }
        if corners.len() < 3 {
            return Err(Error::new("an outline needs three corners or more"));
        }
        let points = corners.iter().map(|corner| self.point(corner));
        let mut points = points.collect::<Result<Vec<_>>>()?;
        points.push(points[0]);
        let curve = self.create("IfcPolyline", [("Points", points.into())])?;
        let values = [("ProfileType", item("AREA")), ("OuterCurve", curve.into())];
        self.create("IfcArbitraryClosedProfileDef", values)
    }

    pub fn extrude(&mut self, id: AnyId, profile: AnyId, depth: f64) -> Result<()> {
        if depth <= 0.0 {
            return Err(Error::new(format!(
                "the depth must be positive, and is {depth}"
            )));
        }
        let values = [
            ("SweptArea", profile.into()),
            ("Position", self.axes(&Placement::IDENTITY)?.into()),
            (
                "ExtrudedDirection",
                self.direction(&[0.0, 0.0, 1.0])?.into(),
            ),
            ("Depth", depth.into()),
        ];
        let solid = self.create("IfcExtrudedAreaSolid", values)?;
        let context = self.subcontext("Body", "MODEL_VIEW")?;
        self.represent(id, context, ["Body", "SweptSolid"], solid)?;
        let product = self.instance(id)?;
        match LINEAR.iter().any(|entity| product.is_a(entity)) {
            true => self.set_axis(id, [0.0; 3], [0.0, 0.0, depth]),
            false => Ok(()),
        }
    }

    pub fn set_axis(&mut self, id: AnyId, start: [f64; 3], end: [f64; 3]) -> Result<()> {
        if start == end {
            return Err(Error::new("an axis needs two different points"));
        }
        let product = self.instance(id)?;
        let is_flat = product.is_a("IfcWall") && start[2] == 0.0 && end[2] == 0.0;
        let dimensions = if is_flat { 2 } else { 3 };
        let form = match product.attribute("IsTypedBy") {
            _ if is_flat => "Curve2D",
            Some(_) => "Curve3D",
            // IFC2X3 has no Curve3D.
            None => "GeometricCurveSet",
        };
        let points = vec![
            self.point(&start[..dimensions])?,
            self.point(&end[..dimensions])?,
        ];
        let line = self.create("IfcPolyline", [("Points", points.into())])?;
        let context = self.subcontext("Axis", "GRAPH_VIEW")?;
        self.represent(id, context, ["Axis", form], line)
    }

    /// Gives a product a representation with one item, replacing any with the same identifier.
    fn represent(
        &mut self,
        id: AnyId,
        context: AnyId,
        [identifier, form]: [&str; 2],
        only: AnyId,
    ) -> Result<()> {
        let product = self.instance(id)?;
        if !product.is_a("IfcProduct") {
            return Err(Error::new(format!(
                "{product} is no product, so it has no shape"
            )));
        }
        let is_placed = one(product, "ObjectPlacement").is_some();
        let shape = one(product, "Representation");
        let is_own = |shape: &Instance| shape.related("ShapeOfProduct").all(|user| user == product);
        let own_shape = shape.filter(is_own).map(AnyId::from);
        let others = shape
            .into_iter()
            .flat_map(|shape| shape.related("Representations"));
        let others =
            others.filter(|other| other.text("RepresentationIdentifier") != Some(identifier));
        let mut all = Vec::from_iter(others.map(AnyId::from));
        let values = [
            ("ContextOfItems", context.into()),
            ("RepresentationIdentifier", identifier.into()),
            ("RepresentationType", form.into()),
            ("Items", vec![only].into()),
        ];
        if own_shape.is_none() {
            // A representation belongs to one shape, so a shared one is not listed again.
            all = all
                .into_iter()
                .map(|other| self.duplicate(other))
                .collect::<Result<_>>()?;
        }
        all.push(self.create("IfcShapeRepresentation", values)?);
        if !is_placed {
            self.place(id, &Placement::IDENTITY)?;
        }
        if let Some(shape) = own_shape {
            return self.replace(shape, "Representations", all);
        }
        let shape = self.create(
            "IfcProductDefinitionShape",
            [("Representations", all.into())],
        )?;
        self.set(id, "Representation", shape)
    }

    /// A shallow copy of an instance.
    fn duplicate(&mut self, id: AnyId) -> Result<AnyId> {
        let original = self.instance(id)?;
        let explicit = original
            .attributes()
            .filter(|one| one.kind() == AttributeKind::Explicit);
        let values = explicit.map(|one| Ok((one.name(), original.get_by(one)?.into_ids())));
        let values = values.collect::<Result<Vec<(_, Value)>>>()?;
        self.create(original.entity().name(), values)
    }
}
