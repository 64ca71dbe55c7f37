//! Converts standard sets to the templates of the new version. Whatever violated the old templates is left unchanged.

use std::collections::BTreeMap;
use std::rc::Rc;

use express_runtime::{EntityInfo, Instance, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::editor::{Editor, Original, Record, number, references};
use super::edits::Effect;
use super::links::{attach, owners};
use super::successors::{Place, Successors};
use super::values::restate;
use super::version::{Version, is_standard};
use crate::layout::{Layout, name, related};
use crate::templates::fit::value_fault;
use crate::templates::{SetTemplate, Templates};

const METHOD: &str = "BaseQuantities";

fn candidates<'m>(
    editor: &Editor<'m>,
    new: Version,
) -> impl Iterator<Item = Instance<'m>> + use<'m> {
    let sets = [
        editor.all("IfcPropertySet"),
        editor.all("IfcElementQuantity"),
    ]
    .concat();
    let is_meant = move |name| is_standard(name) || new.restored(name).is_some();
    sets.into_iter()
        .filter(move |&set| name(set).is_some_and(is_meant))
}

pub(super) fn are_present(editor: &Editor, new: Version) -> bool {
    candidates(editor, new).next().is_some()
}

pub(super) fn follow(
    editor: &mut Editor,
    versions: [Version; 2],
    templates: &[Templates; 2],
    original: Original,
) {
    let has_quantities = |all: &Templates| all.iter().any(SetTemplate::is_quantity_set);
    let mut planner = Planner {
        versions,
        templates,
        has_quantities: templates.each_ref().map(has_quantities),
        original,
        successors: Successors::new(versions, templates, editor.model.schema()),
        holders: FxHashMap::default(),
        places: FxHashMap::default(),
    };
    let sets = candidates(editor, versions[1]);
    let mut plans: Vec<_> = sets.filter_map(|set| planner.plan(editor, set)).collect();
    write_members(editor, &mut plans);
    plans.iter().for_each(|plan| write_set(editor, plan));
}

/// What becomes of one set.
struct Plan<'m> {
    set: Instance<'m>,
    owners: Vec<Instance<'m>>,
    members: Vec<Member<'m>>,
    /// Quantity sets were not standardised before, so this one may lack the standard method of measurement.
    is_newly_standard: bool,
}

struct Member<'m> {
    instance: Instance<'m>,
    /// The name of the set that it goes into.
    set: String,
    /// `None` if it stays as it is.
    record: Option<Record>,
    /// Its own, or that of the copy which has the new record.
    number: u64,
}

/// What is known of the set that is being planned.
struct Subject<'t, 'm> {
    name: &'m str,
    old: Option<&'t SetTemplate>,
    owners: Vec<Instance<'m>>,
    /// A quantity set that names another method than the standard one.
    has_own_method: bool,
    /// Whether each new set may stand on the owners, by its name.
    admitted: FxHashMap<&'t str, bool>,
    /// Those of its members, as written.
    names: FxHashSet<&'m str>,
    /// The names that are given away, each with its set.
    taken: FxHashSet<(&'t str, &'t str)>,
}

type Holders<'t> = Rc<[(EntityInfo, Option<&'t str>)]>;

