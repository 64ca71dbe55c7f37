//! Checks the columns of a model of the bundled schema: the one that is given, or a sample.

mod columns;

mod ifc {
    express_runtime::include_schema!("columns_4x2");
}

const SAMPLE: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/../../schemas/models/columns_4x2_faulty.ifc"
);

fn main() -> express_runtime::Result<()> {
    columns::check(std::env::args_os().nth(1).unwrap_or(SAMPLE.into()).as_ref())
}
