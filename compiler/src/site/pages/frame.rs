//! What surrounds every page: the search bar, the version switch and the table of contents.

use crate::site::outline::Link;
use crate::site::versions::{Version, Versions};

pub struct Frame {
    pub title: String,
    pub schema: String,
    /// From the page to the top of the site.
    pub root: &'static str,
    /// Newest first.
    pub versions: Vec<VersionLink>,
    pub contents: Vec<Link>,
    pub has_notice: bool,
    pub has_xml_verdicts: bool,
    /// A version that has no such page lacks the subject. That is not known of a set, since only one version has templates.
    pub knows_absence: bool,
}

pub struct VersionLink {
    pub link: Link,
    pub is_current: bool,
    /// The version has no such page, so the link leads to its index.
    pub is_absent: bool,
}

impl Frame {
    /// `page_in` names the same page in each version that has it.
    pub fn new<'v>(
        versions: &'v Versions<'_>,
        here: &Version<'_>,
        title: &str,
        page_in: impl Fn(&'v Version<'_>) -> Option<&'v str>,
    ) -> Self {
        let links = versions.all.iter().rev().map(|version| {
            let page = page_in(version);
            VersionLink {
                link: Link {
                    text: version.label.clone(),
                    href: here.href(version, page.unwrap_or("index.html")),
                },
                is_current: version.number == here.number,
                is_absent: page.is_none(),
            }
        });
        Self {
            title: title.to_owned(),
            schema: here.label.clone(),
            root: here.root(),
            versions: links.collect(),
            contents: Vec::new(),
            knows_absence: true,
            has_xml_verdicts: versions.has_xml_verdicts,
            has_notice: !here.catalog().schema.header_remark.trim().is_empty(),
        }
    }

    pub fn list_section(&mut self, title: &str, anchor: &str) {
        self.contents.push(Link {
            text: title.to_owned(),
            href: format!("#{anchor}"),
        });
    }
}
