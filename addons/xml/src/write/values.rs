//! One value as XML.

use std::borrow::Cow;
use std::fmt::Write;

use express_runtime::{AggregateInfo, Instance, Logical, Value, ValueType};

use crate::layout::{Layout, Style};
use crate::types::{Class, aggregate, fixed_size, levels};

type Given<'m> = Value<Instance<'m>>;

/// XML 1.0 has no way to write most control characters.
pub(super) fn is_xml_text(text: &str) -> bool {
    text.chars().all(is_xml_char)
}

fn is_xml_char(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

/// For an attribute or an element.
pub(super) fn escaped(text: &str) -> Cow<'_, str> {
    if text
        .chars()
        .all(|c| is_xml_char(c) && !"&<>\"\t\n\r".contains(c))
    {
        return text.into();
    }
    let escape = |c: char| match c {
        '&' => "&amp;".to_owned(),
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '"' => "&quot;".to_owned(),
        '\t' | '\n' | '\r' => format!("&#{};", u32::from(c)),
        _ => if is_xml_char(c) {
            c
        } else {
            char::REPLACEMENT_CHARACTER
        }
        .to_string(),
    };
    text.chars().map(escape).collect::<String>().into()
}

/// Writes as much of a value as fits. A reader gets the same value back if `is_exact` stays true.
pub(super) struct Pen<'a> {
    pub layout: &'a Layout,
    pub out: &'a mut String,
    pub is_exact: bool,
}

