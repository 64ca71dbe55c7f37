//! Strings of bits.

use std::fmt;

/// An EXPRESS BINARY: any number of bits, the most significant first.
///
/// ```
/// use express_runtime::Binary;
///
/// let bits: Binary = [true, false, true].into_iter().collect();
/// assert_eq!(bits.to_string(), "%101");
/// assert_eq!(Binary::from_bytes(b"PNG").to_bytes(), b"PNG");
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Binary {
    /// Part 21's encoding: the count of leading zeros that pad the first digit, then hex digits.
    padding: u8,
    nibbles: Vec<u8>,
}

impl Binary {
    /// Makes a binary of eight bits for each byte.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        Self {
            padding: 0,
            nibbles: bytes
                .iter()
                .flat_map(|byte| [byte >> 4, byte & 15])
                .collect(),
        }
    }

    /// The bits as bytes. The first byte is padded with leading zeros.
    pub fn to_bytes(&self) -> Vec<u8> {
        let pairs = self.nibbles.rchunks(2).rev();
        pairs
            .map(|pair| pair.iter().fold(0, |byte, nibble| byte << 4 | nibble))
            .collect()
    }

    /// The number of bits.
    pub fn len(&self) -> usize {
        self.nibbles.len() * 4 - usize::from(self.padding)
    }

    /// Whether there are no bits.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The bits in order.
    pub fn bits(&self) -> impl Iterator<Item = bool> {
        let bits = self
            .nibbles
            .iter()
            .flat_map(|nibble| [8, 4, 2, 1].map(|bit| nibble & bit != 0));
        bits.skip(self.padding.into())
    }

    /// From what stands between the quotes in Part 21.
    pub(crate) fn parse(written: &[u8]) -> Option<Self> {
        let (first, digits) = written.split_first()?;
        let padding = first
            .checked_sub(b'0')
            .filter(|&n| n < 4 && (n == 0 || !digits.is_empty()))?;
        let nibbles = digits
            .iter()
            .map(|&digit| char::from(digit).to_digit(16).map(|n| n as u8));
        let mut nibbles: Vec<u8> = nibbles.collect::<Option<_>>()?;
        if let Some(first) = nibbles.first_mut() {
            *first &= 15 >> padding;
        }
        Some(Self { padding, nibbles })
    }

    /// What stands between the quotes in Part 21.
    pub(crate) fn written(&self) -> String {
        let digits = [&self.padding].into_iter().chain(&self.nibbles);
        digits
            .map(|&n| char::from(b"0123456789ABCDEF"[usize::from(n)]))
            .collect()
    }

    pub(crate) fn digits(&self) -> String {
        self.bits().map(|bit| if bit { '1' } else { '0' }).collect()
    }
}

impl FromIterator<bool> for Binary {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        let bits: Vec<bool> = bits.into_iter().collect();
        let nibble = |bits: &[bool]| {
            bits.iter()
                .fold(0, |nibble, &bit| nibble << 1 | u8::from(bit))
        };
        let nibbles: Vec<u8> = bits.rchunks(4).rev().map(nibble).collect();
        Self {
            padding: (nibbles.len() * 4 - bits.len()) as u8,
            nibbles,
        }
    }
}

impl fmt::Display for Binary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "%{}", self.digits())
    }
}

impl fmt::Debug for Binary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
