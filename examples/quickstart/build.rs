fn main() -> Result<(), express_compiler::Error> {
    express_compiler::compile("../../schemas/bundled/COLUMNS_4X2.exp")
}
