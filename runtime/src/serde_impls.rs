//! `Serialize` and `Deserialize` for the runtime's own types. `docs/rust-mapping.md` shows each form as JSON.

use serde::de::{Error as _, Unexpected};
use serde::ser::{Error as _, SerializeMap, SerializeStruct};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::binary::Binary;
use crate::finding::{Code, Finding, Severity};
use crate::id::{AnyId, Id};
use crate::model::Instance;
use crate::validate::Report;

/// Its number.
impl Serialize for AnyId {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u64(self.number)
    }
}

/// The id names the instance of its number in whichever model it is given to.
impl<'de> Deserialize<'de> for AnyId {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        u64::deserialize(deserializer).map(|number| Self {
            model: Self::ANY_MODEL,
            index: 0,
            number,
        })
    }
}

/// Its number.
impl<T> Serialize for Id<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        AnyId::from(*self).serialize(serializer)
    }
}

/// The id names the instance of its number in whichever model it is given to, which checks its entity.
impl<'de, T> Deserialize<'de> for Id<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        AnyId::deserialize(deserializer).map(Self::new)
    }
}

/// As Part 21 has it, without the quotes: the number of unused bits, then hexadecimal digits.
impl Serialize for Binary {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.written())
    }
}

impl<'de> Deserialize<'de> for Binary {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let written = String::deserialize(deserializer)?;
        let expected = "a digit from 0 to 3 and then hexadecimal digits";
        Self::parse(written.as_bytes())
            .ok_or_else(|| D::Error::invalid_value(Unexpected::Str(&written), &expected))
    }
}

/// Its `id`, `entities` and explicit `attributes`, with the numbers of the instances that it refers to. It fails for a
/// record with too few or too many values.
impl Serialize for Instance<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let entities: Vec<_> = self.entities().map(|entity| entity.name()).collect();
        let mut out = serializer.serialize_struct("Instance", 3)?;
        out.serialize_field("id", &self.id())?;
        out.serialize_field("entities", &entities)?;
        out.serialize_field("attributes", &Attributes(*self))?;
        out.end()
    }
}

struct Attributes<'m>(Instance<'m>);

impl Serialize for Attributes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let instance = self.0;
        let dictionary = instance.schema().dictionary();
        let slots = &instance.shape().slots;
        if instance.value_count() > slots.len() {
            return Err(S::Error::custom(format_args!(
                "{instance}: the record has too many values"
            )));
        }
        let stored = || slots.iter().filter(|slot| !slot.derived);
        let mut out = serializer.serialize_map(Some(stored().count()))?;
        for slot in stored() {
            let def = &dictionary[slot.effective];
            let value = instance.field(slot.root).and_then(|field| field.value());
            let value = value.map_err(S::Error::custom)?.into_ids();
            let namesakes = stored().filter(|other| dictionary[other.effective].name == def.name);
            match namesakes.count() {
                1 => out.serialize_entry(def.name, &value)?,
                _ => out.serialize_entry(
                    &format!("{}.{}", dictionary[def.owner].name, def.name),
                    &value,
                )?,
            }
        }
        out.end()
    }
}

/// As in the JSON of `expressc validate`.
impl Serialize for Severity {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// As in the JSON of `expressc validate`.
impl Serialize for Code {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

/// With the fields that it has in the JSON of `expressc validate`. Only `explanation` and `agreement` are ever left out.
impl Serialize for Finding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let noted = [
            ("explanation", self.explanation()),
            ("agreement", self.agreement()),
        ];
        let count = 12 + noted.iter().filter(|(_, text)| text.is_some()).count();
        let mut out = serializer.serialize_struct("Finding", count)?;
        out.serialize_field("severity", &self.severity())?;
        out.serialize_field("code", &self.code())?;
        out.serialize_field("instance", &self.instance_number())?;
        out.serialize_field("rule", &self.rule())?;
        out.serialize_field("attribute", &self.attribute())?;
        out.serialize_field("line", &self.line())?;
        out.serialize_field("entity", &self.entity())?;
        out.serialize_field("key", &self.key())?;
        out.serialize_field("message", self.message())?;
        out.serialize_field("instances", &Vec::from_iter(self.instance_numbers()))?;
        out.serialize_field("lines", &Vec::from_iter(self.instance_lines()))?;
        out.serialize_field("erratum", &self.erratum())?;
        for (name, text) in noted {
            match text {
                Some(_) => out.serialize_field(name, &text)?,
                None => out.skip_field(name)?,
            }
        }
        out.end()
    }
}

/// With `schema`, `edition`, `instances` and `findings`, as in the JSON of `expressc validate`.
impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut out = serializer.serialize_struct("Report", 4)?;
        out.serialize_field("schema", &self.schema)?;
        out.serialize_field("edition", &self.edition)?;
        out.serialize_field("instances", &self.instances)?;
        out.serialize_field("findings", self.findings())?;
        out.end()
    }
}