impl Pen<'_> {
    /// The values in all levels, and the size of each level if all its lists agree on one.
    fn flatten<'v, 'm>(
        &mut self,
        value: &'v Given<'m>,
        levels: &[AggregateInfo],
    ) -> (Vec<&'v Given<'m>>, Vec<usize>) {
        let mut values = vec![value];
        let mut sizes = Vec::new();
        for _ in levels {
            let size = values
                .first()
                .and_then(|first| first.as_list())
                .map_or(0, <[_]>::len);
            self.is_exact &= values
                .iter()
                .all(|list| matches!(list, Value::List(elements) if elements.len() == size))
                && (size > 0 || sizes.is_empty());
            values = values
                .into_iter()
                .flat_map(|list| list.as_list().unwrap_or_default())
                .collect();
            sizes.push(size);
        }
        (values, sizes)
    }

    fn scalar(&mut self, class: Class, value: &Given) {
        let _ = match (class, value) {
            (Class::String, Value::String(text)) => {
                self.is_exact &= is_xml_text(text);
                write!(self.out, "{}", escaped(text))
            }
            (Class::Integer | Class::Number | Class::Real, Value::Integer(integer)) => {
                write!(self.out, "{integer}")
            }
            (Class::Number | Class::Real, Value::Real(real)) => write!(self.out, "{real:?}"),
            (Class::Boolean | Class::Logical, Value::Logical(truth)) => {
                self.out.write_str(match truth {
                    Logical::False => "false",
                    Logical::Unknown => "unknown",
                    Logical::True => "true",
                })
            }
            (Class::Enumeration, Value::Enumeration(item))
                if item.starts_with(char::is_alphabetic) && !item.contains('!') =>
            {
                self.out.write_str(&item.to_ascii_lowercase())
            }
            (Class::Binary, Value::Binary(binary)) => {
                let bits: Vec<_> = binary.bits().collect();
                bits.chunks(8).try_for_each(|byte| {
                    write!(
                        self.out,
                        "{:02X}",
                        byte.iter().fold(0u8, |all, &bit| all << 1 | u8::from(bit))
                            << (8 - byte.len())
                    )
                })
            }
            _ => {
                self.is_exact = false;
                Ok(())
            }
        };
    }

    /// A simple value; or a list of them with blanks between, whose rows a reader tells by their declared size.
    pub fn text(&mut self, ty: ValueType, value: &Given) {
        let (levels, element) = levels(ty);
        let class = Class::of(element);
        if levels.is_empty() {
            return self.scalar(class, value);
        }
        let (values, sizes) = self.flatten(value, &levels);
        self.is_exact &= values.is_empty()
            || levels
                .iter()
                .zip(sizes)
                .skip(1)
                .all(|(&level, size)| fixed_size(level) == Some(size));
        for (place, value) in values.into_iter().enumerate() {
            self.out.extend((place > 0).then_some(' '));
            self.is_exact &= match value {
                Value::String(text) => {
                    !text.is_empty() && !text.contains(|c: char| c.is_ascii_whitespace())
                }
                Value::Binary(bits) => !bits.is_empty() && bits.len().is_multiple_of(8),
                _ => true,
            };
            self.scalar(class, value);
        }
    }

    pub fn reference(&mut self, name: &str, target: Instance, names_entity: bool) {
        let _ = write!(self.out, "<{name} ref=\"i{}\"", target.id().number());
        if self.layout.style != Style::Lossless {
            self.out.extend(
                names_entity
                    .then(|| [" xsi:type=\"", target.entity().name(), "\""])
                    .into_iter()
                    .flatten()
                    .chain([" xsi:nil=\"true\""]),
            );
        }
        *self.out += "/>";
    }

    pub fn text_element(&mut self, name: &str, ty: ValueType, value: &Given) {
        let _ = match value {
            Value::Binary(bits) if !bits.len().is_multiple_of(8) => {
                write!(self.out, "<{name} extraBits=\"{}\">", 8 - bits.len() % 8)
            }
            _ => write!(self.out, "<{name}>"),
        };
        self.text(ty, value);
        self.out.extend(["</", name, ">"]);
    }

    /// An element with an element for each value.
    pub fn holder(&mut self, name: &str, ty: ValueType, value: &Given) {
        self.out.extend(["<", name]);
        match (self.layout.style, aggregate(ty), value) {
            (_, None, _) => {
                self.out.push('>');
                self.item(ty, value);
            }
            (Style::Lossless, Some(level), Value::List(elements)) => {
                self.out.push('>');
                elements
                    .iter()
                    .for_each(|element| self.item(level.element(), element));
            }
            (style, ..) => {
                let (levels, element) = levels(ty);
                let (values, sizes) = self.flatten(value, &levels);
                if sizes.len() > 1 && style != Style::Lossless {
                    let prefix = if style == Style::Uos { "ex" } else { "ifc" };
                    let _ = write!(
                        self.out,
                        " {prefix}:arraySize=\"{}\"",
                        sizes
                            .iter()
                            .map(usize::to_string)
                            .collect::<Vec<_>>()
                            .join(" ")
                    );
                }
                self.out.push('>');
                values
                    .into_iter()
                    .for_each(|value| self.item(element, value));
            }
        }
        self.out.extend(["</", name, ">"]);
    }

    fn item(&mut self, ty: ValueType, value: &Given) {
        let is_lossless = self.layout.style == Style::Lossless;
        match (Class::of(ty), value) {
            (Class::Entity | Class::Select, Value::Reference(target)) => self.reference(
                if is_lossless {
                    "instance-ref"
                } else {
                    target.entity().name()
                },
                *target,
                false,
            ),
            (_, Value::Unset) if is_lossless => *self.out += "<no-value/>",
            (Class::Aggregate, _) => self.holder("list-row", ty, value),
            (Class::Select, Value::Typed(name, inner)) => match self
                .layout
                .schema
                .defined_type(name)
                .map(ValueType::Defined)
            {
                Some(own) if self.layout.is_text(own) => {
                    self.text_element(&self.layout.wrapper(own), own, inner)
                }
                Some(own) => self.holder(&self.layout.wrapper(own), own, inner),
                None => self.is_exact = false,
            },
            (Class::Entity | Class::Select, _) => self.is_exact = false,
            _ => self.text_element(&self.layout.wrapper(ty), ty, value),
        }
    }
}
