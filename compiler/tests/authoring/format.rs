//! The layout, and what formatting must keep.

use express_compiler::format;

/// The text is in the layout already, and gets it back once its lines are joined.
#[track_caller]
fn is_laid_out(text: &str) {
    assert_eq!(format::text(text), text);
    assert_eq!(
        format::text(&text.split_whitespace().collect::<Vec<_>>().join(" ")),
        text
    );
}

#[track_caller]
fn becomes(text: &str, expected: &str) {
    assert_eq!(format::text(text), expected);
    assert_eq!(format::text(expected), expected);
}

#[test]
fn every_construct_has_its_layout() {
    is_laid_out(include_str!("layout.exp"));
}

#[test]
fn reserved_words_are_upper_case_and_names_keep_their_spelling() {
    becomes(
        "type myLabel=string ( 8 )fixed;where Wr1:length(self)>1.e3;end_type;",
        "TYPE myLabel = STRING(8) FIXED;\nWHERE\n  Wr1 : LENGTH(SELF) > 1.e3;\nEND_TYPE;\n",
    );
}

#[test]
fn remarks_stay_beside_above_or_apart() {
    becomes(
        "(* head *) ENTITY e; -- beside\n\n\n(* apart *)\n\n\n(* above *) a : (* in *) REAL; b -- cut\n: REAL;\n(* last\n   one *)\nEND_ENTITY; -- e\n-- tail",
        "(* head *)\nENTITY e; -- beside\n  (* apart *)\n\n  (* above *)\n  a : (* in *) REAL;\n  b -- cut\n    : REAL;\n  (* last\n   one *)\nEND_ENTITY; -- e\n\n-- tail\n",
    );
    becomes(
        "TYPE t = ENUMERATION OF (a, -- first\n b -- last\n); END_TYPE;",
        "TYPE t = ENUMERATION OF (\n  a, -- first\n  b -- last\n);\nEND_TYPE;\n",
    );
}

#[test]
fn a_long_string_gives_up_indentation_to_fit() {
    let string = format!("'{}'", "é".repeat(95));
    becomes(
        &format!("CONSTANT c : STRING := {string}; END_CONSTANT;"),
        &format!("CONSTANT\n  c : STRING :=\n  {string};\nEND_CONSTANT;\n"),
    );
}

#[test]
fn a_declaration_with_a_syntax_error_is_left_as_it_is() {
    let broken = "   entity b ;  x   REAL; -- here\n\n\t end_entity ;";
    let text = format!("SCHEMA s;entity a;end_entity;\n{broken} entity c;end_entity;END_SCHEMA;");
    let expected = format!(
        "SCHEMA s;\n\nENTITY a;\nEND_ENTITY;\n\n{broken}\n\nENTITY c;\nEND_ENTITY;\n\nEND_SCHEMA;\n"
    );
    becomes(&text, &expected);
    let formatted = format::bytes("s.exp", text.as_bytes()).unwrap();
    assert!(
        formatted
            .errors()
            .iter()
            .map(|error| (error.line(), error.code()))
            .eq([(2, "syntax")])
    );
    becomes("SCHEMA  s; (* open\n  ", "SCHEMA s;\n\n(* open\n  ");
    becomes("", "");
}

#[test]
fn encodings_and_line_ends_are_kept() {
    let (before, after) = (
        "SCHEMA s;(* µ\n€ *)\nEND_SCHEMA;",
        "SCHEMA s; (* µ\n€ *)\n\nEND_SCHEMA;\n",
    );
    let encodings: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.as_bytes().to_vec(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| {
            text.chars()
                .flat_map(|c| u32::from(c).to_le_bytes())
                .collect()
        },
        |text| {
            text.chars()
                .flat_map(|c| u32::from(c).to_be_bytes())
                .collect()
        },
        // Windows-1252 for one character, in a file that is otherwise UTF-8.
        |text| {
            text.split('€')
                .map(str::as_bytes)
                .collect::<Vec<_>>()
                .join(&0x80)
        },
    ];
    for encode in encodings {
        for (mark, end) in [("", "\n"), ("\u{feff}", "\r\n"), ("", "\r")] {
            let [before, after] =
                [before, after].map(|text| encode(&format!("{mark}{}", text.replace('\n', end))));
            assert_eq!(format::bytes("s.exp", &before).unwrap().bytes(), after);
        }
    }
}

#[test]
fn damaged_utf_16_is_refused() {
    let units = "SCHEMA s; -- ".encode_utf16().chain([0xd800, 0x20]);
    let error = format::bytes(
        "s.exp",
        &units.flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    )
    .unwrap_err();
    assert!(error.to_string().contains("would be lost"), "{error}");
}

#[test]
fn extreme_expressions_are_formatted() {
    let deep = format!("{}1{}", "ABS(".repeat(99), ")".repeat(99));
    for value in [
        deep,
        "1 + ".repeat(5000) + "1",
        "a".to_owned() + &".b".repeat(5000),
    ] {
        let text = format::text(&format!("constant c:REAL:={value};end_constant;"));
        assert!(text.starts_with("CONSTANT\n"));
        assert_eq!(
            text.split_whitespace().collect::<String>().len(),
            value.replace(' ', "").len() + 30
        );
    }
}
