fn main() -> Result<(), express_compiler::Error> {
    express_compiler::compile("../../../../shared/corpus/schemas/step/AP214E3.exp")
}
