//! A migration as a chain of steps, each between two neighbouring schemas.

use std::fmt;

use express_evaluator::Loader;
use express_ifc::migration::Pass;
use express_runtime::{Model, ReadOptions, Schema, Source, WriteOptions};

use crate::change::{Change, Kind};
use crate::error::{Error, Result};
use crate::map::{Map, Rules};
use crate::renames::Renames;
use crate::step::{Step, Written, apply, highest_number};

/// A prepared chain of steps from one schema to another. It can be run on any number of models.
pub struct Migration {
    /// Each with the passes that go before it.
    steps: Vec<(Vec<Pass>, Step)>,
    last_passes: Vec<Pass>,
    reading: ReadOptions,
}

/// The result of a migration.
#[derive(Debug)]
#[non_exhaustive]
pub struct Migrated {
    /// The model under the new schema. It has not been validated.
    pub model: Model,
    /// Each value and instance that was filled in, changed or lost, step by step.
    pub changes: Vec<Change>,
    /// Work that was skipped without any loss, as when the property set templates are not installed.
    pub warnings: Vec<String>,
}

impl Migration {
    /// Prepares a migration. It finds the shortest chain of maps from `from` to `to`, among `maps` and the bundled
    /// ones, and looks up the intermediate schemas by name. Without such a chain it migrates in one step, by comparing
    /// the two schemas alone. If one of `maps` is for the same step as a bundled map, it extends and overrides that
    /// map.
    ///
    /// # Errors
    /// If a map has errors or is not part of the chain, or an intermediate schema is not found.
    pub fn new(from: &'static Schema, to: &'static Schema, maps: Vec<Map>) -> Result<Self> {
        Self::with_loader(from, to, maps, &Loader::new())
    }

    /// As [`Self::new`], but loads the intermediate schemas with this loader, and so uses its cache.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn with_loader(
        from: &'static Schema,
        to: &'static Schema,
        maps: Vec<Map>,
        loader: &Loader,
    ) -> Result<Self> {
        let shipped = shipped_maps()?;
        let all: Vec<&Map> = shipped.iter().chain(&maps).collect();
        let stops = way(from.name(), to.name(), &all);
        if let Some((start, end)) = maps
            .iter()
            .find(|map| !stops.windows(2).any(|pair| is_for(map, pair)))
            .map(Map::schemas)
        {
            return Err(Error::in_map(format!(
                "the map from {start} to {end} is not on the way {}",
                stops.join(" → ")
            )));
        }
        let between = stops[1..stops.len() - 1].iter().map(|name| {
            express_evaluator::find(name)
                .and_then(|input| loader.schema(input))
                .map_err(|error| Error::new(format!("the way leads through {name}: {error}")))
        });
        let schemas = [Ok(from)]
            .into_iter()
            .chain(between)
            .chain([Ok(to)])
            .collect::<Result<Vec<_>>>()?;
        let step = |(schemas, stops): (&[&'static Schema], &[String])| {
            let renames = Renames::new(schemas[0], schemas[1])?;
            let mut rules = Rules::default();
            all.iter()
                .filter(|map| is_for(map, stops))
                .try_for_each(|map| map.add_to(&mut rules, &renames))?;
            Ok((
                Pass::before_step(schemas[0], schemas[1]),
                Step { renames, rules },
            ))
        };
        Ok(Self {
            steps: schemas
                .windows(2)
                .zip(stops.windows(2))
                .map(step)
                .collect::<Result<_>>()?,
            last_passes: Pass::after_last_step(from, to),
            reading: ReadOptions::new(),
        })
    }

    /// Sets the options with which the migrated text is parsed. If the model was read with an `encoding`, pass the same
    /// options here, since unchanged records keep their bytes.
    #[must_use]
    pub fn read_options(self, reading: ReadOptions) -> Self {
        Self { reading, ..self }
    }

    /// Migrates a model. Instances keep their numbers, and unchanged records keep their text.
    ///
    /// # Errors
    /// If the model is of another schema, or an expression of a map cannot be evaluated on it.
    pub fn run<S>(&self, model: &Model<S>) -> Result<Migrated> {
        let first = self.steps[0].1.renames.old;
        let options = self.reading.clone().tolerant(true).any_schema(true);
        if !model.schema().name().eq_ignore_ascii_case(first.name()) {
            return Err(Error::new(format!(
                "the model is of {}, not of {}",
                model.schema().name(),
                first.name()
            )));
        }
        let mut progress = Progress {
            done: Migrated {
                model: Model::with_schema(first),
                changes: Vec::new(),
                warnings: Vec::new(),
            },
            last_number: 0,
            options,
        };
        // A model that is as it was read goes into its first step without being read again.
        let is_direct = std::ptr::eq(model.schema(), first) && self.steps[0].0.is_empty();
        let mut direct = model
            .source()
            .filter(|_| is_direct)
            .map(|text| (model, highest_number(text)));
        if direct.is_none() {
            let text = text_of(model)?;
            progress.done.model = progress.read(text, first)?;
            progress.last_number = highest_number(progress.done.model.source().unwrap_or_default());
        }
        let mut of_header = Vec::new();
        for (place, (passes, step)) in self.steps.iter().enumerate() {
            let new = step.renames.new;
            progress.pass_through(passes, model, new)?;
            let mut written = match direct.take() {
                Some((model, last_number)) => step.run(model, last_number)?,
                None => step.run(&progress.done.model, progress.last_number)?,
            };
            if place + 1 == self.steps.len() {
                // The text before the first record is read alone, which spares reading all of it twice.
                let mut head = progress.read(written.text[..written.head_size].to_vec(), new)?;
                of_header = update_header(&mut head, first);
                written.text.splice(..written.head_size, text_of(&head)?);
            }
            progress.take(written, new)?;
        }
        let last = progress.done.model.schema();
        progress.pass_through(&self.last_passes, model, last)?;
        progress.done.changes.extend(of_header);
        Ok(progress.done)
    }
}