struct Planner<'t, 'm, 'o> {
    versions: [Version; 2],
    templates: &'t [Templates; 2],
    has_quantities: [bool; 2],
    original: Original<'t, 'o>,
    successors: Successors<'t>,
    /// By a set's name, and whether it is of the new version.
    holders: FxHashMap<(&'t str, bool), Holders<'t>>,
    /// By set and property: the places that are listed, and those that are only inferred.
    places: FxHashMap<(&'m str, &'m str), Rc<[Vec<Place<'t>>; 2]>>,
}

impl<'t, 'm> Planner<'t, 'm, '_> {
    fn plan(&mut self, editor: &mut Editor, set: Instance<'m>) -> Option<Plan<'m>> {
        let [from, to] = self.versions;
        let written = name(set)?;
        let restored = to.restored(written);
        let is_quantities = set.is_a("IfcElementQuantity");
        let is_of_kind = |template: &&SetTemplate| template.is_quantities == is_quantities;
        let old = self.templates[0].get(written).filter(is_of_kind);
        let is_newly_standard = is_quantities && !self.has_quantities[0];
        let members = set.get_by(Layout::of(set).members?).ok()?;
        let is_intact = (members.as_list()?.iter()).all(|one| one.as_reference().is_some());
        let is_concerned =
            old.is_some() || restored.is_some() || is_newly_standard && written.starts_with("Qto_");
        if !is_concerned || !is_intact || is_quantities && !self.has_quantities[1] {
            return None;
        }
        let method = set.text("MethodOfMeasurement").unwrap_or_default();
        let mut subject = Subject {
            name: restored.unwrap_or(written),
            old,
            owners: owners(set),
            has_own_method: is_newly_standard && !["", METHOD].contains(&method),
            admitted: FxHashMap::default(),
            names: members.references().filter_map(name).collect(),
            taken: FxHashSet::default(),
        };
        let outside = restored.map_or_else(|| from.former(written), |_| written.to_owned());
        let mut heirs = self
            .successors
            .of_set(subject.name)
            .into_iter()
            .filter(is_of_kind);
        let home = heirs.find(|&heir| self.admits(&mut subject, heir));
        let mut members = Vec::new();
        for instance in related(set, Layout::of(set).members) {
            let (set, record) = match self.place(editor, &mut subject, instance, is_quantities) {
                Some((set, record)) => (Some(set), record),
                None => (home.filter(|_| self.was_faulty(&subject, instance)), None),
            };
            members.push(Member {
                instance,
                set: set.map_or_else(|| outside.clone(), |set| set.name.clone()),
                record,
                number: number(instance),
            });
        }
        Some(Plan {
            set,
            owners: subject.owners,
            members,
            is_newly_standard: is_newly_standard && method != METHOD,
        })
    }

    /// The standard set that takes a member, and the member's new record if it needs one.
    fn place(
        &mut self,
        editor: &mut Editor,
        subject: &mut Subject<'t, 'm>,
        member: Instance<'m>,
        is_quantity: bool,
    ) -> Option<(&'t SetTemplate, Option<Record>)> {
        let own_name = name(member)?;
        let places = self
            .places
            .entry((subject.name, own_name))
            .or_insert_with(|| {
                let listed = self.successors.of_property(subject.name, own_name);
                let has_it =
                    |old: &&SetTemplate| old.properties.iter().any(|one| one.name == own_name);
                let old = subject.old.filter(has_it).filter(|_| listed.is_empty());
                let inferred = old.map(|old| self.successors.gained(old, own_name));
                Rc::new([listed, inferred.unwrap_or_default()])
            });
        let [listed, inferred] = &*places.clone();
        let mut usable = |places: &[Place<'t>]| -> Vec<_> {
            let mut is_usable = |set: &'t SetTemplate| {
                set.is_quantities == is_quantity && self.admits(subject, set)
            };
            places
                .iter()
                .copied()
                .filter(|(set, _)| is_usable(set))
                .collect()
        };
        let mut places = usable(listed);
        if let [only] = usable(inferred)[..] {
            places.push(only);
        }
        for (set, template) in places {
            let is_renamed = template.name != own_name;
            let fits = value_fault(template, member).is_none();
            let stays = !is_renamed && set.name == subject.name;
            let is_taken = subject.taken.contains(&(set.name(), template.name()))
                || is_renamed && subject.names.contains(template.name());
            if is_taken && !stays {
                continue;
            }
            let record = if fits {
                is_renamed.then(|| Record::of(member))
            } else if stays && self.was_faulty(subject, member) {
                None
            } else if let Some(record) = restate(editor, member, template) {
                Some(record)
            } else {
                continue;
            };
            subject.taken.insert((set.name(), template.name()));
            return Some((set, record.map(|one| one.with("Name", template.name()))));
        }
        None
    }

    fn was_faulty(&self, subject: &Subject<'t, 'm>, member: Instance<'m>) -> bool {
        let Some(old) = subject.old else {
            return false;
        };
        let template = (old.properties.iter()).find(|one| Some(one.name()) == name(member));
        let original = (self.original)(number(member));
        template.is_none_or(|template| {
            original
                .and_then(|one| value_fault(template, one))
                .is_some()
        })
    }

    /// Whether a new set may stand on each owner that the old one was right for.
    fn admits(&mut self, subject: &mut Subject<'t, 'm>, set: &'t SetTemplate) -> bool {
        if let Some(&known) = subject.admitted.get(set.name()) {
            return known;
        }
        let mut suits = |set: &'t SetTemplate, owner: Instance<'_>, is_new: bool| {
            let holders = self.holders.entry((set.name(), is_new));
            set.admits(
                holders.or_insert_with(|| set.holders(owner.schema()).into()),
                owner,
            )
        };
        let answer = !subject.has_own_method
            && subject.owners.iter().all(|&owner| {
                suits(set, owner, true)
                    || (subject.old.zip((self.original)(number(owner))))
                        .is_some_and(|(old, original)| !suits(old, original, false))
            });
        subject.admitted.insert(set.name(), answer);
        answer
    }
}

