//! Guards output files: a job may not overwrite its inputs, nor write a file whose extension is that of another format.

use std::path::{Path, PathBuf};

use express_runtime::__private::command::unpacked_name;
use express_runtime::files;

use crate::error::{Error, Result};

/// What is written into a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A model, as Part 21 or XML.
    Model,
    /// An EXPRESS schema.
    Express,
    /// An XML Schema.
    Xsd,
    /// A table of comma-separated values.
    Csv,
}

const PART_21: &str = "a Part 21 model";
const XML_MODEL: &str = "a model as XML";
const XML: &str = "XML";
const EXPRESS: &str = "an EXPRESS schema";
const CSV: &str = "a table";
const XSD: &str = "an XML Schema";

/// What a name promises, by its extensions. Any other name promises nothing.
const PROMISES: &[(&str, &str)] = &[
    (PART_21, "ifc stp step p21 spf"),
    (XML_MODEL, "ifcxml"),
    (XML, "xml"),
    (EXPRESS, "exp express"),
    (XSD, "xsd"),
    ("STEP XML of AP242's domain model", "stpx stpxz"),
    (CSV, "csv"),
    ("a spreadsheet", "tsv xls xlsx ods parquet"),
    ("JSON", "json jsonl jsonld ifcjson ifcx geojson sarif"),
    ("YAML or TOML", "yaml yml toml"),
    ("RDF", "ttl rdf owl"),
    ("a database", "db sql sqlite ifcsqlite h5 hdf5"),
    ("a document", "html htm pdf md doc docx"),
    ("a picture", "svg png jpg jpeg"),
    (
        "a mesh",
        "obj stl gltf glb fbx dae ply 3ds 3mf usd usda usdz wrl x3d",
    ),
    (
        "another CAD format",
        "dwg dxf dgn rvt skp 3dm pln nwd igs iges jt sat x_t brep gml",
    ),
    ("another kind of archive", "7z rar tar tgz bz2 xz zst"),
    ("requirements or issues", "ids mvdxml bcf"),
    ("a map or errata", "map errata"),
    ("Rust", "rs"),
];

/// In lower case, and without that of a zip or gzip file.
pub(crate) fn extension(path: &Path) -> String {
    let name = unpacked_name(path).to_ascii_lowercase();
    let extension = name.rsplit_once('.').map(|(_, extension)| extension);
    extension.unwrap_or_default().to_owned()
}

impl Format {
    /// Lets a front end refuse a name before the work starts. Writing checks it again.
    ///
    /// # Errors
    /// If the extension of `path` is that of another format.
    pub fn check_name(self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let (accepted, advice): (&[&str], _) = match self {
            Self::Model => (
                &[PART_21, XML_MODEL, XML],
                "a model is written as Part 21 (.ifc, .stp) or XML (.ifcxml, .xml), also with zip or .gz added",
            ),
            Self::Express => (&[EXPRESS], "this is an EXPRESS schema (.exp)"),
            Self::Xsd => (&[XSD, XML], "this is an XML Schema (.xsd)"),
            Self::Csv => (&[CSV], "this is CSV (.csv)"),
        };
        let extension = extension(path);
        let has_it = |extensions: &str| extensions.split(' ').any(|one| one == extension);
        match PROMISES.iter().find(|(_, extensions)| has_it(extensions)) {
            Some((promise, _)) if !accepted.contains(promise) => {
                Err(Error::could_not_run(format!(
                    "{} is not written: .{extension} promises {promise}, but {advice}",
                    path.display()
                )))
            }
            _ => Ok(()),
        }
    }
}

/// Through any links. Another hard link is another file here, since saving replaces a name and not the content.
pub(crate) fn is_same_file(input: &Path, output: &Path) -> bool {
    // This finds the file behind `< house.ifc`.
    let input = if input == "-" {
        Path::new("/dev/stdin")
    } else {
        input
    };
    match (input.canonicalize(), output.canonicalize()) {
        (Ok(input), Ok(output)) => input == output && output.is_file(),
        _ => false,
    }
}

pub(crate) fn refuse_inputs(output: &Path, inputs: &[PathBuf]) -> Result<()> {
    match inputs.iter().find(|input| is_same_file(input, output)) {
        Some(input) => Err(Error::could_not_run(format!(
            "the output would replace {}, which is one of its own inputs; give it another name",
            input.display()
        ))),
        None => Ok(()),
    }
}

/// Writes text that was made from the files `inputs`. The file is replaced atomically, and
/// compressed if its name ends in `zip` or `.gz`.
///
/// # Errors
/// If `path` is one of them, has the extension of another format, or cannot be written.
pub fn write_file(
    path: impl AsRef<Path>,
    format: Format,
    text: &str,
    inputs: &[PathBuf],
) -> Result<()> {
    let path = path.as_ref();
    refuse_inputs(path, inputs)?;
    format.check_name(path)?;
    Ok(files::save(
        path,
        |out| Ok(out.write_all(text.as_bytes())?),
    )?)
}
