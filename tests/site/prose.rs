//! Where the parts of a page of Markdown land, and what never gets onto a page.

use express_compiler::prose::{Element, Entry, Prose, Role, Text};
use express_compiler::site::{Additions, Site};

use crate::{assert_holds, assert_links_hold, between, fence, file, folder_of, section, text};

const POST: &str = "# post

An upright for a _rail_, of some _height_. See _wood.oak_, _part_._mark_ and _nothing_.
<!-- end of short definition -->

> NOTE&nbsp; It rots.

{ .change-v2}
> V2 CHANGE It is new.

> EXAMPLE Two _GatePost_s.

## Fixing
In concrete, $$d = \\frac{h}{3}$$ deep. Unset is ($,$).

## Translations
- de: Pfosten

## Attributes
### Height
From the ground.
#### Measuring
With a tape.

## Formal Propositions
### tall
Over a metre.

## Concepts
### Spacing
Evenly.
#### rail
One between two.
";

fn site(files: &[(&str, &str)]) -> Site {
    let schema = fence(folder_of(files));
    assert!(schema.warnings().is_empty(), "{:?}", schema.warnings());
    let site = Site::new([&schema]);
    assert_links_hold(&site);
    site
}

fn description<'a>(site: &'a Site, page: &str) -> &'a str {
    between(file(site, page), "</h1>", "<section")
}

