use std::collections::{BTreeSet, HashSet};

use columns_4x2::*;
use express_runtime::{
    AnyId, Complex, Entity, Error, ErrorKind, Id, Logical, Result, WriteOptions,
};

fn count<T: Entity<Schema = Schema>>(model: &Model) -> usize {
    model.all::<T>().len()
}

fn name_of<'m>(root: &IfcRootRef<'m>) -> Result<Option<&'m str>> {
    root.name()
}

#[test]
fn build_read_edit_and_save() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    let mut model = Model::default();
    model.header_mut().author.push("expressc".to_owned());
    let guid = |n: u8| IfcGloballyUniqueId::from(format!("{n:022}"));
    let column: Id<IfcColumn> = model.insert(IfcColumn {
        name: Some("C1".into()),
        ..IfcColumn::new(guid(1))
    })?;
    let kind = model.insert_complex(Complex::new(IfcColumnType::new(
        guid(2),
        IfcColumnTypeEnum::Column,
    )))?;
    model.insert(IfcRelDefinesByType {
        global_id: guid(3),
        owner_history: None,
        name: None,
        description: None,
        related_objects: vec![column.upcast()],
        relating_type: kind.upcast(),
    })?;
    let material = model.insert(IfcMaterial::new(IfcLabel("C30".to_owned())))?;
    let link = model.insert(IfcRelAssociatesMaterial::new(
        guid(4),
        vec![column.into_select()],
        IfcMaterialSelect::IfcMaterialDefinition(material.upcast()),
    ))?;
    let property = model.insert(IfcPropertySingleValue::new("Width".into()))?;

    let mut editor: IfcColumnMut<'_> = model.edit(column)?;
    editor.set_predefined_type(Some(IfcColumnTypeEnum::Pilaster))?;
    editor.set_tag(None)?;
    model
        .edit(property)?
        .set_nominal_value(Some(IfcPositiveLengthMeasure(300.0).into()))?;

    let view: IfcColumnRef<'_> = model.get(column)?;
    assert_eq!(name_of(&view)?, Some("C1"));
    assert_eq!(
        view.upcast::<IfcProduct>().id(),
        column.upcast::<IfcProduct>()
    );
    assert_eq!(
        view.is_typed_by()
            .next()
            .map(|link| link.relating_type())
            .transpose()?
            .and_then(|kind| kind.id_as::<IfcColumnType>()),
        Some(kind)
    );
    assert!(view.is::<IfcElement>() && view.downcast::<IfcColumnStandardCase>().is_none());
    assert_eq!(view.check_correct_type_assigned()?, Logical::True);
    assert_eq!(
        view.to_struct()?
            .predefined_type
            .map(IfcColumnTypeEnum::as_str),
        Some("PILASTER")
    );
    assert_eq!(
        (
            HashSet::from([view]).len(),
            BTreeSet::from([column]).len(),
            IfcColumnTypeEnum::ALL.len()
        ),
        (1, 1, 7)
    );
    match model.get(link)?.relating_material()? {
        IfcMaterialSelectRef::IfcMaterialDefinition(definition) => {
            assert_eq!(definition.associated_to().count(), 1)
        }
        IfcMaterialSelectRef::IfcMaterialList(_)
        | IfcMaterialSelectRef::IfcMaterialUsageDefinition(_) => panic!("it is a material"),
    }
    assert_eq!(
        model.get(property)?.nominal_value()?,
        Some(IfcValueRef::IfcPositiveLengthMeasure(300.0))
    );

    let value = model.get(property)?.nominal_value()?.unwrap();
    assert_eq!(value.to_value().as_f64(), Some(300.0));
    let related = model.get(link)?.relating_material()?;
    assert_eq!(
        related
            .downcast::<IfcMaterial>()
            .map(|view| view.as_instance()),
        related.as_instance()
    );

    let refusal: Error = model.remove(material).unwrap_err();
    assert_eq!(
        (refusal.kind(), refusal.referrers()),
        (ErrorKind::Referenced, &[AnyId::from(link)][..])
    );
    let mut other = Model::new();
    other.copy_from(&model, link)?;
    assert_eq!(model.detach_and_remove(material)?, [AnyId::from(link)]);

    let dir = tempfile::tempdir()?;
    let path = dir.path().join("a.ifc");
    other.save(&path)?;
    other.save_with(&path, &WriteOptions::new().normalised(true))?;
    assert_eq!(
        (
            count::<IfcRoot>(&Model::open(&path)?),
            Model::open_tolerant(&path)?.len()
        ),
        (2, 3)
    );
    Ok(())
}
