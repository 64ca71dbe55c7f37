//! The elements and attributes of mvdXML 1.1, of its drafts, and of the draft of 1.2.
//!
//! The drafts leave out some list elements, so a member may stand where its list would.

use crate::audit::format::{Format, form};

const IDENTITY: &str = "uuid name code version status author owner copyright";
const OF_RULES: &str = "RuleID Description Cardinality";

pub(super) const MVD: Format = Format(&[
    form(
        "mvdXML",
        "Templates Views ConceptTemplate ModelView Definitions",
        &[IDENTITY],
    ),
    form("Definitions", "*", &[]),
    form("Templates SubTemplates", "ConceptTemplate", &[]),
    form(
        "ConceptTemplate",
        "Definitions Rules SubTemplates AttributeRule ConceptTemplate",
        &[IDENTITY, "applicableSchema applicableEntity isPartial"],
    ),
    form(
        "Rules",
        "AttributeRule References TemplateRule TemplateRules",
        &["operator"],
    ),
    form("AttributeRules", "AttributeRule", &[]),
    form(
        "AttributeRule",
        "EntityRules Constraints EntityRule Constraint",
        &["AttributeName!", OF_RULES],
    ),
    form("EntityRules", "EntityRule", &[]),
    form(
        "EntityRule",
        "References AttributeRules Constraints AttributeRule Constraint",
        &["EntityName!", OF_RULES],
    ),
    form("References", "Template Concept", &["IdPrefix"]),
    form("Template", "", &["ref! href"]),
    form("Constraints", "Constraint", &[]),
    form("Constraint", "", &["Expression Description"]),
    form("Views", "ModelView", &[]),
    form(
        "ModelView",
        "Definitions BaseView ExchangeRequirements Roots ExchangeRequirement ConceptRoot",
        &[IDENTITY, "applicableSchema"],
    ),
    form("BaseView", "", &["ref href"]),
    form("ExchangeRequirements", "ExchangeRequirement", &[]),
    form(
        "ExchangeRequirement",
        "Definitions",
        &[IDENTITY, "applicability"],
    ),
    form("Roots", "ConceptRoot", &[]),
    form(
        "ConceptRoot",
        "Definitions Applicability Concepts ApplicabilityRules Concept",
        &[IDENTITY, "applicableRootEntity!"],
    ),
    form(
        "Applicability ApplicabilityRules",
        "Definitions Template TemplateRules TemplateRule Rules",
        &[IDENTITY, "minOccurrence maxOccurrence"],
    ),
    form("Concepts SubConcepts", "Concept", &[]),
    form(
        "Concept",
        "Definitions Template Requirements TemplateRules TemplateRule Rules Requirement SubConcepts Concept",
        &[IDENTITY, "baseConcept override"],
    ),
    form("Requirements", "Requirement", &[]),
    form(
        "Requirement",
        "",
        &["requirement! exchangeRequirement applicability"],
    ),
    form(
        "TemplateRules",
        "TemplateRule TemplateRules",
        &["operator negation Description"],
    ),
    form(
        "TemplateRule",
        "Requirements References Definitions",
        &["Parameters! negation Description RuleID Order Usage"],
    ),
]);
