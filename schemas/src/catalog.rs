//! The official schemas, each pinned by address and digest.

/// A published schema, or a [companion](companions) of one, that `expressc fetch` can download.
#[derive(Debug)]
pub struct Official {
    pub(crate) name: &'static str,
    /// Unless it is `name`.
    pub(crate) declared: Option<&'static str>,
    /// What exporters write in `FILE_SCHEMA` instead.
    pub(crate) aliases: &'static [&'static str],
    /// The part and version in an object identifier, where editions declare the same name.
    pub(crate) identifier: Option<[u32; 2]>,
    /// Unless it is `NAME.exp`.
    pub(crate) file: Option<&'static str>,
    pub(crate) url: &'static str,
    pub(crate) sha256: &'static str,
}

impl Official {
    /// The name by which it is fetched and found, such as `IFC4` or `AP242E2`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The name that the schema declares, and that models give in `FILE_SCHEMA`. For IFC it is
    /// [`name`](Self::name); editions of a STEP protocol may share it.
    pub fn declared_name(&self) -> &'static str {
        self.declared.unwrap_or(self.name)
    }

    #[doc(hidden)]
    pub fn aliases(&self) -> &'static [&'static str] {
        self.aliases
    }

    #[doc(hidden)]
    pub fn identifier(&self) -> Option<[u32; 2]> {
        self.identifier
    }

    /// The name of its file in the cache, on a mirror and in a folder of `EXPRESS_SCHEMA_PATH`.
    pub fn file_name(&self) -> String {
        self.file
            .map_or_else(|| format!("{}.exp", self.name), str::to_owned)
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

/// The entry of the [`catalog`] or of the [`companions`] with this name, in any letter case.
///
/// ```
/// assert_eq!(express_schemas::official("ifc4").map(|schema| schema.name()), Some("IFC4"));
/// assert!(express_schemas::official("IFC4X3").is_none());
/// ```
pub fn official(name: &str) -> Option<&'static Official> {
    catalog()
        .iter()
        .chain(companions())
        .find(|schema| schema.name.eq_ignore_ascii_case(name))
}

/// The entries that declare this name, oldest first.
#[doc(hidden)]
pub fn editions(declared: &str) -> impl DoubleEndedIterator<Item = &'static Official> {
    (catalog().iter()).filter(move |schema| schema.declared_name().eq_ignore_ascii_case(declared))
}

#[cfg(feature = "editions")]
pub(crate) fn by_alias(name: &str) -> Option<&'static Official> {
    (catalog().iter()).find(|schema| {
        schema
            .aliases
            .iter()
            .any(|alias| alias.eq_ignore_ascii_case(name))
    })
}

macro_rules! github {
    ($($part:literal),*) => { concat!("https://raw.githubusercontent.com/", $($part),*) };
}

macro_rules! building_smart {
    ($file:literal) => {
        github!(
            "buildingSMART/IFC4.3.x-development/",
            "ef03d8195ecc311b346d0e31691db3c2318d59c8/reference_schemas/",
            $file
        )
    };
}

macro_rules! stepcode {
    ($file:literal) => {
        github!(
            "stepcode/stepcode/c0d3fac5f73b4ee8cea9c893c26a1f4d1d932aab/data/",
            $file
        )
    };
}

const AP242: &str = "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF";

pub(crate) const PLAIN: Official = Official {
    name: "",
    declared: None,
    aliases: &[],
    identifier: None,
    file: None,
    url: "",
    sha256: "",
};

