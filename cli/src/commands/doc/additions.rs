//! The options of `doc` that add sections to the newest version's pages.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use express_compiler::Config;
use express_compiler::prose::{Element, Entry, Role, Text};
use express_compiler::site::Additions;
use express_ifc::reference;
use express_prose::Reader;
use express_xml::Layout;

use crate::template_args::{self, CATALOGUED};
use crate::{output, schema_args};

#[derive(clap::Args)]
pub struct AdditionArgs {
    /// Add property and quantity sets, from the templates here [default: the official ones]
    #[arg(long, value_name = "PATH", num_args = 0..=1, default_missing_value = CATALOGUED)]
    psets: Vec<PathBuf>,

    /// Add the concepts of this model view, with their diagrams and mvdXML
    #[arg(long, value_name = "FILE")]
    mvd: Vec<PathBuf>,

    /// Add each declaration's XSD by this configuration of ISO 10303-28, and verdicts for XML to the change logs
    #[arg(long, value_name = "FILE")]
    xml_config: Option<PathBuf>,
}

impl AdditionArgs {
    /// A view's figures are sought in the folder of `prose`.
    pub fn load(
        &self,
        config: Config,
        schema: &OsStr,
        prose: Option<&Path>,
    ) -> anyhow::Result<Additions> {
        let mut additions = Additions::new();
        if self.psets.is_empty() && self.mvd.is_empty() && self.xml_config.is_none() {
            return Ok(additions);
        }
        let schema = express_evaluator::Loader::new()
            .config(config)
            .schema(schema_args::input(schema)?)?;
        if !self.psets.is_empty() {
            let templates = template_args::load(&self.psets, schema.name())?;
            additions = additions.sections(reference::sets(&templates, schema));
        }
        if let Some(path) = &self.xml_config {
            let layout = Layout::configured(schema, &express_xml::Config::open(path)?)?;
            output::print_warnings(layout.warnings(), usize::MAX);
            let entries = layout.xsd_by_declaration()?.into_iter().map(|(name, xsd)| {
                let section =
                    Entry::new("XSD").text(Text::new().with(Element::CodeBlock, xsd.trim_end()));
                Entry::new(name).part(Role::Section, section)
            });
            additions = additions.sections(entries.collect()).xml_verdicts(true);
        }
        for view in &self.mvd {
            let mut reader = prose.map_or_else(|| Ok(Reader::new()), Reader::with_figures)?;
            additions = additions.sections(reference::concepts(view, schema, &mut reader)?);
        }
        Ok(additions)
    }
}
