//! Rewrites a long form without what the second edition of EXPRESS added, by annex G of ISO 10303-11:2004.
//!
//! ```text
//! ENTITY bolt; END_ENTITY; SUBTYPE_CONSTRAINT c FOR bolt; ONEOF (long, short); END_SUBTYPE_CONSTRAINT;
//!
//! ENTITY bolt SUPERTYPE OF (ONEOF (long, short)); END_ENTITY;
//! ```
//!
//! Only tokens are replaced, so every remark stays.

mod attributes;
mod constraints;
mod rewriter;
mod types;

use super::flatten::{self, plan::Plan};
use crate::load::{self, Library};
use crate::resolve::Notes;
use crate::{Config, Error, Input};
use rewriter::Rewriter;

pub fn convert(long_form: &str) -> Result<String, Error> {
    let input = Input::text("the long form", long_form);
    let second_edition = Config::new().load(input.clone())?;
    let mut library = Library::new(&[]);
    library.add(&input)?;
    let text = load::inspect(&library, 0, Some(Notes::default()), |program| {
        let plan = Plan::new(program);
        let mut rewriter = Rewriter::new(&plan);
        rewriter.generalise_parameters();
        rewriter.drop_version();
        types::close(&mut rewriter);
        constraints::fold(&mut rewriter);
        attributes::convert(&mut rewriter).map(|()| rewriter.finish())
    })?;
    let text = super::file::format(&text);
    flatten::verify(&text, &second_edition, "in the first edition")?;
    Ok(text)
}
