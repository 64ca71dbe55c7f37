//! The names that search runs over. They are a script because `file://` pages cannot fetch data.

use rustc_hash::FxHashSet;

use crate::site::outline::catalog::Member;
use crate::site::versions::{Version, Versions};

/// Every name of this version, then the declarations that only others have.
pub fn script(versions: &Versions<'_>, here: &Version<'_>) -> String {
    let catalog = here.catalog();
    let mut script = String::from("window.EXPRESS_NAMES = [\n");
    let mut add = |fields: [&str; 3]| script += &format!("[{}],\n", fields.map(quoted).join(","));
    for &id in &catalog.declarations {
        let owner = catalog.path(id);
        add([&owner, catalog.kind(id), catalog.page(id)]);
        for (member, name) in catalog.members(id) {
            let kind = match member {
                Member::Where | Member::Unique => "rule",
                Member::Attribute | Member::Item => member.word(),
            };
            add([
                &format!("{owner}.{name}"),
                kind,
                &catalog.member_href(id, member, name),
            ]);
        }
    }
    let mut added = FxHashSet::default();
    for version in versions.all.iter().rev() {
        let other = version.catalog();
        for &id in &other.declarations {
            let name = other.path(id);
            if catalog.find(&name).is_none() && added.insert(name.to_ascii_lowercase()) {
                let kind = format!("{} in {}", other.kind(id), version.label);
                add([&name, &kind, &here.href(version, other.page(id))]);
            }
        }
    }
    script + "];\n"
}

/// Rust's escapes for strings are JavaScript's too.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.escape_default())
}
