//! What generated text refers to, so that only those ids and imports are written.

use rustc_hash::FxHashSet;

/// The names and paths outside comments, such as `IfcWall` and `attr::NAME`. Of a longer path, each two neighbours.
pub(super) fn mentions<'t>(texts: impl IntoIterator<Item = &'t str>) -> FxHashSet<&'t str> {
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let lines = texts.into_iter().flat_map(str::lines);
    let code = lines.filter(|line| !line.trim_start().starts_with("//"));
    let mut found = FxHashSet::default();
    for mut path in code.flat_map(|line| line.split(move |c| !is_in_name(c) && c != ':')) {
        path = path.trim_matches(':');
        while let Some((first, rest)) = path.split_once("::") {
            let second = rest.find(':').unwrap_or(rest.len());
            found.extend([first, &path[..first.len() + 2 + second]]);
            path = rest;
        }
        found.insert(path);
    }
    found
}
