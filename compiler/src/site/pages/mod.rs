//! Every file of the site. The templates in `templates/` escape all that they are given.

mod change_rows;
mod changes;
mod declaration;
mod frame;
mod further;
mod html;
mod index;
mod name_list;
mod rust_code;
mod search_index;
mod topic;
mod tree;

use askama::Template;

use super::figures::{ASSETS, Figures};
use super::folder::File;
use super::versions::Versions;
use crate::parallel;
use crate::rust::Signatures;

macro_rules! assets {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../../templates/assets/", $name)))),*]
    };
}

pub fn render(versions: &Versions<'_>, figures: &Figures) -> Vec<File> {
    let mut files = Vec::new();
    for version in &versions.all {
        let file =
            |name: &str, text: String| File::marked(format!("{}{name}", version.folder), &text);
        let catalog = version.catalog();
        let writer = html::Writer::new(version, figures);
        files.push(file(
            "index.html",
            html(&index::page(versions, version, &writer)),
        ));
        let topics = parallel::map(&Vec::from_iter(version.topics.all()), |(entry, link)| {
            let page = topic::page(versions, version, entry, &writer);
            (file(&link.href, html(&page)), page.names(&link.href))
        });
        let (topics, topic_names): (Vec<_>, _) = topics.into_iter().unzip();
        files.extend(topics);
        files.push(file(
            "names.js",
            search_index::script(versions, version, topic_names),
        ));
        if let Some(step) = versions.step_to(version) {
            files.push(file(&step.page, html(&changes::page(versions, step))));
        }
        let signatures = Signatures::new(catalog.schema);
        files.extend(parallel::map(&catalog.declarations, |&id| {
            let page = declaration::page(versions, version, id, &signatures.of(id), writer);
            file(catalog.page(id), html(&page))
        }));
    }
    if !files.is_empty() {
        let assets = assets![
            "page.css",
            "diagram.css",
            "prose.css",
            "page.js",
            "match.js",
            "search.js",
            "filter.js",
            "icon.svg"
        ];
        files.extend(assets.map(|(name, text)| File::marked(format!("{ASSETS}/{name}"), text)));
    }
    files
}

fn html(page: &impl Template) -> String {
    page.render().expect("writing to a string cannot fail") + "\n"
}
