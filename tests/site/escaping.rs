use express_compiler::Config;
use express_compiler::site::Site;

use crate::{AWKWARD, assert_holds, assert_links_hold, file, text};

/// The site's own scripts all have a `src`.
#[track_caller]
fn assert_no_markup(site: &Site) {
    for (path, html) in site.files().filter(|(path, _)| path.ends_with(".html")) {
        for markup in ["<script>", "<img", "<b>version"] {
            assert!(!html.contains(markup), "{path} holds {markup}");
        }
    }
}

#[test]
fn remarks_and_strings_stay_text() {
    assert_no_markup(&AWKWARD);
    for (page, shown) in [
        ("index.html", "<script>alert('header')</script>"),
        ("index.html", "<img src=x onerror=alert(1)>"),
        ("index.html", "<b>version</b>"),
        ("top.html", "& more: <script>alert('remark')</script>"),
        ("west.html", "Its <script>alert('attribute')</script> name."),
        ("colour.html", "<script>alert('item')</script>"),
        ("short_label.html", "'<script>alert(\"rule\")</script>'"),
        ("motto.html", "'</pre><script>alert(\"constant\")</script>'"),
    ] {
        assert_holds(&text(file(&AWKWARD, page)), &[shown]);
    }
}

#[test]
fn a_diagram_shows_a_string_as_text() {
    let diagram = crate::section(&AWKWARD, "grid.html", "express-g");
    assert_holds(&text(diagram), &["LENGTH('<script>"]);
}

#[test]
fn changes_and_file_names_stay_text() {
    let version = |file: &str, name: &str, string: &str| {
        let text = format!(
            "SCHEMA s; ENTITY {name}; END_ENTITY;
             TYPE t = STRING; WHERE w : SELF <> '{string}'; END_TYPE; END_SCHEMA;"
        );
        Config::new().load_text(file, &text).unwrap()
    };
    let old = version("\"><img src=x>.exp", "gone", "a");
    let site = Site::new([&old, &version("new.exp", "come", "<script>b")]);
    assert_no_markup(&site);
    assert_links_hold(&site);
    let shown = ["\"><img src=x> → new", "'<script>b'"];
    assert_holds(&text(file(&site, "t.html")), &shown);
    assert_holds(file(&site, "names.js"), &[r#""entity in \"><img src=x>""#]);
}
