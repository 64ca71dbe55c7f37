//! Diagrams in SVG. Text is monospaced, so its size is known without a font, and every layout
//! reserves room for each box and label before it draws a line: nothing can overlap.

mod canvas;
mod express_g;
mod fan;
mod inheritance;
mod instances;
mod lanes;
mod node;
mod relations;
mod text;

pub use canvas::Canvas;
pub use express_g::express_g;
pub use inheritance::inheritance;
pub use instances::instances;
pub use node::Shape;
