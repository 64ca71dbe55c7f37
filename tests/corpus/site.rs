//! The reference sites of the published schemas: their links, and their pages in Chromium.

#[path = "site/browser.rs"]
mod browser;
#[path = "site/rustdoc.rs"]
mod rustdoc;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use browser::Browser;
use express_tests::{corpus, expressc, site_links, succeed, workspace};
use serde_json::json;

static IFC: LazyLock<PathBuf> = LazyLock::new(|| {
    let versions = ["IFC2X3", "IFC4", "IFC4X2"];
    write(
        "ifc",
        &versions.map(|name| corpus(&format!("schemas/ifc/{name}.exp"))),
        &[
            ("--prose", "prose/IfcDoc"),
            ("--psets", "psets/IFC4X2"),
            ("--mvd", "mvd/views/IFC4_ADD2.mvdxml"),
            ("--xml-config", "xml/config/IFC4X1_xsdconfig.xml"),
        ],
    )
});

static IFC4X3: LazyLock<PathBuf> = LazyLock::new(|| {
    write(
        "ifc4x3",
        &[corpus("schemas/ifc/IFC4X3_ADD2.exp")],
        &[("--prose", "prose/IFC4X3")],
    )
});

static AP214: LazyLock<PathBuf> =
    LazyLock::new(|| write("ap214", &[corpus("schemas/step/AP214E3.exp")], &[]));

/// Into an empty folder, where no earlier run's page can stand in for a missing one.
fn write(name: &str, schemas: &[PathBuf], options: &[(&str, &str)]) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("site")
        .join(name);
    if folder.exists() {
        fs::remove_dir_all(&folder).unwrap();
    }
    succeed(
        expressc()
            .arg("doc")
            .args(schemas)
            .args(
                options
                    .iter()
                    .flat_map(|(flag, path)| [flag.into(), corpus(path)]),
            )
            .arg("-o")
            .arg(&folder),
    );
    folder
}

fn read_all(folder: &Path, prefix: &str) -> Vec<(String, String)> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let files = entries.flat_map(|entry| {
        let name = format!("{prefix}{}", entry.file_name().display());
        match entry.path().is_dir() {
            true => read_all(&entry.path(), &format!("{name}/")),
            false => vec![(
                name,
                String::from_utf8_lossy(&fs::read(entry.path()).unwrap()).into_owned(),
            )],
        }
    });
    files.collect()
}

#[test]
fn no_link_is_broken() {
    for (folder, entities) in [(&IFC, 653 + 776 + 816), (&IFC4X3, 876), (&AP214, 915)] {
        let files = read_all(folder, "");
        let is_entity = |text: &str| text.contains("entity</p>\n<h1>");
        assert_eq!(
            files.iter().filter(|(_, text)| is_entity(text)).count(),
            entities
        );
        let mut links = site_links::check(files.iter().map(|(path, text)| (&**path, &**text)));
        // Prose may link to the web.
        links
            .faults
            .retain(|fault| !fault.contains("broken link http"));
        assert_eq!(links.faults, [""; 0]);
        assert!(links.followed > 10 * entities);
    }
}

#[test]
fn the_page_of_a_column_has_every_section() {
    let mut browser = Browser::start();
    browser.open(&IFC.join("index.html"));
    browser.type_text("/poteau");
    browser.load(|browser| browser.press("Enter"));
    assert_eq!(browser.text("h1"), "IfcColumn");
    let titles = "[...document.querySelectorAll('section > h2')].map((title) => title.textContent).join(', ')";
    assert_eq!(
        browser.eval(titles),
        "Inheritance, Attributes, EXPRESS-G, Rules, Property sets, Quantity sets, Concepts, Inherited concepts, \
         Change log, Used by, EXPRESS source, XSD, mvdXML, Rust signature"
    );
    let count = |selector: &str| format!("document.querySelectorAll('{selector}').length");
    assert_eq!(
        browser.eval(&count("#attribute-PredefinedType + .more blockquote")),
        2
    );
    assert_eq!(browser.eval(&count("#about-spatial_containment tr")), 1 + 3);
    assert_eq!(
        browser.eval(&count("#about-concepts .part:not(:has(svg.instances))")),
        0
    );

    browser.type_text("/columncommon firerating");
    browser.load(|browser| browser.press("Enter"));
    assert_eq!(browser.text(":target b"), "FireRating");

    browser.open(&IFC4X3.join("IfcColumn.html"));
    assert_eq!(
        browser.eval("[...document.images].filter((image) => image.naturalWidth > 0).length"),
        8
    );
}

