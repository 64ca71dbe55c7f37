//! Requirement files for tests, from a short form.

/// An IDS of one specification, on line 2. In the facets, `{text}` is a simpleValue and `{~text}` a pattern.
pub fn ids(applicability: &str, requirements: &str) -> String {
    let text = format!(
        "<ids xmlns:xs='http://www.w3.org/2001/XMLSchema'><specifications>\n<specification name='s'><applicability>{applicability}</applicability><requirements>{requirements}</requirements></specification></specifications></ids>"
    );
    let expand = |(place, part): (usize, &str)| match (place % 2, part.strip_prefix('~')) {
        (0, _) => part.to_owned(),
        (_, Some(pattern)) => {
            format!("<xs:restriction><xs:pattern value='{pattern}'/></xs:restriction>")
        }
        (_, None) => format!("<simpleValue>{part}</simpleValue>"),
    };
    text.split(['{', '}']).enumerate().map(expand).collect()
}

pub fn entity_facet(name: &str) -> String {
    format!("<entity><name>{{{name}}}</name></entity>")
}

pub fn property_facet(attributes: &str, set: &str, name: &str, value: &str) -> String {
    let value = if value.is_empty() {
        String::new()
    } else {
        format!("<value>{value}</value>")
    };
    format!(
        "<property {attributes}><propertySet>{{{set}}}</propertySet><baseName>{{{name}}}</baseName>{value}</property>"
    )
}
