//! Measures and wraps monospaced text.

/// The distance between baselines.
pub const LINE_HEIGHT: i32 = 15;
/// Longer lines wrap.
const COLUMNS: usize = 32;

#[derive(Clone, Debug, Default)]
pub struct Text {
    pub lines: Vec<String>,
}

impl Text {
    /// Breaks between the words of a name wherever it can, into lines of similar length.
    pub fn wrap(text: &str) -> Self {
        let total = columns(text);
        let fewest = total.div_ceil(COLUMNS).max(1);
        let even = (total.div_ceil(fewest)..COLUMNS).map(|limit| fill(text, limit, false));
        let even = even.flatten().find(|lines| lines.len() <= fewest);
        let lines = even.or_else(|| fill(text, COLUMNS, true));
        Self {
            lines: lines.unwrap_or_default(),
        }
    }

    /// At 12 px, the common monospaced fonts advance by 7.23 px or less.
    pub fn width(&self) -> i32 {
        let widest = self.lines.iter().map(|line| columns(line)).max();
        (widest.unwrap_or(0) * 29).div_ceil(4) as i32
    }

    pub fn height(&self) -> i32 {
        self.lines.len() as i32 * LINE_HEIGHT
    }
}

/// Beyond ASCII, allows for the widest glyphs.
fn columns(text: &str) -> usize {
    text.chars().map(|c| if c.is_ascii() { 1 } else { 2 }).sum()
}

/// `None` if a word is too long for a line and may not be split.
fn fill(text: &str, limit: usize, split_words: bool) -> Option<Vec<String>> {
    let mut lines = Vec::new();
    let mut line = String::new();
    for word in words(text) {
        let pieces = match columns(word.trim_end()) > limit {
            true if split_words => word.split_inclusive(|_| true).collect(),
            true => return None,
            false => vec![word],
        };
        for piece in pieces {
            if columns(&line) + columns(piece.trim_end()) > limit {
                lines.push(line.trim_end().to_owned());
                line.clear();
            }
            line.push_str(piece);
        }
    }
    lines.extend((!line.is_empty()).then_some(line));
    Some(lines)
}

/// A word ends after `_` or a space, and where lower case turns to upper.
fn words(text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut start = 0;
    for (before, (at, c)) in text.chars().zip(text.char_indices().skip(1)) {
        if matches!(before, '_' | ' ') || (before.is_lowercase() && c.is_uppercase()) {
            words.push(&text[start..at]);
            start = at;
        }
    }
    words.push(&text[start..]);
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_names_break_between_words() {
        let wrap = |text| Text::wrap(text).lines;
        assert_eq!(wrap("ShortName S[1:?]"), ["ShortName S[1:?]"]);
        assert_eq!(
            wrap("RelationReferencedInSpatialStructure"),
            ["RelationReferenced", "InSpatialStructure"]
        );
        assert_eq!(
            wrap("mechanical_design_geometric_presentation_area"),
            ["mechanical_design_geometric_", "presentation_area"]
        );
        assert!(wrap("").is_empty());
    }

    proptest::proptest! {
        #[test]
        fn lines_fit_and_keep_every_letter(text in "[a-cA_é]{0,200}") {
            let lines = Text::wrap(&text).lines;
            proptest::prop_assert!(lines.iter().all(|line| columns(line) <= COLUMNS));
            proptest::prop_assert_eq!(lines.concat(), text);
        }
    }
}
