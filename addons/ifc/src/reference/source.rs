//! A part of a model view, written as XML again.

use express_text::xml::escape;

use crate::xml::{Element, Lookup};

/// Without its definitions, which the page has as text.
pub(super) fn source(element: &Element) -> String {
    let mut xml = String::new();
    write(&mut xml, element, 0);
    xml.trim_end().to_owned()
}

fn write(xml: &mut String, element: &Element, indent: usize) {
    let name = &element.name;
    *xml += &format!("{:indent$}<{name}", "");
    for (name, value) in element.own_attributes() {
        // Parameters are full of apostrophes, which need no escape here.
        *xml += &format!(" {name}=\"{}\"", escape(value).replace("&apos;", "'"));
    }
    let children: Vec<_> = element
        .children
        .iter()
        .filter(|child| child.name != "Definitions")
        .collect();
    match (&children[..], element.text.trim()) {
        ([], "") => *xml += "/>\n",
        ([], text) => *xml += &format!(">{}</{name}>\n", escape(text)),
        _ => {
            *xml += ">\n";
            children
                .into_iter()
                .for_each(|child| write(xml, child, indent + 2));
            *xml += &format!("{:indent$}</{name}>\n", "");
        }
    }
}
