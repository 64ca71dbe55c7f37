//! From a name to its declaration, its uses and its relatives.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::answers::{Hover, Kind, Location, Symbol};
use super::index::Index;
use super::lines::Position;
use super::workspace::Workspace;
use crate::source::Span;

impl Workspace {
    /// Go to definition: where the name at this position is declared. An attribute of a SELECT may be in several entities.
    pub fn definitions(&mut self, path: impl AsRef<Path>, position: Position) -> Vec<Location> {
        let index = self.index(path.as_ref());
        let Some(name) = index.name_at(position) else {
            return Vec::new();
        };
        let mut meanings = index.meanings(name);
        if meanings.len() > 1 {
            meanings.retain(|meaning| *meaning != name);
        }
        meanings
            .into_iter()
            .map(|meaning| index.texts.location(meaning))
            .collect()
    }

    /// Find references: where the name is used in the workspace, in code, in strings such as those for TYPEOF, and in tags.
    pub fn references(
        &mut self,
        path: impl AsRef<Path>,
        position: Position,
        with_declaration: bool,
    ) -> Vec<Location> {
        let index = self.wide_index(path.as_ref(), position);
        let names = index
            .name_at(position)
            .into_iter()
            .flat_map(|name| index.namesakes(name));
        let is_declaration = |name: &Span| {
            index
                .entries
                .get(name)
                .is_some_and(|entry| entry.root == *name)
        };
        names
            .filter(|name| with_declaration || !is_declaration(name))
            .map(|name| index.texts.location(name))
            .collect()
    }

    /// The tooltip for the name at this position.
    pub fn hover(&mut self, path: impl AsRef<Path>, position: Position) -> Option<Hover> {
        let index = self.index(path.as_ref());
        let name = index.name_at(position)?;
        let all = index.meanings(name);
        let shown = if all.contains(&name) {
            &[name]
        } else {
            &all[..]
        };
        let code: Vec<String> = shown
            .iter()
            .map(|meaning| declaration(index, *meaning))
            .collect();
        // A redeclaration seldom repeats the remarks.
        let entries = shown
            .iter()
            .chain(&all)
            .flat_map(|meaning| [*meaning, index.entries[meaning].root]);
        let mut remarks = entries.filter_map(|meaning| Some(&index.entries.get(&meaning)?.remarks));
        Some(Hover {
            range: index.texts.location(name).range,
            code: code.join("\n"),
            remarks: remarks
                .find(|text| !text.is_empty())
                .cloned()
                .unwrap_or_default(),
        })
    }

    /// Document symbols: the file's schemas, with their declarations as children.
    pub fn outline(&mut self, path: impl AsRef<Path>) -> Vec<Symbol> {
        fn tree(
            index: &Index,
            children: &FxHashMap<Option<Span>, Vec<Span>>,
            parent: Option<Span>,
        ) -> Vec<Symbol> {
            let names = children.get(&parent).into_iter().flatten();
            names
                .map(|name| Symbol {
                    children: tree(index, children, Some(*name)),
                    ..index.symbol(*name)
                })
                .collect()
        }
        let index = self.index(path.as_ref());
        let mut children: FxHashMap<_, Vec<Span>> = FxHashMap::default();
        for (name, entry) in &index.entries {
            if name.file == 0 && (entry.parent.is_some() || entry.kind == Kind::Schema) {
                children.entry(entry.parent).or_default().push(*name);
            }
        }
        tree(index, &children, None)
    }

    /// Workspace symbol search: the schemas and declarations whose names contain these letters in this order, in the
    /// open files and in what they interface. The shortest names come first.
    pub fn search(&mut self, letters: &str) -> Vec<Symbol> {
        let open: Vec<_> = self.files.open.keys().cloned().collect();
        let index = Index::new(&mut self.files, &open, None);
        let is_schema = |name: Span| {
            index
                .entries
                .get(&name)
                .is_some_and(|entry| entry.kind == Kind::Schema)
        };
        let matches = |name: Span| {
            let mut own = index.texts.sources.text(name).chars();
            letters
                .chars()
                .all(|letter| own.any(|c| c.eq_ignore_ascii_case(&letter)))
        };
        let found = index
            .entries
            .iter()
            .filter(|(name, entry)| is_schema(entry.parent.unwrap_or(**name)) && matches(**name));
        let mut symbols: Vec<_> = found.map(|(name, _)| index.symbol(*name)).collect();
        symbols.sort_by_key(|symbol| symbol.name.len());
        symbols
    }

    /// The entity that is named at this position.
    pub fn entity(&mut self, path: impl AsRef<Path>, position: Position) -> Option<Symbol> {
        let index = self.index(path.as_ref());
        Some(index.symbol(entity_at(index, position)?))
    }

    /// The direct supertypes of the entity at this position.
    pub fn supertypes(&mut self, path: impl AsRef<Path>, position: Position) -> Vec<Symbol> {
        let index = self.index(path.as_ref());
        let names = entity_at(index, position)
            .into_iter()
            .flat_map(|entity| &index.entries[&entity].supertypes);
        names
            .filter(|name| index.entries.contains_key(name))
            .map(|name| index.symbol(*name))
            .collect()
    }

    /// The direct subtypes, in the workspace, of the entity at this position.
    pub fn subtypes(&mut self, path: impl AsRef<Path>, position: Position) -> Vec<Symbol> {
        let index = self.wide_index(path.as_ref(), position);
        let Some(entity) = entity_at(&index, position) else {
            return Vec::new();
        };
        let heirs = index
            .entries
            .iter()
            .filter(|(_, entry)| entry.supertypes.contains(&entity));
        heirs.map(|(name, _)| index.symbol(*name)).collect()
    }

    fn wide_index(&mut self, path: &Path, position: Position) -> Index {
        let paths = self.reach(path, position);
        Index::new(&mut self.files, &paths, None)
    }
}

fn entity_at(index: &Index, position: Position) -> Option<Span> {
    let mut meanings = index.meanings(index.name_at(position)?).into_iter();
    meanings.find(|meaning| index.entries[meaning].kind == Kind::Entity)
}

fn declaration(index: &Index, name: Span) -> String {
    let text = |span| index.texts.sources.text(span);
    let entry = &index.entries[&name];
    let owner = entry.parent.filter(|_| entry.kind == Kind::Attribute);
    let before = match owner {
        Some(owner) => format!("{}.", text(owner)),
        None => format!("{} ", entry.keyword),
    };
    let mut code = format!("{}{}{};", before.trim_start(), text(name), entry.tail);
    for (heading, attributes) in ["", "\nDERIVE", "\nINVERSE"].iter().zip(&entry.attributes) {
        if !attributes.is_empty() {
            code += heading;
        }
        for (name_there, attribute) in attributes
            .iter()
            .filter_map(|name| index.entries.get_key_value(name))
        {
            code += &format!("\n  {}{};", text(*name_there), attribute.tail);
            if let Some(owner) = attribute.parent.filter(|owner| *owner != name) {
                code += &format!(" -- {}", text(owner));
            }
        }
    }
    if entry.kind == Kind::Entity {
        code += "\nEND_ENTITY;";
    }
    code
}
