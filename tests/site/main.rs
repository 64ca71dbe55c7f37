//! The reference site, through the library.

mod annotated;
mod doc_comments;
mod escaping;
mod folder;
mod limits;
mod pages;
mod prose;
mod prose_files;
mod source;
mod versions;

use std::sync::LazyLock;

use express_compiler::site::Site;
use express_compiler::{Config, Schema};
use express_tests::site_links;

static AWKWARD: LazyLock<Site> = LazyLock::new(|| Site::new([&load(include_str!("awkward.exp"))]));

static BUNDLED: LazyLock<Site> = LazyLock::new(|| {
    let schemas = express_schemas::bundled().iter();
    Site::new(
        &schemas
            .map(|schema| load(schema.text()))
            .collect::<Vec<_>>(),
    )
});

fn load(text: &str) -> Schema {
    Config::new().load_text("test.exp", text).unwrap()
}

/// A folder with these files.
fn folder_of(files: &[(&str, impl AsRef<[u8]>)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (path, content) in files {
        let path = folder.path().join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }
    folder
}

/// `fence.exp` with the prose of a folder.
fn fence(prose: impl AsRef<std::path::Path>) -> Schema {
    let config = Config::new().prose(express_prose::read(prose).unwrap());
    config
        .load_text("fence.exp", include_str!("fence.exp"))
        .unwrap()
}

fn file<'a>(site: &'a Site, path: &str) -> &'a str {
    let found = site.files().find(|file| file.0 == path);
    found.unwrap_or_else(|| panic!("the site has no {path}")).1
}

/// What stands between the first `start` and the next `end`.
fn between<'a>(html: &'a str, start: &str, end: &str) -> &'a str {
    let (_, rest) = html
        .split_once(start)
        .unwrap_or_else(|| panic!("no {start}"));
    rest.split_once(end).unwrap().0
}

fn section<'a>(site: &'a Site, path: &str, id: &str) -> &'a str {
    between(
        file(site, path),
        &format!("<section id=\"{id}\">"),
        "</section>",
    )
}

/// The words that a reader sees. Markup within a line of text leaves no space.
fn text(html: &str) -> String {
    let mut pieces = html.split('<');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for (tag, after) in pieces.map(|piece| piece.split_once('>').unwrap()) {
        let name = tag.trim_start_matches('/').split(' ').next();
        if !matches!(name, Some("a" | "span" | "code" | "em" | "strong")) {
            text.push(' ');
        }
        text.push_str(after);
    }
    let entities = [
        ("&#60;", "<"),
        ("&#62;", ">"),
        ("&#39;", "'"),
        ("&#34;", "\""),
        ("&#38;", "&"),
    ];
    let text = entities
        .iter()
        .fold(text, |text, (from, to)| text.replace(from, to));
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_holds(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in:\n{text}");
    }
}

#[track_caller]
fn assert_links_hold(site: &Site) {
    let mut links = site_links::check(
        site.files()
            .chain(site.figures().map(|(path, _)| (path, ""))),
    );
    let is_elsewhere = |fault: &str| {
        ["https:", "mailto:", "data:"]
            .iter()
            .any(|scheme| fault.contains(&format!("link {scheme}")))
    };
    links.faults.retain(|fault| !is_elsewhere(fault));
    assert_eq!(links.faults, [""; 0]);
    assert!(links.followed > 0);
}

#[test]
fn no_link_is_broken() {
    assert_links_hold(&BUNDLED);
    assert_links_hold(&AWKWARD);
    assert_links_hold(&Site::new([&load("SCHEMA empty; END_SCHEMA;")]));
}

#[test]
fn the_same_schema_gives_the_same_files() {
    let again = Site::new([&load(include_str!("awkward.exp"))]);
    assert!(again.files().eq(AWKWARD.files()));
}
