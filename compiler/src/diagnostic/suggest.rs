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
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= tolerance)
        .filter(|candidate| has_like_letters(candidate))
        .map(|candidate| {
            (
                strsim::osa_distance(&name, &candidate.to_ascii_lowercase()),
                candidate,
            )
        })
        .filter(|(distance, _)| *distance <= tolerance)
        .min()
        .map(|(_, candidate)| candidate)
}

fn letter_counts(name: &str) -> [u8; 32] {
    let mut counts = [0; 32];
    for byte in name.bytes() {
        counts[usize::from(byte % 32)] += 1;
    }
    counts
}
