use crate::{AWKWARD, BUNDLED, assert_holds, between, file, section, text};

fn awkward(page: &str, id: &str) -> String {
    text(section(&AWKWARD, page, id))
}

#[test]
fn attributes_stand_under_their_declarers_with_their_positions() {
    let table = text(section(&BUNDLED, "IfcColumn.html", "attributes"));
    let rows = [
        "IfcRoot 1 GlobalId IfcGloballyUniqueId",
        "2 OwnerHistory IfcOwnerHistory ?",
        "IsTypedBy inverse IfcRelDefinesByType @RelatedObjects S[0:1]",
        "IfcColumn 9 PredefinedType IfcColumnTypeEnum ?",
    ];
    assert_holds(&table, &rows);
}

#[test]
fn redeclarations_show_in_the_first_declarers_group() {
    let rows = [
        "3 size derived NUMBER redeclared in top_and_tail, written * := twice(limit)",
        "west 4 note STRING east 5 note grid ?",
        "is_red derived LOGICAL := shade = red",
        "holders inverse index @held B[0:?]",
    ];
    assert_holds(&awkward("top_and_tail.html", "attributes"), &rows);
    let renamed = "3 count INTEGER renamed from size, redeclared in middle";
    assert_holds(&awkward("middle.html", "attributes"), &[renamed]);
}

#[test]
fn rules_are_own_then_inherited() {
    assert_eq!(
        awkward("west.html", "rules"),
        "Rules From top 1 unique name 1 where size > 0"
    );
    let rules = "Rules brief where LENGTH(SELF) < limit From label 1 where SELF <>";
    assert_holds(&awkward("short_label.html", "rules"), &[rules]);
}

#[test]
fn uses_include_supertypes_and_selects() {
    let uses = [
        "Rules and code 1 top_and_tail.is_west",
        "wider type anything 2",
        "index.held",
    ];
    assert_holds(&awkward("west.html", "used-by"), &uses);
    assert_holds(
        &awkward("limit.html", "used-by"),
        &["few_tops", "short_label.brief"],
    );
}

#[test]
fn every_kind_of_declaration_has_a_page() {
    for (page, shown) in [
        (
            "short_label.html",
            "Defined as label → STRING(8 * limit) FIXED",
        ),
        ("more_colour.html", "Based on colour"),
        ("colour.html", "Extensible yes Extended by more_colour"),
        ("paint.html", "label_colour blue"),
        ("anything.html", "Through any_kind 36"),
        ("twice.html", "Parameters size : NUMBER Returns NUMBER"),
        ("twice.html", "Rust signature fn twice"),
        (
            "grow.html",
            "procedure grow Parameters VAR sizes : LIST OF GENERIC : top",
        ),
        ("few_tops.html", "global rule few_tops For top"),
        ("limit.html", "constant limit Type INTEGER Value 3"),
        ("west.html", "Rust signature"),
    ] {
        assert_holds(&text(file(&AWKWARD, page)), &[shown]);
    }
}

#[test]
fn express_g_uses_the_standards_notation() {
    let count = |page, part| section(&AWKWARD, page, "express-g").matches(part).count();
    // Three attributes, two selects and seven subtypes each end in a circle.
    assert_eq!(count("top.html", "<circle"), 12);
    assert_eq!(count("top.html", "line dashed"), 1);
    assert_eq!(count("top.html", ">1</text>"), 2);
    assert_eq!(count("top.html", ">&#38;</text>"), 1);
    assert_eq!(
        count("top.html", "class=\"node type\" href=\"label.html\""),
        2
    );
    assert!(count("top.html", "line thick") >= 7);
    assert_eq!(count("label.html", "line thick"), 0);
    let labels = [
        "(ABS) *top",
        "(RT) (DER) size",
        "*next (INV) previous S[0:1]",
        "(INV) holders B[0:?]",
    ];
    assert_holds(&awkward("top_and_tail.html", "express-g"), &labels);
    assert_holds(&awkward("label.html", "express-g"), &["and 27 more"]);
}

#[test]
fn inheritance_shows_each_supertype_once() {
    let shown = awkward("kind_1.html", "inheritance");
    for name in [
        "top",
        "west",
        "far_west",
        "east",
        "mixin",
        "top_and_tail",
        "kind_1",
    ] {
        assert_eq!(
            shown.split(' ').filter(|word| *word == name).count(),
            1,
            "{name}"
        );
    }
}

#[test]
fn the_tree_unfolds_an_entity_under_its_first_supertype_only() {
    let tree = text(between(
        file(&AWKWARD, "index.html"),
        "<ul class=\"tree\">",
        "</section>",
    ));
    assert_holds(
        &tree,
        &[
            "far_west 37 top_and_tail 36 kind_1 ",
            "east 37 top_and_tail also under far_west",
        ],
    );
    assert_eq!(tree.matches("kind_1 ").count(), 1);
}

#[test]
fn express_g_shows_total_over() {
    for (constraint, shown) in [
        ("TOTAL_OVER (a, b); ONEOF (b, a);", "1, TOTAL_OVER"),
        ("TOTAL_OVER (a, c); ONEOF (a, b);", "1 TOTAL_OVER"),
    ] {
        let subtypes = ["a", "b", "c"]
            .map(|name| format!("ENTITY {name} SUBTYPE OF (top); END_ENTITY;"))
            .concat();
        let schema = crate::load(&format!(
            "SCHEMA s; ENTITY top; END_ENTITY; {subtypes} SUBTYPE_CONSTRAINT k FOR top; {constraint} END_SUBTYPE_CONSTRAINT; END_SCHEMA;"
        ));
        let site = express_compiler::site::Site::new([&schema]);
        let diagram = crate::between(
            section(&site, "top.html", "express-g"),
            "aria-label",
            "</svg>",
        );
        assert!(text(diagram).ends_with(shown), "{}", text(diagram));
        assert_eq!(diagram.matches("\"c.html\"").count(), 1);
    }
}
