//! From tokens to text.

use proc_macro2::{Ident, Span, TokenStream};

use crate::parallel;

/// The longest line in a macro call, before it is indented.
pub(super) const MACRO_WIDTH: usize = 96;

/// Stands for `!`. A name may end in it, string literals have it escaped, and doc comments are without it.
pub(super) const MACRO_MARK: char = '\u{34f}';

/// The printer lays out only the arguments of a function. A call of this name comes out as one of the macro `name`.
pub(super) fn macro_name(name: &str) -> Ident {
    Ident::new(&format!("{name}{MACRO_MARK}"), Span::call_site())
}

/// Items as formatted source, with a blank line between two.
pub(super) fn items(tokens: TokenStream) -> String {
    let file: syn::File = syn::parse2(tokens).expect("the generator writes valid Rust");
    let print = |item| {
        prettyplease::unparse(&syn::File {
            items: vec![item],
            ..syn::parse2(TokenStream::new()).expect("an empty file")
        })
    };
    file.items
        .into_iter()
        .map(print)
        .map(|text| rejoined(&text).replace(MACRO_MARK, "!"))
        .collect::<Vec<_>>()
        .join("\n")
}

/// Items as formatted source, one under the other.
pub(super) fn lines(tokens: TokenStream) -> String {
    prettyplease::unparse(&syn::parse2(tokens).expect("the generator writes valid Rust"))
}

/// A type on one line.
pub(super) fn type_text(tokens: TokenStream) -> String {
    tokens.to_string().replace(' ', "")
}

/// A call of one of the runtime's macros, which the printer cannot lay out.
pub(super) fn macro_call(name: &str, body: &str) -> String {
    let indented = |line: &str| match line {
        "" => "\n".to_owned(),
        _ => format!("    {line}\n"),
    };
    format!(
        "rt::{name}! {{\n{}}}\n",
        String::from_iter(body.lines().map(indented))
    )
}

/// `label: [a, b];` for the body of a macro call, on as many lines as it needs.
pub(super) fn labelled_list(label: &str, items: impl IntoIterator<Item = impl ToString>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    let one_line = format!("{label}: [{}];\n", items.join(", "));
    if one_line.len() <= MACRO_WIDTH {
        return one_line;
    }
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines
            .last_mut()
            .filter(|line| line.len() + item.len() + 3 <= MACRO_WIDTH)
        {
            Some(line) => *line += &format!(", {item}"),
            None => lines.push(format!("    {item}")),
        }
    }
    format!("{label}: [\n{}\n];\n", lines.join(",\n"))
}

/// The imports, and then the items for each thing. Tokens cannot leave their thread, so
/// each is printed where it is made.
pub(super) fn file<T: Copy + Sync>(
    imports: TokenStream,
    things: &[T],
    make: impl Fn(T) -> TokenStream + Sync,
) -> String {
    let printed = parallel::map(things, |&thing| items(make(thing)));
    [lines(imports)]
        .into_iter()
        .chain(printed)
        .collect::<Vec<_>>()
        .join("\n")
}

/// The printer breaks a long call after its receiver, which in rules is mostly `cx` or a variable. This
/// puts the method back on that line, and its arguments where they then belong.
fn rejoined(text: &str) -> String {
    let mut joined = String::with_capacity(text.len());
    let mut follows_receiver = false;
    // The indentation of each method that has been moved up and whose chain is still going on.
    let mut moved: Vec<usize> = Vec::new();
    for line in text.lines() {
        let content = line.trim_start();
        let indent = line.len() - content.len();
        moved.retain(|&chain| chain <= indent);
        if follows_receiver && content.starts_with('.') {
            joined.pop();
            moved.extend(content.ends_with(['(', '{', '[']).then_some(indent));
            joined += content;
        } else {
            joined += &line[(4 * moved.len()).min(indent)..];
        }
        joined.push('\n');
        let is_name = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '!';
        follows_receiver = (content.ends_with("cx") && !content.starts_with("//"))
            || (!content.is_empty() && content.chars().all(is_name));
    }
    joined
}
