//! Annotated EXPRESS: AsciiDoc in tagged remarks.

use express_compiler::site::Site;

use crate::{assert_holds, assert_links_hold, between, file, load, section, text};

const REMARKS: &str = r#"
(*"fence.__title" Fences *)
(*"fence.post"
A **post** is a kind of <<express:fence.part,part>> that bears a
<<express:fence.rail>>, as in <<figure-1,the figure>> and <<express:other.thing,elsewhere>>.
It has:

* a <<express:fence.post.height,height>> of stem:[h[1] + 2];
** in m^2^ or _some_other_ unit;
* a `mark`, but 2*3*4 and a_b_c stay.

[source]
----
#1=POST(<b>);
----

|===
| Kind | Years
| oak
| 20
|===
*)
(*"fence.post.__note" It *rots*. *)
(*"fence.post.__example"
A gate post.

NOTE: See https://example.org/a[the list].
*)
(*"fence.post.height" Up. *)
(*"fence.post.height.__note" Above ground. *)
(*"fence.post.wr:TALL" Over a metre. *)
(*"fence.part.ur:one" No two alike. *)
(*"fence.post.ip:IP1" It is upright. *)
(*"fence.wood.oak.__example" A beam. *)
(*"fence.kinds" Never both. *)
(*"fence.twice.x" What is doubled. *)
"#;

fn annotated(remarks: &str) -> express_compiler::Schema {
    load(&format!("{}{remarks}", include_str!("fence.exp")))
}

#[test]
fn every_tag_finds_its_place_and_markup_is_read() {
    let site = Site::new([&annotated(REMARKS)]);
    assert_links_hold(&site);
    assert_holds(
        between(file(&site, "post.html"), "</h1>", "<section"),
        &[
            r#"A <strong>post</strong> is a kind of <a href="part.html">part</a> that bears a <a href="rail.html">rail</a>, as in the figure and elsewhere."#,
            r#"<ul><li>a <a href="post.html#attribute-height">height</a> of <code>h[1] + 2</code>;<ul><li>in m<sup>2</sup> or <em>some_other</em> unit;</li></ul></li>"#,
            "but 2*3*4 and a_b_c stay.",
            "<pre>#1=POST(&#60;b&#62;);</pre>",
            "<tr><td>oak</td><td>20</td></tr>",
            r#"<blockquote class="note"><p><strong>NOTE</strong> It <strong>rots</strong>.</p>"#,
            r#"<blockquote class="example"><p><strong>EXAMPLE</strong> A gate post.</p><blockquote class="note">"#,
            r#"<a href="https://example.org/a">the list</a>."#,
            "<strong>Informal proposition IP1:</strong> It is upright.",
        ],
    );
    assert_holds(
        &text(section(&site, "post.html", "attributes")),
        &["Up. NOTE Above ground."],
    );
    assert_holds(
        &text(section(&site, "post.html", "rules")),
        &["tall where Over a metre.", "one unique No two alike."],
    );
    assert_holds(
        &text(section(&site, "wood.html", "items")),
        &["oak EXAMPLE A beam."],
    );
    assert_holds(
        &text(file(&site, "twice.html")),
        &["twice x What is doubled."],
    );
    assert_holds(&text(file(&site, "part.html")), &["part kinds Never both."]);
    assert_holds(&text(file(&site, "index.html")), &["Title: Fences"]);
}

#[test]
fn a_tag_that_names_nothing_is_a_warning() {
    let strays = |remarks: &str| -> Vec<String> {
        let schema = annotated(remarks);
        let warnings = schema.warnings().iter();
        warnings
            .filter(|warning| warning.code() == "unknown-prose")
            .map(|warning| warning.message().to_owned())
            .collect()
    };
    assert_eq!(strays(REMARKS), [""; 0]);
    for tag in [
        "fence.pots",
        "fence.post.heigth.__note",
        "fence.post.wr:short",
        "fnece.post",
    ] {
        assert_eq!(
            strays(&format!("(*\"{tag}\" Lost. *)")),
            [format!(
                "the tag \"{tag}\" names nothing that `fence` declares"
            )]
        );
    }
}

#[test]
fn it_reaches_doc_comments() {
    let rust: String = annotated(REMARKS)
        .generate()
        .files()
        .map(|(_, rust)| rust)
        .collect();
    assert_holds(
        &rust,
        &[
            "/// A **post** is a kind of [`part`](Part) that",
            "/// > **NOTE** Above ground.",
        ],
    );
}

#[test]
fn markup_that_never_closes_loses_no_words() {
    for opening in [
        "** ",
        "_a ",
        "<<",
        "stem:[",
        "\n====\n",
        "\n--\n[NOTE]\n",
        "\n* a\n** ",
        "\n|===\n",
        "\n.T\n",
        "http://",
        "é^",
    ] {
        let schema = annotated(&format!(
            "(*\"fence.rail.__note\" {} last *)",
            opening.repeat(501)
        ));
        assert!(
            file(&Site::new([&schema]), "rail.html").contains("last"),
            "{opening}"
        );
    }
}

#[test]
fn comments_character_references_and_click_maps_are_not_published_as_written() {
    let remarks = r#"
(*"fence.post"
// ask the convener
It leans by 5&#xB0; or 5&deg;, &lt;b&gt; &#27; &nothing;
////
a draft
////
----
// kept
----
*)
(*"fence.__expressg"
[[figure]]
[.svgmap]
====
image::fenceexpg1.svg[]

* <<express:fence.post>>; 1
====
*)"#;
    let site = Site::new([&annotated(remarks)]);
    let post = file(&site, "post.html");
    assert_holds(
        post,
        &[
            "It leans by 5° or 5°, &#60;b&#62; &#38;#27; &#38;nothing;",
            "<pre>// kept</pre>",
        ],
    );
    assert!(!post.contains("convener") && !post.contains("a draft"));
    let index = file(&site, "index.html");
    assert!(
        index.contains("fenceexpg1.svg") && !index.contains("svgmap") && !index.contains("; 1")
    );
}

#[test]
fn references_reach_rules_and_renamed_declarations() {
    let schema = load(
        r#"SCHEMA wood; ENTITY board; END_ENTITY; ENTITY peg; END_ENTITY;
        ENTITY shelf; b : board; ip4 : peg; UNIQUE one : b; WHERE IP1 : EXISTS(b); END_ENTITY; END_SCHEMA;
        (*"wood.shelf" <<express:wood.board>> <<express:wood.peg>> <<express:wood.shelf.wr:IP1>> <<express:wood.shelf.ur:one>> *)
        (*"wood.shelf.IP1" Formal. *) (*"wood.shelf.ip4" An address. *) (*"wood.shelf.IP2" Level. *)
        SCHEMA top; USE FROM wood (shelf, peg AS dowel); ENTITY board; END_ENTITY; END_SCHEMA;"#,
    );
    assert!(schema.warnings().is_empty());
    let site = Site::new([&schema]);
    assert_links_hold(&site);
    let page = file(&site, "shelf.html");
    assert_holds(
        page,
        &[
            r#"<a href="wood_dot_board.html">board</a> <a href="dowel.html">peg</a>"#,
            r#"<a href="shelf.html#where-IP1">IP1</a> <a href="shelf.html#unique-one">one</a>"#,
        ],
    );
    assert_eq!(page.matches("Informal proposition").count(), 1);
}
