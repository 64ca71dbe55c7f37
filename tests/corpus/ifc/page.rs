//! `--format html`, in Chromium.

use std::fs;
use std::path::Path;

use express_tests::{entity_facet, expressc, ids, part_21};

use crate::browser::Browser;

const MARKUP: &str = "</script><img src=x onerror=alert(1)><!--";

#[test]
fn a_hundred_thousand_failures_can_be_searched_and_stay_text() {
    let dir = tempfile::tempdir().unwrap();
    let name = |number| {
        if number == 99_999 {
            MARKUP.to_owned()
        } else {
            format!("C{number}")
        }
    };
    let columns: String = (1..=100_000)
        .map(|number| {
            format!(
                "#{number}=IFCCOLUMN('{number:022}',$,'{}',$,$,$,$,$,.USERDEFINED.);\n",
                name(number)
            )
        })
        .collect();
    fs::write(dir.path().join("<b>.ifc"), part_21("COLUMNS_4", &columns)).unwrap();
    let title = format!(
        "name='{}'",
        MARKUP.replace('<', "&lt;").replace("onerror", "onload")
    );
    fs::write(
        dir.path().join("a.ids"),
        ids(&entity_facet("IFCCOLUMN"), "<material/>").replace("name='s'", &title),
    )
    .unwrap();

    let mut browser = Browser::start();
    for (words, heading) in [
        ("audit --ids a.ids", "</script><img"),
        ("validate", "IfcColumn.CorrectPredefinedType"),
    ] {
        let output = expressc()
            .args(words.split(' '))
            .args(["<b>.ifc", "--format", "html"])
            .current_dir(&dir)
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(1));
        let page = dir.path().join(format!("{}.html", words.len()));
        fs::write(&page, output.stdout).unwrap();
        browser.open(&page);
        assert_eq!(browser.text("#summary tbody td"), "<b>.ifc");
        assert_eq!(browser.text("#count"), "100,000 listed");
        assert!(
            browser
                .text("main summary")
                .as_str()
                .unwrap()
                .contains(heading)
        );
        let rows = |browser: &mut Browser| {
            browser.eval("document.querySelectorAll('main tbody tr').length")
        };
        assert_eq!(rows(&mut browser), 200);
        browser.click("main button");
        assert_eq!(rows(&mut browser), 400);

        browser.click("#filter");
        browser.type_text("#99999");
        assert_eq!(
            (rows(&mut browser), browser.text("main tbody td")),
            (1.into(), "100006".into())
        );
        assert!(words == "validate" || browser.text("main tbody td:nth-child(4)") == MARKUP);
        let intruders = "document.querySelectorAll('img, b').length + performance.getEntriesByType('resource').length";
        assert_eq!(browser.eval(intruders), 0);
    }
}

const ROWS: &str = "document.querySelectorAll('main tbody tr').length";

/// A page on `good.ifc`, which passes, and on `many.ifc`, whose 305 columns fail two specifications.
fn two_models(dir: &Path) -> Browser {
    let column =
        |number| format!("#{number}=IFCCOLUMN('aB{number:020}',$,'Stütze',$,$,$,$,$,$);\n");
    let columns = String::from_iter((1..=305).map(column));
    fs::create_dir(dir.join("in")).unwrap();
    fs::write(dir.join("in/many.ifc"), part_21("COLUMNS_4", &columns)).unwrap();
    fs::write(dir.join("in/good.ifc"), part_21("COLUMNS_4", "")).unwrap();
    for (name, facet) in [
        ("material", "<material/>"),
        ("tag", "<attribute><name>{Tag}</name></attribute>"),
    ] {
        let text = ids(&entity_facet("IFCCOLUMN"), facet)
            .replace(
                "name='s'",
                &format!("name='Has a {name}' description='See the brief on {name}ity'"),
            )
            .replace(
                "<applicability",
                "<applicability minOccurs='0' maxOccurs='unbounded'",
            );
        fs::write(dir.join(format!("{name}.ids")), text).unwrap();
    }
    let words = "audit in --ids material.ids --ids tag.ids --report r.html";
    let mut audit = expressc();
    audit
        .args(words.split(' '))
        .current_dir(dir)
        .env("SOURCE_DATE_EPOCH", "0");
    assert_eq!(audit.output().unwrap().status.code(), Some(1));
    let mut browser = Browser::start();
    browser.open(&dir.join("r.html"));
    browser
}

fn filter(browser: &mut Browser, words: &str) -> serde_json::Value {
    browser.eval("document.querySelector('#filter').value = ''");
    browser.click("#filter");
    browser.type_text(words);
    browser.text("#count")
}

#[test]
fn the_filter_finds_models_and_requirements_and_all_that_it_finds_is_printed() {
    let dir = tempfile::tempdir().unwrap();
    let mut browser = two_models(dir.path());
    let head = browser.text("#facts");
    assert_eq!(
        head,
        "Date1970-01-01 00:00:00 UTCChecked againstmaterial.idstag.ids"
    );
    assert_eq!(browser.text("#summary a"), "good.ifc");
    assert_eq!(browser.text("main p"), "Nothing is wrong with this model.");
    assert_eq!(browser.eval(ROWS), 400);
    assert_eq!(browser.print(ROWS), 610);

    let id = format!("aB{:020}", 7);
    for (words, count) in [
        (&*id, 2),
        (&id.to_lowercase(), 0),
        ("MANY.ifc", 610),
        ("materiality", 305),
    ] {
        assert_eq!(
            filter(&mut browser, words),
            format!("{count} listed"),
            "{words}"
        );
    }
    browser.click("main summary");
    assert_eq!(browser.print(ROWS), 305);
    filter(&mut browser, "stütze");
    let open = "[...document.querySelectorAll('main details')].map(one => one.open).join()";
    assert_eq!(browser.eval(open), "false,true");

    browser.click("#overview a");
    assert_eq!(browser.eval(open), "true,true");
    assert_eq!(
        browser.eval("document.querySelectorAll('main h2').length"),
        1
    );
}

#[test]
fn nothing_is_cut_off_or_drawn_over_the_filter_in_a_narrow_window() {
    let dir = tempfile::tempdir().unwrap();
    let mut browser = two_models(dir.path());
    browser.set_width(400);
    let cut = "[...document.querySelectorAll('html, details')].filter(one => one.scrollWidth > one.clientWidth).length";
    assert_eq!(browser.eval(cut), 0);
    let broken = "{ const range = document.createRange();
        range.selectNodeContents(document.querySelector('main td:nth-child(3)'));
        range.getClientRects().length }";
    assert_eq!(browser.eval(broken), 1);
    let on_top = "{ const note = document.querySelector('.note');
        scrollBy(0, note.getBoundingClientRect().top - 25);
        document.elementFromPoint(100, 30).id }";
    assert_eq!(browser.eval(on_top), "filter");
}
