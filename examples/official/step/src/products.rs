//! AP203, AP214 and AP242 through common views.

mod config_control_design {
    express_runtime::include_schema!("products/config_control_design");
}
mod automotive_design {
    express_runtime::include_schema!("products/automotive_design");
}
mod ap242_managed_model_based_3d_engineering_mim_lf {
    express_runtime::include_schema!("products/ap242_managed_model_based_3d_engineering_mim_lf");
}
mod step {
    express_runtime::include_schema!("products/step");
}

#[test]
fn one_program_names_the_products_of_three_protocols() -> express_runtime::Result<()> {
    for (file, wanted) in [
        ("field/models/ed06-ap203_example.stp", "sample"),
        ("models/step/as1-oc-214.stp", "nut"),
        (
            "field/models/nist_ctc_02_asme1_ap242.stp",
            "Test Case 2 Baseline",
        ),
    ] {
        let model = step::Model::open_tolerant(format!("../../../../shared/corpus/{file}"))?;
        let mut names = Vec::new();
        for definition in model.all::<step::ProductDefinition>() {
            names.push(definition.formation()?.of_product()?.name()?);
        }
        assert!(names.contains(&wanted), "{file}: {names:?}");
    }
    Ok(())
}