/// The official schemas: the versions of IFC, oldest first, and then the protocols of STEP.
///
/// ```
/// assert!(express_schemas::catalog().iter().any(|schema| schema.name() == "IFC4X2"));
/// ```
pub fn catalog() -> &'static [Official] {
    &[
        Official {
            name: "IFC2X3",
            aliases: &["IFC2X3_FINAL", "IFC2X3_TC1"],
            url: building_smart!("IFC2X3_TC1.exp"),
            sha256: "bf89eda341bccec041df37dffb79f0b8d4e3d5411d07541560d05bf69d53fc3a",
            ..PLAIN
        },
        Official {
            name: "IFC4",
            aliases: &["IFC4_ADD2", "IFC4_ADD2_TC1"],
            url: building_smart!("IFC4_ADD2_TC1.exp"),
            sha256: "a3e46d39a85c2b683e7167572165d74b4ff6f8ef7e7c1e7f314a4980a63c9edb",
            ..PLAIN
        },
        Official {
            name: "IFC4X1",
            url: building_smart!("IFC4x1.exp"),
            sha256: "c925161d130bf6d41c81bdab4fca25c959be91593b8a35c6d75d665df79b61d1",
            ..PLAIN
        },
        Official {
            name: "IFC4X2",
            url: building_smart!("IFC4x2.exp"),
            sha256: "b3d4ae9aab3123b25d0344bef05222e7545a1f2f2debcb274283e7571c7ea6e6",
            ..PLAIN
        },
        Official {
            name: "IFC4X3_RC1",
            url: building_smart!("IFC4x3_RC1.exp"),
            sha256: "604971acd7b4a53d5b94b050721d64f8e576b1161c573a5cbaa8903f4a274a5d",
            ..PLAIN
        },
        Official {
            name: "IFC4X3_RC2",
            url: building_smart!("IFC4x3_RC2.exp"),
            sha256: "d7af65a855f5239e4b1dc58dcd60fe241223777838e3876f84a934d72af77d69",
            ..PLAIN
        },
        Official {
            name: "IFC4X3_RC3",
            url: building_smart!("IFC4x3_RC3.exp"),
            sha256: "68497dc9d6e712fd8366c1ca9cfb9d97b34448d2c262dc794349de5b153a1dca",
            ..PLAIN
        },
        Official {
            name: "IFC4X3_RC4",
            url: building_smart!("IFC4x3_RC4.exp"),
            sha256: "9b7d0c3e187f4bd609ef96e2083f25ddcc8f66c6e97f48513bfeec4361980065",
            ..PLAIN
        },
        Official {
            name: "IFC4X3_ADD1",
            url: github!(
                "xBimTeam/XbimEssentials/e3c877712aeff39813219b9dd13383c266d07055/",
                "Schemas/IFC4X3_ADD1.exp"
            ),
            sha256: "75d9261a8d4636618fedb5a90d4e63bb27bdf4407641e16b9bd703e26301b7de",
            ..PLAIN
        },
        Official {
            name: "IFC4X3_ADD2",
            aliases: &["IFC4X3", "IFC4X3_TC1"],
            url: github!(
                "opensourceBIM/BIMserver/12287d4191b8668a875ea9d14eadc57beea6a805/",
                "BimServer/deploy/IFC4X3_ADD2.exp"
            ),
            sha256: "f67c8762b13a099c28082061e6f16b9ef1284ceec34069792afc702725675860",
            ..PLAIN
        },
        Official {
            name: "AP203",
            declared: Some("CONFIG_CONTROL_DESIGN"),
            url: stepcode!("ap203/ap203.exp"),
            sha256: "020b4d25dbd0b6ee7d15099b978e3448f6699a72cb862d381e416e32187562f1",
            ..PLAIN
        },
        Official {
            name: "AP203E2",
            declared: Some(
                "AP203_CONFIGURATION_CONTROLLED_3D_DESIGN_OF_MECHANICAL_PARTS_AND_ASSEMBLIES_MIM_LF",
            ),
            aliases: &["CONFIGURATION_CONTROL_3D_DESIGN_ED2_MIM_LF"],
            url: stepcode!("ap203e2/ap203e2_mim_lf.exp"),
            sha256: "944908e660b74f7ca3b44c21e1321b5d53f6ea2a8a14116a28f936adbaa34cf6",
            ..PLAIN
        },
        Official {
            name: "AP209E2",
            declared: Some("AP209_MULTIDISCIPLINARY_ANALYSIS_AND_DESIGN_MIM_LF"),
            url: stepcode!("ap209/ap209_N8334_mim_lf.exp"),
            sha256: "ce339ec544dc7b2afe2a5c761a3c853476fe4e0684138a5ec956fa2594cbc33b",
            ..PLAIN
        },
        Official {
            name: "AP214E3",
            declared: Some("AUTOMOTIVE_DESIGN"),
            aliases: &["AUTOMOTIVE_DESIGN_CC1", "AUTOMOTIVE_DESIGN_CC2"],
            url: stepcode!("ap214e3/AP214E3_2010.exp"),
            sha256: "9516315f0a8cbb9a4f6598d92fce36bee5189a28d1acea1d87e2c411266211b7",
            ..PLAIN
        },
        Official {
            name: "AP242",
            declared: Some(AP242),
            identifier: Some([442, 1]),
            url: stepcode!("ap242/242_n8324_mim_lf.exp"),
            sha256: "cbfcb485ddfef7a5583cb1a3d088a27b8a828ac475ef9d17e26972db405abf4f",
            ..PLAIN
        },
        Official {
            name: "AP242E2",
            declared: Some(AP242),
            identifier: Some([442, 3]),
            url: github!(
                "tsun7170/STEPswiftcode/7af9bf3f911cc6cc88f5aa995ecaa7b635e53af1/",
                "schema/ap242/ap242ed2_mim_lf_v1.101.exp"
            ),
            sha256: "31b2d69027a939c8b6b7731adcf3893ac0fc95f5256047060e9e783e9c64492e",
            ..PLAIN
        },
        Official {
            name: "AP242E4",
            declared: Some(AP242),
            identifier: Some([442, 5]),
            url: github!(
                "tsun7170/SwiftSDAIap242ed4/eded119dc7749afa5c6a0bd7b4ead4ac875cc6ff/",
                "schema/ap242ed4/ap242ed4_mim_lf.exp"
            ),
            sha256: "e7e93cf97880fd87d634e4b9ee58400da0a1be6c06a1de76ec13807ecdc15ccb",
            ..PLAIN
        },
    ]
}

