//! A part of a model view, written as XML again.

use quick_xml::escape::{escape, partial_escape};

use crate::xml::Element;

/// Without its definitions, which the page has as text.
pub(super) fn source(element: &Element) -> String {
    let mut xml = String::new();
    write(&mut xml, element, 0);
    xml.trim_end().to_owned()
}

fn write(xml: &mut String, element: &Element, indent: usize) {
    let Element {
        name, attributes, ..
    } = element;
    *xml += &format!("{:indent$}<{name}", "");
    for (name, value) in attributes {
        // Parameters are full of apostrophes, which need no escape here.
        *xml += &format!(
            " {name}=\"{}\"",
            partial_escape(value).replace('"', "&quot;")
        );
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
