//! The project, with its units, contexts and owner history.

use std::time::SystemTime;

use express_runtime::{AnyId, Instance, Value};

use crate::checked;
use crate::elements::placement::Placement;
use crate::elements::transaction::Transaction;
use crate::error::{Error, Result};
use crate::global_id::GlobalId;
use crate::relations::one;

/// The unit of length of a new project. Areas and volumes are in square and cubic metres, or in square and cubic feet
/// with feet and inches. Angles are in radians, and masses in kilograms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum LengthUnit {
    Millimetre,
    Centimetre,
    Metre,
    Inch,
    Foot,
}

pub(super) fn item(name: &str) -> Value {
    Value::Enumeration(name.to_owned())
}

impl<S> Transaction<'_, S> {
    pub fn create_project(&mut self, name: &str, unit: LengthUnit) -> Result<AnyId> {
        checked::entity(self.schema(), "IfcProject")?;
        if let Some(project) = self.first("IfcProject") {
            return Err(Error::new(format!("the model has a project: {project}")));
        }
        let units = self.create_units(unit)?;
        let root = checked::entity(self.schema(), "IfcRepresentationContext")?;
        let context = match self.schema().entity("IfcGeometricRepresentationContext") {
            Some(_) => Some(self.create_model_context()?),
            // A schema without geometry, such as the bundled ones.
            None if root.is_abstract() => None,
            None => Some(self.create(root.name(), [("ContextType", "Model".into())])?),
        };
        let values = [
            ("Name", name.into()),
            (
                "RepresentationContexts",
                context.map(|only| vec![only]).into(),
            ),
            ("UnitsInContext", units.into()),
        ];
        self.create_rooted("IfcProject", values)
    }

    fn first(&self, entity: &str) -> Option<Instance<'_>> {
        self.instances_of(entity).ok()?.next()
    }

    /// Creates an instance with a new GlobalId, and with an owner history if the version requires one.
    pub(super) fn create_rooted<'a>(
        &mut self,
        entity: &str,
        values: impl IntoIterator<Item = (&'a str, Value)>,
    ) -> Result<AnyId> {
        let mut attributes = checked::entity(self.schema(), entity)?.attributes();
        let history = match attributes.find(|attribute| attribute.name() == "OwnerHistory") {
            None => {
                return Err(Error::new(format!(
                    "an {entity} has no GlobalId; `create` makes it"
                )));
            }
            Some(attribute) if attribute.is_optional() => None,
            Some(_) => Some(self.owner_history()?),
        };
        let root = [
            ("GlobalId", GlobalId::random().into()),
            ("OwnerHistory", history.into()),
        ];
        self.create(entity, root.into_iter().chain(values))
    }

    fn owner_history(&mut self) -> Result<AnyId> {
        let of_project = self
            .first("IfcProject")
            .and_then(|project| one(project, "OwnerHistory"));
        if let Some(history) = of_project.or_else(|| self.first("IfcOwnerHistory")) {
            return Ok(history.id());
        }
        let person = self.create("IfcPerson", [("FamilyName", "Unknown".into())])?;
        let organization = self.create("IfcOrganization", [("Name", "Unknown".into())])?;
        let user = [
            ("ThePerson", person.into()),
            ("TheOrganization", organization.into()),
        ];
        let user = self.create("IfcPersonAndOrganization", user)?;
        let developer = self.create("IfcOrganization", [("Name", "expressc".into())])?;
        let application = [
            ("ApplicationDeveloper", developer.into()),
            ("Version", env!("CARGO_PKG_VERSION").into()),
            ("ApplicationFullName", "express-ifc".into()),
            ("ApplicationIdentifier", "express-ifc".into()),
        ];
        let application = self.create("IfcApplication", application)?;
        let now = SystemTime::UNIX_EPOCH
            .elapsed()
            .unwrap_or_default()
            .as_secs() as i64;
        let history = [
            ("OwningUser", user.into()),
            ("OwningApplication", application.into()),
            ("ChangeAction", item("ADDED")),
            ("LastModifiedDate", now.into()),
            ("CreationDate", now.into()),
        ];
        self.create("IfcOwnerHistory", history)
    }

    fn create_units(&mut self, unit: LengthUnit) -> Result<AnyId> {
        let (prefix, imperial) = match unit {
            LengthUnit::Millimetre => (Some("MILLI"), None),
            LengthUnit::Centimetre => (Some("CENTI"), None),
            LengthUnit::Metre => (None, None),
            LengthUnit::Inch => (None, Some(("inch", 0.0254))),
            LengthUnit::Foot => (None, Some(("foot", 0.3048))),
        };
        let mut units = vec![
            self.si_unit("LENGTHUNIT", prefix, "METRE")?,
            self.si_unit("AREAUNIT", None, "SQUARE_METRE")?,
            self.si_unit("VOLUMEUNIT", None, "CUBIC_METRE")?,
        ];
        // The bundled schemas have no angles or masses.
        let known = self
            .schema()
            .defined_type("IfcUnitEnum")
            .and_then(|ty| ty.items());
        for (unit_type, prefix, name) in [
            ("PLANEANGLEUNIT", None, "RADIAN"),
            ("MASSUNIT", Some("KILO"), "GRAM"),
        ] {
            if known
                .as_ref()
                .is_some_and(|items| items.contains(&unit_type))
            {
                units.push(self.si_unit(unit_type, prefix, name)?);
            }
        }
        if let Some((name, metres)) = imperial {
            let converted = [
                (1, name, Value::typed("IfcLengthMeasure", metres)),
                (
                    2,
                    "square foot",
                    Value::typed("IfcAreaMeasure", 0.092_903_04),
                ),
                (
                    3,
                    "cubic foot",
                    Value::typed("IfcVolumeMeasure", 0.028_316_846_592),
                ),
            ];
            for (unit, (exponent, name, factor)) in units.iter_mut().zip(converted) {
                *unit = self.converted_unit(*unit, exponent, name, factor)?;
            }
        }
        self.create("IfcUnitAssignment", [("Units", units.into())])
    }

    fn si_unit(&mut self, unit_type: &str, prefix: Option<&str>, name: &str) -> Result<AnyId> {
        let values = [
            ("UnitType", item(unit_type)),
            ("Prefix", prefix.map(item).into()),
            ("Name", item(name)),
        ];
        self.create("IfcSIUnit", values)
    }

    fn converted_unit(
        &mut self,
        base: AnyId,
        exponent: i64,
        name: &str,
        factor: Value,
    ) -> Result<AnyId> {
        let all = checked::entity(self.schema(), "IfcDimensionalExponents")?.attributes();
        let exponents = all.map(|one| {
            let is_length = one.name() == "LengthExponent";
            (
                one.name(),
                Value::from(if is_length { exponent } else { 0 }),
            )
        });
        let dimensions = self.create("IfcDimensionalExponents", exponents)?;
        let factor = [("ValueComponent", factor), ("UnitComponent", base.into())];
        let values = [
            ("Dimensions", dimensions.into()),
            ("UnitType", self.instance(base)?.get("UnitType")?.into_ids()),
            ("Name", name.into()),
            (
                "ConversionFactor",
                self.create("IfcMeasureWithUnit", factor)?.into(),
            ),
        ];
        self.create("IfcConversionBasedUnit", values)
    }

    fn create_model_context(&mut self) -> Result<AnyId> {
        let values = [
            ("ContextType", "Model".into()),
            ("CoordinateSpaceDimension", 3.into()),
            ("Precision", 1e-5.into()),
            (
                "WorldCoordinateSystem",
                self.axes(&Placement::IDENTITY)?.into(),
            ),
        ];
        self.create("IfcGeometricRepresentationContext", values)
    }

    /// Finds or creates the model's subcontext for `Body` or `Axis`.
    pub(super) fn subcontext(&mut self, identifier: &str, view: &str) -> Result<AnyId> {
        let is_model = |context: &Instance| {
            let dimensions = context.get("CoordinateSpaceDimension").unwrap_or_default();
            context.text("ContextType") == Some("Model") && dimensions.as_i64() == Some(3)
        };
        let project = self.first("IfcProject");
        let mut contexts = project
            .into_iter()
            .flat_map(|project| project.related("RepresentationContexts"));
        let missing = "the model has no project with a 3D context of the type Model; `create_project` makes one";
        let parent = contexts.find(is_model).ok_or_else(|| Error::new(missing))?;
        let mut subcontexts = parent.related("HasSubContexts");
        let known =
            subcontexts.find(|context| context.text("ContextIdentifier") == Some(identifier));
        let known = known.map(AnyId::from);
        let parent = parent.id();
        drop((contexts, subcontexts));
        let values = [
            ("ContextIdentifier", identifier.into()),
            ("ContextType", "Model".into()),
            ("ParentContext", parent.into()),
            ("TargetView", item(view)),
        ];
        known.map_or_else(
            || self.create("IfcGeometricRepresentationSubContext", values),
            Ok,
        )
    }
}
