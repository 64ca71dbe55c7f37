//! Holds a rule file for several versions of a schema against each of them.
//!
//! In such a file, a name that one version lacks is only absent. One that all versions lack is misspelt.

use std::collections::{HashMap, HashSet};

use express_compiler::{Config, Diagnostic, Input, RuleFileHead, Severity};

use crate::error::{Cause, Error, Result};

const ABSENT: &str = "absent-name";

struct Versions {
    at_hand: Vec<(String, Input)>,
    missing: Vec<String>,
}

impl Versions {
    fn of(config: &Config, head: &RuleFileHead) -> Self {
        let included = config.included_schemas();
        let known = (express_schemas::catalog()
            .iter()
            .map(|official| official.declared_name()))
        .chain(
            express_schemas::bundled()
                .iter()
                .map(|bundled| bundled.name()),
        )
        .chain(included.iter().map(|(name, _)| name.as_str()));
        let mut seen = HashSet::new();
        let names = (head.named_versions())
            .chain(known.filter(|name| head.is_for(name)))
            .filter(|name| seen.insert(name.to_ascii_uppercase()));
        let mut versions = Self {
            at_hand: Vec::new(),
            missing: Vec::new(),
        };
        for name in names {
            let own = included
                .iter()
                .find(|(own, _)| own.eq_ignore_ascii_case(name));
            let input = (own.map(|(_, path)| Input::path(path)))
                .or_else(|| Some(express_schemas::find(name).ok()?.input()));
            match input {
                Some(input) => versions
                    .at_hand
                    .push((name.to_owned(), input.root_if_declared(name))),
                None => versions.missing.push(name.to_owned()),
            }
        }
        versions
    }

    /// An error for each name that no version at hand has, at its first use.
    fn misspelt(&self, mut absent: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let mut seen = HashSet::new();
        absent.retain(|one| seen.insert(one.message().to_owned()));
        let advice = match &self.missing[..] {
            [] => "no version that the file is for has it".to_owned(),
            missing => format!(
                "no version at hand has it; if one of {} does, get that with `expressc fetch`",
                missing.join(", ")
            ),
        };
        let errors = absent.into_iter().map(|one| {
            let help = one.help().map(|help| format!("{help} If not: {advice}"));
            one.with_help(help.unwrap_or_else(|| advice.clone()))
                .into_error()
        });
        errors.collect()
    }
}

fn place(diagnostic: &Diagnostic) -> (String, usize, usize) {
    (
        diagnostic.file().to_owned(),
        diagnostic.line(),
        diagnostic.column(),
    )
}

pub(crate) fn is_absent(diagnostic: &Diagnostic) -> bool {
    diagnostic.code() == ABSENT
}

fn diagnostics(config: &Config, schema: &Input, rules: &Input) -> Result<Vec<Diagnostic>> {
    match config.supplement(std::slice::from_ref(schema), Some(rules), &[]) {
        Ok(compiled) => Ok(compiled.warnings),
        Err(error) if error.diagnostics().is_empty() => Err(error.into()),
        Err(error) => Ok(error.diagnostics().to_vec()),
    }
}

/// Keeps the names that `other` lacks too, in the words of the version that has a suggestion.
fn keep_common(absent: &mut Vec<Diagnostic>, other: &[Diagnostic]) {
    let lacking = other.iter().filter(|one| is_absent(one));
    let by_place: HashMap<_, _> = lacking.map(|one| (place(one), one)).collect();
    absent.retain_mut(|one| match by_place.get(&place(one)) {
        Some(&same) if one.help().is_none() && same.help().is_some() => {
            *one = same.clone();
            true
        }
        same => same.is_some(),
    });
}

/// Whatever the user allows or denies, this module needs to see absent names as warnings.
pub(crate) fn neutral(config: &Config) -> Config {
    config.clone().warn(ABSENT)
}

/// Takes the absent names out of the `warnings` from one version, and fails with an error for each that no other has.
pub(crate) fn refuse_misspelt_names(
    config: &Config,
    rules: &Input,
    warnings: &mut Vec<Diagnostic>,
) -> Result<()> {
    let mut absent = Vec::from_iter(warnings.extract_if(.., |one| is_absent(one)));
    if absent.is_empty() || is_pack(rules) {
        return Ok(());
    }
    let Some(head) = rules.rule_file_head()? else {
        return Ok(());
    };
    let versions = Versions::of(config, &head);
    for (_, schema) in &versions.at_hand {
        if !absent.is_empty() {
            keep_common(&mut absent, &diagnostics(config, schema, rules)?);
        }
    }
    if absent.is_empty() {
        return Ok(());
    }
    let errors = versions.misspelt(absent);
    Err(Error::new(Cause::Rules(express_compiler::Error::faults(
        errors,
    ))))
}

/// The project's own tests hold these against every version, which users need not have.
pub(crate) fn is_pack(rules: &Input) -> bool {
    let text = rules.current_text();
    let mut packs = express_schemas::packs().iter();
    packs.any(|pack| Some(pack.text()) == text.as_deref())
}

/// As [`Config::check`], but a rule file for several versions of a schema is held against each that is at hand. A name
/// that none of them has is an error, and one that only some lack is no warning.
///
/// # Errors
/// If a file cannot be read.
pub fn check(
    config: &Config,
    inputs: impl IntoIterator<Item = impl Into<Input>>,
) -> Result<Vec<Diagnostic>> {
    let mut of_rule_files = Vec::new();
    let mut others = Vec::new();
    for input in inputs.into_iter().map(Into::into) {
        match check_versions(config, &input)? {
            Some(diagnostics) => of_rule_files.extend(diagnostics),
            None => others.push(input),
        }
    }
    Ok([config.check(others)?, of_rule_files].concat())
}

/// `None` unless it is a rule file with `__schemas`, and some version is at hand.
fn check_versions(config: &Config, rules: &Input) -> Result<Option<Vec<Diagnostic>>> {
    // This spares a schema a second parse, and leaves a pipe unread.
    let has_tag = |text: String| text.to_ascii_lowercase().contains("__schemas");
    if !rules.current_text().is_some_and(has_tag) {
        return Ok(None);
    }
    let Some(head) = rules.rule_file_head()?.filter(RuleFileHead::is_versioned) else {
        return Ok(None);
    };
    let config = &neutral(config);
    let versions = Versions::of(config, &head);
    let mut absent: Option<Vec<_>> = None;
    let mut found = Vec::new();
    let mut seen = HashSet::new();
    for (place_of_version, (name, schema)) in versions.at_hand.iter().enumerate() {
        let mut own = diagnostics(config, schema, rules)?;
        let lacking = Vec::from_iter(own.extract_if(.., |one| is_absent(one)));
        keep_common(absent.get_or_insert_with(|| lacking.clone()), &lacking);
        own.retain(|one| seen.insert((place(one), one.code())));
        found.extend(
            own.into_iter()
                .map(|one| match (place_of_version, one.help()) {
                    (0, _) => one,
                    (_, None) => one.with_help(format!("this is so in {name}")),
                    (_, Some(help)) => {
                        let help = format!("this is so in {name}; {help}");
                        one.with_help(help)
                    }
                }),
        );
    }
    let Some(absent) = absent else {
        return Ok(None);
    };
    if versions.missing.is_empty() || !is_pack(rules) {
        found.extend(versions.misspelt(absent));
    }
    found.sort_by_key(|one| (place(one), one.severity() != Severity::Error));
    Ok(Some(found))
}
