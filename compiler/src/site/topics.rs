//! A version's prose beyond its descriptions: further sections, and the topics that have pages of their own.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::outline::{Catalog, Link, List};
use crate::prose::{Entry, Prose};

pub struct Topics {
    pub prose: Prose,
    /// By names in lower case: the name as written, and the page.
    pages: FxHashMap<String, Link>,
}

impl Topics {
    pub fn new(catalog: &Catalog<'_>, prose: Prose) -> Self {
        let mut file_names = catalog.file_names.clone();
        let pages = prose
            .entries()
            .filter(|entry| entry.is_topic())
            .map(|entry| {
                let link = Link {
                    text: entry.name.clone(),
                    href: format!("{}.html", file_names.claim(&entry.name)),
                };
                (entry.name.to_lowercase(), link)
            });
        Self {
            pages: pages.collect(),
            prose,
        }
    }

    pub fn find(&self, name: &str) -> Option<&Link> {
        self.pages.get(&name.to_lowercase())
    }

    pub fn all(&self) -> impl Iterator<Item = (&Entry, &Link)> {
        let topics = self.prose.entries().filter(|entry| entry.is_topic());
        topics.filter_map(|entry| Some((entry, self.find(&entry.name)?)))
    }

    /// One for each kind.
    pub fn lists(&self) -> Vec<List> {
        let mut kinds = BTreeMap::<_, Vec<_>>::new();
        for (entry, link) in self.all() {
            kinds.entry(&entry.kind).or_default().push(link.clone());
        }
        let lists = kinds.into_iter().zip(1..).map(|((kind, links), number)| {
            let (first, rest) = kind.split_at(kind.ceil_char_boundary(1));
            List {
                title: format!("{}{rest}s", first.to_uppercase()),
                anchor: format!("topics-{number}"),
                links,
            }
        });
        lists.collect()
    }
}
