//! A list of linked names, in columns as wide as the longest.

use askama::Template;

use crate::site::outline::Link;

#[derive(Template)]
#[template(path = "name_list.html")]
pub struct NameList<'a> {
    links: &'a [Link],
    longest: usize,
}

impl askama::filters::HtmlSafe for NameList<'_> {}

impl<'a> NameList<'a> {
    pub fn new(links: &'a [Link]) -> Self {
        let longest = links.iter().map(|link| link.text.len()).max().unwrap_or(0);
        Self { links, longest }
    }
}
