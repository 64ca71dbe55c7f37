//! The schemas and errata that are compiled into this crate.

/// A schema that needs no download.
#[derive(Debug)]
pub struct Bundled {
    name: &'static str,
    text: &'static str,
}

impl Bundled {
    /// The name that the schema declares.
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

/// The known defects of the [official](crate::catalog) schemas, for `Config::errata` of
/// express-compiler. Those that do not fit a schema are passed over.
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

/// The maps that express-migrate ships: between neighbouring versions of IFC and of the bundled schemas, both ways.
pub fn maps() -> &'static [&'static str] {
    &[
        include_str!("../maps/IFC2X3-IFC4.map"),
        include_str!("../maps/IFC4-IFC4X1.map"),
        include_str!("../maps/IFC4X1-IFC4X2.map"),
        include_str!("../maps/IFC4X2-IFC4X3_ADD2.map"),
        include_str!("../maps/IFC4X3_ADD2-IFC4X2.map"),
        include_str!("../maps/IFC4X2-IFC4X1.map"),
        include_str!("../maps/IFC4X1-IFC4.map"),
        include_str!("../maps/IFC4-IFC2X3.map"),
        include_str!("../maps/COLUMNS_2X3-COLUMNS_4.map"),
        include_str!("../maps/COLUMNS_4-COLUMNS_4X2.map"),
        include_str!("../maps/COLUMNS_4X2-COLUMNS_4.map"),
        include_str!("../maps/COLUMNS_4-COLUMNS_2X3.map"),
    ]
}
