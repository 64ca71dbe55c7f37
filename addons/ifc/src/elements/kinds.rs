//! Per-entity facts that the element operations need, computed once from the schema.

use std::cell::RefCell;
use std::rc::Rc;

use express_runtime::{
    AttributeInfo, AttributeKind, Bound, EntityInfo, Instance, Schema, ValueType,
};
use rustc_hash::FxHashMap;

use super::measures::Measuring;
use crate::checked::holds_instances;

/// How a link relates its *members* (the Related… side) to its *head* (the Relating… side).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Tie {
    /// The link describes its members and is removed with the last of them: a type, a property set, a material, a style
    /// or a layer.
    Attachment,
    /// The members are parts of the head.
    Part,
    /// The members shape the head, as openings do.
    Feature,
    /// The members are in a storey or a space.
    Content,
    /// The member fills an opening.
    Filling,
    /// The members belong to a system or a zone.
    Group,
    /// The members are declared in a project or a library.
    Declaration,
    /// Any other relationship. Its ends are peers, so it has no head and no members.
    Connection,
}

/// Each row has the entity, its tie, and the attributes of its head and its members. The first matching row applies.
#[rustfmt::skip]
const LINKS: &[(&str, Tie, &str, &str)] = &[
    ("IfcRelAggregates", Tie::Part, "RelatingObject", "RelatedObjects"),
    ("IfcRelNests", Tie::Part, "RelatingObject", "RelatedObjects"),
    ("IfcRelConnectsPortToElement", Tie::Part, "RelatedElement", "RelatingPort"),
    ("IfcRelConnectsStructuralActivity", Tie::Part, "RelatingElement", "RelatedStructuralActivity"),
    ("IfcRelVoidsElement", Tie::Feature, "RelatingBuildingElement", "RelatedOpeningElement"),
    ("IfcRelProjectsElement", Tie::Feature, "RelatingElement", "RelatedFeatureElement"),
    ("IfcRelAdheresToElement", Tie::Feature, "RelatingElement", "RelatedSurfaceFeatures"),
    ("IfcRelContainedInSpatialStructure", Tie::Content, "RelatingStructure", "RelatedElements"),
    ("IfcRelFillsElement", Tie::Filling, "RelatingOpeningElement", "RelatedBuildingElement"),
    ("IfcRelAssignsToGroup", Tie::Group, "RelatingGroup", "RelatedObjects"),
    ("IfcRelDeclares", Tie::Declaration, "RelatingContext", "RelatedDefinitions"),
    ("IfcRelDefinesByType", Tie::Attachment, "RelatingType", "RelatedObjects"),
    ("IfcRelDefinesByProperties", Tie::Attachment, "RelatingPropertyDefinition", "RelatedObjects"),
    ("IfcRelDefinesByTemplate", Tie::Attachment, "RelatingTemplate", "RelatedPropertySets"),
    ("IfcRelAssociatesMaterial", Tie::Attachment, "RelatingMaterial", "RelatedObjects"),
    ("IfcRelAssociatesClassification", Tie::Attachment, "RelatingClassification", "RelatedObjects"),
    ("IfcRelAssociatesDocument", Tie::Attachment, "RelatingDocument", "RelatedObjects"),
    ("IfcRelAssociatesLibrary", Tie::Attachment, "RelatingLibrary", "RelatedObjects"),
    ("IfcRelAssociates", Tie::Attachment, "", "RelatedObjects"),
    ("IfcRelationship", Tie::Connection, "", ""),
    ("IfcStyledItem", Tie::Attachment, "", "Item"),
    ("IfcPresentationLayerAssignment", Tie::Attachment, "", "AssignedItems"),
    ("IfcShapeAspect", Tie::Attachment, "", "PartOfProductDefinitionShape"),
    ("IfcIndexedColourMap", Tie::Attachment, "", "MappedTo"),
    ("IfcIndexedTextureMap", Tie::Attachment, "", "MappedTo"),
    ("IfcTextureMap", Tie::Attachment, "", "MappedTo"),
    ("IfcMaterialDefinitionRepresentation", Tie::Attachment, "", "RepresentedMaterial"),
    ("IfcMaterialProperties", Tie::Attachment, "", "Material"),
    ("IfcMaterialClassificationRelationship", Tie::Attachment, "", "ClassifiedMaterial"),
    ("IfcMaterialRelationship", Tie::Attachment, "", "RelatingMaterial"),
    ("IfcProfileProperties", Tie::Attachment, "", "ProfileDefinition"),
    ("IfcExternalReferenceRelationship", Tie::Attachment, "", "RelatedResourceObjects"),
    ("IfcResourceConstraintRelationship", Tie::Attachment, "", "RelatedResourceObjects"),
    ("IfcResourceApprovalRelationship", Tie::Attachment, "", "RelatedResourceObjects"),
    ("IfcPropertyConstraintRelationship", Tie::Attachment, "", "RelatedProperties"),
    ("IfcPropertyDependencyRelationship", Tie::Attachment, "", "DependantProperty"),
    ("IfcCoordinateOperation", Tie::Attachment, "", "SourceCRS"),
    ("IfcWellKnownText", Tie::Attachment, "", "CoordinateReferenceSystem"),
];

