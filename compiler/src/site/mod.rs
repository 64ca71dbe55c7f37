//! A reference site for a schema.
