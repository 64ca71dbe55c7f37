//! The files of a folder of prose: figures, encodings, warnings and errors.

use express_compiler::site::Site;
use express_compiler::{Config, Schema};

use crate::{assert_holds, assert_links_hold, fence, file, folder_of};

const PNG: &[u8] = b"\x89PNG, or as much as tells one";

fn warnings(schema: &Schema) -> Vec<String> {
    let each = schema.warnings().iter().map(|warning| {
        let file = warning.file().rsplit(['/', '\\']).next().unwrap();
        format!(
            "{file}:{} {} {}",
            warning.line(),
            warning.message(),
            warning.help().unwrap_or_default()
        )
    });
    each.map(|line| line.trim_end().to_owned()).collect()
}

#[test]
fn a_name_that_the_schema_lacks_is_a_warning() {
    let folder = folder_of(&[
        (
            "post.md",
            "## Attributes\n\n### heigth\nUp.\n### mark\nInherited.\n## Rules\n### height\nNo rule.\n## Translations\nPfosten",
        ),
        ("raill.md", "Lies."),
    ]);
    assert_eq!(
        warnings(&fence(&folder)),
        [
            "post.md:3 there is prose for the attribute `heigth`, which `post` does not declare did you mean `height`?",
            "post.md:5 there is prose for the attribute `mark`, which `post` does not declare",
            "post.md:8 there is prose for the rule `height`, which `post` does not declare",
            "post.md:11 `Pfosten` is left out; write a translation as `- de: Name`",
            "raill.md:1 there is prose for `raill`, which the schema does not declare did you mean `rail`?",
        ]
    );
    let config = Config::new()
        .prose(express_prose::read(&folder).unwrap())
        .deny("unknown-prose");
    let error = config
        .load_text("fence.exp", include_str!("fence.exp"))
        .unwrap_err();
    assert_holds(&error.to_string(), &["4 errors", "raill.md:1"]);
}

#[test]
fn a_figure_comes_only_from_inside_the_folder() {
    let markdown = "![a](a%20b.png) ![b](../../../figures/SHARED.png) ![c](c.svg)\n\n![d](../secret.png)\n\n![e](notes.txt) ![f](https://example.org/f.png) ![g](link.png)";
    let folder = folder_of(&[
        ("prose/post.md", markdown.as_bytes()),
        ("prose/a b.png", PNG),
        ("prose/Figures/shared.png", b"GIF89a"),
        ("prose/c.svg", b"<svg onload=\"alert(1)\"/>"),
        ("prose/notes.txt", PNG),
        ("secret.png", b"\x89PNG secret"),
    ]);
    #[cfg(unix)]
    std::os::unix::fs::symlink("../secret.png", folder.path().join("prose/link.png")).unwrap();
    let schema = fence(folder.path().join("prose"));
    let site = Site::new([&schema]);

    let mut copied: Vec<_> = site.figures().map(|(_, bytes)| bytes).collect();
    copied.sort();
    assert_eq!(copied, [b"GIF89a", PNG]);
    assert_links_hold(&site);
    assert_holds(
        file(&site, "post.html"),
        &[
            r#"<img src="data:image/svg+xml,%3Csvg%20onload=%22alert(1)%22/%3E" alt="c">"#,
            r#"<span class="missing">d</span>"#,
            r#"<a href="https://example.org/f.png">f</a> <span class="missing">g</span>"#,
        ],
    );
    assert_eq!(
        warnings(&schema)[..2],
        [
            "post.md:3 the figure `../secret.png` is left out, since it lies outside the prose's folder",
            "post.md:5 the figure `notes.txt` is left out, since it is no PNG, JPEG, GIF, WebP or SVG file",
        ]
    );
}

#[test]
fn files_read_alike_as_editors_save_them() {
    let markdown = "# post\n\nStütze.\n\n## Rules\n\n### tall\n\nHoch.\n";
    let utf_16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let forms: [Vec<u8>; 5] = [
        format!("\u{feff}{markdown}").into(),
        markdown.replace('\n', "\r\n").into(),
        markdown.replace('\n', "\r").into(),
        utf_16(&format!("\u{feff}{markdown}")),
        utf_16(markdown),
    ];
    for bytes in forms {
        let prose = express_prose::read(folder_of(&[("post.md", bytes)])).unwrap();
        let texts = [prose.describe("POST"), prose.explain("post.TALL")];
        assert_eq!(
            texts.map(|text| text.unwrap().to_string()),
            ["Stütze.", "Hoch."]
        );
    }
}

#[test]
fn a_file_that_cannot_be_read_is_an_error_with_its_place() {
    let deep = "<a>".repeat(1000);
    for (path, content, message) in [
        (
            "post.md",
            &b"Fine.\nSt\xfctze"[..],
            "post.md:2: this line is not UTF-8",
        ),
        (
            "post/DocEntity.xml",
            b"<DocEntity>\n<a></b>",
            "DocEntity.xml:2: this is not well-formed XML",
        ),
        (
            "post/DocEntity.xml",
            b"<DocEntity>",
            "ends inside <DocEntity>",
        ),
        (
            "post/DocEntity.xml",
            deep.as_bytes(),
            "nest more than 200 deep",
        ),
        ("post.txt", b"Lost.", "the folder holds no prose"),
    ] {
        let error = express_prose::read(folder_of(&[(path, content)])).unwrap_err();
        assert_holds(&error.to_string(), &[message]);
    }
}
