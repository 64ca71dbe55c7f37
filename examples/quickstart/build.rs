use express_compiler::{Error, Input};

// With a file of your own, this is all: `express_compiler::compile("schema.exp")`.
fn main() -> Result<(), Error> {
    let mut bundled = express_schemas::bundled().iter();
    let schema = bundled.find(|schema| schema.name() == "COLUMNS_4X2");
    let text = schema.expect("it is bundled").text();
    express_compiler::compile(Input::text("COLUMNS_4X2.exp", text))
}
