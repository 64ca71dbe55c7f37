//! The XML Schema of a layout.

mod configured;
mod lossless;
mod node;
mod simple_types;

use crate::error::{Error, Result};
use crate::layout::{Layout, Style};

impl Layout {
    /// The XML Schema that the files of this layout follow.
    ///
    /// # Errors
    /// For IFC2X3's `uos` layout, whose XSD is published and imports another.
    pub fn xsd(&self) -> Result<String> {
        let components = match self.style {
            Style::Lossless => lossless::components(self),
            Style::Configured => configured::components(self),
            Style::Uos => return Err(Error::new("no XSD is generated for the `uos` layout")),
        };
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
}