#[test]
fn each_part_lands_in_its_place() {
    let site = site(&[
        ("post.md", POST),
        ("deep/Part.MD", "## UniqueRules\n### one\nNo two alike."),
        ("wood.md", "## Items\n### OAK\nHard."),
        ("twice.md", "Doubles."),
        ("fence.md", "Keeps sheep in."),
    ]);
    let about = description(&site, "post.html");
    assert_holds(
        about,
        &[
            r#"<span lang="de">Pfosten</span>"#,
            r#"Stands.</p><p>An upright for a <a href="rail.html">rail</a>, of some <a href="post.html#attribute-height">"#,
            r#"<a href="wood.html#item-oak">wood.oak</a>, <a href="part.html#attribute-mark">part.mark</a> and <em>nothing</em>"#,
            r#"<blockquote class="note"><p><strong>NOTE</strong> It rots."#,
            r#"<blockquote class="history"><p><strong>V2 CHANGE</strong>"#,
            r#"<blockquote class="example"><p><strong>EXAMPLE</strong> Two <a href="GatePost.html">GatePost</a>s."#,
            "<h4>Fixing</h4>",
            "<mfrac>",
            "($,$)",
        ],
    );
    assert!(
        !about.contains("ground") && !about.contains("change-v2") && !about.contains("<h4>post")
    );
    for page in ["post.html", "GatePost.html"] {
        assert_holds(
            &text(section(&site, page, "attributes")),
            &["height REAL From the ground. Measuring With a tape."],
        );
        assert_holds(
            &text(section(&site, page, "rules")),
            &["tall where Over a metre.", "one unique No two alike."],
        );
    }
    assert_holds(
        &text(section(&site, "post.html", "about-concepts")),
        &["Spacing Evenly. rail One between two."],
    );
    assert_holds(&text(section(&site, "wood.html", "items")), &["oak Hard."]);
    assert_holds(description(&site, "twice.html"), &["Doubles."]);
    assert_holds(description(&site, "index.html"), &["Keeps sheep in."]);
    assert_holds(
        file(&site, "names.js"),
        &[r#"["Pfosten","de: post","post.html"]"#],
    );
}

#[test]
fn what_is_no_declaration_gets_a_page_in_the_layout_of_ifc4x3() {
    let site = site(&[
        (
            "core/Posts/README.md",
            "Posts\n=====\n\nAll about the _post_.",
        ),
        ("core/Posts/Entities/post.md", "It has _Pset_Paint_."),
        (
            "core/Posts/PropertySets/Pset_Paint.md",
            "Its coat.\n## Comments\n### Colour\nAs RAL.",
        ),
        (
            "core/Posts/PropertyEnumerations/PEnum_Gloss.md",
            "## Items\n### MATT\nDull.",
        ),
    ]);
    assert_holds(
        description(&site, "post.html"),
        &[r#"href="Pset_Paint.html""#],
    );
    assert_holds(
        &text(file(&site, "Pset_Paint.html")),
        &["property set Pset_Paint Its coat. Properties Colour As RAL."],
    );
    assert_holds(
        &text(file(&site, "PEnum_Gloss.html")),
        &["Items MATT Dull."],
    );
    assert_holds(
        &text(file(&site, "Posts.html")),
        &["chapter Posts All about the post."],
    );
    assert_holds(
        &text(file(&site, "index.html")),
        &["Property sets 1 Pset_Paint"],
    );
    assert_holds(
        file(&site, "names.js"),
        &[r#"["Pset_Paint.Colour","property","Pset_Paint.html#entry-Colour"]"#],
    );
}

#[test]
fn the_layout_of_ifc_doc_has_members_and_translations_in_xml() {
    let entity = r#"<DocEntity Name="post"><Localization><DocLocalization Locale="fr" Name="Poteau"/></Localization>
        <Attributes><DocAttribute Name="height"><Documentation>Up.
&gt; NOTE&amp;nbsp; Not the _rail_.</Documentation>
          <Localization><DocLocalization Locale="fr" Name="Hauteur"/></Localization></DocAttribute></Attributes>
        <WhereRules><DocWhereRule Name="tall"><Documentation>High enough.</Documentation></DocWhereRule></WhereRules></DocEntity>"#;
    let site = site(&[
        ("Schemas/S/Entities/post/DocEntity.xml", entity),
        (
            "Schemas/S/Entities/post/Documentation.md",
            "\u{feff}An upright.",
        ),
        (
            "Schemas/S/Types/wood/DocEnumeration.xml",
            r#"<DocEnumeration><Constants><DocConstant href="OAK_1"/></Constants></DocEnumeration>"#,
        ),
        (
            "Constants/o/OAK_1/DocConstant.xml",
            r#"<DocConstant id="OAK_1" Name="OAK"/>"#,
        ),
        ("Constants/o/OAK_1/Documentation.md", "Hard."),
    ]);
    assert_holds(
        &text(file(&site, "post.html")),
        &[
            "fr Poteau Stands. An upright.",
            "Up. NOTE Not the rail. fr Hauteur",
            "tall where High enough.",
        ],
    );
    assert_holds(&text(section(&site, "wood.html", "items")), &["oak Hard."]);
    assert_holds(
        file(&site, "names.js"),
        &[r#"["Hauteur","fr: post.height","post.html#attribute-height"]"#],
    );
}

#[test]
fn raw_html_is_sanitised() {
    let site = Site::new([&fence(folder_of(&[(
        "post.md",
        include_str!("hostile.md"),
    )]))]);
    let about = description(&site, "post.html");
    for markup in [
        "<script",
        "<img",
        "<iframe",
        "<svg",
        "onclick",
        "onerror",
        "style=",
        "href=\"javascript",
        "\"onmouseover",
        "</main>",
    ] {
        assert!(!about.contains(markup), "{markup} in {about}");
    }
    assert_eq!(
        about.matches("<div").count(),
        about.matches("</div>").count()
    );
    assert_holds(
        &text(about),
        &[
            "Kept words",
            "A link and another and <placeholder>.",
            "Vec<u8>",
            r"\def\a{\a}\a",
        ],
    );
    assert_links_hold(&site);
}

#[test]
fn text_that_a_program_builds_cannot_hold_markup_either() {
    let evil = "\"><script>";
    let math = Text::new().with(
        Element::MathMl("script".into(), vec![("onload".into(), "x".into())]),
        evil,
    );
    let diagram = Text::new().with(Element::Field(evil.into()), "");
    let words = (Text::new().with(Element::Link("javascript:x".into()), evil))
        .with(Element::Formula(evil.into()), math)
        .with(Element::Folded(evil.into()), evil)
        .with(Element::Figure(evil.as_bytes().into()), evil)
        .with(Element::Instance(evil.into()), diagram);
    let part = Entry::new(evil)
        .kind(evil)
        .translation(evil, evil)
        .text(words);
    let topic = part
        .clone()
        .part(Role::Section, part.clone().part(Role::Item, part));
    let additions = Additions::new().sections(Prose::from_iter([topic]));
    let site = Site::with_additions([&crate::load(include_str!("fence.exp"))], &additions);
    assert_holds(&text(file(&site, "___script_.html")), &[evil]);
    for (path, html) in site.files().filter(|(path, _)| path.ends_with(".html")) {
        assert!(
            !["<script>", "javascript:", "onload"]
                .iter()
                .any(|markup| html.contains(markup)),
            "{path}"
        );
    }
    assert_links_hold(&site);
}

#[test]
fn deep_nesting_keeps_its_words() {
    for opening in ["> ", "- ", "<div>", "<b>", "<table><tr><td>", "*_"] {
        for depth in [300, 30_000] {
            let markdown = opening.repeat(depth) + "innermost";
            let schema = fence(folder_of(&[("post.md", markdown)]));
            assert!(
                file(&Site::new([&schema]), "post.html").contains("innermost"),
                "{opening} {depth}"
            );
            assert!(
                schema
                    .generate()
                    .files()
                    .any(|(_, rust)| rust.contains("innermost"))
            );
        }
    }
}

#[test]
fn words_that_two_sources_share_are_said_once() {
    for (first, second, joined) in [
        ("A post.", "It rots.", "A post.\n\nIt rots."),
        ("A post", "A post.", "A post."),
        ("A post.", "A post. It rots.", "A post. It rots."),
        ("A post. It rots.", "It rots.", "A post. It rots."),
    ] {
        let prose = Prose::from_iter(
            [first, second].map(|words| Entry::new("post").text(Text::paragraph(words))),
        );
        assert_eq!(prose.describe("post").unwrap().to_string(), joined);
    }
}
