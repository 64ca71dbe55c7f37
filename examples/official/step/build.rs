use express_compiler::{Config, Error};

fn main() -> Result<(), Error> {
    let path = |name: &str| format!("../../../../shared/corpus/schemas/step/{name}.exp");
    express_compiler::compile(path("AP214E3"))?;
    let products = Config::new().common("step").only(["product_definition"]);
    let versions = products.load_all(["AP203", "AP214E3", "AP242"].map(path))?;
    let folder = std::env::var("OUT_DIR").expect("cargo sets it");
    products
        .generate(&versions)?
        .write_to(format!("{folder}/products"))?;
    Ok(())
}
