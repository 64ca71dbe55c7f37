//! Reports as BCF 2.1, the issue format of BIM viewers: a topic for each failed check, with its elements selected.

use std::collections::{HashMap, HashSet};
use std::io::{self, Cursor, Write};
use std::path::Path;

use express_ifc::audit::Status;
use sha2::{Digest, Sha256};
use uuid::Uuid;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::xml::{DECLARATION, escape};
use crate::report::check::Check;
use crate::report::reports::Reports;

/// In a topic's description. Its viewpoint has the elements of all.
const FAULTS_SHOWN: usize = 20;
const VERSION: &str =
    r#"<Version VersionId="2.1"><DetailedVersion>2.1</DetailedVersion></Version>"#;

struct Topic<'a> {
    /// With the model, it gives the topic the same GUID in every run, so a viewer updates it on import.
    identity: String,
    title: String,
    description: String,
    global_ids: Vec<&'a str>,
}

pub(super) fn write(reports: &Reports, out: &mut impl Write) -> io::Result<()> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: String, root: &str| {
        zip.start_file(
            name,
            SimpleFileOptions::default().compression_level(Some(1)),
        )?;
        writeln!(zip, "{DECLARATION}\n{root}")
    };
    add("bcf.version".to_owned(), VERSION)?;
    let mut repeats: HashMap<String, usize> = HashMap::new();
    for (report, model) in reports.reports.iter().zip(reports.short_names()) {
        let failed = report
            .checks()
            .iter()
            .filter(|check| check.status == Status::Fail && !check.is_known());
        let unchecked = report.error().map(|error| Topic {
            identity: "error".to_owned(),
            title: "The model could not be checked".to_owned(),
            description: error.message(),
            global_ids: Vec::new(),
        });
        for topic in failed.map(Topic::new).chain(unchecked) {
            let key = format!("{model}\n{}", topic.identity);
            let repeat = *repeats
                .entry(key.clone())
                .and_modify(|count| *count += 1)
                .or_default();
            let guid = guid_of(&format!("{key}\n{repeat}"));
            let viewpoint = topic.viewpoint();
            let markup = topic.markup(
                guid,
                &model,
                &reports.date,
                viewpoint.as_ref().map(|(guid, _)| *guid),
            );
            add(format!("{guid}/markup.bcf"), &markup)?;
            if let Some((_, root)) = viewpoint {
                add(format!("{guid}/viewpoint.bcfv"), &root)?;
            }
        }
    }
    out.write_all(zip.finish()?.get_ref())
}

fn guid_of(text: &str) -> Uuid {
    let digest = Sha256::digest(text);
    uuid::Builder::from_random_bytes(std::array::from_fn(|place| digest[place])).into_uuid()
}

impl<'a> Topic<'a> {
    fn new(check: &'a Check) -> Self {
        let new = check.faults().filter(|failure| !failure.is_known());
        let all = new
            .flat_map(|failure| failure.elements())
            .filter_map(|element| element.global_id());
        // A faulty GlobalId would make the whole file invalid.
        let is_sound = |id: &str| {
            id.len() == 22
                && id
                    .bytes()
                    .all(|byte| byte.is_ascii_alphanumeric() || b"_$".contains(&byte))
        };
        let mut seen = HashSet::new();
        Self {
            identity: check.identity(),
            title: check.title.clone(),
            description: check.details(FAULTS_SHOWN),
            global_ids: all.filter(|id| is_sound(id) && seen.insert(*id)).collect(),
        }
    }

    fn markup(&self, guid: Uuid, model: &str, date: &str, viewpoint: Option<Uuid>) -> String {
        let file = escape(
            &Path::new(model)
                .file_name()
                .unwrap_or_default()
                .to_string_lossy(),
        );
        let [title, description] = [&self.title, &self.description].map(|text| escape(text));
        let viewpoint = viewpoint.map(|guid| {
            format!(
                r#"<Viewpoints Guid="{guid}"><Viewpoint>viewpoint.bcfv</Viewpoint></Viewpoints>"#
            )
        });
        [
            "<Markup>".to_owned(),
            format!("<Header><File><Filename>{file}</Filename></File></Header>"),
            format!(r#"<Topic Guid="{guid}" TopicType="Error" TopicStatus="Open">"#),
            format!("<Title>{title}</Title>"),
            format!("<CreationDate>{date}</CreationDate><CreationAuthor>expressc</CreationAuthor>"),
            format!("<Description>{description}</Description>"),
            format!("</Topic>{}", viewpoint.unwrap_or_default()),
            "</Markup>".to_owned(),
        ]
        .join("\n")
    }

    /// A viewpoint never changes, so its GUID comes from what it selects.
    fn viewpoint(&self) -> Option<(Uuid, String)> {
        let component = |id: &&'a str| [r#"<Component IfcGuid=""#, id, "\"/>\n"];
        let selection = String::from_iter(self.global_ids.iter().flat_map(component));
        let guid = guid_of(&[&*self.identity, &selection].concat());
        let root = format!(
            "<VisualizationInfo Guid=\"{guid}\"><Components><Selection>\n{selection}</Selection>\
             <Visibility DefaultVisibility=\"true\"/></Components></VisualizationInfo>"
        );
        (!selection.is_empty()).then_some((guid, root))
    }
}
