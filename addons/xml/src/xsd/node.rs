//! The elements of an XML Schema.

use std::fmt;

#[derive(Clone)]
pub(super) struct Node {
    name: &'static str,
    attributes: String,
    children: Vec<Self>,
}

/// Components, with the name of the declaration that they stand for.
pub(super) type Group = (Option<&'static str>, Vec<Node>);

pub(super) fn xs(name: &'static str) -> Node {
    Node {
        name,
        attributes: String::new(),
        children: Vec::new(),
    }
}

pub(super) fn named(kind: &'static str, name: impl fmt::Display) -> Node {
    xs(kind).with("name", name)
}

pub(super) fn reference(kind: &'static str, name: impl fmt::Display) -> Node {
    xs(kind).with("ref", name)
}

pub(super) fn based(kind: &'static str, base: impl fmt::Display) -> Node {
    xs(kind).with("base", base)
}

impl Node {
    pub fn with(mut self, name: &str, value: impl fmt::Display) -> Self {
        self.attributes += &format!(
            " {name}=\"{}\"",
            express_text::xml::escape(&value.to_string())
        );
        self
    }

    pub fn flagged(self, name: &str, is_set: bool) -> Self {
        if is_set { self.with(name, true) } else { self }
    }

    pub fn occurs(mut self, (least, most): (u64, Option<u64>)) -> Self {
        if least != 1 {
            self = self.with("minOccurs", least);
        }
        match most {
            Some(1) => self,
            Some(most) => self.with("maxOccurs", most),
            None => self.with("maxOccurs", "unbounded"),
        }
    }

    pub fn holding(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    pub fn inside(self, outer: &'static str) -> Self {
        xs(outer).holding([self])
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, indent: usize) -> fmt::Result {
        let Self {
            name,
            attributes,
            children,
        } = self;
        if children.is_empty() {
            return writeln!(f, "{:indent$}<xs:{name}{attributes}/>", "");
        }
        writeln!(f, "{:indent$}<xs:{name}{attributes}>", "")?;
        children
            .iter()
            .try_for_each(|child| child.write(f, indent + 2))?;
        writeln!(f, "{:indent$}</xs:{name}>", "")
    }
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, 0)
    }
}
