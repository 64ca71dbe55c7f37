//! Measures the product beside its peers, and prints Markdown tables.

mod builds;
mod cancellation;
mod commands;
mod conversions;
mod editor;
mod elements;
mod growth;
mod ifc;
mod measure;
mod packs;
mod peers;
mod release;
mod reports;
mod setup;
mod step;

use anyhow::Result;

use crate::shell;
use setup::Bench;

type Part = fn(&Bench) -> Result<()>;

const PARTS: &[(&str, Part)] = &[
    ("growth", growth::run),
    ("awkward", growth::awkward_inputs),
    ("models", peers::models),
    ("schemas", peers::schemas),
    ("commands", commands::run),
    ("editor", editor::run),
    ("builds", builds::run),
    ("step", step::run),
    ("release", release::run),
    ("xml", conversions::xml),
    ("migrate", conversions::migrate),
    ("ifc", ifc::run),
    ("elements", elements::run),
    ("packs", packs::run),
    ("cancellation", cancellation::run),
    ("reports", reports::run),
];

pub fn run(names: &[&str]) -> Result<()> {
    let parts = shell::choose(PARTS, names)?;
    let bench = Bench::prepare()?;
    parts.into_iter().try_for_each(|(_, part)| part(&bench))
}
