//! What each name in the text was found to mean, for the tools that rewrite or explore the text.
//!
//! A meaning is the span of the name in its declaration, which is the same under every root schema.

use crate::source::Span;

#[derive(Default)]
pub struct Notes {
    /// A name and its meaning. One that has several, such as an attribute of a SELECT, repeats.
    pub mentions: Vec<(Span, Span)>,
    /// The variables of QUERY, REPEAT and ALIAS, with their types.
    pub inner_variables: Vec<(Span, String)>,
    /// A place in a name, for which `offers` are wanted.
    pub cursor: Option<Span>,
    /// What could stand there: the spelling and the meaning of each, the likeliest first.
    pub offers: Option<Vec<Offer>>,
}

pub type Offer = (Span, Span);
