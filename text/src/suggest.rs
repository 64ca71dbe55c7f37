//! "Did you mean".

const LONGEST_NAME: usize = 200;

/// The candidate that `name` most likely misspells, in any letter case. Of several that are equally
/// close, the first in the alphabet.
///
/// ```
/// let entities = ["IfcColumn", "IfcWall"];
/// assert_eq!(express_text::did_you_mean("IFCCOLUNM", entities), Some("IfcColumn"));
/// assert_eq!(express_text::did_you_mean("Wall", entities), Some("IfcWall"));
/// assert_eq!(express_text::did_you_mean("IfcDoor", entities), None);
/// ```
pub fn did_you_mean<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    closest(name, candidates).into_iter().min()
}

/// All the candidates that tie for [`did_you_mean`], in their given order.
///
/// A candidate is close if its edit distance is at most one for each three characters, and at most three in all. A
/// missing prefix or suffix of up to four characters counts as that many edits.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    if name.len() > LONGEST_NAME {
        return Vec::new();
    }
    let wanted = Misspelt::new(name);
    let mut fewest = usize::MAX;
    let mut best = Vec::new();
    for candidate in candidates {
        let Some(edits) = wanted.distance(candidate).filter(|&edits| edits <= fewest) else {
            continue;
        };
        if edits < fewest {
            fewest = edits;
            best.clear();
        }
        best.push(candidate);
    }
    best
}

struct Misspelt {
    /// In lower case.
    name: String,
    length: usize,
    letters: [u8; 32],
    tolerance: usize,
}

impl Misspelt {
    fn new(name: &str) -> Self {
        let length = name.chars().count();
        Self {
            name: name.to_lowercase(),
            length,
            letters: letter_counts(name),
            tolerance: (length / 3).clamp(usize::from(length > 1), 3),
        }
    }

    fn distance(&self, candidate: &str) -> Option<usize> {
        if candidate.len() > 2 * LONGEST_NAME {
            return None;
        }
        let is_near = candidate.chars().count().abs_diff(self.length) <= self.tolerance
            && self.has_like_letters(candidate);
        let edits = is_near.then(|| strsim::osa_distance(&self.name, &candidate.to_lowercase()));
        edits
            .filter(|&edits| edits <= self.tolerance)
            .or_else(|| self.is_end_of(candidate).then_some(self.tolerance))
    }

    /// An edit changes at most two counts, which rules out most candidates cheaply.
    fn has_like_letters(&self, candidate: &str) -> bool {
        let counts = self.letters.iter().zip(letter_counts(candidate));
        let difference: usize = counts.map(|(a, b)| usize::from(a.abs_diff(b))).sum();
        difference <= 2 * self.tolerance
    }

    /// As `Column` is of `IfcColumn`.
    fn is_end_of(&self, candidate: &str) -> bool {
        let bytes = candidate.as_bytes();
        let length = self.name.len();
        length >= 4
            && (length + 1..=length + 4).contains(&bytes.len())
            && [&bytes[..length], &bytes[bytes.len() - length..]]
                .iter()
                .any(|part| part.eq_ignore_ascii_case(self.name.as_bytes()))
    }
}

/// Both cases of an ASCII letter share a count. Other characters are left out.
fn letter_counts(name: &str) -> [u8; 32] {
    let mut counts = [0; 32];
    for byte in name.bytes().filter(u8::is_ascii) {
        counts[usize::from(byte % 32)] += 1;
    }
    counts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edits_are_counted_in_characters() {
        assert_eq!(did_you_mean("HOHE", ["Höhe", "Breite"]), Some("Höhe"));
        assert_eq!(did_you_mean("ВЫСАТА", ["высота"]), Some("высота"));
        assert_eq!(did_you_mean("高度", ["材料"]), None);
    }

    #[test]
    fn ties_keep_their_order() {
        assert_eq!(closest("add3", ["add2", "ad", "add1"]), ["add2", "add1"]);
        assert_eq!(did_you_mean("add3", ["add2", "add1"]), Some("add1"));
    }
}
