//! Seeded property tests: formatting never changes the tree.

use express_compiler::{Config, Input, format, ir};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::support::{EVERYTHING, seeded};

/// The IR of each root with its descriptions, but without its places.
fn trees(text: &str) -> String {
    let roots = ["base", "shop"].map(|root| Input::text("s.exp", text).root(root));
    let schemas = Config::new().load_all(roots).unwrap();
    let bare = schemas.iter().map(|schema| ir::Schema {
        sources: ir::Sources::default(),
        ..schema.ir().clone()
    });
    let dump = format!("{:?}", bare.collect::<Vec<_>>());
    let parts = dump
        .split("Span {")
        .map(|part| part.split_once('}').map_or(part, |(_, rest)| rest));
    parts.collect()
}

/// The text, cut wherever white space may stand outside its strings and remarks.
fn pieces(text: &str) -> Vec<&str> {
    let (mut pieces, mut rest) = (Vec::new(), text.trim_start());
    while !rest.is_empty() {
        let through = |end: &str| rest[1..].find(end).unwrap() + 1 + end.len();
        let run = |belongs: fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        let length = match rest.as_bytes() {
            [b'(', b'*', ..] => through("*)"),
            [b'-', b'-', ..] => through("\n"),
            [b'\'' | b'"', ..] => through(&rest[..1]),
            [b'0'..=b'9' | b'%', ..] => run(|c| "%0123456789.E-".contains(c)),
            [b'a'..=b'z' | b'A'..=b'Z', ..] => run(|c| c.is_alphanumeric() || c == '_'),
            _ => run(|c| ":=<>*|".contains(c)).max(1),
        };
        pieces.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    pieces
}

fn joined(pieces: &[&str], gaps: &[&str]) -> String {
    pieces
        .iter()
        .zip(gaps.iter().cycle())
        .flat_map(|(piece, gap)| [*piece, *gap])
        .collect()
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<String>().to_uppercase()
}

fn gaps(choices: &'static [&'static str]) -> impl Strategy<Value = Vec<&'static str>> {
    prop::collection::vec(select(choices), 11..60)
}

/// A LOGICAL expression in `part`, often too long for a line.
fn condition() -> impl Strategy<Value = String> {
    let leaves = [
        "TRUE",
        "(SELF\\part.weight > -1.5E3)",
        "('BASE.' + 'POINT' IN TYPEOF(extent))",
        "{1 < weight <= limit}",
    ];
    select(leaves.to_vec())
        .prop_map(str::to_owned)
        .prop_recursive(6, 40, 3, |inner| {
            let forms = [
                "A AND B",
                "A OR B",
                "(A XOR B)",
                "NOT (A)",
                "NVL(A, B)",
                "((A) IN [B, A : 2])",
                "(SIZEOF(QUERY(h <* holders | A)) = 0)",
            ];
            (select(forms.to_vec()), inner.clone(), inner).prop_map(|(form, a, b)| {
                let words = form.split_inclusive([' ', '(', ')', '[', ',']);
                words
                    .map(|word| match word.as_bytes() {
                        [b'A'] | [b'A', b' ' | b')' | b','] => format!("{a}{}", &word[1..]),
                        [b'B'] | [b'B', b' ' | b')' | b','] => format!("{b}{}", &word[1..]),
                        _ => word.to_owned(),
                    })
                    .collect()
            })
        })
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn the_layout_of_the_input_does_not_matter(gaps in gaps(&[" ", "\t", "\n", "\n\n\n   ", "\u{a0}"])) {
        let mut code = pieces(EVERYTHING);
        code.retain(|piece| !piece.starts_with("(*") && !piece.starts_with("--"));
        prop_assert_eq!(format::text(&joined(&code, &gaps)), format::text(&code.join(" ")));
    }

    #[test]
    fn remarks_anywhere_keep_their_order_and_what_they_describe(
        gaps in gaps(&[" ", " ", " ", " ", "\n", "\n\n", " (* a *) ", " -- b\n", "\n-- c\n", "\n(* d *)\n\n", "\n(* e *) ", " (* f\n (* g *) *) "]),
    ) {
        let text = joined(&pieces(EVERYTHING), &gaps);
        let formatted = format::text(&text);
        prop_assert!(formatted.contains("\nEND_SCHEMA") && formatted != text);
        prop_assert_eq!(squeezed(&formatted), squeezed(&text));
        prop_assert!(trees(&formatted) == trees(&text), "{text}\n{formatted}");
        prop_assert_eq!(format::text(&formatted), formatted);
    }

    #[test]
    fn any_expression_keeps_its_tree_and_fits(condition in condition()) {
        let text = EVERYTHING.replace("once : id;", &format!("once : id; WHERE rule_1 : {condition};"));
        let formatted = format::text(&text);
        prop_assert!(trees(&formatted) == trees(&text), "{formatted}");
        prop_assert!(formatted.lines().all(|line| line.len() <= 100 && line == line.trim_end()), "{formatted}");
        prop_assert_eq!(format::text(&formatted), formatted);
    }

    #[test]
    fn a_damaged_schema_loses_nothing(edits in prop::collection::vec((any::<Index>(), select(&["", "'", "(*", ";", "END_ENTITY", "(", "é", "FUNCTION f"][..])), 1..5)) {
        let mut pieces = pieces(EVERYTHING);
        for (place, other) in edits {
            *place.get_mut(&mut pieces) = other;
        }
        let text = joined(&pieces, &[" ", " ", "\n  "]);
        let formatted = format::text(&text);
        prop_assert_eq!(squeezed(&formatted), squeezed(&text));
        prop_assert_eq!(format::text(&formatted), formatted);
    }
}
