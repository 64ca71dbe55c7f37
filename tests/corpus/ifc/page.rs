//! `--format html`, in Chromium.

use std::fs;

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
