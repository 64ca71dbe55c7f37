//! Data: the kinds of model file that are in use. It is all that the runtime knows of any family of schemas.
//!
//! It cannot come with a schema, since crates that earlier releases generated have no place for it.

pub(super) struct Format {
    pub extension: &'static str,
    /// A new file has this extension if its schema's name begins so. The first match counts.
    pub schemas: Option<&'static str>,
    /// Of several models in one folder of an archive, the one of the lowest rank is read.
    #[cfg_attr(not(feature = "zip"), expect(dead_code))]
    pub rank: u8,
    /// Of an XML format: a word at the start of its files, and its usual name.
    pub xml: Option<(&'static str, &'static str)>,
}

const OTHER: Format = Format {
    extension: "",
    schemas: None,
    rank: u8::MAX,
    xml: None,
};

pub(super) const FORMATS: [Format; 6] = [
    // A building comes first, since a part may be attached to it.
    Format {
        extension: "ifc",
        schemas: Some("ifc"),
        rank: 0,
        ..OTHER
    },
    Format {
        extension: "ifcxml",
        rank: 1,
        xml: Some(("ifc", "ifcXML")),
        ..OTHER
    },
    Format {
        extension: "stp",
        schemas: Some(""),
        ..OTHER
    },
    Format {
        extension: "step",
        ..OTHER
    },
    Format {
        extension: "p21",
        ..OTHER
    },
    Format {
        extension: "spf",
        ..OTHER
    },
];

/// `extension` is in lower case.
pub(super) fn with_extension(extension: &str) -> Option<&'static Format> {
    FORMATS.iter().find(|format| format.extension == extension)
}
