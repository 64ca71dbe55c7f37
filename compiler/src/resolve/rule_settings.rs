//! Reads the [settings](crate::syntax::settings) of rule files into the IR.
//!
//! ```text
//! SCHEMA house; REFERENCE FROM IFC4; (*"house.__schemas" IFC2X3 IFC4X3* *)
//! RULE aligned FOR (IfcAlignment); (*"aligned.__schemas" IFC4X3* *) WHERE … END_RULE;
//! ```
//!
//! Such a file is *versioned*: a name that the version at hand lacks is *absent*, which is no error. A rule or clause
//! that is not for this version is *left out*.

use super::{Program, ScopeId};
use crate::diagnostic::{Code, Report};
use crate::source::Span;
use crate::syntax::Enclosing;
use crate::syntax::settings::{Setting, lists, patterns};

const FORMAT: &str = "1";

/// What a clause takes from its rule, unless it says otherwise.
#[derive(Clone, Default)]
struct ClauseSettings {
    is_warning: bool,
    agreement: Option<String>,
}

impl Program<'_> {
    pub(super) fn read_rule_settings(&mut self) {
        for (scope, schema) in self.schemas.iter().enumerate() {
            if !self.is_in_rule_file(scope) {
                continue;
            }
            let path = self.tag_scopes(scope);
            if let Some((tag, format)) = self.setting(scope, Setting::Format, &path)
                && format != FORMAT
            {
                let message =
                    format!("this file has the format `{format:.20}`, and only {FORMAT} is known");
                let help = "a later release of expressc may read it";
                self.report(Report::new(Code::InvalidTag, tag, message).help(help));
            }
            if self.versions(scope, &path).is_some() {
                self.versioned.push(schema.syntax.span);
            }
        }
        for index in 0..self.functions.len() {
            let function = self.functions[index];
            if function.syntax.result.is_some() && self.is_in_rule_file(function.scope) {
                let path = self.tag_scopes(function.scope);
                let host = self.setting(function.scope, Setting::Host, &path);
                self.ir.functions[index].host = host.map(|_| self.text(function.name).to_owned());
            }
        }
        for index in 0..self.rules.len() {
            if self.is_in_rule_file(self.rules[index].scope) {
                self.read_settings_of_rule(index);
            }
        }
    }

    fn read_settings_of_rule(&mut self, index: usize) {
        let rule = self.rules[index];
        let path = self.tag_scopes(rule.scope);
        let of_rule = self.clause_settings(rule.scope, &path, ClauseSettings::default());
        let mut is_needed = false;
        let applies = self.applies(rule.scope, &path);
        for (place, clause) in rule.syntax.where_rules.iter().enumerate() {
            let (settings, applies) = match clause.label {
                Some(label) => {
                    let path = [&path[..], &[(label.symbol, clause.span)]].concat();
                    let settings = self.clause_settings(rule.scope, &path, of_rule.clone());
                    (settings, self.applies(rule.scope, &path) && applies)
                }
                None => (of_rule.clone(), applies),
            };
            let lowered = &mut self.ir.rules[index].where_rules[place];
            lowered.is_warning = settings.is_warning;
            lowered.agreement = settings.agreement;
            is_needed |= applies;
            if !applies {
                self.left_out.insert(clause.span);
            }
        }
        if !is_needed {
            self.left_out.insert(self.scopes[rule.scope].span);
        }
    }

    fn clause_settings(
        &self,
        scope: ScopeId,
        path: &[Enclosing],
        mut settings: ClauseSettings,
    ) -> ClauseSettings {
        if let Some((tag, severity)) = self.setting(scope, Setting::Severity, path) {
            settings.is_warning = severity.eq_ignore_ascii_case("warning");
            if !settings.is_warning && !severity.eq_ignore_ascii_case("error") {
                let message = "a severity is `error` or `warning`";
                self.report(Report::new(Code::InvalidTag, tag, message));
            }
        }
        if let Some((tag, code)) = self.setting(scope, Setting::Agreement, path) {
            if code.split_whitespace().count() != 1 {
                let message = "the code of an agreement is one word";
                self.report(Report::new(Code::InvalidTag, tag, message));
            }
            settings.agreement = Some(code);
        }
        settings
    }

    /// Whether the rule or clause is for the version that its file has been linked with.
    fn applies(&self, scope: ScopeId, path: &[Enclosing]) -> bool {
        let versions = self.versions(scope, path);
        let both = versions.zip(self.version_at_hand(scope));
        both.is_none_or(|(versions, name)| lists(&versions, name))
    }

    fn version_at_hand(&self, scope: ScopeId) -> Option<&str> {
        let interfaced = self.schemas[self.scopes[scope].schema].interfaced.iter();
        let mut schemas = interfaced
            .flatten()
            .map(|&other| self.schemas[other].syntax);
        let schema = schemas.find(|schema| !schema.is_rule_file())?;
        Some(self.text(schema.name))
    }

    fn versions(&self, scope: ScopeId, path: &[Enclosing]) -> Option<String> {
        let (tag, value) = self.setting(scope, Setting::Schemas, path)?;
        let is_name = |pattern: &str| {
            let start = pattern.strip_suffix('*').unwrap_or(pattern);
            start.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        };
        if patterns(&value).next().is_none() || !patterns(&value).all(is_name) {
            let message = "this must be a list of the names of schemas";
            let help = "a name may end in `*`, as in `IFC2X3 IFC4X3*`";
            self.report(Report::new(Code::InvalidTag, tag, message).help(help));
        }
        Some(value)
    }

    fn setting(
        &self,
        scope: ScopeId,
        setting: Setting,
        path: &[Enclosing],
    ) -> Option<(Span, String)> {
        let remarks = self.schemas[self.scopes[scope].schema].remarks;
        let values = setting.values(remarks, self.symbols, path);
        let tags = values.iter().map(|(tag, _)| *tag);
        self.placed_tags.borrow_mut().extend(tags);
        if let [(first, _), (second, _), ..] = values[..] {
            let report = Report::new(Code::InvalidTag, second, "this is set twice");
            self.report(report.label(first, "first set here"));
        }
        values.into_iter().next()
    }

    fn is_in_rule_file(&self, scope: ScopeId) -> bool {
        self.rule_files[self.scopes[scope].schema]
    }

    /// Whether a name that is unknown here is only absent from this version.
    pub fn is_versioned(&self, place: Span) -> bool {
        self.versioned.iter().any(|schema| schema.contains(place))
    }

    /// What a report comes to in a rule file for several versions.
    pub(super) fn for_this_version(&self, report: Report) -> Option<Report> {
        if !self.is_versioned(report.span) && self.left_out.is_empty() {
            return Some(report);
        }
        if report.is_of_unknown_name() && self.is_versioned(report.span) {
            return Some(Report {
                code: Code::AbsentName,
                ..report
            });
        }
        let is_foreseen = report.code == Code::ForeignPrefix && self.is_versioned(report.span);
        let is_idle = !report.is_fatal()
            && report.code != Code::UnknownProse
            && self.left_out.iter().any(|part| part.contains(report.span));
        (!is_foreseen && !is_idle).then_some(report)
    }
}
