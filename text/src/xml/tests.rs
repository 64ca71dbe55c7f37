use encoding_rs::{GBK, WINDOWS_1252};

use super::*;
use crate::Unicode;

fn declaring(encoding: &str, name: &str) -> String {
    format!("<?xml version='1.0' encoding='{encoding}'?><a name='{name}'/>")
}

#[test]
fn a_file_is_read_by_its_mark_and_else_by_its_declaration() {
    let marked = format!("\u{feff}{}", declaring("ISO-8859-1", "ü"));
    for (bytes, name, is_doubtful) in [
        (declaring("UTF-8", "ü").into_bytes(), "ü", false),
        (declaring("utf-16", "ü").into_bytes(), "ü", false),
        (declaring("unheard-of", "u").into_bytes(), "u", false),
        (marked.clone().into_bytes(), "ü", false),
        (Unicode::Utf16Be.encode(&marked), "ü", false),
        (
            Unicode::Utf16Le.encode(&declaring("UTF-16", "ü")),
            "ü",
            false,
        ),
        (
            WINDOWS_1252.encode(&declaring("ISO-8859-1", "ü")).0.into(),
            "ü",
            false,
        ),
        // Both are valid UTF-8 too.
        (GBK.encode(&declaring("GBK", "木")).0.into(), "木", true),
        (declaring("ISO-8859-1", "ü").into_bytes(), "Ã¼", true),
    ] {
        assert_eq!(encoding_warning(&bytes).is_some(), is_doubtful, "{name}");
        assert_eq!(Element::parse(bytes).unwrap().attribute("name"), Some(name));
    }
}

#[test]
fn namespaces_hold_for_the_element_that_declares_them() {
    let text = "<a xmlns='urn:a' xmlns:p='urn:p' p:x='1' y='2'>\
        <p:b xmlns:p='urn:q' p:x='3'/><p:c/><d xmlns=''/><e/></a>";
    let root = Element::parse(text).unwrap();
    let children = root.children.iter().map(|child| &*child.namespace);
    assert_eq!(Vec::from_iter(children), ["urn:q", "urn:p", "", "urn:a"]);
    assert_eq!(
        [root.attribute("x"), root.attribute("y")],
        [None, Some("2")]
    );
    assert_eq!(root.children[0].attribute("x"), Some("3"));
}

#[test]
fn text_is_joined_and_lines_are_counted() {
    for end in ["\n", "\r\n", "\r"] {
        let text = format!("<a>x{end}&lt;<![CDATA[&]]><!-- c -->&#x41;{end}<b/></a>");
        let root = Element::parse(text).unwrap();
        assert_eq!((&*root.text, root.children[0].line), ("x\n<&A\n", 3));
    }
    assert_eq!(collapse(" a \t\n b "), "a b");
}

#[test]
fn faults_and_limits_are_named() {
    let attributes = |count: usize| String::from_iter((0..count).map(|n| format!(" a{n}=''")));
    for (text, cause) in [
        ("<a>\n<b></a>".to_owned(), "line 2: this is not well-formed"),
        ("<a>\n<b>".to_owned(), "ends inside <b> of line 2"),
        ("<a/><a/>".to_owned(), "a second document"),
        ("text".to_owned(), "no element"),
        ("<a b='' b=''/>".to_owned(), "b is given twice"),
        (format!("<a{} a7=''/>", attributes(30)), "a7 is given twice"),
        (
            "<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>".to_owned(),
            "`&e;` is no character",
        ),
        ("<a b='&e;'/>".to_owned(), "the attribute b cannot be read"),
        (declaring("unheard-of", "ü"), "`unheard-of` is not known"),
        ("<a>".repeat(201), "more than 200 deep"),
        (
            format!("<a{}/>", attributes(201)),
            "more than 200 attributes",
        ),
        (
            format!("<a xmlns='{}'/>", "x".repeat(2001)),
            "longer than 2000 bytes",
        ),
        (" ".repeat(MAX_BYTES + 1), "larger than 64 MiB"),
    ] {
        let error = Element::parse(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
