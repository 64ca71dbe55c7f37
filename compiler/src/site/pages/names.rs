//! The list that search runs over. It is a script because `file://` pages cannot fetch data.

use crate::site::outline::Catalog;
use crate::site::outline::catalog::Member;

pub fn script(catalog: &Catalog<'_>) -> String {
    let mut script = String::from("window.EXPRESS_NAMES = [\n");
    let mut add = |fields: [&str; 3]| script += &format!("[{}],\n", fields.map(quoted).join(","));
    for &id in &catalog.declarations {
        let name = &catalog.path(id);
        add([name, catalog.kind(id), catalog.page(id)]);
        for (member, link) in catalog.members(id) {
            let kind = match member {
                Member::Where | Member::Unique => "rule",
                Member::Attribute | Member::Item => member.word(),
            };
            add([&format!("{name}.{}", link.text), kind, &link.href]);
        }
    }
    script + "];\n"
}

/// Rust's escapes for strings are JavaScript's too.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.escape_default())
}
