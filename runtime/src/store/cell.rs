//! One value in eight bytes.
//!
//! A real is its own bits. Part 21 has no NaN, so the bit patterns of negative NaNs are free to
//! hold a four-bit tag and 48 bits of payload for everything else.

/// What the payload of a [`Cell`] means. Positions are in the cell's own segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tag {
    Unset,
    Derived,
    Integer,
    /// A position among the wide numbers.
    WideInteger,
    /// The index of a record.
    Reference,
    /// The number after `#`, before linking or if no record has it.
    Name,
    WideName,
    /// A range of the source that needs no decoding.
    SourceText,
    /// A position among the owned texts, as for the next two.
    OwnedText,
    /// An item that the schema lacks; or, if it begins with `#` or `@`, something that is defined elsewhere.
    UnknownItem,
    Binary,
    Item,
    /// A range of cells.
    List,
    /// The position of a cell with the length; the elements follow it.
    LongList,
    /// The position of the value; the type's id or unknown name follows it.
    Typed,
    /// A position among the instances that a derived attribute made.
    Computed,
    Real,
}

const TAGS: [Tag; 16] = {
    use Tag::*;
    [
        Unset,
        Derived,
        Integer,
        WideInteger,
        Reference,
        Name,
        WideName,
        SourceText,
        OwnedText,
        UnknownItem,
        Binary,
        Item,
        List,
        LongList,
        Typed,
        Computed,
    ]
};

const TAGGED: u64 = 0xFFF << 52;
const PAYLOAD: u64 = (1 << 48) - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell(u64);

impl Cell {
    pub(crate) const UNSET: Self = Self::new(Tag::Unset, 0);
    pub(crate) const DERIVED: Self = Self::new(Tag::Derived, 0);

    #[inline]
    pub(crate) const fn new(tag: Tag, payload: u64) -> Self {
        Self(TAGGED | (tag as u64) << 48 | payload & PAYLOAD)
    }

    #[inline]
    pub(crate) fn real(value: f64) -> Option<Self> {
        value.is_finite().then_some(Self(value.to_bits()))
    }

    #[inline]
    pub(crate) fn integer(value: i64) -> Option<Self> {
        (value << 16 >> 16 == value).then_some(Self::new(Tag::Integer, value as u64))
    }

    #[inline]
    pub(crate) fn name(number: u64) -> Option<Self> {
        (number <= PAYLOAD).then_some(Self::new(Tag::Name, number))
    }

    #[inline]
    pub(crate) fn reference(index: u32) -> Self {
        Self::new(Tag::Reference, index.into())
    }

    #[inline]
    pub(crate) fn range(tag: Tag, start: usize, len: usize) -> Option<Self> {
        let (start, len) = (u32::try_from(start).ok()?, u16::try_from(len).ok()?);
        Some(Self::new(tag, u64::from(len) << 32 | u64::from(start)))
    }

    #[inline]
    pub(crate) fn tag(self) -> Tag {
        if self.0 < TAGGED {
            Tag::Real
        } else {
            TAGS[(self.0 >> 48 & 15) as usize]
        }
    }

    #[inline(always)]
    pub(crate) fn is(self, tag: Tag) -> bool {
        if tag == Tag::Real {
            self.0 < TAGGED
        } else {
            self.0 >> 48 == Self::new(tag, 0).0 >> 48
        }
    }

    #[inline]
    pub(crate) fn is_list(self) -> bool {
        matches!(self.tag(), Tag::List | Tag::LongList)
    }

    #[inline]
    pub(crate) fn bits(self) -> u64 {
        self.0
    }

    #[inline]
    pub(crate) fn payload(self) -> u64 {
        self.0 & PAYLOAD
    }

    #[inline]
    pub(crate) fn position(self) -> usize {
        self.payload() as usize
    }

    #[inline]
    pub(crate) fn as_real(self) -> f64 {
        f64::from_bits(self.0)
    }

    #[inline]
    pub(crate) fn as_integer(self) -> i64 {
        (self.0 << 16) as i64 >> 16
    }

    #[inline]
    pub(crate) fn as_range(self) -> std::ops::Range<usize> {
        let start = self.0 as u32 as usize;
        start..start + (self.0 >> 32) as u16 as usize
    }
}
