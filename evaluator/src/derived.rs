//! Caches text that is computed from schemas, beside the compiled schemas.

use express_runtime::Schema;

/// Returns the result of `compute`, cached on disk. That result must depend on nothing but these schemas and `key`.
///
/// It is cached only if the schemas were loaded through a [`Loader`](crate::Loader) with a cache, and are large enough
/// to be cached themselves. A later run of this program then does not call `compute`.
///
/// ```
/// let schema = express_evaluator::schema_named("COLUMNS_4")?;
/// let count = || Ok::<_, express_evaluator::Error>(schema.entities().count().to_string());
/// assert_eq!(express_evaluator::cached(&[schema], "entity count", count)?, count()?);
/// # Ok::<(), express_evaluator::Error>(())
/// ```
///
/// # Errors
/// Those of `compute`, which are never cached.
pub fn cached<E>(
    schemas: &[&Schema],
    key: impl AsRef<[u8]>,
    compute: impl FnOnce() -> Result<String, E>,
) -> Result<String, E> {
    #[cfg(feature = "cache")]
    if let Some(slot) = slot(schemas, key.as_ref()) {
        if let Some(entry) = slot.load() {
            return Ok(entry.image);
        }
        let entry = crate::cache::Entry {
            notices: Vec::new(),
            image: compute()?,
        };
        slot.store(&entry);
        return Ok(entry.image);
    }
    let _ = (schemas, key);
    compute()
}

#[cfg(feature = "cache")]
fn slot(schemas: &[&Schema], key: &[u8]) -> Option<crate::cache::Slot> {
    let mut folder = None;
    let mut sources = Vec::new();
    for schema in schemas {
        let loaded = crate::loaded::Loaded::of(schema)?;
        folder = Some(loaded.cache.get()?);
        sources.push((&loaded.origin.texts, schema.image()));
    }
    crate::cache::Slot::new(folder?, ("derived", key, sources))
}
