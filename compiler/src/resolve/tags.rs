//! Finds what the names in a tagged remark mean: those of its tag, as in `(*"wall.height" In metres. *)`, and those of
//! its references, as in `<<express:house.wall>>`.

use rustc_hash::FxHashMap;

use super::Program;
use super::definitions::{Definition, Subject};
use crate::ir::DeclarationId;
use crate::prose::annotated::{self, Tag};
use crate::source::{Sources, Span};
use crate::syntax::ast::Name;

pub fn tag_of(sources: &Sources, remark: Span) -> Option<Tag<'_>> {
    Tag::split(&sources.text(remark)[2..]).map(|(tag, _)| tag)
}

/// The place of `word`, which is a slice of the remark's text.
pub fn place_in(sources: &Sources, remark: Span, word: &str) -> Span {
    let offset = word.as_ptr().addr() - sources.text(remark).as_ptr().addr();
    let start = remark.start + offset as u32;
    Span {
        start,
        end: start + word.len() as u32,
        ..remark
    }
}

/// Each name in the remarks that means something, with its meaning.
pub fn mentions(
    program: &Program<'_>,
    definitions: &[Definition],
    remarks: &[Span],
) -> Vec<(Span, Span)> {
    let sources = program.sources;
    let mut finder = None;
    let mut found = Vec::new();
    for &remark in remarks {
        let Some(tag) = tag_of(sources, remark) else {
            continue;
        };
        let finder = finder.get_or_insert_with(|| Finder::new(program, definitions));
        for path in std::iter::once(tag).chain(annotated::references(sources.text(remark))) {
            finder.follow(remark, &path, &mut found);
        }
    }
    found
}

struct Finder<'a> {
    program: &'a Program<'a>,
    /// By the name of the parent, and the own name in upper case.
    children: FxHashMap<(Option<Span>, String), &'a Definition>,
    parents: FxHashMap<Span, Option<Span>>,
    /// In the order of the text.
    scopes: Vec<&'a Definition>,
}

impl<'a> Finder<'a> {
    fn new(program: &'a Program<'a>, definitions: &'a [Definition]) -> Self {
        let upper = |name| program.sources.text(name).to_ascii_uppercase();
        let is_scope =
            |one: &&Definition| matches!(one.subject, Subject::Schema(_) | Subject::Declaration(_));
        let mut scopes = Vec::from_iter(definitions.iter().filter(is_scope));
        scopes.sort_by_key(|scope| scope.extent);
        let all = || definitions.iter();
        Self {
            program,
            children: all()
                .map(|one| ((one.parent, upper(one.name)), one))
                .collect(),
            parents: all().map(|one| (one.name, one.parent)).collect(),
            scopes,
        }
    }

    fn child(&self, parent: Option<Span>, name: &str) -> Option<&'a Definition> {
        self.children
            .get(&(parent, name.to_ascii_uppercase()))
            .copied()
    }

    fn follow(&self, remark: Span, path: &Tag<'_>, found: &mut Vec<(Span, Span)>) -> Option<()> {
        let place = |word| place_in(self.program.sources, remark, word);
        // The scopes around the remark are the last that begins before it, or those around that.
        let before = self.scopes.partition_point(|scope| scope.extent <= remark);
        let last = self.scopes[..before].last().map(|scope| scope.name);
        let mut around =
            std::iter::successors(Some(last), |scope| self.parents.get(&(*scope)?).copied());
        let plain = path.names.len() - usize::from(path.supertype.is_some());
        let mut meaning = around.find_map(|scope| self.child(scope, path.names[0]))?;
        for (position, name) in path.names[..plain].iter().enumerate() {
            if position > 0 {
                meaning = self.child(Some(meaning.name), name)?;
            }
            found.push((place(name), meaning.name));
        }
        let supertype = place(path.supertype?);
        self.follow_supertype(meaning, supertype, place(path.names[plain]), found)
    }

    /// For `SELF\supertype.attribute` after the name of `entity`.
    fn follow_supertype(
        &self,
        entity: &Definition,
        supertype: Span,
        attribute: Span,
        found: &mut Vec<(Span, Span)>,
    ) -> Option<()> {
        let program = self.program;
        let symbol = |span| program.symbols.get(program.sources.text(span));
        let Subject::Declaration(DeclarationId::Entity(id)) = entity.subject else {
            return None;
        };
        let name = Name {
            symbol: symbol(supertype)?,
            span: supertype,
        };
        let scope = program.entities[id.index()].scope;
        let owner = program.expect_supertype(&[id], scope, name).ok()?;
        found.push((supertype, program.entities[owner.index()].name.span));
        let redeclared = program.attributes_of(owner, symbol(attribute)?).pop()?;
        found.push((attribute, program.attribute_name(redeclared).span));
        Some(())
    }
}
