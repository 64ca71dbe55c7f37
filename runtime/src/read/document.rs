//! What a file has besides its records' values: its header and sections, and what reading found.

use super::cursor::{Cursor, Note};
use super::preamble::Preamble;
use super::record_text::RecordText;
use super::recover::likely_record;
use super::sections::{Marker, MarkerKind, skip_foreign_section};
use crate::finding::{Code, Finding};
use crate::store::Store;
use crate::store::shapes::{REMOVED, UNREAD};
use crate::text::listed;

#[derive(Clone, Default)]
pub(crate) struct Document {
    pub preamble: Preamble,
    pub markers: Vec<Marker>,
    pub notes: Vec<Note>,
    /// What was found in making this text from another format.
    pub of_translation: Vec<Finding>,
    /// The records that referred to a missing one when the file was read.
    pub dangling: Vec<u32>,
    /// Where inserted records go, and whether they need a DATA section around them.
    pub insertion: (usize, bool),
    /// It was read not to be saved, so the store may have only parts of the text.
    pub lacks_text: bool,
}

impl Document {
    /// Checks that the sections open and close in turn, and that the file has its end.
    pub(super) fn check_structure(&mut self, store: &mut Store) {
        let (mut is_open, mut records_before) = (false, 0);
        let mut insertion = None;
        for marker in &self.markers {
            let mut complain =
                |offset, message| self.notes.push(Note::new(Code::Notation, offset, message));
            if !is_open && marker.before_record > records_before {
                complain(
                    store.offset(records_before).unwrap_or_default(),
                    "`DATA;` is missing before this record",
                );
                is_open = true;
            }
            match (&marker.kind, is_open) {
                (MarkerKind::Junk | MarkerKind::Foreign, _) => {}
                (MarkerKind::Data(_) | MarkerKind::EndOfFile, true) => {
                    complain(marker.range.start, "`ENDSEC;` is missing")
                }
                (MarkerKind::EndOfSection, false) => {
                    complain(marker.range.start, "`ENDSEC;` closes no section")
                }
                _ => {}
            }
            match marker.kind {
                MarkerKind::Data(_) => (is_open, insertion) = (true, None),
                MarkerKind::EndOfSection | MarkerKind::EndOfFile if is_open => {
                    (is_open, insertion) = (false, Some((marker.range.start, false)));
                }
                MarkerKind::EndOfFile => insertion = insertion.or(Some((marker.range.start, true))),
                _ => {}
            }
            records_before = marker.before_record;
        }
        match self
            .markers
            .last()
            .filter(|marker| marker.kind == MarkerKind::EndOfFile)
        {
            Some(end) => self.check_trailer(store, end.range.end),
            None => {
                store.is_cut = true;
                let cut = self.report_cut(store);
                insertion = insertion.or(Some((cut, false)));
            }
        }
        self.insertion = insertion.unwrap_or_default();
    }

    fn check_trailer(&mut self, store: &Store, end: usize) {
        let (source, before_record) = (&store.source[..], store.records.len() as u32);
        let mut cursor = Cursor::new(source, end);
        loop {
            cursor.next_token();
            let start = cursor.position;
            // Old tools pad files with zeros, or end them with Ctrl-Z.
            if cursor
                .rest()
                .iter()
                .all(|byte| matches!(byte, 0 | 0x1A) || byte.is_ascii_whitespace())
            {
                return;
            }
            let kind = skip_foreign_section(&mut cursor).unwrap_or_else(|_| {
                match likely_record(source, end - 1, source.len()) {
                    Some(_) => cursor.note(
                        Code::Syntax,
                        "records follow `END-ISO-10303-21;`, and are not read",
                    ),
                    None => cursor.note(Code::Notation, "text follows `END-ISO-10303-21;`"),
                }
                cursor.position = source.len();
                MarkerKind::Junk
            });
            self.markers.push(Marker {
                kind,
                range: start..cursor.position,
                before_record,
            });
            self.notes.append(&mut cursor.notes);
        }
    }

    /// One finding stands for the cut and for all that follows from it. Gives the end of what is
    /// whole.
    fn report_cut(&mut self, store: &Store) -> usize {
        const CUT: &str = "the file is cut short: it does not end with `END-ISO-10303-21;`";
        self.dangling.clear();
        let end = store.source.trim_ascii_end().len();
        let last_record = (store.records.len() as u32)
            .checked_sub(1)
            .filter(|&last| store.record(last).shape == UNREAD);
        let broken = last_record
            .and_then(|last| RecordText::find(store, last))
            .filter(|text| text.range.end >= end)
            .map(|text| text.range.start);
        let junk = self
            .markers
            .last()
            .filter(|marker| marker.range.end >= end && marker.kind == MarkerKind::Junk);
        let broken = broken.or(junk.map(|marker| marker.range.start));
        let in_broken = |note: &&mut Note| {
            note.code == Code::Syntax && broken.is_some_and(|start| note.offset >= start)
        };
        match self.notes.iter_mut().rev().find(in_broken) {
            Some(note) => note.message = format!("{CUT} ({})", note.message).into(),
            None => self.notes.push(Note::new(Code::Syntax, end, CUT)),
        }
        broken.unwrap_or(
            self.markers
                .last()
                .filter(|m| m.range.end >= end && m.kind == MarkerKind::Foreign)
                .map_or(store.source.len(), |m| m.range.start),
        )
    }

    /// Whether all of the file was read, and every reference has its record.
    pub fn is_complete(&self) -> bool {
        self.dangling.is_empty()
            && self
                .of_translation
                .iter()
                .all(|finding| finding.code.is_tolerated())
            && self.notes.iter().all(|note| note.code.is_tolerated())
    }

    /// What reading found and edits have not mended, in the order of the file.
    pub fn findings(&self, store: &Store, is_replaced: impl Fn(u32, u32) -> bool) -> Vec<Finding> {
        let mut findings = self.of_translation.clone();
        for note in self.preamble.notes.iter().chain(&self.notes) {
            let mut finding = Finding::new(note.code, note.message.clone());
            (finding.line, finding.attribute) = (Some(store.line_at(note.offset)), note.field);
            if let Some(index) = note.record {
                if store.record(index).shape == REMOVED
                    || note.slot.is_some_and(|slot| is_replaced(index, slot))
                {
                    continue;
                }
                finding = in_slot(store, index, note.slot.map(|slot| slot as usize), finding);
            }
            findings.push(finding);
        }
        for &index in &self.dangling {
            let (segment, cells) = store.parameters(index);
            for (slot, &cell) in cells.iter().enumerate() {
                let mut missing = Vec::new();
                segment.for_each_leaf(cell, &mut |leaf| {
                    if store.dangles(segment, leaf) {
                        missing.push(store.describe(segment, leaf));
                    }
                });
                if !missing.is_empty() {
                    let message = format!(
                        "the file does not have {}",
                        listed(missing.iter(), missing.len())
                    );
                    findings.push(in_slot(
                        store,
                        index,
                        Some(slot),
                        Finding::new(Code::Dangling, message),
                    ));
                }
            }
        }
        findings.sort_by_key(|finding| finding.line);
        findings
    }
}

fn in_slot(store: &Store, index: u32, slot: Option<usize>, mut finding: Finding) -> Finding {
    if let Some(slot) = slot.and_then(|slot| store.shape(index).slots.get(slot)) {
        let name = store.dictionary[slot.effective].name;
        finding.message = format!("{name}: {}", finding.message);
        finding.attribute = Some(name);
    }
    store.locate(index, finding)
}
