//! Text handling that the other expressc crates share. It knows no schema and does no I/O.
//!
//! | Job | Item | Feature |
//! |---|---|---|
//! | bytes to text | [`decode`], [`decode_lossy`] | |
//! | EXPRESS text to tokens | [`tokens`] | |
//! | "did you mean" | `did_you_mean` | `suggest` |
//! | XML, as a stream or a tree | `xml` | `xml` |
//!
//! ```
//! use express_text::tokens::{Kind, Tokens};
//!
//! let utf_16 = "SCHEMA fences;".encode_utf16().flat_map(u16::to_le_bytes);
//! let text = express_text::decode(utf_16.collect())?;
//! let words = Tokens::new(&text).filter(|token| token.kind == Kind::Word);
//! assert!(words.map(|token| token.text).eq(["SCHEMA", "fences"]));
//! # Ok::<(), express_text::Error>(())
//! ```

#![deny(missing_docs)]

mod encoding;
mod error;
#[cfg(feature = "suggest")]
mod suggest;
pub mod tokens;
#[cfg(feature = "xml")]
pub mod xml;

pub use encoding::{Unicode, decode, decode_lossy, encode_like};
pub use error::Error;
#[cfg(feature = "suggest")]
pub use suggest::{closest, did_you_mean};
