//! Seeded mutants of a model: its normalised text with one value changed.

use std::collections::BTreeMap;
use std::ops::Range;

use express_runtime::{Model, WriteOptions};
use fastrand::Rng;

pub struct Mutator {
    lines: Vec<String>,
    /// The lines of the records, by entity, so that a rare entity is mutated as often as a common one.
    records: Vec<Vec<usize>>,
    enumerations: Vec<Vec<&'static str>>,
}

/// A value in a record, and the others of its list.
struct Site {
    range: Range<usize>,
    siblings: Vec<Range<usize>>,
    depth: usize,
}

impl Mutator {
    pub fn new(model: &Model) -> Self {
        let mut bytes = Vec::new();
        model
            .write_to(&mut bytes, &WriteOptions::new().normalised(true))
            .unwrap();
        let lines: Vec<String> = String::from_utf8_lossy(&bytes)
            .lines()
            .map(str::to_owned)
            .collect();
        let mut records = BTreeMap::<&str, Vec<usize>>::new();
        for (place, line) in lines
            .iter()
            .enumerate()
            .filter(|(_, line)| line.starts_with('#'))
        {
            records
                .entry(line.split(['=', '(']).nth(1).unwrap())
                .or_default()
                .push(place);
        }
        let enumerations = model
            .schema()
            .types()
            .filter(|ty| ty.underlying_text() == "ENUMERATION");
        Self {
            records: records.into_values().collect(),
            enumerations: enumerations.map(|ty| ty.choices()).collect(),
            lines,
        }
    }

    /// `None` if the model has nothing that a mutation could change.
    pub fn mutant(&self, rng: &mut Rng) -> Option<String> {
        (0..1000).find_map(|_| {
            let place = self.any_record(rng);
            let changed = self
                .mutate(&self.lines[place], rng)
                .filter(|changed| *changed != self.lines[place])?;
            Some(
                [&self.lines[..place], &[changed], &self.lines[place + 1..]]
                    .concat()
                    .join("\n"),
            )
        })
    }

    fn any_record(&self, rng: &mut Rng) -> usize {
        let entity = rng.choice(&self.records).unwrap();
        *rng.choice(entity).unwrap()
    }

    fn mutate(&self, line: &str, rng: &mut Rng) -> Option<String> {
        let (kind, sites) = (rng.u8(..6), sites(line));
        let suits = |site: &&Site| match (kind, line.as_bytes()[site.range.start]) {
            (0, first) => site.depth == 1 && first != b'$',
            (1, first) => first.is_ascii_digit() || first == b'-',
            (2, _) => site.siblings.len() > 1,
            (3, first) => first == b'#',
            (4, _) => site.depth > 1,
            (_, first) => first == b'.',
        };
        let site = rng.choice(sites.iter().filter(suits).collect::<Vec<_>>())?;
        let (value, mut changed) = (&line[site.range.clone()], line.to_owned());
        let mut replace =
            |range: &Range<usize>, text: &str| changed.replace_range(range.clone(), text);
        match kind {
            0 => replace(&site.range, "$"),
            1 => replace(
                &site.range,
                &value
                    .strip_prefix('-')
                    .map_or(format!("-{value}"), str::to_owned),
            ),
            2 => {
                let later = rng
                    .choice(&site.siblings)
                    .filter(|other| other.start > site.range.start)?;
                replace(later, value);
                replace(&site.range, &line[later.clone()]);
            }
            3 => replace(&site.range, self.other_target(value, rng)),
            4 if line[site.range.end..].starts_with(',') => {
                replace(&(site.range.start..site.range.end + 1), "")
            }
            4 => replace(
                &(site.range.start - usize::from(site.siblings.len() > 1)..site.range.end),
                "",
            ),
            _ => replace(
                &site.range,
                &format!(".{}.", self.other_item(value.trim_matches('.'), rng)),
            ),
        }
        Some(changed)
    }

    /// Half the time one of the same entity, so that the mutant still fits its declarations.
    fn other_target(&self, old: &str, rng: &mut Rng) -> &str {
        let number = |place: usize| self.lines[place].split('=').next().unwrap();
        let alike = self
            .records
            .iter()
            .find(|records| records.iter().any(|&place| number(place) == old))
            .filter(|_| rng.bool());
        number(
            alike
                .and_then(|records| rng.choice(records).copied())
                .unwrap_or_else(|| self.any_record(rng)),
        )
    }

    fn other_item(&self, old: &str, rng: &mut Rng) -> &'static str {
        let holders: Vec<_> = self
            .enumerations
            .iter()
            .filter(|items| items.contains(&old))
            .collect();
        match rng.choice(holders) {
            None if old == "T" => "F",
            None => "T",
            // Many rules are about this item.
            Some(items) if items.contains(&"USERDEFINED") && rng.bool() => "USERDEFINED",
            Some(items) => rng.choice(items).unwrap(),
        }
    }
}

fn sites(record: &str) -> Vec<Site> {
    let (mut sites, mut in_string) = (Vec::new(), false);
    // For each open list: where its current value began, and its values so far.
    let mut open: Vec<(usize, Vec<Range<usize>>)> = Vec::new();
    for (place, byte) in record.bytes().enumerate() {
        in_string ^= byte == b'\'';
        match (byte, open.last_mut()) {
            _ if in_string => {}
            (b'(', _) => open.push((place + 1, Vec::new())),
            (b',' | b')', Some((start, values))) => {
                values.extend((*start < place).then_some(*start..place));
                *start = place + 1;
                if let Some((_, values)) = open.pop_if(|_| byte == b')') {
                    // Each site copies its siblings, so a huge list gives only its start.
                    let siblings = &values[..values.len().min(20)];
                    sites.extend(siblings.iter().map(|range| Site {
                        range: range.clone(),
                        siblings: siblings.to_vec(),
                        depth: open.len() + 1,
                    }));
                }
            }
            _ => {}
        }
    }
    sites
}
