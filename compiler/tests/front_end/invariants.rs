//! What must hold for any input. The property tests and the fuzz target share it.

use std::collections::HashSet;

use express_compiler::ir::walk::{self, Part};
use express_compiler::ir::{self, DeclarationId, ExprKind, StatementKind, Type, Underlying};
use express_compiler::{Config, Input, Severity};

/// Panics if checking and loading disagree, a diagnostic is malformed, or the IR breaks a promise.
pub fn exercise(text: &str) {
    let input = Input::text("input.exp", text);
    let diagnostics = Config::new()
        .check([input.clone()])
        .expect("text needs no I/O");
    for diagnostic in diagnostics.iter().take(20) {
        let rendered = diagnostic.to_string();
        assert!(
            rendered.contains(diagnostic.code())
                && diagnostic.line() >= 1
                && diagnostic.column() >= 1
        );
        assert!(
            !rendered.contains(|c: char| c.is_control() && c != '\n'),
            "{rendered:?}"
        );
    }
    let has_errors = diagnostics
        .iter()
        .any(|diagnostic| diagnostic.severity() == Severity::Error);
    match Config::new().load_all([input]) {
        Err(error) => assert!(has_errors && !error.diagnostics().is_empty(), "{error}"),
        Ok(schemas) => {
            assert!(!schemas.is_empty());
            schemas
                .iter()
                .for_each(|schema| assert_sound(schema.ir(), !diagnostics.is_empty()));
        }
    }
}

pub fn assert_sound(schema: &ir::Schema, may_have_faults: bool) {
    let mut names = HashSet::new();
    for (id, entity) in schema.entity_ids().zip(&schema.entities) {
        assert!(names.insert(entity.name.to_uppercase()), "{}", entity.name);
        assert_eq!(entity.lineage.last(), Some(&id));
        assert!(
            entity
                .supertypes
                .iter()
                .all(|supertype| schema[*supertype].subtypes.contains(&id))
        );
        assert!(
            entity
                .attributes
                .iter()
                .all(|attribute| schema[*attribute].owner == id)
        );
        for slot in &entity.layout {
            assert_eq!(schema[slot.effective].root, slot.root);
            assert!(entity.lineage.contains(&schema[slot.root].owner));
        }
        for inverse in &entity.inverses {
            let ir::AttributeKind::Inverse { entity, attribute } = schema[*inverse].kind else {
                panic!("not an inverse")
            };
            assert!(
                schema[entity]
                    .layout
                    .iter()
                    .any(|slot| slot.root == attribute)
            );
        }
    }
    for ty in &schema.types {
        assert!(names.insert(ty.name.to_uppercase()), "{}", ty.name);
        if let Underlying::Select(select) = &ty.underlying {
            assert!(
                select
                    .leaves
                    .iter()
                    .all(|leaf| !schema.name_of(*leaf).is_empty())
            );
        }
    }

    for id in schema.declaration_ids() {
        let mut variables = declared_variables(schema, id);
        walk::declaration(schema, id, &mut |part| {
            assert_part(schema, &part, &mut variables, may_have_faults)
        });
    }
}

fn declared_variables(schema: &ir::Schema, id: DeclarationId) -> HashSet<ir::VariableId> {
    let (parameters, locals) = match id {
        DeclarationId::Function(id) => (schema[id].parameters.as_slice(), &schema[id].locals),
        DeclarationId::Rule(id) => (&[][..], &schema[id].locals),
        _ => return HashSet::new(),
    };
    assert!(
        parameters
            .iter()
            .zip(0..)
            .all(|(parameter, position)| parameter.variable.id.0 == position)
    );
    let all = parameters
        .iter()
        .map(|parameter| parameter.variable.id)
        .chain(locals.iter().map(|local| local.variable.id));
    let variables: HashSet<_> = all.collect();
    assert_eq!(variables.len(), parameters.len() + locals.len());
    variables
}

/// Indexing the schema with an id that is out of range panics too.
fn assert_part(
    schema: &ir::Schema,
    part: &Part<'_>,
    variables: &mut HashSet<ir::VariableId>,
    may_have_faults: bool,
) {
    let is_place = |expr: &ir::Expr| {
        expr.qualified()
            .last()
            .is_some_and(|root| matches!(root.kind, ExprKind::Variable(_)))
    };
    let is_root = |id: &ir::AttributeId| schema[*id].root == *id;
    match part {
        Part::Type(Type::Generic(Some(label))) => assert!(!label.is_empty()),
        Part::Type(ty) => assert!(!schema.type_text(ty).is_empty()),
        Part::Expr(ExprKind::Query { variable, .. }, _)
        | Part::Statement(StatementKind::Alias { variable, .. }, _) => {
            variables.insert(variable.id);
        }
        Part::Statement(StatementKind::Repeat(repeat), _) => {
            variables.extend(repeat.counter.iter().map(|counter| counter.variable.id))
        }
        Part::Expr(ExprKind::Variable(id), _) => assert!(variables.contains(id)),
        Part::Expr(ExprKind::Attribute { candidates, .. }, _) => {
            assert!(!candidates.is_empty() && candidates.iter().all(is_root))
        }
        Part::Expr(ExprKind::RoleName { entity, attribute }, _) => assert!(
            schema[*entity]
                .layout
                .iter()
                .any(|slot| slot.root == *attribute)
        ),
        Part::Expr(ExprKind::TypeName(named), _) => assert!(!schema.name_of(*named).is_empty()),
        Part::Expr(ExprKind::Item { ty, .. }, _) => {
            assert!(matches!(schema[*ty].underlying, Underlying::Enumeration(_)))
        }
        Part::Expr(ExprKind::Construct(entity, arguments), _) => {
            assert!(
                arguments
                    .iter()
                    .all(|(id, _)| schema[*entity].layout.iter().any(|slot| slot.root == *id))
            );
        }
        Part::Expr(ExprKind::Call(id, arguments), _)
        | Part::Statement(StatementKind::Call(id, arguments), _) => {
            assert_eq!(schema[*id].result.is_some(), matches!(part, Part::Expr(..)));
            assert_eq!(schema[*id].parameters.len(), arguments.len());
            assert!(
                schema[*id]
                    .parameters
                    .iter()
                    .zip(arguments)
                    .all(|(parameter, argument)| !parameter.by_reference || is_place(argument))
            );
        }
        Part::Statement(
            StatementKind::Assign { place, .. }
            | StatementKind::Insert { place, .. }
            | StatementKind::Remove { place, .. },
            _,
        ) => assert!(is_place(place)),
        Part::Expr(ExprKind::Fault(why), _) | Part::Statement(StatementKind::Fault(why), _) => {
            assert!(may_have_faults && !why.is_empty())
        }
        Part::Expr(..) | Part::Statement(..) => {}
    }
}
