//! How much the front end accepts. `docs/diagnostics.md` lists these for users.

/// Bytes in one file.
pub const FILE_SIZE: usize = 32 << 20;
/// Brackets, statements and declarations open at once; also levels of one aggregate type.
pub const NESTING: usize = 100;
/// Height of an expression's tree, to which each operator of a chain adds one.
pub const EXPRESSION_DEPTH: usize = 500;
/// Supertypes of one entity, direct or not.
pub const SUPERTYPES: usize = 250;
/// Defined types that rest one on another, by naming, `BASED_ON` or a SELECT's list.
pub const TYPE_DEPTH: usize = 250;
/// Searches for "did you mean" in one schema. Each reads every name, so more would not be linear.
pub const SUGGESTIONS: usize = 500;