/// What is published beside the schemas: libraries of property set templates, such as `IFC4-psets`, and the
/// configurations of ifcXML, such as `IFC4-xml`.
pub fn companions() -> &'static [Official] {
    &[
        Official {
            name: "IFC2X3-psets",
            file: Some("Pset_IFC2X3.ifc"),
            url: github!(
                "IfcOpenShell/IfcOpenShell/75483edb22a67c36fbfce9c0fde75688f228350a/",
                "src/ifcopenshell-python/ifcopenshell/util/schema/Pset_IFC2X3.ifc"
            ),
            sha256: "61a8732fbc35c5e911d7750e2be0e93ce7724e7eee751e9a6bfd71ebce7ef407",
            ..PLAIN
        },
        Official {
            name: "IFC4-psets",
            file: Some("Pset_IFC4_ADD2.ifc"),
            url: github!(
                "IfcOpenShell/IfcOpenShell/75483edb22a67c36fbfce9c0fde75688f228350a/",
                "src/ifcopenshell-python/ifcopenshell/util/schema/Pset_IFC4_ADD2.ifc"
            ),
            sha256: "5224cb82bea85ad4168e4a972fe410d1e4a727b55ae2127afbf2f623c4372bb1",
            ..PLAIN
        },
        Official {
            name: "IFC4X3_ADD2-psets",
            file: Some("Pset_IFC4X3.ifc"),
            url: github!(
                "IfcOpenShell/IfcOpenShell/75483edb22a67c36fbfce9c0fde75688f228350a/",
                "src/ifcopenshell-python/ifcopenshell/util/schema/Pset_IFC4X3.ifc"
            ),
            sha256: "41c5b181eabd56da0c298c9adebc9c6f3aeebabb41f1c916848681f798aa8455",
            ..PLAIN
        },
        Official {
            name: "IFC4-xml",
            file: Some("IFC4_ADD2_config.xml"),
            url: github!(
                "xBimTeam/XbimEssentials/e3c877712aeff39813219b9dd13383c266d07055/",
                "Xbim.IO.MemoryModel/Xml/BsConf/IFC4_ADD2_config.xml"
            ),
            sha256: "565bd1f1b478877c10c033207d8311a20c3cd97ddb1cf581cc48bcb0c593941f",
            ..PLAIN
        },
        Official {
            name: "IFC4X3_ADD2-xml",
            file: Some("IFC4_conf.xml"),
            url: github!(
                "buildingSMART/IFC4.3.x-development/ef03d8195ecc311b346d0e31691db3c2318d59c8/",
                "code/IFC4_conf.xml"
            ),
            sha256: "12fc1473b4b731d0b646cd84f5baebf8b6cd77d7593c22abc34c0bcad7874ce4",
            ..PLAIN
        },
    ]
}
