//! Follows every link of a reference site.

use std::collections::{HashMap, HashSet};

/// What [`check`] found.
#[derive(Debug, Default)]
pub struct Links {
    pub followed: usize,
    pub faults: Vec<String>,
}

/// Takes each file's path and text. A link must name a file in its exact letter case, and an
/// `id` there that only one element has. No two paths may differ only in case.
pub fn check<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Links {
    let files: Vec<_> = files.into_iter().collect();
    let mut links = Links::default();
    let mut folded = HashSet::new();
    let mut ids: HashMap<&str, HashSet<&str>> = HashMap::new();
    for &(path, text) in &files {
        if !folded.insert(path.to_lowercase()) {
            links
                .faults
                .push(format!("{path}: clashes with another file"));
        }
        let own = ids.entry(path).or_default();
        let repeated = attributes(text, " id=\"").filter(|id| !own.insert(id));
        (links.faults).extend(repeated.map(|id| format!("{path}: repeats #{id}")));
    }
    for &(path, text) in &files {
        let targets: Vec<_> = match path.rsplit('/').next() {
            Some("names.js") => text.lines().filter_map(|l| l.rsplit('"').nth(1)).collect(),
            _ if path.ends_with(".html") => {
                let sources = attributes(text, " src=\"");
                attributes(text, " href=\"").chain(sources).collect()
            }
            _ => continue,
        };
        for target in targets {
            links.followed += 1;
            let (file, id) = target.split_once('#').unzip();
            let found = ids.get(resolve(path, file.unwrap_or(target)).as_str());
            if !found.is_some_and(|ids| id.is_none_or(|id| ids.contains(id))) {
                links.faults.push(format!("{path}: broken link {target}"));
            }
        }
    }
    links
}

/// Quotes in text are escaped, so whatever has one is markup.
fn attributes<'a>(html: &'a str, start: &'a str) -> impl Iterator<Item = &'a str> {
    let values = html.split(start).skip(1);
    values.filter_map(|rest| rest.split('"').next())
}

fn resolve(page: &str, target: &str) -> String {
    if target.is_empty() {
        return page.to_owned();
    }
    let mut parts: Vec<_> = page.split('/').collect();
    parts.pop();
    for part in target.split('/') {
        if part != ".." || parts.pop().is_none() {
            parts.push(part);
        }
    }
    parts.join("/")
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_kind_of_fault_is_found() {
        let page = r##"<a href="../a.html#x"><a href="../a.html#y"><a href="../../a.html">
            <a href="B.html"><a href="b.html"><img src="https://example.org/c.png">"##;
        let links = super::check([
            ("a.html", r#"<p id="x"><p id="x">"#),
            ("A.html", ""),
            ("v/b.html", page),
            ("names.js", "[\n[\"c\",\"entity\",\"c.html\"],\n]"),
        ]);
        let expected = [
            "a.html: repeats #x",
            "A.html: clashes with another file",
            "v/b.html: broken link ../a.html#y",
            "v/b.html: broken link ../../a.html",
            "v/b.html: broken link B.html",
            "v/b.html: broken link https://example.org/c.png",
            "names.js: broken link c.html",
        ];
        assert_eq!(links.faults, expected);
        assert_eq!(links.followed, 7);
    }
}
