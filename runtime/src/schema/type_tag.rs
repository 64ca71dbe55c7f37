//! What a value keeps of its declared type.

use super::tables::TypeId;

/// The defined type of a value, for TYPEOF.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct TypeTag(u32);

impl TypeTag {
    pub(crate) const NONE: Self = Self(u32::MAX);
    /// Marks the strings of TYPEOF and ROLESOF, which compare in any letter case.
    pub(crate) const NAME: Self = Self(u32::MAX - 1);

    /// Marks a value that stood in a SELECT, inside the name of its type.
    const CHOSEN: u32 = 1 << 31;

    #[inline]
    pub(crate) fn new(id: Option<TypeId>, is_chosen: bool) -> Self {
        id.map_or(Self::NONE, |id| {
            Self(id.0 | if is_chosen { Self::CHOSEN } else { 0 })
        })
    }

    #[inline]
    pub(crate) fn id(self) -> Option<TypeId> {
        (self.0 < Self::NAME.0).then_some(TypeId(self.0 & !Self::CHOSEN))
    }

    #[inline]
    pub(crate) fn chosen(self) -> Option<TypeId> {
        self.id().filter(|_| self.0 & Self::CHOSEN != 0)
    }
}
