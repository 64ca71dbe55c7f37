//! A program on express-text, and on what the format crates gained with it. Never edit it to make it build.

use express_compiler::site::{Additions, Site};
use express_compiler::{Config, SourceText};
use express_runtime::Cancellation;
use express_text::tokens::{Kind, Token, Tokens};
use express_text::xml::{self, Attribute, Element, Event, Name, Reader};
use express_text::{Unicode, closest, decode, decode_lossy, did_you_mean, encode_like};

#[test]
fn text_is_decoded_and_cut_into_tokens() {
    let bytes = Unicode::Utf16Le.encode("x := 1;");
    assert_eq!(Unicode::detect(&bytes), Some(Unicode::Utf16Le));
    let text = decode(bytes.clone()).unwrap();
    assert_eq!(encode_like(&bytes, &decode_lossy(bytes.clone())), bytes);
    let token = Tokens::new(&text).nth(1).unwrap();
    assert_eq!(
        (token.kind, token.text, token.start),
        (Kind::Punctuation(":="), ":=", 2)
    );
    let error: express_text::Error = decode(vec![0xff]).unwrap_err();
    assert!(error.line() == Some(1) && error.message().contains("UTF-8"));
    assert_eq!(
        did_you_mean("pots", ["post"]),
        closest("pots", ["post"]).pop()
    );

    let source = SourceText::new("a.map", &text);
    let diagnostic = source.error(token.range(), "syntax", "no").with_help("yes");
    assert_eq!((diagnostic.column(), diagnostic.help()), (3, Some("yes")));
    assert_eq!(source.as_str(), "x := 1;");
}

#[test]
fn each_token_and_encoding_has_a_kind() {
    for (text, kind) in [
        ("post", Kind::Word),
        ("12", Kind::Integer),
        ("1.5", Kind::Real),
        ("%01", Kind::Binary),
        ("'a'", Kind::String),
        ("(* a *)", Kind::Remark),
        ("\u{a0}", Kind::UnicodeSpace),
        ("'a", Kind::UnterminatedString),
        ("(* a", Kind::UnterminatedRemark),
        ("§", Kind::InvalidCharacter),
    ] {
        let token: Token = Tokens::new(text).next().unwrap();
        assert_eq!((token.kind, token.text), (kind, text));
    }
    for encoding in [
        Unicode::Utf8,
        Unicode::Utf16Be,
        Unicode::Utf32Le,
        Unicode::Utf32Be,
    ] {
        assert_eq!(
            Unicode::detect(&encoding.encode("\u{feff}x")),
            Some(encoding)
        );
    }
}

#[test]
fn xml_has_events_of_each_kind() {
    let text = "<p:a b='1'>x<?tool run?><c/></p:a>";
    let root = Element::parse_text(text).unwrap();
    let attribute: &Attribute = &root.attributes[0];
    assert_eq!((&*attribute.name, root.children.len()), ("b", 1));

    let mut reader = Reader::new(text);
    let mut seen = Vec::new();
    while let Some(event) = reader.read().unwrap() {
        match event {
            Event::Text(text) => seen.push(text.into_owned()),
            Event::Instruction {
                target, content, ..
            } => seen.push(format!("{target}:{}", content.trim())),
            Event::End(name) => seen.extend(name.prefix().map(str::to_owned)),
            _ => {}
        }
    }
    assert_eq!(seen, ["x", "tool:run", "p"]);
}

#[test]
fn xml_is_read_as_a_tree_and_as_a_stream() {
    let bytes = format!(
        "<a xmlns='urn:a'><b c=' 1 '>{}</b><d/></a>",
        xml::escape("<")
    )
    .into_bytes();
    assert!(bytes.len() < xml::MAX_BYTES && xml::encoding_warning(&bytes).is_none());
    let root = Element::parse(bytes.clone()).unwrap();
    let child = root.child("b").unwrap();
    assert_eq!(
        (&*child.name, &*child.namespace, &*child.text, child.line),
        ("b", "urn:a", "<", 1)
    );
    assert_eq!(xml::collapse(&child.attributes[0].value), "1");
    assert_ne!(&*child.attributes[0].namespace, xml::XSI_NAMESPACE);
    assert_eq!(child.attribute("c"), Some(" 1 "));

    let text = xml::decode(bytes).unwrap();
    assert_eq!(
        Element::parse_text(&text)
            .unwrap()
            .children_named("d")
            .count(),
        1
    );
    let mut reader = Reader::new(&text);
    assert_eq!(reader.read().unwrap(), Some(Event::Start(Name::new("a"))));
    assert_eq!(reader.namespace(Name::new("b")), reader.namespaces().next());
    let mut fork = reader.fork(reader.position());
    fork.read().unwrap();
    assert_eq!((fork.depth(), fork.attributes()[0].0.local()), (2, "c"));
    assert_eq!(reader.skip_to(text.find("<d").unwrap()), reader.line());
}

#[test]
fn formats_take_limits_and_options() {
    let schema = Config::new()
        .load_text("s.exp", "SCHEMA s; END_SCHEMA;")
        .unwrap();
    assert!(Site::within_limits([&schema], &Additions::new()).is_ok());
    let document = express_xml::Document::from_bytes("<ifcXML/>").unwrap();
    let document = document.threads(2).cancellation(Cancellation::new());
    assert!(
        document
            .translate(express_evaluator::schema_named("COLUMNS_4").unwrap())
            .is_ok()
    );
    let error = express_migrate::Map::from_text("a.map", "MAP").unwrap_err();
    assert_eq!(error.diagnostics()[0].code(), "syntax");
}

#[test]
fn a_header_gives_up_the_views_of_another_version() {
    let mut header = express_runtime::Header::default();
    header.description = vec![
        "viewdefinition[A, B]; x".to_owned(),
        "Option [C]".to_owned(),
    ];
    assert!(express_ifc::withdraw_views(&mut header, "IFC4X3_RC4", "IFC4X3_ADD2").is_empty());
    assert_eq!(
        express_ifc::withdraw_views(&mut header, "IFC2X3", "IFC4"),
        ["viewdefinition[A, B]"]
    );
    assert_eq!(
        header.description,
        ["ViewDefinition [notYetAssigned]; x", "Option [C]"]
    );
    assert!(express_ifc::withdraw_views(&mut header, "IFC4", "IFC2X3").is_empty());
    assert!(express_migrate::Kind::Invalid.is_loss());
}
