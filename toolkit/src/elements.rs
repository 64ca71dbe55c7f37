//! Finds the elements that use a faulty instance, by the data in `schemas/elements`.
//!
//! The walk goes from an instance to those that refer to it, and forwards only along the [`Link`]s. Each instance's
//! answer is remembered and has a bounded size, so all faults of a model together take linear time.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::LazyLock;

use express_runtime::{AnyId, AttributeKind, EntityInfo, Instance, Schema};
use rustc_hash::FxHashMap;
use serde::Deserialize;

/// A point or a context may be shared by all of a model.
pub(crate) const MOST_ELEMENTS: usize = 20;

/// What is known of the schemas of one standard.
#[derive(Deserialize)]
struct Family {
    elements: Vec<String>,
    /// The walk ends at these, unless they are elements.
    ends: Vec<String>,
    links: Vec<Link>,
}

/// An entity that points towards its owner.
#[derive(Deserialize)]
struct Link {
    entity: String,
    /// The attributes to follow. None stands for all that hold elements.
    #[serde(default)]
    follow: Vec<String>,
    /// The entities that it is not entered from, since it would lead back or sideways.
    #[serde(default)]
    not_from: Vec<String>,
}

static FAMILIES: LazyLock<Vec<Family>> = LazyLock::new(|| {
    serde_json::from_str(express_schemas::element_families()).expect("the bundled file is valid")
});

pub(crate) struct Finder<'m> {
    family: &'static Family,
    known: FxHashMap<AnyId, Rc<[Instance<'m>]>>,
    roles: RefCell<FxHashMap<EntityInfo, Role>>,
    none: Rc<[Instance<'m>]>,
}

/// What an instance is to the walk.
#[derive(Clone, Copy)]
struct Role {
    is_element: bool,
    is_end: bool,
    link: Option<&'static Link>,
}

/// An instance whose answer is being gathered.
struct Visit<'m> {
    id: AnyId,
    next: std::vec::IntoIter<Instance<'m>>,
    found: Rc<[Instance<'m>]>,
}

fn is_any(instance: Instance<'_>, entities: &[String]) -> bool {
    entities.iter().any(|entity| instance.is_a(entity))
}

impl<'m> Finder<'m> {
    /// `None` for a schema of no known family.
    pub fn new(schema: &'static Schema) -> Option<Self> {
        let fits = |family: &&Family| {
            [&family.elements[0], &family.links[0].entity]
                .iter()
                .all(|name| schema.entity(name).is_some())
        };
        Some(Self {
            family: FAMILIES.iter().find(fits)?,
            known: FxHashMap::default(),
            roles: RefCell::default(),
            none: Rc::new([]),
        })
    }

    /// In the order of their numbers.
    pub fn elements(&mut self, start: Instance<'m>) -> Rc<[Instance<'m>]> {
        if self.is_element(start) {
            return Rc::new([start]);
        }
        let mut stack = Vec::new();
        if !self.known.contains_key(&start.id()) {
            stack.push(self.enter(start));
        }
        while let Some(mut visit) = stack.pop() {
            let next = visit.next.as_slice().first().copied();
            let Some(next) = next.filter(|_| visit.found.len() < MOST_ELEMENTS) else {
                self.known.insert(visit.id, visit.found);
                continue;
            };
            match self.known.get(&next.id()) {
                Some(more) => {
                    visit.found = union(&visit.found, more);
                    visit.next.next();
                    stack.push(visit);
                }
                None => stack.extend([visit, self.enter(next)]),
            }
        }
        self.known[&start.id()].clone()
    }

    fn is_element(&self, instance: Instance<'_>) -> bool {
        self.role(instance).is_element
    }

    /// Remembered for each entity, since it takes a search for each name of the family.
    fn role(&self, instance: Instance<'_>) -> Role {
        let family = self.family;
        let find = || Role {
            is_element: is_any(instance, &family.elements),
            is_end: is_any(instance, &family.ends),
            link: family.links.iter().find(|link| instance.is_a(&link.entity)),
        };
        if instance.entities().nth(1).is_some() {
            return find();
        }
        let mut roles = self.roles.borrow_mut();
        *roles.entry(instance.entity()).or_insert_with(find)
    }

    fn enter(&mut self, instance: Instance<'m>) -> Visit<'m> {
        // Until it has its answer, a cycle that leads back to it finds nothing.
        self.known.insert(instance.id(), self.none.clone());
        let mut next = self.neighbours(instance);
        // The element that has it directly is the one to open: a type, and not each occurrence of its shape.
        let own = next.iter().copied().filter(|&other| self.is_element(other));
        let found = union(&self.none, &own.take(MOST_ELEMENTS).collect());
        if !found.is_empty() {
            next.clear();
        }
        Visit {
            id: instance.id(),
            next: next.into_iter(),
            found,
        }
    }

    fn neighbours(&self, instance: Instance<'m>) -> Vec<Instance<'m>> {
        if self.role(instance).is_end {
            return Vec::new();
        }
        let forwards = match self.role(instance).link {
            None => Vec::new(),
            Some(link) if link.follow.is_empty() => {
                let stored = instance
                    .attributes()
                    .filter(|one| one.kind() == AttributeKind::Explicit);
                let related = stored.flat_map(|attribute| instance.related(attribute.name()));
                related.filter(|&other| self.is_element(other)).collect()
            }
            Some(link) => {
                Vec::from_iter(link.follow.iter().flat_map(|name| instance.related(name)))
            }
        };
        if !forwards.is_empty() {
            return forwards;
        }
        let leads_back = |user: &Instance| {
            self.role(*user)
                .link
                .is_some_and(|link| is_any(instance, &link.not_from))
        };
        instance
            .referrers()
            .filter(|user| !leads_back(user))
            .collect()
    }
}

/// Most instances have the answer of their one user, and share it.
fn union<'m>(a: &Rc<[Instance<'m>]>, b: &Rc<[Instance<'m>]>) -> Rc<[Instance<'m>]> {
    if b.is_empty() || Rc::ptr_eq(a, b) {
        return a.clone();
    }
    if a.is_empty() && b.is_sorted_by(|x, y| x.id().number() < y.id().number()) {
        return b.clone();
    }
    let mut all = [&a[..], b].concat();
    all.sort_by_key(|element| element.id().number());
    all.dedup();
    all.truncate(MOST_ELEMENTS);
    all.into()
}
