//! Finds an instance by its number or key.

use express_runtime::{Instance, Model};

use crate::error::{Error, Result};

/// Finds an instance by its number, as `#37` or `37`; or by a UNIQUE key, as `GlobalId=VALUE` or the value alone.
///
/// ```
/// let model = express_toolkit::open("../schemas/models/columns_4.ifc")?;
/// assert_eq!(express_toolkit::instance(&model, "2uY40sKyVyiPI3gPxw5S0k")?.id().number(), 30);
/// # Ok::<(), express_toolkit::Error>(())
/// ```
///
/// # Errors
/// If the model has no such instance, or its schema no such key.
pub fn instance<'m>(model: &'m Model, text: &str) -> Result<Instance<'m>> {
    let number = text.strip_prefix('#').unwrap_or(text).parse::<u64>();
    let found = match (number, text.split_once('=')) {
        // A GlobalId may be all digits, and then begins with a zero that no number needs.
        (Ok(number), _) if text.starts_with('0') => {
            by_any_key(model, text).or_else(|| model.by_number(number))
        }
        (Ok(number), _) => model.by_number(number),
        (_, Some((key, value))) => by_key(model, key, value).map_err(Error::could_not_run)?,
        (_, None) => by_any_key(model, text),
    };
    let mark = if text.parse::<u64>().is_ok() { "#" } else { "" };
    found.ok_or_else(|| Error::could_not_run(format!("the model has no instance {mark}{text}")))
}

fn by_key<'m>(
    model: &'m Model,
    key: &str,
    text: &str,
) -> express_runtime::Result<Option<Instance<'m>>> {
    match (model.by_key(key, text)?, text.parse::<f64>()) {
        (None, Ok(number)) => model.by_key(key, number),
        (found, _) => Ok(found),
    }
}

fn by_any_key<'m>(model: &'m Model, text: &str) -> Option<Instance<'m>> {
    let keys = model
        .schema()
        .entities()
        .flat_map(|entity| entity.unique_keys());
    keys.filter(|(_, attributes)| attributes.len() == 1)
        .find_map(|(rule, _)| model.by_key(rule, text).ok()?)
}
