//! Recognises notes, examples, history and captions by their first words, or else by their HTML classes.

use express_compiler::prose::Aside;

/// The kind, and the length of the label: `NOTE`, or one after a version, as in `IFC4 CHANGE`.
pub(crate) fn label(words: &str) -> Option<(Aside, usize)> {
    let mut end = 0;
    for word in words.split_inclusive(char::is_whitespace).take(3) {
        let bare = word.trim_end().trim_end_matches(':');
        let aside = match bare {
            "NOTE" | "WARNING" | "IMPORTANT" | "TIP" | "CAUTION" => Aside::Note,
            "EXAMPLE" | "EXAMPLES" => Aside::Example,
            "HISTORY" | "CHANGE" => Aside::History,
            "DEPRECATION" | "DEPRECATED" => Aside::Deprecation,
            "REFERENCE" => Aside::Quote,
            _ if bare.starts_with(char::is_uppercase)
                && bare.contains(|c: char| c.is_ascii_digit()) =>
            {
                end += word.len();
                continue;
            }
            _ => return None,
        };
        return Some((aside, end + word.trim_end().len()));
    }
    None
}

pub(crate) fn of_class(class: &str) -> Aside {
    match class {
        "note" => Aside::Note,
        "example" => Aside::Example,
        "deprecated" => Aside::Deprecation,
        _ if class == "history" || class.starts_with("change") => Aside::History,
        _ => Aside::Quote,
    }
}

/// `Figure 3 — A post`, and not `Figure 3 shows a post`.
pub(crate) fn is_caption(words: &str) -> bool {
    let mut words = words.split_whitespace();
    matches!(words.next(), Some("Figure" | "Table"))
        && matches!(words.nth(1), Some("—" | "–" | "-"))
}
