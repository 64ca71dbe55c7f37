//! What the tests share.

use express_compiler::ir::{self, ExprKind};
use express_compiler::{Config, Diagnostic, Input, Schema};

/// A bare body becomes the schema `s`, with its lines where they were.
pub fn whole(text: &str) -> String {
    match text.to_uppercase().contains("SCHEMA ") {
        true => text.to_owned(),
        false => format!("SCHEMA s; {text}\nEND_SCHEMA;"),
    }
}

pub fn diagnostics(text: &str) -> Vec<Diagnostic> {
    Config::new()
        .check([Input::text("s.exp", whole(text))])
        .unwrap()
}

/// Each line must have exactly the diagnostics whose codes follow its `--!`.
#[track_caller]
pub fn check(text: &str) {
    let marks = text
        .lines()
        .zip(1..)
        .filter_map(|(line, number)| Some((number, line.split_once("--!")?.1)));
    let expected: Vec<_> = marks
        .flat_map(|(number, codes)| codes.split_whitespace().map(move |code| (number, code)))
        .collect();
    let diagnostics = diagnostics(text);
    let found: Vec<_> = diagnostics
        .iter()
        .map(|diagnostic| (diagnostic.line(), diagnostic.code()))
        .collect();
    assert_eq!(found, expected, "{diagnostics:#?}");
    crate::invariants::exercise(&whole(text));
}

/// The message and help of the one diagnostic.
#[track_caller]
pub fn only(text: &str) -> String {
    match diagnostics(text).as_slice() {
        [one] => one.help().map_or(one.message().to_owned(), |help| {
            format!("{} | {help}", one.message())
        }),
        other => panic!("expected one diagnostic: {other:#?}"),
    }
}

#[track_caller]
pub fn load(text: &str) -> Schema {
    let schema = Config::new().load_text("s.exp", whole(text)).unwrap();
    crate::invariants::assert_sound(schema.ir(), !schema.warnings().is_empty());
    schema
}

#[track_caller]
pub fn entity<'a>(schema: &'a Schema, name: &str) -> &'a ir::Entity {
    schema
        .ir()
        .entities
        .iter()
        .find(|entity| entity.name == name)
        .expect(name)
}

pub fn attribute_name(ir: &ir::Schema, id: ir::AttributeId) -> String {
    format!("{}.{}", ir[ir[id].owner].name, ir[id].name)
}

/// An expression in prefix form.
pub fn tree(ir: &ir::Schema, expr: &ir::Expr) -> String {
    let list = |head: String, parts: &mut dyn Iterator<Item = &ir::Expr>| {
        format!(
            "({head}{})",
            parts
                .map(|part| format!(" {}", tree(ir, part)))
                .collect::<String>()
        )
    };
    match &expr.kind {
        ExprKind::Integer(value) => value.to_string(),
        ExprKind::String(text) => format!("{text:?}"),
        ExprKind::TypeName(named) => format!("type:{}", ir.name_of(*named)),
        ExprKind::RoleName { entity, attribute } => format!(
            "role:{}/{}",
            ir[*entity].name,
            attribute_name(ir, *attribute)
        ),
        ExprKind::Item { ty, name } => format!("{}.{name}", ir[*ty].name),
        ExprKind::SelfValue => "SELF".to_owned(),
        ExprKind::Variable(id) => format!("${}", id.0),
        ExprKind::Population(id) => format!("all:{}", ir[*id].name),
        ExprKind::Fault(_) => "FAULT".to_owned(),
        ExprKind::Attribute { base, candidates } => {
            let names: Vec<_> = candidates
                .iter()
                .map(|id| attribute_name(ir, *id))
                .collect();
            list(names.join("|"), &mut [&**base].into_iter())
        }
        ExprKind::Unary(op, operand) => list(format!("{op:?}"), &mut [&**operand].into_iter()),
        ExprKind::Operation(op, left, right) => {
            list(format!("{op:?}"), &mut [&**left, right].into_iter())
        }
        ExprKind::Aggregate(elements) => list(
            "[]".to_owned(),
            &mut elements.iter().map(|(value, _)| value),
        ),
        ExprKind::Call(id, arguments) => list(ir[*id].name.clone(), &mut arguments.iter()),
        ExprKind::Builtin(builtin, arguments) => {
            list(format!("{builtin:?}"), &mut arguments.iter())
        }
        ExprKind::Construct(_, arguments) => {
            let names: Vec<_> = arguments
                .iter()
                .map(|(id, _)| attribute_name(ir, *id))
                .collect();
            list(
                format!("new:{}", names.join(",")),
                &mut arguments.iter().map(|(_, value)| value),
            )
        }
        other => format!("{other:?}"),
    }
}

/// The WHERE rules of an entity, in prefix form.
pub fn rules(schema: &Schema, name: &str) -> Vec<String> {
    entity(schema, name)
        .where_rules
        .iter()
        .map(|rule| tree(schema.ir(), &rule.condition))
        .collect()
}
