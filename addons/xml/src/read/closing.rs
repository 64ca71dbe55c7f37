//! Handles text and end tags, which complete values and records.

use express_runtime::{AttributeInfo, Code, ValueType};

use super::holder::{Holder, Role};
use super::names::Target;
use super::notes::{Notes, brief};
use super::output::{Output, Owner};
use super::records::{Record, split};
use super::tag::Tag;
use super::translator::{Frame, Translator};
use crate::ifc;

impl Translator<'_> {
    pub fn text(&mut self, text: &str) {
        let bare = text.trim_ascii();
        match self.stack.last_mut() {
            Some(Frame::Holder(holder)) if holder.values.len() == 0 || !bare.is_empty() => {
                holder.text += text
            }
            _ if bare.is_empty() => {}
            Some(Frame::Skipped | Frame::Description) => {}
            // DOS editors end a file with Ctrl+Z.
            None if bare.trim_end_matches(['\u{1a}', '\0']).is_empty() => {}
            _ => self.notes.error(Code::Syntax, || {
                format!("the text `{}` belongs to no attribute", brief(bare))
            }),
        }
    }

    /// `<?part-21 Name=…?>`, which overrides whatever else the instance says of that attribute.
    pub fn exact_value(&mut self, content: &str) {
        let (name, value) = content.trim().split_once('=').unwrap_or_default();
        let is_one_value =
            !value.contains(['\n', '\r']) && split(&format!("{value},")).count() == 2;
        match self.stack.last_mut() {
            Some(Frame::Instance { record, .. })
                if is_one_value
                    && let Some((member, _)) = record.shape.member(name)
                    && let Target::Slot(place) = member.target =>
            {
                record.replace(place, value)
            }
            Some(Frame::Skipped) => {}
            None | Some(Frame::Section)
                if name == "header" && self.front.exact_header.as_deref() == Some(value) => {}
            _ => self.notes.error(Code::Syntax, || {
                "this instruction is not `Attribute=value` for its instance".to_owned()
            }),
        }
    }

    pub fn close(&mut self) {
        match self.stack.pop() {
            Some(Frame::Instance {
                mut record,
                closes_holder,
            }) => {
                record.join_lists();
                if let Some(Frame::Complex { parts, .. }) = self.stack.last_mut() {
                    parts.push(record);
                } else {
                    self.output.add_simple(&record);
                    self.spare_buffers.push(record.into_buffers());
                }
                if closes_holder {
                    self.close();
                }
            }
            Some(Frame::Complex {
                number,
                line,
                parts,
            }) => self.output.add_complex(number, line, &parts),
            Some(Frame::Holder(holder)) => self.close_holder(holder),
            Some(Frame::Section) => self.sections.changes += 1,
            _ => {}
        }
    }

    fn close_holder(&mut self, mut holder: Holder) {
        self.notes.line = holder.line;
        if holder.is_empty()
            && !self.sections.is_uos
            && !matches!(holder.role, Role::Item(_))
            && let ValueType::Entity(entity) = holder.kind.element.resolved()
            && !entity.is_abstract()
        {
            // An instance of the declared entity, with nothing set.
            let shape = self.names.shape(entity, false);
            self.stack.push(Frame::Holder(holder));
            self.open_instance(shape, &Tag::default(), true);
            return self.close();
        }
        let is_lossless = self.front.is_lossless;
        let notes = &mut self.notes;
        match (self.stack.last_mut(), &holder.role) {
            (Some(Frame::Holder(outer)), Role::Item(_)) => {
                add_item(&mut holder, outer, is_lossless, notes)
            }
            (Some(Frame::Instance { record, .. }), &Role::Slot { place, .. }) => {
                fill_slot(&mut holder, record, place, is_lossless, notes)
            }
            (Some(Frame::Instance { record, .. }), &Role::Inverse(attribute)) => {
                add_owners(&holder, record.number, attribute, &mut self.output, notes)
            }
            _ => {}
        }
        self.recycle(holder);
    }
}

fn add_item(item: &mut Holder, outer: &mut Holder, is_lossless: bool, notes: &mut Notes) {
    let type_name = match &item.role {
        Role::Item(name) => name.clone(),
        _ => None,
    };
    if outer.text.trim_ascii().is_empty() {
        outer.text.clear();
    }
    // The lossless layout never flattens, though an unset row may stand first.
    let depth = match type_name {
        _ if is_lossless => outer.kind.levels.len(),
        Some(_) => 0,
        None => item.kind.levels.len(),
    };
    outer.values.depth = outer.values.depth.max(depth);
    let out = outer.values.next();
    if let Some(name) = &type_name {
        out.push_str(name);
        out.push('(');
    }
    item.write(out, is_lossless, notes);
    if type_name.is_some() {
        out.push(')');
    }
}

fn fill_slot(
    holder: &mut Holder,
    record: &mut Record,
    place: usize,
    is_lossless: bool,
    notes: &mut Notes,
) {
    if holder.kind.levels.len() == 2 && holder.sizes.is_empty() && !record.has(place) {
        record.join_lists();
        let rows = ifc::rows_of_surface(|name| record.written(name));
        let sizes = rows.and_then(|rows| Some(vec![rows, holder.values.len().checked_div(rows)?]));
        holder.sizes = sizes.unwrap_or_default();
    }
    if holder.values.len() == 0 && !holder.kind.levels.is_empty() && holder.has_text() {
        notes.deviation("a list is written as the text of its element");
    }
    let start = record.text.len();
    holder.write(&mut record.text, is_lossless, notes);
    record.fill(place, start, notes);
}

/// The instances in an inverse attribute get `owner` in their `attribute`.
fn add_owners(
    holder: &Holder,
    owner: u64,
    attribute: AttributeInfo,
    output: &mut Output,
    notes: &mut Notes,
) {
    let mut has_others = holder.has_text();
    for value in split(&holder.values.text) {
        match value
            .strip_prefix('#')
            .and_then(|number| number.parse().ok())
        {
            Some(instance) => output.owners.push(Owner {
                instance,
                attribute,
                owner,
                line: holder.line,
            }),
            None => has_others |= !matches!(value, "" | "$"),
        }
    }
    if has_others {
        notes.error(Code::Type, || {
            "an inverse attribute holds a value, which is not read".to_owned()
        });
    }
}
