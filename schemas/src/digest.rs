//! The digest by which the catalog knows a file.

use sha2::{Digest, Sha256};

/// Without carriage returns, which a checkout may add or drop.
pub(crate) fn digest(bytes: &[u8]) -> String {
    let mut hasher = Sha256::new();
    bytes
        .split(|&byte| byte == b'\r')
        .for_each(|part| hasher.update(part));
    hasher
        .finalize()
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}
