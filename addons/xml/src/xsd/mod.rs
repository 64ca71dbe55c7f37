//! The XML Schema of a layout.

mod configured;
mod lossless;
mod node;
mod simple_types;

use crate::error::{Error, Result};
use crate::layout::{Layout, Style};
use node::{Group, Node};

impl Layout {
    /// Generates the XML Schema (XSD) for the files of this layout.
    ///
    /// # Errors
    /// For IFC2X3's `uos` layout; use its published XSD, which imports a second one.
    pub fn xsd(&self) -> Result<String> {
        let components = self.components()?.into_iter().flat_map(|(_, nodes)| nodes);
        let own = format!("xmlns:{}", simple_types::prefix(self));
        let schema = node::xs("schema")
            .with("xmlns:xs", "http://www.w3.org/2001/XMLSchema")
            .with(&own, &self.namespace)
            .with("targetNamespace", &self.namespace);
        Ok(format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}",
            schema
                .with("elementFormDefault", "qualified")
                .with("attributeFormDefault", "unqualified")
                .holding(components)
        ))
    }

    /// The name of each entity and type, with the part of [`xsd`](Self::xsd) that defines it. Shared
    /// definitions are left out, and so is a type that has no definition of its own.
    ///
    /// # Errors
    /// As `xsd`.
    pub fn xsd_by_declaration(&self) -> Result<Vec<(&'static str, String)>> {
        let groups = self
            .components()?
            .into_iter()
            .filter(|(_, nodes)| !nodes.is_empty());
        let texts = groups
            .filter_map(|(name, nodes)| Some((name?, nodes.iter().map(Node::to_string).collect())));
        Ok(texts.collect())
    }

    fn components(&self) -> Result<Vec<Group>> {
        match self.style {
            Style::Lossless => Ok(lossless::components(self)),
            Style::Configured => Ok(configured::components(self)),
            Style::Uos => Err(Error::new("no XSD is generated for the `uos` layout")),
        }
    }
}
