//! The official schemas, each pinned by address and digest.

/// A published schema that `expressc fetch` can download.
#[derive(Debug)]
pub struct Official {
    pub(crate) name: &'static str,
    pub(crate) url: &'static str,
    pub(crate) sha256: &'static str,
}

impl Official {
    /// The name that the schema declares, and that models give in `FILE_SCHEMA`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The address of a fixed revision.
    pub fn url(&self) -> &'static str {
        self.url
    }

    /// The SHA-256 digest of the file without its carriage returns, in lower-case hexadecimal.
    pub fn sha256(&self) -> &'static str {
        self.sha256
    }
}

/// The entry of the [`catalog`] with this name, in any letter case.
///
/// ```
/// assert_eq!(express_schemas::official("ifc4").map(|schema| schema.name()), Some("IFC4"));
/// assert!(express_schemas::official("IFC4X3").is_none());
/// ```
pub fn official(name: &str) -> Option<&'static Official> {
    catalog()
        .iter()
        .find(|schema| schema.name.eq_ignore_ascii_case(name))
}

macro_rules! building_smart {
    ($file:literal) => {
        concat!(
            "https://raw.githubusercontent.com/buildingSMART/IFC4.3.x-development/",
            "ef03d8195ecc311b346d0e31691db3c2318d59c8/reference_schemas/",
            $file
        )
    };
}

/// The official schemas, oldest first.
///
/// ```
/// assert!(express_schemas::catalog().iter().any(|schema| schema.name() == "IFC4X2"));
/// ```
pub fn catalog() -> &'static [Official] {
    &[
        Official {
            name: "IFC2X3",
            url: building_smart!("IFC2X3_TC1.exp"),
            sha256: "bf89eda341bccec041df37dffb79f0b8d4e3d5411d07541560d05bf69d53fc3a",
        },
        Official {
            name: "IFC4",
            url: building_smart!("IFC4_ADD2_TC1.exp"),
            sha256: "a3e46d39a85c2b683e7167572165d74b4ff6f8ef7e7c1e7f314a4980a63c9edb",
        },
        Official {
            name: "IFC4X1",
            url: building_smart!("IFC4x1.exp"),
            sha256: "c925161d130bf6d41c81bdab4fca25c959be91593b8a35c6d75d665df79b61d1",
        },
        Official {
            name: "IFC4X2",
            url: building_smart!("IFC4x2.exp"),
            sha256: "b3d4ae9aab3123b25d0344bef05222e7545a1f2f2debcb274283e7571c7ea6e6",
        },
        Official {
            name: "IFC4X3_ADD2",
            url: concat!(
                "https://raw.githubusercontent.com/opensourceBIM/BIMserver/",
                "12287d4191b8668a875ea9d14eadc57beea6a805/BimServer/deploy/IFC4X3_ADD2.exp"
            ),
            sha256: "f67c8762b13a099c28082061e6f16b9ef1284ceec34069792afc702725675860",
        },
    ]
}
