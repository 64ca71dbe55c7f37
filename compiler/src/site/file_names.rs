//! Names for files and folders that every file system accepts and keeps apart.

use rustc_hash::FxHashSet;

/// Leaves room for a folder and an extension within Windows' 260 characters.
const LONGEST: usize = 100;

/// Gives out names that differ even where letter case is ignored.
#[derive(Clone, Debug)]
pub struct FileNames {
    taken: FxHashSet<String>,
}

impl FileNames {
    /// Never gives out `reserved`, which is in lower case, nor a Windows device's name.
    pub fn without(reserved: &str) -> Self {
        let ports = (0..10).flat_map(|n| [format!("com{n}"), format!("lpt{n}")]);
        let names = ["con", "prn", "aux", "nul", reserved].map(str::to_owned);
        Self {
            taken: ports.chain(names).collect(),
        }
    }

    /// `name` itself wherever possible, else `name-2` and so on. It needs no escaping in a URL.
    pub fn claim(&mut self, name: &str) -> String {
        let safe = |c: char| if c.is_ascii_alphanumeric() { c } else { '_' };
        let stem: String = name.chars().take(LONGEST).map(safe).collect();
        let mut candidate = stem.clone();
        let mut number = 1;
        while !self.taken.insert(candidate.to_ascii_lowercase()) {
            number += 1;
            candidate = format!("{stem}-{number}");
        }
        candidate
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_apart_and_legal() {
        let mut names = FileNames::without("index");
        let claimed = ["Wall", "WALL", "wall", "Index", "AUX", "com1", "../a b"];
        assert_eq!(
            claimed.map(|name| names.claim(name)),
            [
                "Wall", "WALL-2", "wall-3", "Index-2", "AUX-2", "com1-2", "___a_b"
            ]
        );
        let long = "x".repeat(300);
        assert_eq!(names.claim(&long), long[..LONGEST]);
        assert_eq!(names.claim(&long), format!("{}-2", &long[..LONGEST]));
    }
}
