//! A program that documents a schema with prose. Never edit it to make it build.

use express_compiler::Config;
use express_compiler::prose::{Element, Entry, Prose, Role, Text};
use express_compiler::site::{Additions, Site};

#[test]
fn prose_reaches_rust_and_a_site() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    std::fs::write(
        folder.path().join("post.md"),
        "An upright.\n\n## Rules\n### tall\nOver a metre.",
    )?;
    let prose: Prose = express_prose::read(&folder)?;
    assert_eq!(
        prose.explain("post.tall").map(Text::to_string).as_deref(),
        Some("Over a metre.")
    );

    let text =
        "SCHEMA s; ENTITY post; height : REAL; WHERE tall : height > 1.0; END_ENTITY; END_SCHEMA;";
    let schema = Config::new().prose(prose).load_text("s.exp", text)?;
    assert!(
        schema
            .generate()
            .files()
            .any(|(_, rust)| rust.contains("/// An upright."))
    );

    let advice = express_prose::Reader::new()
        .html("<p>Paint it.")
        .with(Element::CodeBlock, "RAL 6005");
    let care = Entry::new("Care").text(advice);
    let sections = Prose::from_iter([Entry::new("post").part(Role::Section, care)]);
    let site = Site::with_additions(
        [&schema],
        &Additions::new().sections(sections).xml_verdicts(true),
    );
    assert!(site.update(folder.path().join("site"))?.is_empty());
    assert!(std::fs::read_to_string(folder.path().join("site/post.html"))?.contains("RAL 6005"));

    let error: express_prose::Error =
        express_prose::read(folder.path().join("absent")).unwrap_err();
    assert!(error.path().ends_with("absent") && error.line().is_none());
    Ok(())
}
