//! Decodes every record of a model with ifc-lite-core, keeps none, and prints the seconds and their count.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use ifc_lite_core::{EntityDecoder, EntityScanner};

fn main() -> Result<(), Box<dyn Error>> {
    let start = Instant::now();
    let content = std::fs::read(
        std::env::args()
            .nth(1)
            .ok_or("usage: ifc-lite-probe MODEL")?,
    )?;
    let (mut scanner, decoder, mut count) = (
        EntityScanner::new(&content),
        EntityDecoder::new(&content),
        0,
    );
    while let Some((_, _, from, to)) = scanner.next_entity() {
        black_box(decoder.decode_at_uncached(from, to)?);
        count += 1;
    }
    println!("{} {count}", start.elapsed().as_secs_f64());
    Ok(())
}
