//! Parts of the IR as EXPRESS text, for messages and documentation.

use super::{
    AggregateKind, Bound, DeclarationId, Function, Named, Origin, Schema, Span, Type, WhereRule,
    Width,
};

impl Schema {
    /// The source text of a span, with plain line ends and its first line's indentation taken
    /// off the others.
    pub fn excerpt(&self, span: Span) -> String {
        let before = &self.sources.files[span.file as usize].text[..span.start as usize];
        let indent = before.len() - before.trim_end_matches([' ', '\t']).len();
        let text = self.sources.text(span).replace("\r\n", "\n");
        let lines = text.split(['\n', '\r']).map(|line| {
            let blank = line.len() - line.trim_start_matches([' ', '\t']).len();
            line[blank.min(indent)..].trim_end()
        });
        lines.collect::<Vec<_>>().join("\n")
    }

    /// The entities, then the types.
    pub fn all_named(&self) -> impl Iterator<Item = Named> + use<> {
        let entities = self.entity_ids().map(Named::Entity);
        entities.chain(self.type_ids().map(Named::Type))
    }

    pub fn name_of(&self, named: Named) -> &str {
        match named {
            Named::Entity(id) => &self[id].name,
            Named::Type(id) => &self[id].name,
        }
    }

    pub fn declaration(&self, id: DeclarationId) -> (&str, &Origin) {
        match id {
            DeclarationId::Entity(id) => (&self[id].name, &self[id].origin),
            DeclarationId::Type(id) => (&self[id].name, &self[id].origin),
            DeclarationId::Constant(id) => (&self[id].name, &self[id].origin),
            DeclarationId::Function(id) => (&self[id].name, &self[id].origin),
            DeclarationId::Rule(id) => (&self[id].name, &self[id].origin),
        }
    }

    /// A declaration's own; constants and functions have none.
    pub fn where_rules(&self, id: DeclarationId) -> &[WhereRule] {
        match id {
            DeclarationId::Entity(id) => &self[id].where_rules,
            DeclarationId::Type(id) => &self[id].where_rules,
            DeclarationId::Rule(id) => &self[id].where_rules,
            DeclarationId::Constant(_) | DeclarationId::Function(_) => &[],
        }
    }

    /// A type on one line, such as `SET [1:?] OF IfcObject`.
    pub fn type_text(&self, ty: &Type) -> String {
        let labelled = |keyword: &str, label: &Option<String>| match label {
            Some(label) => format!("{keyword} : {label}"),
            None => keyword.to_owned(),
        };
        match ty {
            Type::Boolean => "BOOLEAN".to_owned(),
            Type::Logical => "LOGICAL".to_owned(),
            Type::Integer => "INTEGER".to_owned(),
            Type::Number => "NUMBER".to_owned(),
            Type::Real { precision: None } => "REAL".to_owned(),
            Type::Real {
                precision: Some(digits),
            } => format!("REAL({})", self.bound_text(digits)),
            Type::String(width) => format!("STRING{}", self.width_text(width)),
            Type::Binary(width) => format!("BINARY{}", self.width_text(width)),
            Type::Entity(id) => self[*id].name.clone(),
            Type::Defined(id) => self[*id].name.clone(),
            Type::Generic(label) => labelled("GENERIC", label),
            Type::GenericEntity(label) => labelled("GENERIC_ENTITY", label),
            Type::Aggregate(aggregate) => {
                let bounds = aggregate.bounds.as_ref().map(|(low, high)| {
                    format!(" [{}:{}]", self.bound_text(low), self.bound_text(high))
                });
                format!(
                    "{}{} OF {}{}{}",
                    aggregate.kind.keyword(),
                    bounds.unwrap_or_default(),
                    if aggregate.optional { "OPTIONAL " } else { "" },
                    if aggregate.unique { "UNIQUE " } else { "" },
                    self.type_text(&aggregate.element),
                )
            }
        }
    }

    /// As [`Self::type_text`], without what may name a variable or a constant: widths, and computed bounds.
    pub fn outline_text(&self, ty: &Type) -> String {
        match ty {
            Type::Real { .. } => "REAL".to_owned(),
            Type::String(_) => "STRING".to_owned(),
            Type::Binary(_) => "BINARY".to_owned(),
            Type::Aggregate(aggregate) => {
                let bounds = match aggregate.bounds {
                    Some((Bound::Fixed(low), Bound::Fixed(high))) => format!(" [{low}:{high}]"),
                    _ if aggregate.kind == AggregateKind::Array => " [1:1]".to_owned(),
                    _ => String::new(),
                };
                let element = self.outline_text(&aggregate.element);
                format!("{}{bounds} OF {element}", aggregate.kind.keyword())
            }
            _ => self.type_text(ty),
        }
    }

    /// The parameters and the result of a function, such as `(a : REAL; b : REAL) : REAL`.
    pub fn head_text(&self, function: &Function) -> String {
        let parameters = function.parameters.iter().map(|parameter| {
            let var = if parameter.by_reference { "VAR " } else { "" };
            format!(
                "{var}{} : {}",
                parameter.variable.name,
                self.outline_text(&parameter.ty)
            )
        });
        let mut head = match Vec::from_iter(parameters).join("; ") {
            none if none.is_empty() => none,
            list => format!("({list})"),
        };
        head.extend(
            function
                .result
                .iter()
                .map(|ty| format!(" : {}", self.outline_text(ty))),
        );
        head
    }

    pub fn bound_text(&self, bound: &Bound) -> String {
        match bound {
            Bound::Fixed(value) => value.to_string(),
            Bound::Unbounded => "?".to_owned(),
            Bound::Computed(expr) => {
                let words: Vec<_> = self.sources.text(expr.span).split_whitespace().collect();
                words.join(" ")
            }
        }
    }

    fn width_text(&self, width: &Option<Width>) -> String {
        width.as_ref().map_or_else(String::new, |width| {
            let fixed = if width.fixed { " FIXED" } else { "" };
            format!("({}){fixed}", self.bound_text(&width.limit))
        })
    }
}

impl AggregateKind {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Array => "ARRAY",
            Self::List => "LIST",
            Self::Bag => "BAG",
            Self::Set => "SET",
            Self::General => "AGGREGATE",
        }
    }
}
