use express_compiler::site::Site;

use crate::{AWKWARD, assert_holds, assert_links_hold, between, load, section};

/// The source with each link as `[text](address)`, and `.html` left out.
fn source(site: &Site, page: &str) -> String {
    let html = between(section(site, page, "express-source"), "<pre>", "</pre>");
    let mut pieces = html.split("<a ");
    let mut marked = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let href = between(piece, "href=\"", "\"").replace(".html", "");
        let (name, rest) = piece.split_once('>').unwrap().1.split_once("</a>").unwrap();
        marked += &format!("[{name}]({href}){rest}");
    }
    crate::text(&marked)
}

#[test]
fn an_attribute_and_a_type_may_share_a_name() {
    let lines = [
        "[label](top#attribute-label) : OPTIONAL [label](label);",
        "UNIQUE [name](top#attribute-name);",
    ];
    assert_holds(&source(&AWKWARD, "top.html"), &lines);
    let renamed = r"SELF\[top](top).[size](top#attribute-size) RENAMED [count](top#attribute-size)";
    assert_holds(&source(&AWKWARD, "middle.html"), &[renamed]);
}

#[test]
fn names_in_clauses_and_strings_are_links() {
    let lines = [
        ":= [twice](twice)([limit](limit));",
        "[shade](mixin#attribute-shade) = [red](",
        "BAG OF [index](index-2) FOR [held](index-2#attribute-held);",
        "[by_name](top_and_tail#unique-by_name) :",
        ", [next](top_and_tail#attribute-next);",
        "['AWKWARD.WEST'](west) IN",
        "QUERY(top <* USEDIN(SELF, ['AWKWARD.INDEX.HELD'](index-2#attribute-held)) | top :<>: SELF)",
        "FOR [top_and_tail](top_and_tail); ONEOF ([kind_1](kind_1),",
    ];
    assert_holds(&source(&AWKWARD, "top_and_tail.html"), &lines);
    let extension = "BASED_ON [colour](colour) WITH ([blue](more_colour#item-blue));";
    assert_holds(&source(&AWKWARD, "more_colour.html"), &[extension]);
}

#[test]
fn variables_and_type_labels_hide_declarations() {
    let nested = "FUNCTION [helper](helper)(top : NUMBER) : NUMBER; RETURN (top + size);";
    assert_holds(&source(&AWKWARD, "twice.html"), &[nested]);
    let lines = [
        "more : GENERIC : top);",
        "FUNCTION [HELPER](HELPER-2) :",
        "more, [HELPER](HELPER-2));",
    ];
    assert_holds(&source(&AWKWARD, "grow.html"), &lines);
}

#[test]
fn line_ends_and_faults_do_not_shift_links() {
    let site = Site::new([&load(
        "SCHEMA s;\r\n\tENTITY a; -- é  \r\n\t\tx : REAL;  \r\tWHERE\r\n\t\tw : nothing > 0; v : (x) > 0;\r\n\
         \tEND_ENTITY; END_SCHEMA;",
    )]);
    assert_links_hold(&site);
    assert_holds(
        &source(&site, "a.html"),
        &[": nothing > 0; [v](a#where-v) : ([x](a#attribute-x)) > 0;"],
    );
}
