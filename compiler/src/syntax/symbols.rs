//! Words without regard to letter case, and those that the language reserves.

use rustc_hash::FxHashMap;

use crate::ir::Builtin;

/// Equal for words that differ only in letter case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(u32);

#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "ABSTRACT", "AGGREGATE", "ALIAS", "AND", "ANDOR", "ARRAY", "AS", "BAG", "BASED_ON", "BEGIN",
    "BINARY", "BOOLEAN", "BY", "CASE", "CONST_E", "CONSTANT", "DERIVE", "DIV", "ELSE", "END",
    "END_ALIAS", "END_CASE", "END_CONSTANT", "END_ENTITY", "END_FUNCTION", "END_IF", "END_LOCAL",
    "END_PROCEDURE", "END_REPEAT", "END_RULE", "END_SCHEMA", "END_SUBTYPE_CONSTRAINT", "END_TYPE",
    "ENTITY", "ENUMERATION", "ESCAPE", "EXTENSIBLE", "FALSE", "FIXED", "FOR", "FROM", "FUNCTION",
    "GENERIC", "GENERIC_ENTITY", "IF", "IN", "INSERT", "INTEGER", "INVERSE", "LIKE", "LIST",
    "LOCAL", "LOGICAL", "MOD", "NOT", "NUMBER", "OF", "ONEOF", "OPTIONAL", "OR", "OTHERWISE", "PI",
    "PROCEDURE", "QUERY", "REAL", "REFERENCE", "REMOVE", "RENAMED", "REPEAT", "RETURN", "RULE",
    "SCHEMA", "SELECT", "SELF", "SET", "SKIP", "STRING", "SUBTYPE", "SUBTYPE_CONSTRAINT",
    "SUPERTYPE", "THEN", "TO", "TOTAL_OVER", "TRUE", "TYPE", "UNIQUE", "UNKNOWN", "UNTIL", "USE",
    "VAR", "WHERE", "WHILE", "WITH", "XOR",
];

#[rustfmt::skip]
pub const BUILTINS: &[(&str, Builtin)] = &[
    ("ABS", Builtin::Abs), ("ACOS", Builtin::Acos), ("ASIN", Builtin::Asin),
    ("ATAN", Builtin::Atan), ("BLENGTH", Builtin::Blength), ("COS", Builtin::Cos),
    ("EXISTS", Builtin::Exists), ("EXP", Builtin::Exp), ("FORMAT", Builtin::Format),
    ("HIBOUND", Builtin::Hibound), ("HIINDEX", Builtin::Hiindex), ("LENGTH", Builtin::Length),
    ("LOBOUND", Builtin::Lobound), ("LOG", Builtin::Log), ("LOG2", Builtin::Log2),
    ("LOG10", Builtin::Log10), ("LOINDEX", Builtin::Loindex), ("NVL", Builtin::Nvl),
    ("ODD", Builtin::Odd), ("ROLESOF", Builtin::Rolesof), ("SIN", Builtin::Sin),
    ("SIZEOF", Builtin::Sizeof), ("SQRT", Builtin::Sqrt), ("TAN", Builtin::Tan),
    ("TYPEOF", Builtin::Typeof), ("USEDIN", Builtin::Usedin), ("VALUE", Builtin::Value),
    ("VALUE_IN", Builtin::ValueIn), ("VALUE_UNIQUE", Builtin::ValueUnique),
];

impl Symbol {
    pub fn keywords() -> impl Iterator<Item = &'static str> {
        KEYWORDS.iter().copied()
    }

    /// What the grammar calls this word.
    pub fn terminal(self) -> &'static str {
        match KEYWORDS.get(self.0 as usize) {
            Some(keyword) => keyword,
            None if self.builtin().is_some() => "builtin",
            None => "name",
        }
    }

    #[cfg(feature = "format")]
    pub fn reserved_word(self) -> Option<&'static str> {
        let builtins = BUILTINS.iter().map(|(name, _)| name);
        KEYWORDS
            .iter()
            .chain(builtins)
            .nth(self.0 as usize)
            .copied()
    }

    pub fn builtin(self) -> Option<Builtin> {
        let position = (self.0 as usize).checked_sub(KEYWORDS.len())?;
        BUILTINS.get(position).map(|(_, builtin)| *builtin)
    }
}

/// The words of one compilation.
pub struct Symbols {
    by_upper_case: FxHashMap<Box<[u8]>, Symbol>,
    scratch: Vec<u8>,
}

impl Symbols {
    pub fn new() -> Self {
        let mut symbols = Self {
            by_upper_case: FxHashMap::default(),
            scratch: Vec::new(),
        };
        for word in KEYWORDS.iter().chain(BUILTINS.iter().map(|(name, _)| name)) {
            symbols.intern(word);
        }
        symbols
    }

    pub fn intern(&mut self, word: &str) -> Symbol {
        self.scratch.clear();
        self.scratch
            .extend(word.bytes().map(|byte| byte.to_ascii_uppercase()));
        if let Some(symbol) = self.by_upper_case.get(self.scratch.as_slice()) {
            return *symbol;
        }
        let symbol = Symbol(self.by_upper_case.len() as u32);
        self.by_upper_case
            .insert(self.scratch.as_slice().into(), symbol);
        symbol
    }

    /// `None` if no file has the word.
    pub fn get(&self, word: &str) -> Option<Symbol> {
        self.by_upper_case
            .get(word.to_ascii_uppercase().as_bytes())
            .copied()
    }
}
