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
    /// Breaks at spaces if that is enough, else between the words of a name, else anywhere.
    pub fn wrap(text: &str) -> Self {
        let words = words(text);
        let letters = || {
            let pieces = words.iter().flat_map(|word| match columns(word) > COLUMNS {
                true => word.split_inclusive(|_| true).collect(),
                false => vec![*word],
            });
            fill(&pieces.collect::<Vec<_>>(), COLUMNS)
        };
        let lines = fill(&text.split_inclusive(' ').collect::<Vec<_>>(), COLUMNS)
            .or_else(|| fill_evenly(&words))
            .or_else(letters);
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

/// As few lines as possible, and as narrow as that allows.
fn fill_evenly(pieces: &[&str]) -> Option<Vec<String>> {
    let fewest = fill(pieces, COLUMNS)?.len();
    let mut narrowest = (COLUMNS / 2..=COLUMNS).filter_map(|limit| fill(pieces, limit));
    narrowest.find(|lines| lines.len() == fewest)
}

/// `None` if a piece is too long for a line.
fn fill(pieces: &[&str], limit: usize) -> Option<Vec<String>> {
    let mut lines = Vec::new();
    let mut line = String::new();
    for piece in pieces {
        let width = columns(piece.trim_end());
        if width > limit {
            return None;
        }
        if columns(&line) + width > limit {
            lines.push(line.trim_end().to_owned());
            line.clear();
        }
        line.push_str(piece);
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
            ["mechanical_design_", "geometric_presentation_area"]
        );
        assert_eq!(
            wrap("(INV) IsInterferedByElements S[0:?]"),
            ["(INV) IsInterferedByElements", "S[0:?]"]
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
