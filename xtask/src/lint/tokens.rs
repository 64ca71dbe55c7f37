//! Rust text as tokens, without comments and white space.

use rustc_lexer::TokenKind;

#[derive(Clone, Copy)]
pub struct Token<'t> {
    /// Punctuation is a token for each character.
    pub text: &'t str,
    pub offset: usize,
    pub is_word: bool,
}

pub fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut offset = 0;
    let mut tokens = Vec::new();
    for token in rustc_lexer::tokenize(text) {
        let is_blank = matches!(
            token.kind,
            TokenKind::Whitespace | TokenKind::LineComment | TokenKind::BlockComment { .. }
        );
        tokens.extend((!is_blank).then(|| Token {
            text: &text[offset..offset + token.len],
            offset,
            is_word: matches!(token.kind, TokenKind::Ident | TokenKind::RawIdent),
        }));
        offset += token.len;
    }
    tokens
}

/// Whether the tokens begin with these texts.
pub fn starts_with(tokens: &[Token], texts: &[&str]) -> bool {
    tokens
        .iter()
        .take(texts.len())
        .map(|token| token.text)
        .eq(texts.iter().copied())
}

/// The number of tokens up to and with the bracket that closes the first one.
pub fn group_length(tokens: &[Token]) -> usize {
    let mut depth = 0;
    for (place, token) in tokens.iter().enumerate() {
        match token.text {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" if depth <= 1 => return place + 1,
            ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
    }
    tokens.len()
}
