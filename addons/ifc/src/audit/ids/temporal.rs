//! Dates, times and durations, which XML Schema orders by their values and not by their text.

use std::cmp::Ordering;

use oxsdatatypes::{Date, DateTime, Duration, Time};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TemporalType {
    Date,
    DateTime,
    Time,
    Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Temporal {
    Date(Date),
    DateTime(DateTime),
    Time(Time),
    Duration(Duration),
}

impl TemporalType {
    /// From the base of a restriction, such as `xs:date`.
    pub fn named(base: &str) -> Option<Self> {
        let local = base.rsplit(':').next().unwrap_or(base);
        Some(match local.to_ascii_lowercase().as_str() {
            "date" => Self::Date,
            "datetime" | "datetimestamp" => Self::DateTime,
            "time" => Self::Time,
            "duration" | "daytimeduration" | "yearmonthduration" => Self::Duration,
            _ => return None,
        })
    }

    pub fn parse(self, text: &str) -> Option<Temporal> {
        let text = text.trim();
        match self {
            Self::Date => text.parse().ok().map(Temporal::Date),
            Self::DateTime => text.parse().ok().map(Temporal::DateTime),
            Self::Time => text.parse().ok().map(Temporal::Time),
            Self::Duration => text.parse().ok().map(Temporal::Duration),
        }
    }

    /// Follows "it is" or "the bound is".
    pub fn refusal(self) -> &'static str {
        match self {
            Self::Date => "no xs:date such as 2025-06-30",
            Self::DateTime => "no xs:dateTime such as 2025-06-30T12:00:00",
            Self::Time => "no xs:time such as 12:00:00",
            Self::Duration => "no xs:duration such as P1Y6M",
        }
    }
}

impl Temporal {
    /// `None` where XML Schema has no order: a month and 30 days, or close times of which only one has a zone.
    pub fn compare(self, other: Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Date(one), Self::Date(other)) => one.partial_cmp(&other),
            (Self::DateTime(one), Self::DateTime(other)) => one.partial_cmp(&other),
            (Self::Time(one), Self::Time(other)) => one.partial_cmp(&other),
            (Self::Duration(one), Self::Duration(other)) => one.partial_cmp(&other),
            _ => None,
        }
    }
}
