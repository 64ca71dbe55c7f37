//! Makes legal and distinct Rust names from a template's names, and escapes its text for doc comments.

use heck::{ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use rustc_hash::FxHashSet;

/// The names that one namespace has given out. One that is taken gets a number.
pub(super) struct Namespace(FxHashSet<String>);

impl Namespace {
    pub fn without(reserved: &[&str]) -> Self {
        Self(reserved.iter().map(|name| name.to_string()).collect())
    }

    pub fn type_name(&mut self, text: &str) -> Ident {
        self.claim(words(text).to_upper_camel_case(), "N", |name| {
            format!("{name}Mut")
        })
    }

    /// The name of a getter; that of its setter is kept free.
    pub fn method(&mut self, text: &str) -> Ident {
        self.claim(words(text).to_snake_case(), "n", |name| {
            format!("set_{name}")
        })
    }

    fn claim(&mut self, mut stem: String, filler: &str, twin: fn(&str) -> String) -> Ident {
        if !stem.starts_with(char::is_alphabetic) {
            stem.insert_str(0, filler);
        }
        if stem == "gen" || syn::parse_str::<Ident>(&stem).is_err() {
            stem.push('_');
        }
        let mut names = [stem.clone()]
            .into_iter()
            .chain((2..).map(|number| format!("{stem}{number}")));
        let name = names
            .find(|name| {
                !self.0.contains(name) && !self.0.contains(&twin(name.trim_end_matches('_')))
            })
            .unwrap_or_default();
        self.0
            .extend([twin(name.trim_end_matches('_')), name.clone()]);
        Ident::new(&name, Span::call_site())
    }
}

/// Rust takes most letters in a name, but warns of scripts that look alike; so only ASCII is kept.
fn words(text: &str) -> String {
    let spelled = |c: char| match c {
        'ä' | 'Ä' => "ae".to_owned(),
        'ö' | 'Ö' => "oe".to_owned(),
        'ü' | 'Ü' => "ue".to_owned(),
        'ß' => "ss".to_owned(),
        _ if c.is_ascii_alphanumeric() => c.to_string(),
        _ if c.is_alphanumeric() => format!("u{:x}", u32::from(c)),
        _ => " ".to_owned(),
    };
    text.chars().map(spelled).collect()
}

/// Users' text as one line of Markdown that has no markup.
pub(super) fn plain(text: &str) -> String {
    let is_blank = |c: char| {
        c.is_whitespace()
            || c.is_control()
            || matches!(c as u32, 0xad | 0x200b..=0x200f | 0x202a..=0x202e | 0x2060..=0x2069)
    };
    let line = text
        .split(is_blank)
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ");
    let mut escaped = String::new();
    for c in line.chars() {
        let begins_list = "-+.)".contains(c) && escaped.bytes().all(|byte| byte.is_ascii_digit());
        escaped.extend(
            (begins_list || "\\`*_[]<>#|~&".contains(c) || (c == '/' && escaped.ends_with(':')))
                .then_some('\\'),
        );
        escaped.push(c);
    }
    escaped
}

/// A paragraph of the generator's own, and one for each line of a definition.
pub(super) fn doc(summary: &str, definition: &str) -> TokenStream {
    let paragraphs = definition
        .lines()
        .map(plain)
        .filter(|line| !line.is_empty());
    let lines = [format!(" {summary}")]
        .into_iter()
        .chain(paragraphs.flat_map(|line| [String::new(), format!(" {line}")]));
    quote!(#(#[doc = #lines])*)
}
