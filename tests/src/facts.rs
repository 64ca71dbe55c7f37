//! A table of expressions that are TRUE, and the schema that tests them.

/// The content of a file such as `cases/facts.toml`.
#[derive(serde::Deserialize)]
pub struct Facts {
    pub facts: Vec<String>,
    #[allow(
        dead_code,
        reason = "build.rs shares this file and needs only the schema"
    )]
    pub data: String,
    schema: String,
}

impl Facts {
    /// Each fact is the rule `fact0`, `fact1` and so on of the entity `probe`.
    pub fn schema_text(&self) -> String {
        let rules = self
            .facts
            .iter()
            .enumerate()
            .map(|(number, fact)| format!("fact{number} : {fact};\n"));
        format!(
            "SCHEMA s; {} END_SCHEMA;",
            self.schema.replace("(*FACTS*)", &rules.collect::<String>())
        )
    }
}
