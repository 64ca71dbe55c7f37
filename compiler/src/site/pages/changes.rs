//! The page of all that changed from one version to the next.

use askama::Template;

use super::change_rows::{Row, Rows};
use super::frame::Frame;
use super::name_list::NameList;
use crate::site::outline::Link;
use crate::site::versions::{Step, Versions};

#[derive(Template)]
#[template(path = "changes.html")]
pub struct Page {
    frame: Frame,
    step: String,
    actions: Vec<String>,
    rows: Vec<Row>,
}

pub fn page(versions: &Versions<'_>, step: &Step) -> Page {
    let here = &versions.all[step.new];
    let maker = Rows {
        versions,
        here,
        step,
    };
    let rows = step.diff.changes().iter().map(|change| {
        let affects = change.affects().iter().map(|name| Link {
            text: name.clone(),
            href: maker.href(name, None, false),
        });
        let is_own = matches!(change.affects(), [only] if only == change.declaration());
        Row {
            affects: if is_own {
                Vec::new()
            } else {
                affects.collect()
            },
            ..maker.row(change)
        }
    });
    let rows: Vec<_> = rows.collect();
    let mut actions: Vec<_> = rows.iter().map(|row| row.action.to_string()).collect();
    actions.sort();
    actions.dedup();
    Page {
        frame: Frame::new(versions, here, "Changes", |version| {
            Some(
                versions
                    .step_to(version)
                    .map_or("index.html", |step| &step.page),
            )
        }),
        step: versions.step_link(here, step).text,
        actions,
        rows,
    }
}
