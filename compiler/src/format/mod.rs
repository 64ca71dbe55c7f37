//! Formats schemas.
