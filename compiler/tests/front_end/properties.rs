//! Seeded property tests.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::invariants::exercise;
use crate::support::{diagnostics, load, rules};

const EVERYTHING: &str = include_str!("everything.exp");

/// Words, and each other character on its own.
fn pieces() -> Vec<&'static str> {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let chunks = EVERYTHING
        .as_bytes()
        .chunk_by(|a, b| is_word(a) && is_word(b));
    chunks.map(|chunk| str::from_utf8(chunk).unwrap()).collect()
}

/// Text with only the parentheses that it needs, its binding strength, and its prefix form.
fn arithmetic() -> impl Strategy<Value = (String, u8, String)> {
    const OPERATORS: &[(&str, u8, &str)] = &[
        ("+", 1, "Add"),
        ("-", 1, "Subtract"),
        ("*", 2, "Multiply"),
        ("/", 2, "Divide"),
        ("MOD", 2, "Mod"),
        ("**", 3, "Power"),
    ];
    let leaf = (0..100_u32).prop_map(|n| (n.to_string(), 4, n.to_string()));
    leaf.prop_recursive(6, 40, 2, |inner| {
        (inner.clone(), select(OPERATORS), inner).prop_map(|(left, (op, strength, name), right)| {
            let wrap = |text: &str, is_needed| {
                if is_needed {
                    format!("({text})")
                } else {
                    text.to_owned()
                }
            };
            let first = wrap(
                &left.0,
                left.1 < strength || (op == "**" && left.1 == strength),
            );
            let text = format!("{first} {op} {}", wrap(&right.0, right.1 <= strength));
            (text, strength, format!("({name} {} {})", left.2, right.2))
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(10303),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_is_handled(text in "(SCHEMA s;)?(?s:.){0,60}") {
        exercise(&text);
    }

    #[test]
    fn a_damaged_schema_is_handled(edits in prop::collection::vec(any::<(Index, Index)>(), 1..5)) {
        let mut pieces = pieces();
        for (to, from) in edits {
            let other = *from.get(&pieces);
            *to.get_mut(&mut pieces) = other;
        }
        exercise(&pieces.concat());
    }

    /// These still parse, so they reach the later passes.
    #[test]
    fn a_schema_with_swapped_names_is_handled(edits in prop::collection::vec(any::<(Index, Index)>(), 1..4)) {
        let mut pieces = pieces();
        let names: Vec<_> = (0..pieces.len()).filter(|at| pieces[*at].starts_with(char::is_lowercase)).collect();
        for (to, from) in edits {
            pieces[*to.get(&names)] = pieces[*from.get(&names)];
        }
        exercise(&pieces.concat());
    }

    #[test]
    fn letter_case_and_layout_do_not_matter(
        upper in prop::collection::vec(any::<bool>(), 7..30),
        gap in select(&["\r\n", "\r", "\t\n", " (* (* ' *) -- *)\n", " -- (*\n"][..]),
    ) {
        let cased = pieces().into_iter().zip(upper.into_iter().cycle());
        let text: String = cased.map(|(piece, upper)| if upper { piece.to_uppercase() } else { piece.to_lowercase() }).collect();
        let found = diagnostics(&text.replace('\n', &format!("\n{gap}")));
        prop_assert!(found.is_empty(), "{found:?}");
    }

    #[test]
    fn operators_bind_as_the_standard_says((text, _, tree) in arithmetic()) {
        let schema = load(&format!("ENTITY e; WHERE {text} > 0; END_ENTITY;"));
        prop_assert_eq!(rules(&schema, "e"), [format!("(Greater {tree} 0)")]);
    }
}
