//! Models and values as Part 21 text, for tools that write it themselves.

use std::ops::Range;

use super::instance::Instance;
use super::untyped::Model;
use crate::logical::Logical;
use crate::read::RecordText;
use crate::value::Value;
use crate::write::tokens;

impl<S> Model<S> {
    /// The Part 21 source text, uncompressed. `None` after an edit, and for a model that was not read from a file
    /// or [did not keep it](crate::ReadOptions::keep_text).
    pub fn source(&self) -> Option<&[u8]> {
        let core = self.core();
        let is_as_read = !core.is_new
            && !core.document.lacks_text
            && core.touched.is_empty()
            && core.store.records.len() == core.store.records_read
            && core.header == core.document.preamble.header;
        is_as_read.then_some(&core.store.source)
    }
}

impl Instance<'_> {
    /// The byte range of its record in the model's [source](Model::source), from `#` to `;`.
    pub fn source_range(self) -> Option<Range<usize>> {
        if self.core.document.lacks_text {
            return None;
        }
        Some(
            RecordText::find(&self.core.store, self.index)
                .filter(|_| self.computed_in.is_none())?
                .range,
        )
    }
}

impl<Reference> Value<Reference> {
    /// Formats the value as Part 21 text, in ASCII. `number` gives the number of an instance.
    pub fn to_part_21(&self, number: impl Fn(&Reference) -> u64) -> String {
        let mut out = Vec::new();
        self.spell(&mut out, &number);
        String::from_utf8_lossy(&out).into_owned()
    }

    fn spell(&self, out: &mut Vec<u8>, number: &dyn Fn(&Reference) -> u64) {
        let mut put = |text: &str| out.extend_from_slice(text.as_bytes());
        match self {
            Self::Real(real) if real.is_finite() => tokens::real(out, *real),
            Self::Unset | Self::Real(_) => put("$"),
            Self::Logical(truth) => put(match truth {
                Logical::False => ".F.",
                Logical::Unknown => ".U.",
                Logical::True => ".T.",
            }),
            Self::Integer(integer) => tokens::integer(out, *integer),
            Self::String(text) => tokens::string(out, text),
            Self::Binary(bits) => put(&format!("\"{}\"", bits.written())),
            Self::Enumeration(item) => put(&format!(".{}.", item.to_ascii_uppercase())),
            Self::Reference(target) => put(&format!("#{}", number(target))),
            Self::Dangling(missing) => put(&format!("#{missing}")),
            Self::List(elements) => {
                tokens::list(out, elements, |out, element| element.spell(out, number))
            }
            Self::Typed(name, inner) => {
                put(&name.to_ascii_uppercase());
                tokens::list(out, [inner], |out, inner| inner.spell(out, number));
            }
        }
    }
}
