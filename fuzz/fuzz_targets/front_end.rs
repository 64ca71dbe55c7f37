//! Checks and loads arbitrary text. From the root of the checkout:
//!
//! ```text
//! mkdir -p fuzz/corpus/front_end
//! cp compiler/tests/front_end/everything.exp fuzz/corpus/front_end
//! cargo fuzz run -s none front_end -- -max_len=8000 -timeout=10
//! ```

#![no_main]

#[path = "../../compiler/tests/front_end/invariants.rs"]
mod invariants;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| invariants::exercise(&String::from_utf8_lossy(bytes)));
