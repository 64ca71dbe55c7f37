//! Where an interfaced schema is sought last: among those that the caller knows by name.

use std::fmt;

use crate::Input;

/// Gives the schema of a name, or else perhaps advice on how to get it.
pub type Find = fn(&str) -> Result<Input, Option<String>>;

#[derive(Clone, Copy, Default)]
pub struct Lookup(pub Option<Find>);

impl Lookup {
    pub fn find(self, name: &str) -> Result<Input, Option<String>> {
        self.0.map_or(Err(None), |find| find(name))
    }
}

// A function's address differs from run to run, and a `Config` is part of a cache's key.
impl fmt::Debug for Lookup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.is_some().fmt(f)
    }
}

impl PartialEq for Lookup {
    fn eq(&self, other: &Self) -> bool {
        self.0.is_some() == other.0.is_some()
    }
}

impl Eq for Lookup {}
