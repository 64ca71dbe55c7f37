//! The schemas and errata that are compiled into this crate.

/// A schema or a rule pack that is built into this crate.
#[derive(Debug)]
pub struct Bundled {
    name: &'static str,
    text: &'static str,
}

impl Bundled {
    /// The name that the schema declares, or the pack's name for `--rules`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The EXPRESS source.
    pub fn text(&self) -> &'static str {
        self.text
    }
}

/// The three versions of the column schema, oldest first.
///
/// ```
/// let names: Vec<_> = express_schemas::bundled().iter().map(|schema| schema.name()).collect();
/// assert_eq!(names, ["COLUMNS_2X3", "COLUMNS_4", "COLUMNS_4X2"]);
/// ```
pub fn bundled() -> &'static [Bundled] {
    &[
        Bundled {
            name: "COLUMNS_2X3",
            text: include_str!("../bundled/COLUMNS_2X3.exp"),
        },
        Bundled {
            name: "COLUMNS_4",
            text: include_str!("../bundled/COLUMNS_4.exp"),
        },
        Bundled {
            name: "COLUMNS_4X2",
            text: include_str!("../bundled/COLUMNS_4X2.exp"),
        },
    ]
}

/// The rule files that `--rules` knows by name.
///
/// ```
/// let names: Vec<_> = express_schemas::packs().iter().map(|pack| pack.name()).collect();
/// assert_eq!(names, ["ifc-agreements", "ifc-statements"]);
/// ```
pub fn packs() -> &'static [Bundled] {
    &[
        Bundled {
            name: "ifc-agreements",
            text: include_str!("../rules/ifc-agreements.exp"),
        },
        Bundled {
            name: "ifc-statements",
            text: include_str!("../rules/ifc-statements.exp"),
        },
    ]
}

/// The known defects of the [official](crate::catalog) schemas, for `Config::errata` of
/// express-compiler. Those that do not fit a schema are skipped.
///
/// ```
/// assert!(express_schemas::errata().contains("IfcTransformer.CorrectTypeAssigned"));
/// ```
pub fn errata() -> &'static str {
    include_str!("../errata/official.errata")
}

/// Property set templates for the bundled schemas, as a Part 21 library.
pub fn bundled_templates() -> &'static str {
    include_str!("../columns/templates.ifc")
}

/// As JSON: which entities of IFC and STEP are elements, and how a report finds them. For the toolkit only.
pub fn element_families() -> &'static str {
    include_str!("../elements/families.json")
}

/// A map's file, followed by the parts that it shares with others.
macro_rules! with_parts {
    ($map:literal: $($part:literal),*) => {
        concat!(
            include_str!(concat!("../maps/", $map, ".map")),
            $("\n", include_str!(concat!("../maps/parts/", $part, ".map")),)*
        )
    };
}

macro_rules! candidate {
    ($map:literal) => {
        with_parts!($map: "from-any", "from-IFC4X3", "from-IFC4X2", "from-candidates")
    };
}

/// The bundled migration maps that express-migrate uses: between neighbouring versions of IFC and of the bundled
/// schemas, in both directions, and from each earlier edition of IFC4X3 to IFC4X3_ADD2.
pub fn maps() -> &'static [&'static str] {
    &[
        include_str!("../maps/IFC2X3-IFC4.map"),
        include_str!("../maps/IFC4-IFC4X1.map"),
        include_str!("../maps/IFC4X1-IFC4X2.map"),
        with_parts!("IFC4X2-IFC4X3_ADD2": "from-any", "from-IFC4X2"),
        candidate!("IFC4X3_RC1-IFC4X3_ADD2"),
        candidate!("IFC4X3_RC2-IFC4X3_ADD2"),
        candidate!("IFC4X3_RC3-IFC4X3_ADD2"),
        candidate!("IFC4X3_RC4-IFC4X3_ADD2"),
        with_parts!("IFC4X3_ADD1-IFC4X3_ADD2": "from-any", "from-IFC4X3"),
        with_parts!("IFC4X3_ADD2-IFC4X2": "back"),
        with_parts!("IFC4X2-IFC4X1": "back"),
        with_parts!("IFC4X1-IFC4": "back"),
        with_parts!("IFC4-IFC2X3": "back"),
        include_str!("../maps/COLUMNS_2X3-COLUMNS_4.map"),
        include_str!("../maps/COLUMNS_4-COLUMNS_4X2.map"),
        include_str!("../maps/COLUMNS_4X2-COLUMNS_4.map"),
        include_str!("../maps/COLUMNS_4-COLUMNS_2X3.map"),
    ]
}
