//! The cache's file, and the image in it, are refused or read without a panic.
//!
//! Seed it with what `Schema::image` gives for small schemas: without seeds it never gets past the first word.

#![no_main]

use express_evaluator::__private::{Entry, decode, encode};
use express_runtime::Schema;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = decode(bytes.to_vec(), 0);
    // No mutation keeps a checksum, so the input also stands for what is behind one.
    let entry = Entry {
        notices: Vec::new(),
        image: String::from_utf8_lossy(bytes).into_owned(),
    };
    let read = decode(encode(&entry, 0), 0).expect("it was just written");
    assert_eq!(read.image, entry.image);
    // Images and their tables are never freed, so this needs `-rss_limit_mb` or `-fork`.
    if let Ok(schema) = Schema::from_image(read.image.leak()) {
        schema.has_readable_code();
    }
});
