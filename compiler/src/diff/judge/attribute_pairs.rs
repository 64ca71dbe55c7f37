//! Changes to an attribute that an entity has in both versions: its kind, type, optionality and
//! value, and its redeclarations.

use std::collections::BTreeMap;

use super::acceptance::Shape;
use super::context::{Context, Entities, both_ways, constraint_on};
use super::inverses;
use super::type_change::type_change;
use crate::diff::Verdict::{self, Breaking};
use crate::diff::align::Heir;
use crate::diff::fingerprint::{Fingerprint, Mention};
use crate::diff::kind::Kind;
use crate::diff::sides::{Both, SIDES, Side};
use crate::diff::{Change, detail};
use crate::ir::{
    AggregateKind, Attribute, AttributeId, AttributeKind, DeclarationId, Named, Schema, Type,
};

pub fn changes(context: &Context, heirs: &[Heir]) -> Vec<Change> {
    let mut holders: BTreeMap<Both<AttributeId>, Entities> = BTreeMap::new();
    for heir in heirs {
        for member in &heir.kept {
            for ids in [member.map(|m| m.root), member.map(|m| m.effective)] {
                holders.entry(ids).or_default().insert(heir.entity);
            }
        }
    }
    let mut changes = Vec::new();
    for (&ids, entities) in &holders {
        let attributes = Both::each(|side| &context.schemas[side][ids[side]]);
        let pair = Pair {
            context,
            ids,
            attributes,
            entities,
        };
        match SIDES
            .into_iter()
            .find(|&side| pair.is_redeclared_only_on(side))
        {
            Some(side) => changes.push(pair.redeclaration(side)),
            None => changes.extend(pair.differences().into_iter().chain(pair.redeclared_name())),
        }
    }
    changes
}

struct Pair<'a> {
    context: &'a Context<'a>,
    ids: Both<AttributeId>,
    attributes: Both<&'a Attribute>,
    entities: &'a Entities,
}

