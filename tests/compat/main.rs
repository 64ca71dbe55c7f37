//! Programs that were written against released versions. Never edit one to make it build: a change
//! that breaks it breaks users. Add a module for what a release adds.

mod v0_1_compiler;
mod v0_1_reflection;
mod v0_1_typed;
mod v0_3_authors;
mod v0_3_elements;
mod v0_3_ifc;
mod v0_3_migration;
mod v0_3_reports;
mod v0_3_rules;