/// One model on its way.
struct Progress {
    done: Migrated,
    /// New instances get higher numbers, so that none has that of a dropped one.
    last_number: u64,
    options: ReadOptions,
}

impl Progress {
    fn read(&self, text: Vec<u8>, schema: &'static Schema) -> Result<Model> {
        Ok(Model::read_as(
            Source::from_bytes(text)?,
            schema,
            &self.options,
        )?)
    }

    fn take(&mut self, written: Written, schema: &'static Schema) -> Result<()> {
        // The old model is freed first, since it is as large as the new.
        self.done.model = Model::with_schema(schema);
        self.done.model = self.read(written.text, schema)?;
        self.done.changes.extend(written.changes);
        self.last_number = written.last_number;
        Ok(())
    }

    /// The report puts their changes down to the step that leads to `step`.
    fn pass_through<S>(
        &mut self,
        passes: &[Pass],
        original: &Model<S>,
        step: &'static Schema,
    ) -> Result<()> {
        for pass in passes {
            let model = &self.done.model;
            let mut edits = pass.run(model, original, self.last_number);
            self.done.warnings.extend(edits.warning.take());
            if let Some(written) = apply(model, edits, self.last_number, step.name())? {
                self.take(written, model.schema())?;
            }
        }
        Ok(())
    }
}

/// Makes the header name the model's new schema, and claim no view of the `old` one.
fn update_header(model: &mut Model, old: &Schema) -> Vec<Change> {
    let new = model.schema().name();
    let mut header = model.header().clone();
    if !header
        .schema_names()
        .any(|name| name.eq_ignore_ascii_case(new))
        || !old.name().eq_ignore_ascii_case(new)
    {
        header.schemas = vec![new.to_ascii_uppercase()];
    }
    let withdrawn = express_ifc::withdraw_views(&mut header, old.name(), new);
    if header != *model.header() {
        *model.header_mut() = header;
    }
    let change = |claim: String| Change {
        kind: Kind::Converted,
        subject: "FILE_DESCRIPTION".to_owned(),
        message: format!(
            "no longer says `{claim}`, which was claimed for {}",
            old.name()
        ),
        instances: Vec::new(),
        step: new,
    };
    withdrawn.into_iter().map(change).collect()
}

fn text_of<S>(model: &Model<S>) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    model.write_to(&mut text, &WriteOptions::new())?;
    Ok(text)
}

pub(crate) fn shipped_maps() -> Result<Vec<Map>> {
    let texts = express_schemas::maps().iter();
    texts
        .map(|text| Map::from_text("a shipped map", *text))
        .collect()
}

/// Whether it leads from the first of two stops to the second.
pub(crate) fn is_for(map: &Map, stops: &[String]) -> bool {
    let (from, to) = map.schemas();
    from.eq_ignore_ascii_case(&stops[0]) && to.eq_ignore_ascii_case(&stops[1])
}

/// The names of the schemas, from the first to the last.
pub(crate) fn way(from: &str, to: &str, maps: &[&Map]) -> Vec<String> {
    let mut ways = vec![vec![from.to_owned()]];
    let mut done = 0;
    while let Some(way) = ways.get(done).cloned() {
        for (_, next) in maps
            .iter()
            .map(|map| map.schemas())
            .filter(|(start, _)| start.eq_ignore_ascii_case(&way[way.len() - 1]))
        {
            let longer = [&way[..], &[next.to_owned()]].concat();
            if next.eq_ignore_ascii_case(to) && (way.len() == 1 || !from.eq_ignore_ascii_case(to)) {
                return longer;
            }
            if !ways
                .iter()
                .flatten()
                .any(|reached| reached.eq_ignore_ascii_case(next))
            {
                ways.push(longer);
            }
        }
        done += 1;
    }
    vec![from.to_owned(), to.to_owned()]
}

impl fmt::Debug for Migration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list()
            .entries(
                self.steps
                    .iter()
                    .map(|(_, step)| (step.renames.old, step.renames.new)),
            )
            .finish()
    }
}
