//! Selects the declarations of a schema that some EXPRESS text can depend on, by the words in that text.
//!
//! An expression names a few of a schema's thousands of declarations. Compiling it against only those makes the time
//! follow the expression, and not the schema.

use std::collections::{HashSet, VecDeque};

use express_runtime::__private::{
    AttributeId, EntityId, Extras, Role, Tables, Type, TypeId, Underlying,
};

/// The words of some texts in upper case, with those in strings and remarks.
#[derive(Default)]
pub(crate) struct Words {
    all: HashSet<String>,
    /// Those before a parenthesis, which may be constructors.
    called: HashSet<String>,
}

impl Words {
    pub fn add(&mut self, text: &str) {
        // The compiler joins `'IFC' + 'WALL'`.
        let joined = |piece| if str::trim(piece) == "+" { "" } else { piece };
        let text = String::from_iter(text.split('\'').map(joined)) + " " + &text.replace('\'', " ");
        let is_letter = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
        let mut rest = &text[..];
        while let Some(start) = rest.find(is_letter) {
            rest = &rest[start..];
            let (word, after) = rest.split_at(rest.find(|c| !is_letter(c)).unwrap_or(rest.len()));
            if after.trim_start().starts_with('(') {
                self.called.insert(word.to_ascii_uppercase());
            }
            self.all.insert(word.to_ascii_uppercase());
            rest = after;
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.all.contains(&name.to_ascii_uppercase())
    }
}

/// For each declaration, by its id, whether it is selected.
pub(crate) struct Selection {
    pub entities: Vec<bool>,
    pub attributes: Vec<bool>,
    pub types: Vec<bool>,
    pub functions: Vec<bool>,
    pub constants: Vec<bool>,
}

enum Declaration {
    Entity(EntityId),
    /// The first declaration of an attribute, which stands for its redeclarations too.
    Attribute(AttributeId),
    Type(Type),
}

impl Selection {
    pub fn all(tables: &Tables, extras: &Extras) -> Self {
        Self::uniform(tables, extras, true)
    }

    fn uniform(tables: &Tables, extras: &Extras, is_selected: bool) -> Self {
        Self {
            entities: vec![is_selected; tables.entities.len()],
            attributes: vec![is_selected; tables.attributes.len()],
            types: vec![is_selected; tables.types.len()],
            functions: vec![is_selected; extras.function_heads.len()],
            constants: vec![is_selected; extras.constant_types.len()],
        }
    }

    /// Every declaration that has one of the words as its name or as an item, and all that those refer to.
    pub fn named(tables: &Tables, extras: &Extras, words: &Words) -> Self {
        let mut selection = Self::uniform(tables, extras, false);
        let mut signatures = Words::default();
        let constants = extras.constants.iter().zip(extras.constant_types);
        let constants = constants.map(|(&(name, _), &ty)| (name, ty));
        let heads = extras.function_heads.iter().copied().chain(constants);
        let flags = selection
            .functions
            .iter_mut()
            .chain(&mut selection.constants);
        for ((name, signature), is_selected) in heads.zip(flags) {
            *is_selected = words.has(name);
            if *is_selected {
                signatures.add(signature);
            }
        }
        let is_named = |name: &str| {
            let name = name.to_ascii_uppercase();
            words.all.contains(&name) || signatures.all.contains(&name)
        };

        let mut pending = Vec::new();
        for (id, def) in (0..).map(EntityId).zip(tables.entities) {
            if !is_named(def.name) {
                continue;
            }
            pending.push(Declaration::Entity(id));
            if words.called.contains(&def.name.to_ascii_uppercase()) {
                let own = def.lineage.iter().flat_map(|&id| tables[id].attributes);
                let explicit = own.map(|&id| tables[id].root);
                let explicit = explicit
                    .filter(|&id| matches!(tables[id].role, Role::Required | Role::Optional));
                pending.extend(explicit.map(Declaration::Attribute));
            }
        }
        let attributes = tables.attributes.iter().filter(|def| words.has(def.name));
        pending.extend(attributes.map(|def| Declaration::Attribute(def.root)));
        for (id, def) in (0..).map(TypeId).zip(tables.types) {
            let has_item = matches!(def.underlying, Underlying::Enumeration(items)
                if items.iter().any(|&item| words.all.contains(tables[item])));
            if has_item || is_named(def.name) {
                pending.push(Declaration::Type(Type::Defined(id)));
            }
        }
        selection.add(tables, pending);
        let links = selection.links(tables);
        selection.add(tables, links);
        selection
    }

