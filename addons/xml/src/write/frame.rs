//! Writes the root element and the header.

use express_runtime::Header;

use super::values::{escaped, is_xml_text};
use super::warnings::Warnings;
use crate::layout::{Layout, Style};
use crate::{ifc, part_21};

const XSI: &str = r#"xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance""#;

/// Writes all before the first instance, and gives all after the last.
pub(super) fn open(
    layout: &Layout,
    header: &Header,
    out: &mut String,
    warnings: &mut Warnings,
) -> String {
    let one = std::slice::from_ref;
    let mut fields = vec![
        ("name", one(&header.name)),
        ("time_stamp", one(&header.time_stamp)),
        ("author", &header.author[..]),
        ("organization", &header.organization),
        ("preprocessor_version", one(&header.preprocessor_version)),
        ("originating_system", one(&header.originating_system)),
        ("authorization", one(&header.authorization)),
        ("documentation", &header.description),
    ];
    let is_lossless = layout.style == Style::Lossless;
    let has_time = is_date_time(&header.time_stamp);
    let fits = fields.iter().all(|(_, texts)| {
        texts.iter().all(|text| is_xml_text(text)) && (is_lossless || texts.len() < 2)
    }) && (is_lossless
        || has_time
        || (header.time_stamp.is_empty() && layout.style == Style::Configured));
    if is_lossless {
        fields.extend([
            ("implementation_level", one(&header.implementation_level)),
            ("file_schema", &header.schemas[..]),
        ]);
    }
    fields.retain(|(name, _)| *name != "time_stamp" || is_lossless || has_time);
    let prefix = if layout.style == Style::Uos {
        "ex:"
    } else {
        ""
    };
    let element = |(name, texts): &(&str, &[String])| -> String {
        let texts = if is_lossless {
            texts.to_vec()
        } else {
            vec![texts.join("; ")]
        };
        texts
            .iter()
            .map(|text| format!("<{prefix}{name}>{}</{prefix}{name}>", escaped(text)))
            .collect()
    };
    let fields = fields.iter().map(element).collect::<String>();
    let root = &layout.root;
    let namespace = escaped(&layout.namespace);
    let exact = if fits {
        String::new()
    } else {
        format!(
            "<?{} header={}?>\n",
            part_21::INSTRUCTION,
            part_21::header(header)
        )
    };
    if !fits {
        warnings.no_room("all of the header", None);
    }

    *out += "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
    let name = layout.schema.name();
    *out += &match layout.style {
        Style::Lossless => format!(
            "<{root} xmlns=\"{namespace}\">\n{exact}<model-header>{fields}</model-header>\n"
        ),
        Style::Configured => {
            let express = if ifc::schema_of(&layout.namespace) == Some(name) {
                String::new()
            } else {
                format!(" express=\"{name}\"")
            };
            format!(
                "<{root} xmlns=\"{namespace}\" xmlns:ifc=\"{namespace}\" {XSI}{express}>\n{exact}<header>{fields}</header>\n"
            )
        }
        Style::Uos => {
            let header = if has_time {
                format!("<ex:iso_10303_28_header>{fields}</ex:iso_10303_28_header>\n")
            } else {
                String::new()
            };
            let common = "urn:iso.org:standard:10303:part(28):version(2):xmlschema:common";
            format!(
                "<ex:iso_10303_28 version=\"2.0\" xmlns:ex=\"{common}\" {XSI}>\n{exact}{header}<uos id=\"uos_1\" xmlns=\"{namespace}\">\n"
            )
        }
    };
    if layout.style == Style::Uos {
        "</uos>\n</ex:iso_10303_28>\n".to_owned()
    } else {
        format!("</{root}>\n")
    }
}

/// As `2026-01-31T23:59:59`, perhaps with a fraction and a zone.
fn is_date_time(text: &str) -> bool {
    let shape: String = text
        .chars()
        .map(|c| if c.is_ascii_digit() { '0' } else { c })
        .collect();
    let Some(rest) = shape.strip_prefix("0000-00-00T00:00:00") else {
        return false;
    };
    let zone = rest
        .strip_prefix(".0")
        .map_or(rest, |fraction| fraction.trim_start_matches('0'));
    let is_within =
        |(start, low, high): (usize, &str, &str)| (low..=high).contains(&&text[start..start + 2]);
    ["", "Z", "+00:00", "-00:00"].contains(&zone)
        && [
            (5, "01", "12"),
            (8, "01", "31"),
            (11, "00", "23"),
            (14, "00", "59"),
            (17, "00", "59"),
        ]
        .into_iter()
        .all(is_within)
}
