//! The library root and the validator of a generated crate.

use quote::quote;

use super::docs::doc;
use super::module::MARKER;
use super::print;
use super::spelling::{as_value, file_stem, ident};
use crate::ir;

/// The folder of a crate that holds the generated modules.
pub(crate) const MODULES: &str = "src/schema";

/// Each file's path in the crate, and its text. One schema is the root module; several get one each.
/// `functions` are a crate, and its function that gives the host functions of the rules.
pub(crate) fn crate_root(
    name: &str,
    schemas: &[&ir::Schema],
    common: Option<&str>,
    further: &[(String, String)],
    functions: Option<[&str; 2]>,
) -> [(String, String); 2] {
    let library = ident(&name.replace('-', "_"));
    let stems = || {
        schemas
            .iter()
            .map(|schema| schema.name.to_ascii_lowercase())
    };
    let paths = stems().map(|stem| format!("schema/{}.rs", file_stem(&stem)));
    let (body, accessors) = if let [_] = schemas {
        (quote!(#(include!(#paths);)*), quote!(#library::schema()))
    } else {
        let docs = schemas
            .iter()
            .map(|schema| doc(&format!("The schema `{}`.", schema.name)));
        let modules: Vec<_> = stems().map(|stem| ident(&as_value(stem))).collect();
        (
            quote!(#(#docs pub mod #modules { include!(#paths); })*),
            quote!(#(#library::#modules::schema()),*),
        )
    };
    let further = further.iter().map(|(stem, _)| {
        // Beside one schema, its name need not be repeated.
        let module = ident(
            stem.rsplit('_')
                .next()
                .filter(|_| schemas.len() == 1)
                .unwrap_or(stem),
        );
        let (doc, path) = (
            doc(&format!("The module `{stem}`.")),
            format!("schema/{stem}.rs"),
        );
        quote!(#doc pub mod #module { include!(#path); })
    });
    let common = common.map(|stem| {
        let module = ident(stem);
        let path = format!("schema/{}.rs", file_stem(stem));
        quote!(#[doc = " Views of what the schemas share."] pub mod #module { include!(#path); })
    });
    let body = quote!(#body #common #(#further)*);
    let names: Vec<_> = schemas
        .iter()
        .map(|schema| format!("`{}`", schema.name))
        .collect();
    let summary = format!(
        " Types, inverse indexes and rules for {}. Start at `Model`.",
        names.join(", ")
    );
    let root = print::lines(quote!(#![doc = #summary])) + "\n" + &print::items(body);
    let (binary, usage) = (
        format!("{name}-validate"),
        " Validates models with the generated rules; see `--help`.",
    );
    let run = match functions.map(|path| path.map(ident)) {
        Some([library, function]) => {
            quote!(command::main_with(#binary, &schemas, ::#library::#function()))
        }
        None => quote!(command::main(#binary, &schemas)),
    };
    let main = quote! {
        use ::express_runtime::__private::command;

        fn main() -> ::std::process::ExitCode {
            let schemas = [#accessors];
            #run
        }
    };
    let main = print::lines(quote!(#![doc = #usage])) + "\n" + &print::items(main);
    let header = format!("// {MARKER}. Delete this line to keep your edits.\n\n");
    [
        ("src/lib.rs".to_owned(), root),
        (format!("src/bin/{binary}.rs"), main),
    ]
    .map(|(path, text)| (path, header.clone() + &text))
}