    fn add(&mut self, tables: &Tables, mut pending: Vec<Declaration>) {
        let mut by_root = Vec::from_iter((0..).map(AttributeId).take(tables.attributes.len()));
        by_root.retain(|&id| tables[id].root != id);
        by_root.sort_by_key(|&id| tables[id].root);
        let is_new = |flag: &mut bool| !std::mem::replace(flag, true);
        let entity = |&id: &EntityId| Declaration::Entity(id);
        while let Some(declaration) = pending.pop() {
            match declaration {
                Declaration::Entity(id) | Declaration::Type(Type::Entity(id))
                    if is_new(&mut self.entities[id.index()]) =>
                {
                    pending.extend(tables[id].supertypes.iter().map(entity));
                }
                Declaration::Attribute(root) if is_new(&mut self.attributes[root.index()]) => {
                    let later = &by_root[by_root.partition_point(|&id| tables[id].root < root)..];
                    let redeclared = later.iter().take_while(|&&id| tables[id].root == root);
                    for &id in [&root].into_iter().chain(redeclared) {
                        self.attributes[id.index()] = true;
                        let def = &tables[id];
                        pending.extend([entity(&def.owner), Declaration::Type(def.ty)]);
                        if let Role::Inverse(_, forward) = def.role {
                            pending.push(Declaration::Attribute(tables[forward].root));
                        }
                    }
                }
                Declaration::Type(Type::Aggregate(id)) => {
                    pending.push(Declaration::Type(tables[id].element));
                }
                Declaration::Type(Type::Defined(id)) if is_new(&mut self.types[id.index()]) => {
                    match tables[id].underlying {
                        Underlying::Type(ty) => pending.push(Declaration::Type(ty)),
                        Underlying::Enumeration(_) => {}
                        Underlying::Select {
                            entities, types, ..
                        } => {
                            let defined = |&id| Declaration::Type(Type::Defined(id));
                            pending.extend(entities.iter().map(entity));
                            pending.extend(types.iter().map(defined));
                        }
                    }
                }
                _ => {}
            }
        }
    }

    /// Further entities, such that a path of supertypes and subtypes joins two selected ones if it does in the whole
    /// schema. Only then does the checker allow for a complex instance of both.
    fn links(&self, tables: &Tables) -> Vec<Declaration> {
        let ids = || (0..).map(EntityId).take(tables.entities.len());
        let mut subtypes = vec![Vec::new(); tables.entities.len()];
        for id in ids() {
            for supertype in tables[id].supertypes {
                subtypes[supertype.index()].push(id);
            }
        }
        // A breadth-first search notes for each entity the one that it came from.
        let mut came_from = vec![None; tables.entities.len()];
        let mut links = Vec::new();
        for start in ids().filter(|id| self.entities[id.index()]) {
            let mut queue = VecDeque::from([(start, start)]);
            while let Some((id, from)) = queue.pop_front() {
                if came_from[id.index()].is_none() {
                    came_from[id.index()] = Some(from);
                    let neighbours = tables[id].supertypes.iter().chain(&subtypes[id.index()]);
                    queue.extend(neighbours.map(|&next| (next, id)));
                }
            }
            let path = std::iter::successors(came_from[start.index()], |id| came_from[id.index()]);
            let missing = path.take_while(|id| !self.entities[id.index()]);
            links.extend(missing.map(Declaration::Entity));
        }
        links
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_a_text_names_is_selected_with_what_that_refers_to() {
        let (tables, extras) = crate::schema_named("COLUMNS_4").unwrap().tables();
        let mut words = Words::default();
        words.add("ifccolumn.Tag");
        let selection = Selection::named(tables, extras, &words);
        let entities = tables.entities.iter().zip(selection.entities);
        let entities = Vec::from_iter(entities.filter(|one| one.1).map(|one| one.0.name));
        assert!(entities.contains(&"IfcColumn") && entities.contains(&"IfcRoot"));
        assert!(entities.len() < 15, "{entities:?}");
        let mut attributes = tables.attributes.iter().zip(selection.attributes);
        assert!(attributes.all(|(def, is_selected)| is_selected == (def.name == "Tag")));
        assert!(!selection.functions.contains(&true));
    }
}
