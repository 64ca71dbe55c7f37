//! IFC4X2's columns through the typed API alone.

use express_runtime::Logical::{False, True};
use express_runtime::{Id, Result};
use official_examples::ifc4x2::*;

const FILE: &str = "ISO-10303-21; HEADER; FILE_DESCRIPTION((''),'2;1'); FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('IFC4X2')); ENDSEC; DATA;
#1=IFCPERSON('p',$,$,$,$,$,$,$); #2=IFCORGANIZATION($,'o',$,$,$); #3=IFCPERSONANDORGANIZATION(#1,#2,$);
#4=IFCAPPLICATION(#2,'1','a','a'); #5=IFCOWNERHISTORY(#3,#4,$,$,$,$,$,1700000000);
#6=IFCCARTESIANPOINT((1.,2.,3.)); #7=IFCAXIS2PLACEMENT3D(#6,$,$); #8=IFCLOCALPLACEMENT($,#7);
#9=IFCGEOMETRICREPRESENTATIONCONTEXT($,$,3,$,#7,$); #10=IFCSHAPEREPRESENTATION(#9,'Body','Point',(#6));
#11=IFCPRODUCTDEFINITIONSHAPE('shape',$,(#10));
#20=IFCCOLUMNSTANDARDCASE('0000000000000000000020',#5,'C1','St\\X\\FCtze','pier',#8,#11,'A-1',.USERDEFINED.);
#21=IFCCOLUMNTYPE('0000000000000000000021',$,'T',$,$,$,$,$,$,.COLUMN.);
#22=IFCRELDEFINESBYTYPE('0000000000000000000022',$,$,$,(#20),#21);
#23=IFCBUILDINGSTOREY('0000000000000000000023',$,'Ground',$,$,$,$,$,$,$);
#24=IFCRELCONTAINEDINSPATIALSTRUCTURE('0000000000000000000024',$,$,$,(#20),#23);
ENDSEC; END-ISO-10303-21;";

fn open() -> Result<(Model, Id<IfcColumnStandardCase>)> {
    let model = Model::from_bytes(FILE)?;
    let id = model.all::<IfcColumnStandardCase>().next().unwrap().id();
    Ok((model, id))
}

#[test]
fn nine_attributes_and_the_inverses() -> Result<()> {
    let (model, _) = open()?;
    let column = model.all::<IfcColumn>().next().unwrap();
    assert_eq!(column.global_id()?, "0000000000000000000020");
    assert_eq!(
        column.owner_history()?.unwrap().creation_date()?,
        1_700_000_000
    );
    assert_eq!(
        [
            column.name()?,
            column.description()?,
            column.object_type()?,
            column.tag()?
        ],
        ["C1", "Stütze", "pier", "A-1"].map(Some)
    );
    let placement = column
        .object_placement()?
        .unwrap()
        .downcast::<IfcLocalPlacement>()
        .unwrap();
    let IfcAxis2PlacementRef::IfcAxis2Placement3D(axes) = placement.relative_placement()? else {
        panic!("the placement is 3D")
    };
    assert_eq!(axes.location()?.coordinates()?, [1.0, 2.0, 3.0]);
    assert_eq!(axes.p()?.unwrap()[1].direction_ratios()?, [0.0, 1.0, 0.0]);
    assert_eq!(column.representation()?.unwrap().name()?, Some("shape"));
    assert_eq!(
        column.predefined_type()?,
        Some(IfcColumnTypeEnum::Userdefined)
    );

    assert_eq!(
        column
            .is_typed_by()
            .next()
            .unwrap()
            .relating_type()?
            .name()?,
        Some("T")
    );
    assert_eq!(
        column
            .contained_in_structure()
            .next()
            .unwrap()
            .relating_structure()?
            .name()?,
        Some("Ground")
    );
    assert_eq!(
        (
            column.positioned_relative_to().count(),
            column.has_associations().count()
        ),
        (0, 0)
    );
    Ok(())
}

#[test]
fn correct_predefined_type_holds_and_fails() -> Result<()> {
    let (mut model, id) = open()?;
    assert_eq!(model.get(id)?.check_correct_predefined_type()?, True);
    model.edit(id)?.set_object_type(None)?;
    assert_eq!(model.get(id)?.check_correct_predefined_type()?, False);
    Ok(())
}

#[test]
fn correct_type_assigned_holds_and_fails() -> Result<()> {
    let (mut model, id) = open()?;
    assert_eq!(model.get(id)?.check_correct_type_assigned()?, True);
    let link = model.get(id)?.is_typed_by().next().unwrap().id();
    let beam_type = model.insert(IfcBeamType::new(
        "0000000000000000000030".into(),
        IfcBeamTypeEnum::Beam,
    ))?;
    model.edit(link)?.set_relating_type(beam_type.upcast())?;
    assert_eq!(model.get(id)?.check_correct_type_assigned()?, False);
    Ok(())
}

#[test]
fn has_material_profile_set_usage_fails_and_holds() -> Result<()> {
    let (mut model, id) = open()?;
    assert_eq!(
        model.get(id)?.check_has_material_profile_set_usage()?,
        False
    );
    let section = model.insert(IfcProfileDef::new(IfcProfileTypeEnum::Area))?;
    let profile = model.insert(IfcMaterialProfile::new(section))?;
    let profiles = model.insert(IfcMaterialProfileSet::new(vec![profile]))?;
    let usage = model.insert(IfcMaterialProfileSetUsage::new(profiles))?;
    model.insert(IfcRelAssociatesMaterial::new(
        "0000000000000000000031".into(),
        vec![id.into_select()],
        usage.into_select(),
    ))?;
    assert_eq!(model.get(id)?.check_has_material_profile_set_usage()?, True);
    Ok(())
}