/// The groups of entities that the operations treat specially.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    /// A product, a type, a group or a project. Objects are matched by their GlobalId.
    Object,
    /// A property set or a template. It has a GlobalId, but is matched by its content.
    Set,
    Link(Tie),
    Context,
    Placement,
    History,
    Material,
    /// A copy reuses an equal instance of the target.
    Reusable,
    /// It belongs to one object, though others refer to it: a type's representation map, or a grid's axis.
    Owned,
    Other,
}

const CLASSES: &[(&str, Class)] = &[
    ("IfcObjectDefinition", Class::Object),
    ("IfcRoot", Class::Set),
    ("IfcRepresentationContext", Class::Context),
    ("IfcObjectPlacement", Class::Placement),
    ("IfcOwnerHistory", Class::History),
    ("IfcMaterial", Class::Material),
    ("IfcMaterialLayerSet", Class::Reusable),
    ("IfcMaterialProfileSet", Class::Reusable),
    ("IfcMaterialConstituentSet", Class::Reusable),
    ("IfcMaterialList", Class::Reusable),
    ("IfcProfileDef", Class::Reusable),
    ("IfcPresentationStyle", Class::Reusable),
    ("IfcClassification", Class::Reusable),
    ("IfcClassificationReference", Class::Reusable),
    ("IfcPerson", Class::Reusable),
    ("IfcOrganization", Class::Reusable),
    ("IfcPersonAndOrganization", Class::Reusable),
    ("IfcRepresentationMap", Class::Owned),
    ("IfcGridAxis", Class::Owned),
];

/// An explicit attribute.
pub(super) struct Field {
    pub info: AttributeInfo,
    pub holds_instances: bool,
    /// Whether it counts when instances are hashed and compared.
    pub is_content: bool,
    pub measuring: Measuring,
}

