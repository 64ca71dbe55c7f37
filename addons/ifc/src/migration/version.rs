//! The versions of IFC that have templates of their own.

use express_runtime::Schema;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Version {
    Ifc2x3,
    /// With IFC4X1 and IFC4X2.
    Ifc4,
    Ifc4x3,
}

impl Version {
    const ALL: [Self; 3] = [Self::Ifc2x3, Self::Ifc4, Self::Ifc4x3];

    /// `None` unless both are IFC.
    pub fn pair(old: &Schema, new: &Schema) -> Option<[Self; 2]> {
        let of = |schema: &Schema| {
            let name = schema.name().to_ascii_uppercase();
            (Self::ALL.into_iter()).rfind(|version| name.starts_with(version.name()))
        };
        Some([of(old)?, of(new)?])
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Ifc2x3 => "IFC2X3",
            Self::Ifc4 => "IFC4",
            Self::Ifc4x3 => "IFC4X3",
        }
    }

    /// The name of a set that holds what was in this version's standard set `name`. It is no standard name.
    pub fn former(self, name: &str) -> String {
        format!("{}_{name}", self.name())
    }

    /// The inverse of [`Self::former`].
    pub fn restored(self, name: &str) -> Option<&str> {
        let rest = name.strip_prefix(self.name())?.strip_prefix('_');
        rest.filter(|rest| is_standard(rest))
    }
}

pub(super) fn is_standard(name: &str) -> bool {
    name.starts_with("Pset_") || name.starts_with("Qto_")
}
