//! Remarks as descriptions.

use express_compiler::ir::Underlying;

use crate::support::{entity, load};

#[test]
fn remarks_describe_what_they_stand_beside() {
    let schema = load(
        "(* Copyright. *)
         SCHEMA s; -- Shapes.

         -- A heading, set apart.

         (* A point
            in the plane. *)
         ENTITY point;
           -- Across.
           x : REAL; -- In metres.
           y : REAL;
         WHERE
           far : x > y; (* Below the diagonal. *)
         END_ENTITY; -- point
         ENTITY line;
           (* Straight. *)
         END_ENTITY;
         TYPE side = ENUMERATION OF (
           left, -- Port.
           right); END_TYPE;
         END_SCHEMA;",
    );
    let (ir, point) = (schema.ir(), entity(&schema, "point"));
    assert_eq!(
        (ir.header_remark.as_str(), ir.description.as_str()),
        ("Copyright.", "Shapes.")
    );
    assert_eq!(point.origin.description, "A point\nin the plane.");
    assert!(
        ir.attributes
            .iter()
            .map(|attribute| &attribute.description)
            .eq(["Across.\n\nIn metres.", ""])
    );
    assert_eq!(point.where_rules[0].description, "Below the diagonal.");
    assert_eq!(entity(&schema, "line").origin.description, "Straight.");
    let Underlying::Enumeration(side) = &ir.types[0].underlying else {
        panic!("not an enumeration")
    };
    assert!(
        side.items
            .iter()
            .map(|item| &item.description)
            .eq(["Port.", ""])
    );
}

#[test]
fn a_tag_names_its_subject_from_the_scope_of_the_remark() {
    let schema = load(
        r#"(*"s.b" Whole. *) SCHEMA s;
           --"A.x" From the schema.
           ENTITY a; x : REAL; END_ENTITY;
           ENTITY b; x : REAL; (*"x" From within. *) END_ENTITY;
           END_SCHEMA;"#,
    );
    assert_eq!(entity(&schema, "a").origin.description, "");
    assert_eq!(entity(&schema, "b").origin.description, "Whole.");
    let attributes = schema.ir().attributes.iter();
    assert!(
        attributes
            .map(|attribute| &attribute.description)
            .eq(["From the schema.", "From within."])
    );
}
