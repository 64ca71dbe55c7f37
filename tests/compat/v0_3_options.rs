//! Threads, cancellation, reading without the text, and the cache of compiled schemas.

use express_evaluator::Loader;
use express_runtime::{Cancellation, ErrorKind, Model, ReadOptions, Source, ValidateOptions};
use express_toolkit::Toolkit;

const MODEL: &str = "../schemas/models/columns_4x2_faulty.ifc";

#[test]
fn a_server_reads_and_validates_with_its_own_options() -> Result<(), Box<dyn std::error::Error>> {
    let cancellation = Cancellation::new();
    let reading = ReadOptions::new()
        .threads(1)
        .keep_text(false)
        .cancellation(cancellation.clone());
    let source = Source::open_with(MODEL, &reading)?;
    let model = Model::read_as(
        source,
        express_evaluator::schema_named("COLUMNS_4X2")?,
        &reading,
    )?;
    assert_eq!(model.source(), None);

    let options = ValidateOptions::new()
        .threads(1)
        .cancellation(cancellation.clone());
    assert_eq!(model.validate_with(&options)?.errors().count(), 2);
    cancellation.check()?;
    cancellation.cancel();
    assert!(cancellation.is_cancelled());
    assert_eq!(
        model.validate_with(&options).unwrap_err().kind(),
        ErrorKind::Cancelled
    );
    Ok(())
}

#[test]
fn a_cache_changes_no_result() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let model = Loader::new().cache(folder.path()).open(MODEL)?;
    assert_eq!(model.validate().errors().count(), 2);
    let schema = Toolkit::new().cache(folder.path()).schema("COLUMNS_4X2")?;
    assert_eq!(schema.name(), model.schema().name());
    Ok(())
}
