//! Input that would make a site grow faster than itself.

use express_compiler::site::{Additions, Site};
use express_prose::Reader;

use crate::{assert_holds, file, load};

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

#[test]
fn a_long_list_of_uses_is_left_to_the_page_of_the_wider_type() {
    let subtypes = each(120, |n| {
        format!("ENTITY e{n} SUBTYPE OF (e); a{n} : e; END_ENTITY;")
    });
    let site = Site::new([&load(&format!(
        "SCHEMA s; ENTITY e; END_ENTITY; {subtypes} END_SCHEMA;"
    ))]);
    let uses = |page| {
        file(&site, page)
            .split("id=\"used-by\"")
            .nth(1)
            .and_then(|rest| rest.split("</section>").next())
            .unwrap()
            .matches("#attribute-a")
            .count()
    };
    assert_eq!([uses("e.html"), uses("e7.html")], [120, 100]);
    assert_holds(
        file(&site, "e7.html"),
        &["class=\"count\">120<", "These are the first 100"],
    );
}

#[test]
fn a_schema_whose_pages_repeat_too_much_is_refused() {
    let attributes = each(800, |n| format!("a{n} : REAL;"));
    let subtypes = each(700, |n| format!("ENTITY e{n} SUBTYPE OF (e); END_ENTITY;"));
    let schema = load(&format!(
        "SCHEMA s; ENTITY e; {attributes} END_ENTITY; {subtypes} END_SCHEMA;"
    ));
    let error = Site::within_limits([&schema], &Additions::new()).unwrap_err();
    assert_holds(
        &error.to_string(),
        &["more than 500000 attributes and rules"],
    );
}

#[test]
fn html_that_parses_in_quadratic_time_is_shown_as_source() {
    let paragraphs = "<p>x".repeat(500);
    for html in [
        each(500, |n| format!("<b id={n}>")) + &paragraphs,
        format!(
            "<p>{}</p>{paragraphs}",
            each(500, |n| format!("<b id={n}><table></b></table>"))
        ),
        format!("<p><b class='{}'>{paragraphs}", "x".repeat(5000)),
        "<div>".repeat(5000),
        format!("<p {}>x", each(7000, |n| format!("a{n} "))),
        format!("<p {}>x", each(7000, |n| format!("a{n}/"))),
        "<br>".repeat(20_001),
    ] {
        assert!(
            Reader::new().html(&html).to_string().contains(&html),
            "{html:.40}"
        );
    }
}

#[test]
fn sloppy_html_is_still_read() {
    let picture = format!(
        "<img src='data:image/png;base64,{}'>",
        format!("{}/", "A".repeat(63)).repeat(6000)
    );
    for html in [
        format!("<font size=2><b><i>{}", "<p>A paragraph.".repeat(500)),
        format!("<table>{}", "<tr><td>a<td>b".repeat(2000)),
        format!("{}x", "<blockquote><ul><li>".repeat(20)),
        format!("{}{picture}", "many words ".repeat(10_000)),
    ] {
        assert!(
            !Reader::new().html(&html).to_string().contains('<'),
            "{html:.40}"
        );
    }
}
