//! XML as people save it, and as nobody should.

use express_ifc::audit::Ids;
use express_tests::{entity_facet, ids};

use crate::sample;

#[test]
fn every_encoding_gives_the_same_text() {
    let text =
        ids(&entity_facet("IFCCOLUMN"), "").replace("name='s'", "name='Stütze &amp; &#x41;'");
    let wide = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}")
            .encode_utf16()
            .flat_map(bytes)
            .collect::<Vec<u8>>()
    };
    let declared = format!("<?xml version='1.0' encoding='ISO-8859-1'?>{text}");
    let latin = |text: &str| encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        wide("\u{feff}", u16::to_le_bytes),
        wide("", u16::to_be_bytes),
        latin(&declared),
    ] {
        assert_eq!(
            Ids::from_bytes("a.ids", bytes).unwrap().check(&sample(""))[0].name(),
            "Stütze & A"
        );
    }
    // Saved as UTF-8 under its old declaration, which decides.
    let resaved = Ids::from_bytes("a.ids", declared).unwrap();
    assert_eq!(resaved.check(&sample(""))[0].name(), "StÃ¼tze & A");
    assert!(
        resaved.warnings()[0]
            .to_string()
            .contains("also valid UTF-8")
    );
    assert!(
        Ids::from_bytes("a.ids", latin(&text))
            .unwrap_err()
            .to_string()
            .starts_with("a.ids:2: this line is not UTF-8")
    );
}

#[test]
fn limits_and_entities_are_refused() {
    for (text, cause) in [
        ("<a>".repeat(100_000), "nest more than 200 deep"),
        (" ".repeat((64 << 20) + 1), "larger than 64 MiB"),
        (
            "<!DOCTYPE ids [<!ENTITY x SYSTEM 'other.txt'>]><ids>&x;</ids>".to_owned(),
            "entities of a DTD are not read",
        ),
        ("<ids/><ids/>".to_owned(), "a second document"),
        (String::new(), "no element"),
    ] {
        let error = Ids::from_bytes("a.ids", text).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