/// A member is changed in place if all its sets change it. Those that want another record get a copy.
fn write_members(editor: &mut Editor, plans: &mut [Plan<'_>]) {
    let mut changers = FxHashMap::<_, usize>::default();
    let changed = plans.iter().flat_map(|plan| &plan.members);
    for member in changed.filter(|member| member.record.is_some()) {
        *changers.entry(member.instance).or_default() += 1;
    }
    let mut written = FxHashMap::<_, Vec<(Record, u64)>>::default();
    for plan in plans {
        let set = name(plan.set).unwrap_or_default();
        for member in &mut plan.members {
            let instance = member.instance;
            let own_name = name(instance).unwrap_or_default();
            let subject = || format!("{set}.{own_name}");
            if member.set != set {
                let message = format!("moved to {}", member.set);
                editor.note(Effect::Converted, &subject(), &message, instance);
            }
            let Some(mut record) = member.record.take() else {
                continue;
            };
            let message = match record.value("Name").as_str() {
                Some(new) if new != own_name => format!("became {new}, as the new template has it"),
                _ => "has the form and type of the new template".to_owned(),
            };
            editor.note(Effect::Converted, &subject(), &message, instance);
            let versions = written.entry(instance).or_default();
            if let Some(&(_, known)) = versions.iter().find(|(other, _)| *other == record) {
                member.number = known;
                continue;
            }
            let is_holder = |user: &Instance<'_>| Layout::of(*user).members.is_some();
            if versions.is_empty()
                && instance.referrers().filter(is_holder).count() == changers[&instance]
            {
                editor.replace(instance, record.clone());
            } else {
                member.number = editor.add(instance, &record);
            }
            versions.push((record, member.number));
        }
    }
}

/// The set keeps the members that stay under its name, or else the most. The others get new sets on the same owners.
fn write_set(editor: &mut Editor, plan: &Plan<'_>) {
    let set = plan.set;
    let own_name = name(set).unwrap_or_default();
    let is_same = |one: &Member<'_>| one.set == own_name && one.number == number(one.instance);
    let attribute = Layout::of(set).members.map_or("", |one| one.name());
    if plan.members.iter().all(is_same) && !plan.is_newly_standard {
        return;
    }
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for member in &plan.members {
        groups.entry(&*member.set).or_default().push(member.number);
    }
    let rank = |(name, members): &(&&str, &Vec<u64>)| (**name == own_name, members.len());
    let kept = groups.iter().max_by_key(rank).map(|(name, _)| *name);
    let blank = Record::of(set).with(attribute, Value::Unset);
    for (name, members) in groups {
        let mut record = (blank.clone().with("Name", name)).with(attribute, references(members));
        if plan.is_newly_standard && is_standard(name) {
            record = record.with("MethodOfMeasurement", METHOD);
            let message = "got the value that standard quantity sets have";
            editor.note_on(Effect::Filled, set, "MethodOfMeasurement", message);
        }
        if Some(name) == kept {
            editor.replace(set, record);
        } else {
            let further = editor.add_rooted(set, record);
            attach(editor, set, further, &plan.owners);
        }
    }
}
