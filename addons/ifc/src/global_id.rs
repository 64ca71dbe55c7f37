//! IFC's identifiers: the 128 bits of a UUID as 22 digits of base 64.

use std::fmt;
use std::str::FromStr;

use express_runtime::Value;
use uuid::Uuid;

use crate::error::{Error, Result};

const DIGITS: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
const LENGTH: usize = 22;

/// An IFC GlobalId (GUID): the 22-character identifier of an object, a relationship or a property set.
///
/// ```
/// use express_ifc::{GlobalId, Uuid};
///
/// let id: GlobalId = "3$$$$$$$$$$$$$$$$$$$$$".parse()?;
/// assert_eq!(Uuid::from(id), Uuid::max());
/// assert_eq!(GlobalId::from(Uuid::from_u128(65)).to_string(), "0000000000000000000011");
/// assert_ne!(GlobalId::random(), GlobalId::random());
/// assert!("4000000000000000000000".parse::<GlobalId>().is_err());
/// # Ok::<(), express_ifc::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GlobalId(Uuid);

impl GlobalId {
    /// Creates a random one, from a UUID of version 4.
    pub fn random() -> Self {
        Self(Uuid::new_v4())
    }
}

impl From<Uuid> for GlobalId {
    fn from(uuid: Uuid) -> Self {
        Self(uuid)
    }
}

impl From<GlobalId> for Uuid {
    fn from(id: GlobalId) -> Self {
        id.0
    }
}

impl From<GlobalId> for Value {
    fn from(id: GlobalId) -> Self {
        id.to_string().into()
    }
}

impl FromStr for GlobalId {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let append = |bits: u128, byte| {
            Some(bits.checked_mul(64)? + DIGITS.iter().position(|&digit| digit == byte)? as u128)
        };
        let bits = (text.len() == LENGTH)
            .then(|| text.bytes().try_fold(0, append))
            .flatten();
        let form = "22 letters, digits, `_` and `$`, and begins with 0, 1, 2 or 3";
        let refusal = || Error::new(format!("{text:?} is no GlobalId: that has {form}"));
        bits.map(|bits| Self(Uuid::from_u128(bits)))
            .ok_or_else(refusal)
    }
}

impl fmt::Display for GlobalId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digit =
            |place: usize| char::from(DIGITS[(self.0.as_u128() >> (6 * place)) as usize % 64]);
        f.pad(&(0..LENGTH).rev().map(digit).collect::<String>())
    }
}
