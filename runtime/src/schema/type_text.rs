//! Types as EXPRESS text, for messages and reflection.

use super::tables::{Bound, Tables, Type, Width};

impl Tables {
    pub(crate) fn type_text(&self, ty: Type) -> String {
        match ty {
            Type::Boolean => "BOOLEAN".to_owned(),
            Type::Logical => "LOGICAL".to_owned(),
            Type::Integer => "INTEGER".to_owned(),
            Type::Real => "REAL".to_owned(),
            Type::Number => "NUMBER".to_owned(),
            Type::String(width) => sized("STRING", width),
            Type::Binary(width) => sized("BINARY", width),
            Type::Entity(id) => self[id].name.to_owned(),
            Type::Defined(id) => self[id].name.to_owned(),
            Type::AnyEntity => "GENERIC_ENTITY".to_owned(),
            Type::Any => "GENERIC".to_owned(),
            Type::Aggregate(id) => {
                let def = &self[id];
                let optional = if def.optional { "OPTIONAL " } else { "" };
                let unique = if def.unique { "UNIQUE " } else { "" };
                let (keyword, element) = (def.kind.keyword(), self.type_text(def.element));
                format!(
                    "{keyword} [{}:{}] OF {optional}{unique}{element}",
                    bound(def.low),
                    bound(def.high)
                )
            }
        }
    }
}

fn sized(keyword: &str, width: Option<&Width>) -> String {
    match width {
        None => keyword.to_owned(),
        Some(width) => format!(
            "{keyword}({}){}",
            bound(width.limit),
            if width.fixed { " FIXED" } else { "" }
        ),
    }
}

fn bound(bound: Bound) -> String {
    match bound {
        Bound::Fixed(value) => value.to_string(),
        Bound::Unbounded => "?".to_owned(),
        Bound::Computed(_) | Bound::Carried => "…".to_owned(),
    }
}
