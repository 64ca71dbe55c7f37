//! The `ViewDefinition` in a header, which claims that the model follows some model views.

use express_runtime::Header;

const KEYWORD: &str = "ViewDefinition";
/// What exporters write to claim no view.
const NO_VIEW: &str = "ViewDefinition [notYetAssigned]";

/// Resets a header's `ViewDefinition` to `notYetAssigned` if the schemas are different versions of IFC, since a model
/// view is defined for one version. Editions such as `IFC4X3_RC4` and `IFC4X3_ADD2` count as one version. Returns the
/// entries that were replaced.
///
/// ```
/// let mut header = express_runtime::Header::default();
/// header.description = vec!["ViewDefinition [CoordinationView]".to_owned()];
/// assert_eq!(express_ifc::withdraw_views(&mut header, "IFC2X3", "IFC4").len(), 1);
/// assert_eq!(header.description, ["ViewDefinition [notYetAssigned]"]);
/// ```
pub fn withdraw_views(header: &mut Header, old_schema: &str, new_schema: &str) -> Vec<String> {
    let version = |schema| str::split(schema, '_').next().unwrap_or_default();
    let mut withdrawn = Vec::new();
    if version(old_schema).eq_ignore_ascii_case(version(new_schema)) {
        return withdrawn;
    }
    for text in &mut header.description {
        let Some(claim) = claim_in(text) else {
            continue;
        };
        if !text[claim.clone()]
            .to_ascii_lowercase()
            .contains("[notyetassigned]")
        {
            withdrawn.push(text[claim.clone()].to_owned());
            text.replace_range(claim, NO_VIEW);
        }
    }
    withdrawn
}

/// From the keyword to its closing bracket.
fn claim_in(text: &str) -> Option<std::ops::Range<usize>> {
    let start = text
        .to_ascii_lowercase()
        .find(&KEYWORD.to_ascii_lowercase())?;
    let rest = &text[start + KEYWORD.len()..];
    let length = rest
        .find(']')
        .filter(|_| rest.trim_start().starts_with('['))?;
    Some(start..start + KEYWORD.len() + length + 1)
}
