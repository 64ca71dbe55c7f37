//! A program on what `express-ifc` gained in its third release. Never edit it to make it build.

use express_ifc::Error;
use express_ifc::audit::{AuditOptions, Ids, Mvd};
use express_ifc::runtime::Cancellation;
use express_ifc::templates::{self, Templates};
use express_tests::workspace;

#[test]
fn an_audit_takes_options() -> Result<(), Box<dyn std::error::Error>> {
    let folder = workspace().join("schemas");
    let model = express_evaluator::open(folder.join("models/columns_4.ifc"))?;
    let column = model.instances_of("IfcColumn")?.next().ok_or("no column")?;
    let placement = column.attribute("ObjectPlacement").ok_or("no placement")?;
    assert!(
        column
            .related_by(placement)
            .eq(column.related("ObjectPlacement"))
    );
    assert!(column.get_by(placement).is_ok() && column.text_by(placement).is_none());

    let by_path = templates::schema(folder.join("bundled/COLUMNS_4.exp"))?;
    assert_eq!(by_path.name(), templates::schema_named("COLUMNS_4")?.name());
    let sets = Templates::for_schema(by_path.name())?;

    let cancellation = Cancellation::new();
    let options = AuditOptions::new()
        .threads(1)
        .cancellation(cancellation.clone());
    let ids = Ids::open(folder.join("columns/columns.ids"))?;
    let view = Mvd::open(folder.join("columns/columns.mvdxml"))?;
    assert!(ids.warnings().is_empty());
    assert_eq!(sets.check_with(&model, &options)?.len(), 3);
    assert_eq!(view.check_with(&model, &options)?.len(), 2);
    cancellation.cancel();
    assert!(
        ids.check_with(&model, &options)
            .as_ref()
            .is_err_and(Error::is_cancelled)
    );
    Ok(())
}