#[test]
fn a_reader_searches_follows_a_diagram_and_switches_version() {
    let mut browser = Browser::start();
    browser.open(&IFC.join("index.html"));
    browser.type_text("/column");
    assert_eq!(browser.text("#results a span"), "IfcColumn");
    browser.press("ArrowDown");
    assert_eq!(browser.text("[aria-selected=true] span"), "IfcColumnType");
    browser.press("ArrowUp");
    browser.load(|browser| browser.press("Enter"));
    assert_eq!(browser.text("h1"), "IfcColumn");

    browser.load(|browser| browser.click("svg.express-g a[href='IfcColumnTypeEnum.html']"));
    assert_eq!(browser.text("h1"), "IfcColumnTypeEnum");

    browser.load(|browser| browser.click(".versions a[href^=IFC2X3]"));
    assert_eq!(browser.eval("document.title"), "IfcColumnTypeEnum · IFC2X3");

    browser.type_text("/rdbt");
    assert_eq!(browser.text("#results a span"), "IfcRelDefinesByType");
    browser.press("Escape");
    browser.type_text("/ownerhistory ifcroot");
    browser.load(|browser| browser.click("#results a"));
    assert_eq!(browser.text(":target th"), "OwnerHistory");

    let background = "getComputedStyle(document.documentElement).backgroundColor";
    let before = browser.eval(background);
    browser.click("#theme");
    assert_ne!(browser.eval(background), before);
}

#[test]
fn a_phone_can_hide_inverses_and_enlarge_a_diagram() {
    let mut browser = Browser::start();
    browser.set_width(360);
    browser.open(&IFC.join("IfcColumn.html"));
    browser.click(".option input");
    let rows =
        "[...document.querySelectorAll('[scope=row]')].filter((row) => row.checkVisibility())";
    assert_eq!(browser.eval(&format!("{rows}.length")), 9);
    let is_full_size = "{ const svg = document.querySelector('svg.express-g');
        svg.clientWidth == svg.getAttribute('width') }";
    assert_eq!(browser.eval(is_full_size), false);
    browser.click("#express-g button");
    assert_eq!(browser.eval(is_full_size), true);
}

#[test]
fn changes_filter_by_verdict() {
    let mut browser = Browser::start();
    browser.open(&IFC.join("IFC4/changes-from-IFC2X3.html"));
    let for_old_files = "[...new Set([...document.querySelectorAll('tbody td:nth-child(3)')]
        .filter((cell) => cell.checkVisibility()).map((cell) => cell.textContent))].sort()";
    assert_eq!(
        browser.eval(for_old_files),
        json!(["breaking", "compatible", "review"])
    );
    browser.eval("document.querySelector('[name=party]').value = '0'");
    browser.click("input[value=compatible]");
    assert_eq!(browser.eval(for_old_files), json!(["breaking", "review"]));
    browser.click("input[value=breaking]");
    assert_eq!(browser.eval(for_old_files), json!(["review"]));
}

#[test]
fn nothing_overlaps_or_is_cut_off() {
    let awkward = write(
        "awkward",
        &[workspace().join("tests/site/awkward.exp")],
        &[],
    );
    let pages = [
        (
            &*IFC,
            "index changes-from-IFC4 IfcColumn IfcTableColumn IfcRoot IfcElement IfcValue",
        ),
        (
            &*IFC,
            "IfcDerivedMeasureValue IfcLabel Pset_ColumnCommon Material_Profile_Set_Usage",
        ),
        (&*IFC4X3, "IfcColumn IfcClothoid"),
        (
            &*AP214,
            "geometric_representation_item b_spline_surface int_numeric_variable",
        ),
        (
            &awkward,
            "index top top_and_tail kind_1 any_kind anything anything_else grid",
        ),
    ];
    let mut browser = Browser::start();
    let check = include_str!("site/layout_faults.js");
    for (folder, names) in pages {
        for name in names.split(' ') {
            browser.open(&folder.join(format!("{name}.html")));
            for width in [360, 1280] {
                browser.set_width(width);
                assert_eq!(browser.eval(check), json!([]), "{name} at {width} px");
            }
        }
    }
    browser.eval("document.querySelector('.label').setAttribute('x', 0)");
    assert_ne!(
        browser.eval(check),
        json!([]),
        "a label moved onto a box goes unnoticed"
    );
}

fn search(browser: &mut Browser, words: &str) {
    browser.press("Escape");
    browser.type_text(&format!("/{words}"));
}

