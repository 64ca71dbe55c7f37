//! Threads and cancellation.

use express_ifc::Result;
use express_ifc::audit::{AuditOptions, Check, Ids, Mvd};
use express_ifc::templates::Templates;
use express_runtime::{Cancellation, Model};
use express_tests::workspace;

use crate::sample;

fn audits<'m>(model: &'m Model, options: &AuditOptions) -> [Result<Vec<Check<'m>>>; 3] {
    let folder = workspace().join("schemas/columns");
    [
        Templates::for_schema("COLUMNS_4")
            .unwrap()
            .check_with(model, options),
        Mvd::open(folder.join("columns.mvdxml"))
            .unwrap()
            .check_with(model, options),
        Ids::open(folder.join("columns.ids"))
            .unwrap()
            .check_with(model, options),
    ]
}

#[test]
fn the_result_does_not_depend_on_the_threads() {
    let model = sample("");
    let [one, many] =
        [1, 8].map(|count| audits(&model, &AuditOptions::new().threads(count)).map(Result::unwrap));
    assert_eq!(one.each_ref().map(Vec::len), [3, 2, 2]);
    assert_eq!(format!("{one:?}"), format!("{many:?}"));
}

#[test]
fn a_cancelled_audit_gives_an_error_and_no_part_of_its_result() {
    let cancellation = Cancellation::new();
    let options = AuditOptions::new().cancellation(cancellation.clone());
    cancellation.cancel();
    for outcome in audits(&sample(""), &options) {
        let error = outcome.unwrap_err();
        assert!(error.is_cancelled() && !error.is_io(), "{error}");
    }
}
