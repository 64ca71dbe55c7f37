//! Fills a table, and writes it as CSV.

use std::collections::BTreeSet;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use express_ifc::{IfcInstance, Units};
use express_runtime::{EntityInfo, Instance, files};

use super::column::{self, Cell, Column, Source, advice};
use crate::assemble::unread_warning;
use crate::error::{Error, Outcome, Result};
use crate::model_file::ModelFile;
use crate::output::{Format, refuse_inputs};
use crate::report::csv_cell;
use crate::schemas::schema_files;
use crate::text::counted;
use crate::toolkit::Toolkit;

/// A schedule: the result of [`Toolkit::table`]. It does not borrow the model.
#[derive(Clone, Debug)]
pub struct Table {
    headings: Vec<String>,
    rows: Vec<Vec<Cell>>,
    warnings: Vec<String>,
    outcome: Outcome,
    inputs: Vec<PathBuf>,
}

impl Toolkit {
    /// A row for each instance of `entity`, in the order of the file. A column is an attribute, `Entity`, or
    /// `HEADING=EXPRESSION` in EXPRESS; in IFC also `Set.Property`, `Type`, `Container` or `Material`. A column of
    /// measures is followed by one with their unit, headed `HEADING (unit)`.
    ///
    /// # Errors
    /// If the entity or an attribute is unknown, with a suggestion; or an expression has an error.
    pub fn table(
        &self,
        model: &ModelFile,
        entity: &str,
        columns: impl IntoIterator<Item = impl Into<String>>,
    ) -> Result<Table> {
        let schema = model.schema();
        let entity = schema.entity(entity).ok_or_else(|| {
            let advice = advice(entity, schema.entities().map(EntityInfo::name));
            Error::could_not_run(format!("{} has no entity {entity}{advice}", schema.name()))
        })?;
        let texts = Vec::from_iter(columns.into_iter().map(Into::into));
        let columns = column::parse(schema, entity, &texts)?;
        let instances = Vec::from_iter(model.instances_of(entity.name())?);
        let mut table = Table {
            headings: Vec::new(),
            rows: vec![Vec::new(); instances.len()],
            warnings: model.warnings(),
            outcome: Outcome::Clean,
            inputs: [
                &model.inputs[..],
                &schema_files(schema),
                std::slice::from_ref(&model.path),
            ]
            .concat(),
        };
        unread_warning(model)
            .into_iter()
            .for_each(|warning| table.fault(warning));
        let units = Units::of(model);
        for column in &columns {
            self.cancellation.check()?;
            table.add(column, &instances, &units);
        }
        Ok(table)
    }
}

impl Table {
    fn fault(&mut self, warning: String) {
        self.warnings.push(warning);
        self.outcome = Outcome::FaultyInput;
    }

    fn add<'m>(&mut self, column: &Column, instances: &[Instance<'m>], units: &Units<'m>) {
        let heading = &column.heading;
        let cells = Vec::from_iter(
            instances
                .iter()
                .map(|&instance| column.cell(instance, units)),
        );
        let mut errors = cells.iter().filter_map(|cell| cell.as_ref().err());
        if let Some(first) = errors.next() {
            let count = counted(errors.count() + 1, "row");
            self.fault(format!("{heading} is left empty in {count}: {first}"));
        }
        let is_absent = !cells.is_empty() && cells.iter().all(|cell| matches!(cell, Ok(None)));
        if is_absent && matches!(column.source, Source::Property) {
            let advice = advice(
                heading,
                property_names(instances).iter().map(String::as_str),
            );
            self.warnings
                .push(format!("no row has the property {heading}{advice}"));
        }
        let cells = Vec::from_iter(
            cells
                .into_iter()
                .map(|cell| cell.ok().flatten().unwrap_or_default()),
        );
        let has_units = cells.iter().any(|cell| cell.unit.is_some());
        if matches!(column.source, Source::Computed(_))
            && !has_units
            && cells.iter().any(|cell| cell.is_number)
        {
            self.note_units(heading, units);
        }
        self.headings.push(heading.clone());
        self.headings
            .extend(has_units.then(|| format!("{heading} (unit)")));
        for (row, mut cell) in self.rows.iter_mut().zip(cells) {
            let text = cell.unit.take().unwrap_or_default();
            row.push(cell);
            row.extend(has_units.then(|| Cell {
                text,
                ..Cell::default()
            }));
        }
    }

    /// Reports the project's units, since the result of EXPRESS arithmetic has no measure type.
    fn note_units(&mut self, heading: &str, units: &Units<'_>) {
        let measures = [
            "IfcLengthMeasure",
            "IfcAreaMeasure",
            "IfcVolumeMeasure",
            "IfcPlaneAngleMeasure",
        ];
        let symbols = Vec::from_iter(
            measures
                .into_iter()
                .filter_map(|measure| units.symbol(measure, None)),
        );
        if !symbols.is_empty() {
            let symbols = symbols.join(", ");
            self.warnings.push(format!(
                "{heading} states no unit; any measures that it is computed from are in {symbols}"
            ));
        }
    }

    /// The column headings, including those of the unit columns.
    pub fn headings(&self) -> &[String] {
        &self.headings
    }

    /// The text of each cell, row by row.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Vec<&str>> {
        self.rows
            .iter()
            .map(|row| row.iter().map(|cell| &*cell.text).collect())
    }

    /// Properties that no row has, numbers without a unit, and cells that could not be filled.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// [`Outcome::FaultyInput`] if a cell could not be filled, or the model was not read whole.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// Writes CSV in UTF-8, with the byte order mark that Excel needs. Text that a spreadsheet would run as a formula gets
    /// an apostrophe.
    ///
    /// # Errors
    /// If the writer fails.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        out.write_all("\u{feff}".as_bytes())?;
        write_row(
            &mut out,
            self.headings.iter().map(|heading| (&**heading, false)),
        )?;
        for row in &self.rows {
            write_row(
                &mut out,
                row.iter().map(|cell| (&*cell.text, cell.is_number)),
            )?;
        }
        out.flush()
    }

    /// Writes the CSV to a file atomically.
    ///
    /// # Errors
    /// If `path` is the model or its schema, has the extension of another format, or cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        refuse_inputs(path, &self.inputs)?;
        Format::Csv.check_name(path)?;
        Ok(files::save(path, |out| Ok(self.write_csv(out)?))?)
    }
}

fn write_row<'a>(
    out: &mut impl Write,
    cells: impl ExactSizeIterator<Item = (&'a str, bool)>,
) -> io::Result<()> {
    let is_alone = cells.len() == 1;
    for (place, (text, is_number)) in cells.enumerate() {
        out.write_all(if place > 0 { b"," } else { b"" })?;
        match text {
            // Readers skip an empty line.
            "" if is_alone => out.write_all(b"\"\"")?,
            _ if is_number => out.write_all(text.as_bytes())?,
            _ => csv_cell(out, text)?,
        }
    }
    out.write_all(b"\r\n")
}

fn property_names(instances: &[Instance<'_>]) -> Vec<String> {
    let mut names = BTreeSet::new();
    for set in instances
        .iter()
        .flat_map(|instance| instance.property_sets())
    {
        names.extend(
            set.properties()
                .iter()
                .map(|property| (set.name(), property.name())),
        );
    }
    names
        .into_iter()
        .map(|(set, name)| format!("{set}.{name}"))
        .collect()
}
