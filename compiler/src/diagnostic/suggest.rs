//! "Did you mean".

/// The candidate most like `name` in any letter case, if one is close enough to be a slip.
pub fn did_you_mean<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    const LONGEST_NAME: usize = 200;
    if name.len() > LONGEST_NAME {
        return None;
    }
    let name = name.to_ascii_lowercase();
    let tolerance = (name.len() / 3).clamp(usize::from(name.len() > 1), 3);
    let letters = letter_counts(&name);
    // An edit changes at most two counts, which rules out most candidates cheaply.
    let has_like_letters = |candidate: &str| {
        let counts = letters.iter().zip(letter_counts(candidate));
        counts
            .map(|(a, b)| usize::from(a.abs_diff(b)))
            .sum::<usize>()
            <= 2 * tolerance
    };
    // A short prefix or suffix left off, as in `Column` for `IfcColumn`, counts as the worst slip.
    let is_extension = |candidate: &str| {
        let (bytes, length) = (candidate.as_bytes(), name.len());
        length >= 4
            && (length + 1..=length + 4).contains(&bytes.len())
            && [&bytes[..length], &bytes[bytes.len() - length..]]
                .iter()
                .any(|part| part.eq_ignore_ascii_case(name.as_bytes()))
    };
    let distance = |candidate: &str| {
        let is_near =
            candidate.len().abs_diff(name.len()) <= tolerance && has_like_letters(candidate);
        let edits = is_near.then(|| strsim::osa_distance(&name, &candidate.to_ascii_lowercase()));
        edits
            .filter(|edits| *edits <= tolerance)
            .or_else(|| is_extension(candidate).then_some(tolerance))
    };
    let ranked = candidates
        .into_iter()
        .filter_map(|candidate| Some((distance(candidate)?, candidate)));
    ranked.min().map(|(_, candidate)| candidate)
}

fn letter_counts(name: &str) -> [u8; 32] {
    let mut counts = [0; 32];
    for byte in name.bytes() {
        counts[usize::from(byte % 32)] += 1;
    }
    counts
}
