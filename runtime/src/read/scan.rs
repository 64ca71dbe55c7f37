//! Searches text eight bytes at a time, in an ordinary 64-bit word.
//!
//! Each function gives `None` if the text ends before it has an answer.

const WORD: usize = 8;
const ONES: u64 = u64::from_le_bytes([1; WORD]);
const HIGH_BITS: u64 = ONES * 0x80;
pub(super) const POWERS: [u64; 2 * WORD] = {
    let mut powers = [1; 2 * WORD];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

#[inline(always)]
fn word(text: &[u8]) -> Option<u64> {
    text.first_chunk().copied().map(u64::from_le_bytes)
}

/// Sets the high bit of the first byte that is below `limit`, and of none before it.
#[inline(always)]
fn below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(ONES * u64::from(limit)) & !word
}

#[inline(always)]
fn equal(word: u64, byte: u8) -> u64 {
    below(word ^ (ONES * u64::from(byte)), 1)
}

/// The position of the first byte whose high bit `marks` sets.
#[inline(always)]
fn first(text: &[u8], marks: impl Fn(u64) -> u64) -> Option<usize> {
    let mut words = text.as_chunks::<WORD>().0.iter().enumerate();
    words.find_map(|(place, &word)| {
        let marked = marks(u64::from_le_bytes(word)) & HIGH_BITS;
        (marked != 0).then(|| place * WORD + marked.trailing_zeros() as usize / 8)
    })
}

/// The length up to a blank or a bracket, or another byte before `)` in ASCII.
#[inline(always)]
pub(super) fn name_length(text: &[u8]) -> Option<usize> {
    first(text, |word| below(word, b')'))
}

/// The length up to an apostrophe, a backslash or a byte that is not printable ASCII.
#[inline(always)]
pub(super) fn printable_length(text: &[u8]) -> Option<usize> {
    first(text, |word| {
        let above_tilde = word | word.wrapping_add(ONES);
        above_tilde | below(word, b' ') | equal(word, b'\'') | equal(word, b'\\')
    })
}

/// As `slice::starts_with`, without a call for a prefix of the usual length of names.
#[inline(always)]
pub(super) fn starts_with(text: &[u8], prefix: &[u8]) -> bool {
    #[inline(always)]
    fn have_same_ends<const N: usize>(a: &[u8], b: &[u8]) -> bool {
        a.first_chunk::<N>() == b.first_chunk() && a.last_chunk::<N>() == b.last_chunk()
    }
    text.get(..prefix.len())
        .is_some_and(|start| match prefix.len() {
            4..8 => have_same_ends::<4>(start, prefix),
            8..16 => have_same_ends::<8>(start, prefix),
            16..=32 => have_same_ends::<16>(start, prefix),
            _ => start == prefix,
        })
}

/// The value and the count of the digits at the start of a word.
#[inline(always)]
fn leading_digits(word: u64) -> (u64, usize) {
    let digits = word ^ (ONES * u64::from(b'0'));
    let others = (digits | digits.wrapping_add(ONES * (0x80 - 10))) & HIGH_BITS;
    if others == 0 {
        return (joined(digits), WORD);
    }
    let count = others.trailing_zeros() as usize / 8;
    // Two shifts, since one by 64 bits would overflow.
    (joined(digits << (56 - 8 * count) << 8), count)
}

/// The value and the count of the digits at `start`. `None` also if they are 16 or more.
#[inline(always)]
pub(super) fn digits(text: &[u8], start: usize) -> Option<(u64, usize)> {
    let (high, low) = text.get(start..start + 2 * WORD)?.split_at(WORD);
    let (value, count) = leading_digits(word(high)?);
    if count < WORD {
        return Some((value, count));
    }
    let (last, more) = leading_digits(word(low)?);
    (more < WORD).then(|| (value * POWERS[more] + last, WORD + more))
}

/// Eight digits as one number. Neighbours are joined into pairs, those into fours, and those into one.
#[inline(always)]
fn joined(digits: u64) -> u64 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each byte at each place of two words, after bytes that the search passes.
    fn texts(filler: &'static [u8]) -> impl Iterator<Item = Vec<u8>> {
        (0..=16).flat_map(move |len| {
            (0..=u8::MAX)
                .map(move |byte| [&filler[..len], &[byte], b"7\0\xff\xff5678901234567"].concat())
        })
    }

    #[test]
    fn searches_stop_where_a_loop_over_bytes_does() {
        for text in texts(b"AZ_09az~)*+,-./:") {
            let name = text.iter().position(|&byte| byte < b')');
            assert_eq!(name_length(&text), name, "{text:?}");
            let stops = |byte: &u8| b"'\\".contains(byte) || !(b' '..=b'~').contains(byte);
            assert_eq!(printable_length(&text), text.iter().position(stops));
        }
    }

    #[test]
    fn a_prefix_that_differs_in_any_one_byte_is_none() {
        let text = [b'A'; 40];
        for len in 0..=text.len() {
            assert!(starts_with(&text, &text[..len]));
            for place in 0..len {
                let mut prefix = text[..len].to_vec();
                prefix[place] = b'B';
                assert!(!starts_with(&text, &prefix), "{place} of {len}");
                assert!(!starts_with(&text[..place], &text[..len]));
            }
        }
    }

    #[test]
    fn digits_are_those_that_std_parses() {
        for text in texts(b"9081726354990011") {
            let len = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
            let written = format!("0{}", str::from_utf8(&text[..len]).unwrap());
            let expected = (len < 16).then(|| (written.parse().unwrap(), len));
            assert_eq!(digits(&text, 0), expected, "{written}");
        }
    }

    #[test]
    fn a_text_that_ends_too_soon_has_no_answer() {
        assert_eq!(digits(b"123456789,", 0), None);
        assert_eq!(name_length(b"WALL("), None);
    }
}
