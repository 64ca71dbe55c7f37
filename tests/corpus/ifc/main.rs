//! The IFC add-on on the official schemas, beside IfcOpenShell and ifctester, and its page in a browser.

#[allow(dead_code, reason = "the site's tests use the rest")]
#[path = "../site/browser.rs"]
mod browser;
mod elements;
mod ids_values;
mod kinds;
mod packs;
mod page;
mod peers;
mod published;

use express_runtime::{Model, Source};

fn model(schema: &str, data: &str) -> Model {
    let source = Source::from_bytes(express_tests::part_21(schema, data)).unwrap();
    express_evaluator::Loader::new()
        .under(express_tests::official_schema(schema))
        .read(source)
        .unwrap()
}
