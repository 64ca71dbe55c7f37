//! The header section of a Part 21 file.

use crate::schema::Dictionary;

/// FILE_DESCRIPTION, FILE_NAME and FILE_SCHEMA. Any other header entity is saved unchanged.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// What the file holds; in IFC, its view definition.
    pub description: Vec<String>,
    /// The edition and conformance class of Part 21, such as `2;1`.
    pub implementation_level: String,
    /// The name of the file.
    pub name: String,
    /// When it was made, in ISO 8601 format.
    pub time_stamp: String,
    /// Who made it.
    pub author: Vec<String>,
    /// Their organization.
    pub organization: Vec<String>,
    /// The software that wrote the file.
    pub preprocessor_version: String,
    /// The software in which the data was made.
    pub originating_system: String,
    /// Who approved it.
    pub authorization: String,
    /// FILE_SCHEMA as written, with any object identifiers.
    pub schemas: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub(crate) enum HeaderEntity {
    Description,
    Name,
    Schema,
}

impl HeaderEntity {
    pub const ALL: [Self; 3] = [Self::Description, Self::Name, Self::Schema];

    /// As the header's schema has them, in order.
    pub fn field_names(self) -> &'static [&'static str] {
        match self {
            Self::Description => &["description", "implementation_level"],
            Self::Name => &[
                "name",
                "time_stamp",
                "author",
                "organization",
                "preprocessor_version",
                "originating_system",
                "authorization",
            ],
            Self::Schema => &["schema_identifiers"],
        }
    }

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Description => "FILE_DESCRIPTION",
            Self::Name => "FILE_NAME",
            Self::Schema => "FILE_SCHEMA",
        }
    }
}

#[derive(PartialEq)]
pub(crate) enum HeaderField<'h> {
    One(&'h mut String),
    Many(&'h mut Vec<String>),
}

impl Header {
    pub(crate) fn for_new_model(schema: &str) -> Self {
        Self {
            implementation_level: "2;1".to_owned(),
            time_stamp: time_stamp(seconds_since_1970()),
            preprocessor_version: concat!("express-runtime ", env!("CARGO_PKG_VERSION")).to_owned(),
            schemas: vec![schema.to_ascii_uppercase()],
            ..Self::default()
        }
    }

    /// The names in FILE_SCHEMA, without their object identifiers or a full stop after them.
    pub fn schema_names(&self) -> impl Iterator<Item = &str> {
        declared_schemas(self).map(|(name, _)| name)
    }

    /// Whether a DATA section that names `schema` is for another than the one that the file is read as.
    pub(crate) fn means_another_schema(&self, schema: &str, read_as: &Dictionary) -> bool {
        // A file that is read under a schema which it does not name is so in place of its first.
        let replaced = self
            .schema_names()
            .next()
            .filter(|_| !self.schema_names().any(|name| read_as.is_called(name)));
        let (name, _) = name_and_identifier(schema);
        !read_as.is_called(name) && !replaced.is_some_and(|first| first.eq_ignore_ascii_case(name))
    }

    /// The parameters of one entity, in order.
    pub(crate) fn fields(&mut self, entity: HeaderEntity) -> Vec<HeaderField<'_>> {
        use HeaderField::{Many, One};
        match entity {
            HeaderEntity::Description => vec![
                Many(&mut self.description),
                One(&mut self.implementation_level),
            ],
            HeaderEntity::Name => vec![
                One(&mut self.name),
                One(&mut self.time_stamp),
                Many(&mut self.author),
                Many(&mut self.organization),
                One(&mut self.preprocessor_version),
                One(&mut self.originating_system),
                One(&mut self.authorization),
            ],
            HeaderEntity::Schema => vec![Many(&mut self.schemas)],
        }
    }
}

/// Each name in FILE_SCHEMA, with the part and version in its object identifier.
pub fn declared_schemas(header: &Header) -> impl Iterator<Item = (&str, Option<[u32; 2]>)> {
    header
        .schemas
        .iter()
        .map(|written| name_and_identifier(written))
        .filter(|(name, _)| !name.is_empty())
}

/// `NAME { 1 0 10303 442 3 1 4 }` has the part 442 and the version 3. A number may have a name, as in `part(442)`.
fn name_and_identifier(written: &str) -> (&str, Option<[u32; 2]>) {
    let (name, arcs) = written.split_once('{').unwrap_or((written, ""));
    let numbers = arcs
        .split(|c: char| !c.is_ascii_digit())
        .filter_map(|digits| digits.parse().ok());
    let mut after_standard = numbers.skip_while(|&number| number != 10303).skip(1);
    let identifier = after_standard.next().zip(after_standard.next());
    (
        name.trim().trim_end_matches('.').trim_end(),
        identifier.map(Into::into),
    )
}

/// 0 where there is no clock, and asking for the time would panic.
fn seconds_since_1970() -> u64 {
    if cfg!(all(target_family = "wasm", target_os = "unknown")) {
        return 0;
    }
    #[allow(clippy::disallowed_methods, reason = "not reached where it panics")]
    let now = std::time::SystemTime::now();
    now.duration_since(std::time::UNIX_EPOCH)
        .map_or(0, |since| since.as_secs())
}

/// Seconds since 1970 as a UTC date and time.
fn time_stamp(seconds: u64) -> String {
    let is_leap = |year: u64| {
        year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400))
    };
    let (mut year, mut month, mut day) = (1970, 1, seconds / 86_400);
    loop {
        let length = match month {
            2 => 28 + u64::from(is_leap(year)),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        if day < length {
            let (hour, minute, second) = (seconds / 3600 % 24, seconds / 60 % 60, seconds % 60);
            return format!(
                "{year}-{month:02}-{:02}T{hour:02}:{minute:02}:{second:02}Z",
                day + 1
            );
        }
        (day, year, month) = (day - length, year + month / 12, month % 12 + 1);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn time_stamps_know_leap_years() {
        assert_eq!(super::time_stamp(0), "1970-01-01T00:00:00Z");
        assert_eq!(super::time_stamp(951_868_799), "2000-02-29T23:59:59Z");
        assert_eq!(super::time_stamp(1_798_761_600), "2027-01-01T00:00:00Z");
    }
}
