//! Which changes to show, and which to fail on.

use std::str::FromStr;

use express_compiler::Schema;
use express_compiler::diff::{Change, Verdict, change_ids};
use express_ifc::templates::{Change as SetChange, Templates};
use express_toolkit::text::matches_glob;

const SET_CHANGE_IDS: [&str; 8] = [
    "set-added",
    "set-removed",
    "set-applicability-changed",
    "property-added",
    "property-removed",
    "property-type-changed",
    "items-added",
    "items-removed",
];

/// Whom a verdict is for.
#[derive(Clone, Copy, Debug)]
pub struct Audience {
    flag: &'static str,
    pub title: &'static str,
    pub verdict: fn(&Change) -> Verdict,
}

pub const AUDIENCES: [Audience; 3] = [
    Audience {
        flag: "old-files",
        title: "old files",
        verdict: Change::old_files,
    },
    Audience {
        flag: "new-files",
        title: "new files",
        verdict: Change::new_files,
    },
    Audience {
        flag: "rust-api",
        title: "Rust API",
        verdict: Change::rust_api,
    },
];

/// Only a threshold that names it looks at it, so that the others keep their meaning.
const OLD_XML: Audience = Audience {
    flag: "old-xml",
    title: "old XML",
    verdict: Change::old_xml,
};

/// A verdict or a worse one, for one audience or for any.
#[derive(Clone, Copy, Debug)]
pub struct Threshold {
    audience: Option<Audience>,
    least: Verdict,
}

impl Threshold {
    pub fn selects(self, change: &Change) -> bool {
        let audiences = self
            .audience
            .as_ref()
            .map_or(&AUDIENCES[..], std::slice::from_ref);
        audiences
            .iter()
            .any(|audience| (audience.verdict)(change) >= self.least)
    }

    /// A change to a template has a verdict only for old files, in any form.
    fn selects_set(self, change: &SetChange) -> bool {
        let is_for_old = self
            .audience
            .is_none_or(|audience| audience.flag.starts_with("old-"));
        self.least == Verdict::Compatible || (is_for_old && change.breaks_old_files)
    }
}

impl FromStr for Threshold {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.replace('_', "-");
        let audience = |word: &str| {
            AUDIENCES
                .into_iter()
                .chain([OLD_XML])
                .find(|audience| audience.flag == word)
        };
        let verdict = |word: &str| match word {
            "breaking" => Some(Verdict::Breaking),
            "review" => Some(Verdict::Review),
            "any" => Some(Verdict::Compatible),
            _ => None,
        };
        let parsed = match text.split_once(':') {
            Some((whom, what)) => audience(whom).map(Some).zip(verdict(what)),
            None if audience(&text).is_some() => Some((audience(&text), Verdict::Breaking)),
            None => verdict(&text).map(|least| (None, least)),
        };
        let expected = "expected breaking, review or any; old-files, new-files, rust-api or \
                        old-xml; or both, as in old-files:review";
        let (audience, least) = parsed.ok_or(expected)?;
        Ok(Self { audience, least })
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Filters")]
pub struct Filter {
    /// One entity's log, with what it inherits and uses; its name in any of the versions
    #[arg(long, value_name = "NAME")]
    pub entity: Option<String>,
    /// Only changes with these verdicts, written as for --fail-on
    #[arg(long, value_name = "VERDICTS", value_delimiter = ',')]
    only: Vec<Threshold>,
    /// Only changes with these ids; `*` stands for any text, as in `*-removed`
    #[arg(long, value_name = "IDS", value_delimiter = ',', value_parser = id_pattern)]
    id: Vec<String>,
    /// Only changes to these declarations, property sets or members; `*` stands for any text
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    subject: Vec<String>,
    /// Leave out changes with these ids or subjects, such as breaks that you accept
    #[arg(long, value_name = "IDS_OR_NAMES", value_delimiter = ',')]
    ignore: Vec<String>,
}

impl Filter {
    /// Whether the user has said what to see.
    pub fn narrows(&self) -> bool {
        self.entity.is_some()
            || !(self.only.is_empty() && self.id.is_empty() && self.subject.is_empty())
    }

    /// A misspelt name would let `--fail-on` pass.
    pub fn refuse_unknown_names(
        &self,
        schemas: &[Schema],
        templates: &[Templates],
    ) -> anyhow::Result<()> {
        let is_declared = |pattern: &&String| {
            let mut schemas = schemas.iter().map(Schema::ir);
            let mut sets = templates.iter().flat_map(Templates::iter);
            let matches = |name| matches_glob(declarer(pattern), name);
            schemas.any(|ir| ir.declaration_ids().any(|id| matches(ir.declaration(id).0)))
                || sets.any(|set| matches(set.name()))
        };
        let ignored = self
            .ignore
            .iter()
            .filter(|pattern| id_pattern(pattern).is_err());
        match self
            .subject
            .iter()
            .chain(ignored)
            .find(|pattern| !is_declared(pattern))
        {
            Some(pattern) if templates.is_empty() => {
                anyhow::bail!(
                    "no version declares `{}`; for a property set, add --psets",
                    declarer(pattern)
                )
            }
            Some(pattern) => anyhow::bail!("no version declares `{}`", declarer(pattern)),
            None => Ok(()),
        }
    }

    /// Apart from `--entity`, which needs the whole diff.
    pub fn keeps(&self, change: &Change) -> bool {
        let subjects = Vec::from_iter([change.subject()].into_iter().chain(change.old_subject()));
        self.keeps_by(change.id(), &subjects, |only| only.selects(change))
    }

    pub fn keeps_set(&self, change: &SetChange) -> bool {
        self.keeps_by(change.id, &[&change.subject], |only| {
            only.selects_set(change)
        })
    }

    fn keeps_by(&self, id: &str, subjects: &[&str], meets: impl Fn(&Threshold) -> bool) -> bool {
        let has_id = |pattern: &String| matches_glob(pattern, id);
        let has_subject = |pattern: &String| {
            let mut names = subjects
                .iter()
                .flat_map(|&subject| [subject, declarer(subject)]);
            names.any(|name| matches_glob(pattern, name))
        };
        (self.only.is_empty() || self.only.iter().any(meets))
            && (self.id.is_empty() || self.id.iter().any(has_id))
            && (self.subject.is_empty() || self.subject.iter().any(has_subject))
            && !self
                .ignore
                .iter()
                .any(|pattern| has_id(pattern) || has_subject(pattern))
    }
}

pub fn verdict_of_set(change: &SetChange) -> Verdict {
    match change.breaks_old_files {
        true => Verdict::Breaking,
        false => Verdict::Compatible,
    }
}

pub fn declarer(subject: &str) -> &str {
    subject.split('.').next().unwrap_or(subject)
}

fn id_pattern(pattern: &str) -> Result<String, String> {
    let ids = [change_ids(), &SET_CHANGE_IDS].concat();
    if ids.iter().any(|id| matches_glob(pattern, id)) {
        return Ok(pattern.to_owned());
    }
    Err(format!("no such id; there are {}", ids.join(", ")))
}