impl Pair<'_> {
    /// Whether an entity redeclares the attribute on this side, and inherits it on the other.
    fn is_redeclared_only_on(&self, side: Side) -> bool {
        let (here, there) = (self.attributes[side], self.attributes[side.other()]);
        let is_below_the_other = || {
            let above = self.context.matching.entity(side.other(), there.owner);
            let lineage = &self.context.schemas[side][here.owner].lineage;
            above.is_some_and(|above| above != here.owner && lineage.contains(&above))
        };
        here.redeclares.is_some() && (there.redeclares.is_none() || is_below_the_other())
    }

    fn change(
        &self,
        kind: Kind,
        mut message: String,
        files: Both<Verdict>,
        rust_api: Verdict,
    ) -> Change {
        let owner = self.attributes.old.owner;
        if self.context.matching.entity(Side::Old, owner) != Some(self.attributes.new.owner) {
            message += &format!(
                ", against {}.{}",
                self.context.schemas.old[owner].name, self.attributes.old.name
            );
        }
        let mut change = self
            .context
            .attribute_change(kind, Side::New, self.ids.new, message);
        self.context.affect(&mut change, self.entities, files);
        change.rust_api = rust_api;
        change
    }

    fn redeclaration(&self, side: Side) -> Change {
        let kind = side.pick(Kind::RedeclarationRemoved, Kind::RedeclarationAdded);
        let declared = declared_as(self.context.schemas[side], self.attributes[side]);
        let message = format!(
            "{} {declared}",
            side.pick("no longer redeclared as", "redeclared as")
        );
        let mut change = self
            .context
            .attribute_change(kind, side, self.ids[side], message);
        let parts: Vec<_> = self
            .differences()
            .into_iter()
            .chain(self.redeclared_name())
            .collect();
        let files = Both::each(|side| Verdict::worst(parts.iter().map(|part| part.files[side])));
        self.context.affect(&mut change, self.entities, files);
        change.rust_api = Verdict::worst(parts.iter().map(Change::rust_api));
        change
    }

    /// A name that RENAMED gives. Those of first declarations are compared with the layouts.
    fn redeclared_name(&self) -> Option<Change> {
        let is_its_own = |side: Side| {
            let attribute = self.attributes[side];
            let inherited = attribute
                .redeclares
                .map(|id| &self.context.schemas[side][id].name);
            inherited.is_some_and(|name| !name.eq_ignore_ascii_case(&attribute.name))
        };
        let names = self.attributes.map(|attribute| &attribute.name);
        (SIDES.into_iter().any(is_its_own) && !names.old.eq_ignore_ascii_case(names.new)).then(
            || {
                let message = format!("renamed from {}", names.old);
                let mut change = self.change(
                    Kind::AttributeRenamed,
                    message,
                    both_ways(Verdict::Compatible),
                    Breaking,
                );
                change.old_subject = self.context.old_subject(self.ids.old);
                change
            },
        )
    }

    fn differences(&self) -> Vec<Change> {
        use AttributeKind::{Derived, Explicit, Inverse};
        match (&self.attributes.old.kind, &self.attributes.new.kind) {
            (&Explicit { optional: old }, &Explicit { optional: new }) => self
                .optionality(Both { old, new })
                .into_iter()
                .chain(self.ty(true))
                .collect(),
            (Derived(_), Derived(_)) => self
                .ty(false)
                .into_iter()
                .chain(self.derivation())
                .collect(),
            (Inverse { .. }, Inverse { .. }) => Vec::from_iter(self.inverse()),
            _ => vec![self.kind()],
        }
    }

    fn optionality(&self, optional: Both<bool>) -> Option<Change> {
        let (kind, message, required) = match (optional.old, optional.new) {
            (false, true) => (Kind::AttributeMadeOptional, "made OPTIONAL", Side::Old),
            (true, false) => (Kind::AttributeMadeRequired, "no longer OPTIONAL", Side::New),
            _ => return None,
        };
        // A subtype that redeclares it has its own say.
        let schema = self.context.schemas[required.other()];
        let can_be_unset = self.entities.iter().any(|entity| {
            let entity = &schema[entity[required.other()]];
            let is_optional = |id: AttributeId| {
                matches!(schema[id].kind, AttributeKind::Explicit { optional: true })
            };
            let root = self.attributes[required.other()].root;
            !entity.is_abstract
                && entity
                    .layout
                    .iter()
                    .any(|slot| slot.root == root && is_optional(slot.effective))
        });
        let files = constraint_on(required, Breaking.when(can_be_unset));
        Some(self.change(kind, message.to_owned(), files, Breaking))
    }

    fn ty(&self, is_in_files: bool) -> Option<Change> {
        let shapes = self.attributes.map(|attribute| Shape::Plain(&attribute.ty));
        let found = type_change(self.context, shapes)?;
        let files = found.files.map(|verdict| verdict.when(is_in_files));
        let mut change = self.change(found.kind, found.message, files, found.rust_api);
        change.old_xml = (found.becomes_text).then(|| Verdict::Review.min(change.files.old));
        if self.reads_otherwise() {
            self.note_reach(&mut change);
        }
        Some(change)
    }

    /// Whether a rule can tell the same value of the two types apart: by its order, by its indexes, or
    /// with TYPEOF.
    fn reads_otherwise(&self) -> bool {
        let forms = Both::each(|side| {
            let schema = self.context.schemas[side];
            let aggregate = |ty| match Shape::Plain(ty).resolve(schema).1 {
                Shape::Plain(Type::Aggregate(aggregate)) => Some(aggregate),
                _ => None,
            };
            let levels = std::iter::successors(aggregate(&self.attributes[side].ty), |outer| {
                aggregate(&outer.element)
            });
            let form = levels.map(|level| {
                let bounds = level
                    .bounds
                    .as_ref()
                    .filter(|_| level.kind == AggregateKind::Array);
                let print = Fingerprint::new(self.context.matching, side, None);
                (level.kind, bounds.map(|(low, _)| print.of_bound(low).text))
            });
            form.collect::<Vec<_>>()
        });
        let is_tested_for = |side: Side| {
            let (usage, attribute) = (self.context.usage(side), self.attributes[side]);
            let Some(named @ Named::Type(id)) = attribute.ty.innermost_name() else {
                return false;
            };
            self.context.matching.named(side, named)
                != self.attributes[side.other()].ty.innermost_name()
                && !usage
                    .checks_reaching(Mention::Declaration(DeclarationId::Type(id)))
                    .is_disjoint(&usage.checks_reaching(Mention::Attribute(attribute.root)))
        };
        forms.differ() || SIDES.into_iter().any(is_tested_for)
    }

    fn derivation(&self) -> Option<Change> {
        let context = self.context;
        let code = Both::each(|side| {
            let owner = DeclarationId::Entity(self.attributes[side].owner);
            context.print(side, owner).of_source(self.ids[side]).text
        });
        code.differ().then(|| {
            let (message, harmless) = ("derived otherwise".to_owned(), Verdict::Compatible);
            let mut change =
                self.change(Kind::DerivedChanged, message, both_ways(harmless), harmless);
            change.detail = Some(detail::difference(
                context.schemas,
                self.attributes.map(|a| a.span),
            ));
            self.note_reach(&mut change);
            change
        })
    }

    fn inverse(&self) -> Option<Change> {
        let same_source = inverses::counts_the_same(self.context, self.ids);
        if same_source && self.ty(false).is_none() {
            return None;
        }
        let message = format!("inverse changed: {}", self.both_declarations());
        let files = inverses::files(self.context, self.ids, self.entities);
        let rust_api = inverses::rust_api(self.context, self.ids);
        let mut change = self.change(Kind::InverseChanged, message, files, rust_api);
        if !same_source {
            self.note_reach(&mut change);
        }
        Some(change)
    }

    fn kind(&self) -> Change {
        let is_explicit =
            |side| matches!(self.attributes[side].kind, AttributeKind::Explicit { .. });
        let files = Both::each(|side| {
            let demand = inverses::demand(
                self.context,
                side.other(),
                self.ids[side.other()],
                self.entities,
            );
            demand.max(Breaking.when(SIDES.into_iter().any(is_explicit)))
        });
        let message = format!("kind changed: {}", self.both_declarations());
        self.change(Kind::AttributeKindChanged, message, files, Breaking)
    }

    fn both_declarations(&self) -> String {
        let text =
            Both::each(|side| declared_as(self.context.schemas[side], self.attributes[side]));
        format!("{} → {}", text.old, text.new)
    }

    fn note_reach(&self, change: &mut Change) {
        let roots = self
            .attributes
            .map(|attribute| Mention::Attribute(attribute.root));
        self.context.note_reach(change, roots);
    }
}

/// All of an attribute's declaration but its name and expression.
pub fn declared_as(schema: &Schema, attribute: &Attribute) -> String {
    let ty = schema.type_text(&attribute.ty);
    match attribute.kind {
        AttributeKind::Explicit { optional: true } => format!("OPTIONAL {ty}"),
        AttributeKind::Explicit { optional: false } => ty,
        AttributeKind::Derived(_) => format!("derived {ty}"),
        AttributeKind::Inverse { attribute, .. } => format!("{ty} FOR {}", schema[attribute].name),
    }
}
