//! AP214 through the typed API.

#![cfg(test)]

mod products;

mod ap214 {
    express_runtime::include_schema!("automotive_design");
}

use ap214::*;
use express_runtime::{Complex, Result};

fn assembly() -> Result<Model> {
    Model::open("../../../../shared/corpus/models/step/as1-oc-214.stp")
}

/// USEDIN, typed: STEP declares few inverses.
fn users<'m, T: express_runtime::Entity>(
    instance: &express_runtime::Instance<'m>,
) -> impl Iterator<Item = T::Ref<'m>> + use<'m, T> {
    instance.referrers().filter_map(|user| user.downcast::<T>())
}

#[test]
fn from_a_product_to_its_faces() -> Result<()> {
    let model = assembly()?;
    let nut = model
        .all::<Product>()
        .find(|product| product.name().is_ok_and(|name| name == "nut"))
        .unwrap();
    let version = users::<ProductDefinitionFormation>(&nut).next().unwrap();
    let definition = users::<ProductDefinition>(&version).next().unwrap();
    let shape = users::<ProductDefinitionShape>(&definition).next().unwrap();
    let representation = users::<ShapeDefinitionRepresentation>(&shape)
        .next()
        .unwrap()
        .used_representation()?;
    let solid = representation
        .items()?
        .iter()
        .find_map(|item| item.downcast::<ManifoldSolidBrep>())
        .unwrap();
    let surfaces = solid
        .outer()?
        .cfs_faces()?
        .into_iter()
        .map(|face| face.downcast::<AdvancedFace>().unwrap().face_geometry());
    let surfaces = surfaces.collect::<Result<Vec<_>>>()?;
    // A block with a hole, whose wall is in two halves.
    assert_eq!(
        (
            surfaces.len(),
            surfaces
                .iter()
                .filter(|surface| surface.is::<Plane>())
                .count()
        ),
        (8, 6)
    );
    assert_eq!(solid.dim()?, Some(3));
    Ok(())
}

#[test]
fn a_complex_unit_is_read_as_each_of_its_parts_and_written_again() -> Result<()> {
    let mut model = assembly()?;
    let length = model.all::<LengthUnit>().next().unwrap();
    let si = length.downcast::<SiUnit>().unwrap();
    assert_eq!(
        (si.prefix()?, si.name()?),
        (Some(SiPrefix::Milli), SiUnitName::Metre)
    );
    assert_eq!(
        (
            length.dimensions()?.length_exponent()?,
            length.dimensions()?.mass_exponent()?
        ),
        (1.0, 0.0)
    );

    let copy = model.insert_complex(Complex::new(si.to_struct()?).with_entity::<LengthUnit>())?;
    assert!(
        format!("{:?}", model.get(copy)?)
            .ends_with("=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));")
    );
    Ok(())
}