#[test]
fn search_forgives_slips_finds_what_is_inherited_and_counts_its_hits() {
    let mut browser = Browser::start();
    browser.open(&IFC.join("index.html"));
    for (words, page) in [
        ("IfcCollumn", "IfcColumn.html"),
        ("cloumn", "IfcColumn.html"),
        ("Stutze", "IfcColumn.html"),
        ("Stuetze", "IfcColumn.html"),
        ("Stütze", "IfcColumn.html"),
        ("IfcColumn.GlobalId", "IfcRoot.html#attribute-GlobalId"),
        ("column globalid", "IfcRoot.html#attribute-GlobalId"),
    ] {
        search(&mut browser, words);
        let first = browser.eval("document.querySelector('#results a')?.getAttribute('href')");
        assert_eq!(first, page, "{words}");
    }
    search(&mut browser, "qqqqq");
    assert_eq!(browser.text("#results"), "No name matches.");

    search(&mut browser, "type");
    assert!(
        browser
            .text("#results p")
            .as_str()
            .unwrap()
            .starts_with("50 of ")
    );
    browser.click("#results button");
    let links = "[...document.querySelectorAll('#results a')]";
    let visible = format!("{links}.filter((link) => link.checkVisibility()).length");
    assert_eq!(browser.eval(&visible), 200);
}

#[test]
fn what_is_typed_before_the_names_have_loaded_is_found() {
    let site = write("slow", &[workspace().join("tests/site/fence.exp")], &[]);
    // The names arrive only after these keys.
    let typing = "{ const box = document.getElementById('search'); box.focus(); box.value = 'rail';
        box.dispatchEvent(new Event('input')); window.early = document.getElementById('results').textContent; }";
    let names = fs::read_to_string(site.join("names.js")).unwrap();
    fs::write(site.join("names.js"), format!("{typing}\n{names}")).unwrap();
    let mut browser = Browser::start();
    browser.open(&site.join("index.html"));
    assert_eq!(browser.eval("window.early"), "Loading the names…");
    assert_eq!(browser.text("#results a span"), "rail");
}

#[test]
fn a_page_claims_an_absence_only_where_that_is_known() {
    let mut browser = Browser::start();
    let claims = "[...document.querySelectorAll('.versions .absent, .versions [title*=\"is not in\"]')].map((link) => link.textContent)";
    browser.open(&IFC.join("Pset_ColumnCommon.html"));
    assert_eq!(browser.eval(claims), json!([]));
    browser.open(&IFC.join("IfcColumnStandardCase.html"));
    assert_eq!(browser.eval(claims), json!(["IFC2X3"]));
}

#[test]
fn the_filter_of_changes_matches_every_name_and_stays_in_the_address() {
    let mut browser = Browser::start();
    let shown = "[...document.querySelectorAll('.changes tbody tr:not([hidden]) td > a')].map((link) => link.textContent)";
    let page = IFC.join("changes-from-IFC4.html");
    browser.open(&page);
    browser.click("[name=words]");
    browser.type_text("IfcPolyline");
    let rows = browser.eval(shown);
    assert!(
        rows.as_array()
            .unwrap()
            .contains(&json!("IfcBoundedCurve.PositioningElement")),
        "{rows}"
    );
    browser.click("input[value=compatible]");
    assert_eq!(
        browser.eval("location.hash"),
        "#words=IfcPolyline&hide=compatible"
    );

    let address = json!(format!(
        "file://{}#words=IfcGridPlacement&party=0&hide=compatible&hide=review",
        page.display()
    ));
    browser.open(&IFC.join("index.html"));
    browser.load(|browser| drop(browser.eval(&format!("location.href = {address}"))));
    assert_eq!(
        browser.eval(shown),
        json!(["IfcObjectPlacement.PlacementRelTo"])
    );
}

#[test]
fn the_head_of_the_changes_stays_in_view_and_paper_is_light() {
    let mut browser = Browser::start();
    browser.open(&IFC.join("changes-from-IFC4.html"));
    let on_top = "{ scrollTo(0, 2000);
        const { x, y, height } = document.querySelector('.changes th:nth-child(3)').getBoundingClientRect();
        document.elementFromPoint(x + 20, y + height / 2)?.textContent }";
    assert_eq!(browser.eval(on_top), "Old files");

    browser.eval("document.documentElement.dataset.theme = 'dark'");
    let colours = "{ const style = getComputedStyle(document.documentElement); [style.backgroundColor, style.color] }";
    assert_eq!(browser.eval(colours)[0], "rgb(20, 23, 28)");
    browser.lay_out_for_paper();
    assert_eq!(
        browser.eval(colours),
        json!(["rgb(255, 255, 255)", "rgb(27, 33, 43)"])
    );
}
