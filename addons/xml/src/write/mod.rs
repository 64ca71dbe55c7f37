//! Writes a model as XML. Every instance is at the top level and is referred to by its id, so nothing nests deeply.

mod frame;
mod instances;
mod values;
mod warnings;

use std::cell::RefCell;
use std::io::Write;
use std::path::Path;

use express_runtime::{Model, files};

use crate::error::{Error, Result};
use crate::layout::Layout;
use instances::Writer;
pub use warnings::Warning;

impl Layout {
    /// Writes a model. A value that the layout cannot express is written as a processing instruction, which this
    /// crate reads back and other programs ignore. The warnings list those values, and what XML does not keep.
    ///
    /// # Errors
    /// If `out` fails, the model is of another schema, or it has records that could not be read and would be lost.
    pub fn write_to<S>(&self, model: &Model<S>, mut out: impl Write) -> Result<Vec<Warning>> {
        let warnings = self.admit(model)?;
        Ok([warnings, self.write_admitted(model, &mut out)?].concat())
    }

    /// As [`Self::write_to`], to a file, which is replaced atomically. It is compressed if its name ends in `zip` or
    /// `.gz`.
    ///
    /// # Errors
    /// As [`Self::write_to`].
    pub fn save<S>(&self, model: &Model<S>, path: impl AsRef<Path>) -> Result<Vec<Warning>> {
        let warnings = RefCell::new(self.admit(model)?);
        files::save(path, |out| {
            let more = self.write_admitted(model, out)?;
            warnings.borrow_mut().extend(more);
            Ok(())
        })?;
        Ok(warnings.into_inner())
    }

    fn admit<S>(&self, model: &Model<S>) -> Result<Vec<Warning>> {
        if !std::ptr::eq(model.schema(), self.schema) {
            return Err(Error::new(format!(
                "the layout is not made for this model's {}",
                model.schema().name()
            )));
        }
        warnings::beyond_values(model)
    }

    fn write_admitted<S>(
        &self,
        model: &Model<S>,
        out: &mut dyn Write,
    ) -> std::io::Result<Vec<Warning>> {
        let mut writer = Writer::new(self);
        let end = frame::open(self, model.header(), &mut writer.text, &mut writer.warnings);
        for instance in model.instances() {
            writer.instance(instance);
            if writer.text.len() > 1 << 16 {
                out.write_all(writer.text.as_bytes())?;
                writer.text.clear();
            }
        }
        out.write_all((writer.text + &end).as_bytes())?;
        out.flush().map(|()| writer.warnings.into_list())
    }
}
