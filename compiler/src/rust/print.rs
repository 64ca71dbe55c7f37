//! From tokens to text.

use proc_macro2::TokenStream;

use crate::parallel;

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
        .map(|text| rejoined(&text))
        .collect::<Vec<_>>()
        .join("\n")
}

/// Items as formatted source, one under the other.
pub(super) fn lines(tokens: TokenStream) -> String {
    prettyplease::unparse(&syn::parse2(tokens).expect("the generator writes valid Rust"))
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

/// The printer breaks a long call after its receiver, which in rules is nearly always `cx`. This
/// puts the method back on that line, and its arguments where they then belong.
fn rejoined(text: &str) -> String {
    let (mut joined, mut follows_cx) = (String::with_capacity(text.len()), false);
    // The indentation of each method that has been moved up and whose chain is still going on.
    let mut moved: Vec<usize> = Vec::new();
    for line in text.lines() {
        let content = line.trim_start();
        let indent = line.len() - content.len();
        moved.retain(|&chain| chain <= indent);
        if follows_cx && content.starts_with('.') {
            joined.pop();
            moved.extend(content.ends_with(['(', '{', '[']).then_some(indent));
            joined += content;
        } else {
            joined += &line[(4 * moved.len()).min(indent)..];
        }
        joined.push('\n');
        follows_cx = content.ends_with("cx") && !content.starts_with("//");
    }
    joined
}