pub(super) struct Kind {
    pub class: Class,
    pub fields: Vec<Field>,
    /// The attribute that holds the head, if this is a link.
    pub head: Option<AttributeInfo>,
    pub members: Option<AttributeInfo>,
    pub has_many_members: bool,
    /// The inverses that must not be empty.
    pub needs: Vec<AttributeInfo>,
    /// Its UNIQUE rules, own and inherited.
    pub keys: Vec<(&'static str, Vec<AttributeInfo>)>,
    pub is_rooted: bool,
    /// The UNIQUE rule by which instances of two models are matched. In IFC only objects have one.
    pub identity: Option<(&'static str, Vec<AttributeInfo>)>,
}

thread_local! {
    static SIMPLE: RefCell<FxHashMap<EntityInfo, Rc<Kind>>> = RefCell::default();
    static COMPLEX: RefCell<FxHashMap<Vec<EntityInfo>, Rc<Kind>>> = RefCell::default();
}

impl Kind {
    pub fn of(instance: Instance<'_>) -> Rc<Self> {
        let new = || Rc::new(Self::new(instance));
        if instance.entities().nth(1).is_none() {
            SIMPLE.with_borrow_mut(|all| all.entry(instance.entity()).or_insert_with(new).clone())
        } else {
            let entities = instance.entities().collect();
            COMPLEX.with_borrow_mut(|all| all.entry(entities).or_insert_with(new).clone())
        }
    }

    fn new(instance: Instance<'_>) -> Self {
        let of_kind = |kind| instance.attributes().filter(move |one| one.kind() == kind);
        let fields = of_kind(AttributeKind::Explicit).map(|info| Field {
            info,
            holds_instances: holds_instances(info.value_type()),
            is_content: true,
            measuring: Measuring::of(info),
        });
        let link = LINKS.iter().find(|&&(entity, _, _, members)| {
            instance.is_a(entity) && (members.is_empty() || instance.attribute(members).is_some())
        });
        let class = CLASSES.iter().find(|(entity, _)| instance.is_a(entity));
        let class = class.map_or(Class::Other, |&(_, class)| class);
        let members = link.and_then(|link| instance.attribute(link.3));
        let lineage = instance
            .entities()
            .flat_map(|entity| entity.all_supertypes().chain([entity]));
        let keys = Vec::from_iter(lineage.flat_map(EntityInfo::unique_keys));
        let is_stored =
            |one: &AttributeInfo| one.kind() == AttributeKind::Explicit && !one.is_optional();
        let identity = match class {
            Class::Object => instance
                .attribute("GlobalId")
                .map(|id| ("GlobalId", vec![id])),
            _ if is_ifc(instance.schema()) => None,
            _ => keys
                .iter()
                .find(|(_, key)| key.iter().all(is_stored))
                .cloned(),
        };
        // A WHERE rule demands that an elemented case has parts.
        let required_parts = instance
            .attribute("IsDecomposedBy")
            .filter(|_| instance.entity().name().ends_with("ElementedCase"));
        let mut kind = Self {
            class: link.map_or(class, |link| Class::Link(link.1)),
            fields: fields.collect(),
            head: link.and_then(|link| instance.attribute(link.2)),
            members,
            has_many_members: members.is_some_and(is_list),
            needs: of_kind(AttributeKind::Inverse)
                .filter(|&inverse| is_needed(inverse) || Some(inverse) == required_parts)
                .collect(),
            keys,
            identity,
            is_rooted: instance.is_a("IfcRoot"),
        };
        for position in 0..kind.fields.len() {
            kind.fields[position].is_content = kind.is_content(kind.fields[position].info);
        }
        kind
    }

    fn is_content(&self, attribute: AttributeInfo) -> bool {
        let name = attribute.name();
        let has = |wanted| self.fields.iter().any(|field| field.info.name() == wanted);
        match (&self.identity, self.class) {
            (Some((_, key)), _) => key
                .iter()
                .any(|part| part.first_declaration() == attribute.first_declaration()),
            (_, Class::Context) if has("ParentContext") => {
                matches!(name, "ContextIdentifier" | "TargetView")
            }
            // Exporters give a model's main context any identifier, or none.
            (_, Class::Context) => name == "ContextType",
            _ if self.is_rooted && matches!(name, "GlobalId" | "OwnerHistory") => false,
            // An annotation of IFC2X3 is a styled item that holds its geometry.
            _ => Some(attribute) != self.members || name == "Item",
        }
    }

    pub fn tie(&self) -> Option<Tie> {
        match self.class {
            Class::Link(tie) => Some(tie),
            _ => None,
        }
    }

    pub fn reference_fields(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| field.holds_instances)
    }

    pub fn head_of<'m>(&self, link: Instance<'m>) -> Option<Instance<'m>> {
        link.related_by(self.head?).next()
    }

    pub fn members_of<'m>(
        &self,
        link: Instance<'m>,
    ) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        let members = self.members.into_iter();
        members.flat_map(move |members| link.related_by(members))
    }

    /// The instances that `instance` refers to, except the members of a link.
    pub fn uses<'m>(&self, instance: Instance<'m>) -> impl Iterator<Item = Instance<'m>> {
        let fields = self
            .reference_fields()
            .filter(|field| Some(field.info) != self.members);
        fields.flat_map(move |field| instance.related_by(field.info))
    }

    /// Whether `target`, which `link` is known to refer to, is a member. It does not search a list of members, which
    /// may be as long as the model.
    pub fn has_member(&self, link: Instance<'_>, target: Instance<'_>) -> bool {
        let is_target = |other: Instance<'_>| other.id() == target.id();
        match self.has_many_members {
            true => !self.uses(link).any(is_target),
            false => self.members_of(link).any(is_target),
        }
    }
}

fn is_list(attribute: AttributeInfo) -> bool {
    matches!(attribute.value_type().resolved(), ValueType::Aggregate(_))
}

fn is_needed(inverse: AttributeInfo) -> bool {
    match inverse.value_type() {
        ValueType::Aggregate(list) => matches!(list.bounds().0, Bound::Fixed(1..)),
        _ => true,
    }
}

pub(super) fn is_ifc(schema: &'static Schema) -> bool {
    schema.entity("IfcRoot").is_some()
}

pub(super) fn class_of(instance: Instance<'_>) -> Class {
    Kind::of(instance).class
}

/// The links that have an instance among their members, each with its tie.
pub(super) fn memberships(member: Instance<'_>) -> impl Iterator<Item = (Instance<'_>, Tie)> {
    member.referrers().filter_map(move |link| {
        let kind = Kind::of(link);
        let tie = kind.tie()?;
        kind.has_member(link, member).then_some((link, tie))
    })
}

/// The links that have an instance as their head, each with its tie.
pub(super) fn headed(head: Instance<'_>) -> impl Iterator<Item = (Instance<'_>, Tie)> {
    head.referrers().filter_map(move |link| {
        let kind = Kind::of(link);
        (kind.head_of(link) == Some(head)).then_some((link, kind.tie()?))
    })
}

pub(super) fn is_spatial(instance: Instance<'_>) -> bool {
    instance.is_a("IfcSpatialStructureElement") || instance.is_a("IfcSpatialElement")
}
