//! Whether cargo will take a new crate that lies inside a workspace.

use std::path::Path;

use express_toolkit::text::matches_glob;

/// What to add to the manifest of the workspace around `folder`, if that would refuse the crate there.
pub fn advice(folder: &Path) -> Option<String> {
    let folder = folder.canonicalize().ok()?;
    let (root, workspace) = folder.ancestors().find_map(|root| {
        let manifest: toml::Table = std::fs::read_to_string(root.join("Cargo.toml"))
            .ok()?
            .parse()
            .ok()?;
        Some((root, manifest.get("workspace")?.clone()))
    })?;
    let inside = folder.strip_prefix(root).ok()?;
    let relative = inside
        .to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/");
    let patterns = |key: &str| {
        let patterns = workspace
            .get(key)
            .and_then(toml::Value::as_array)
            .into_iter()
            .flatten();
        patterns
            .filter_map(toml::Value::as_str)
            .map(|pattern| pattern.trim_start_matches("./").trim_end_matches('/'))
            .collect::<Vec<_>>()
    };
    let matches = |pattern: &&str| {
        let (wanted, found) = (pattern.split('/'), relative.split('/'));
        wanted.clone().count() == found.clone().count()
            && wanted
                .zip(found)
                .all(|(wanted, found)| matches_glob(wanted, found))
    };
    let is_known = root == folder
        || patterns("members").iter().any(matches)
        || patterns("exclude")
            .iter()
            .any(|excluded| inside.starts_with(excluded));
    (!is_known).then(|| {
        format!(
            "the crate lies inside a workspace; unless a member depends on it, \
             add \"{relative}\" to `members` or `exclude` under [workspace] in {}",
            root.join("Cargo.toml").display()
        )
    })
}
