//! EXPRESS expressions from outside a schema.

use std::fmt;
use std::sync::Arc;

use express_compiler::Config;
use express_runtime::__private::{Supplement, value_of};
use express_runtime::{Instance, Schema, Value};

use crate::derived::cached;
use crate::error::{Cause, Error, Result};
use crate::supplement;

/// An EXPRESS expression that is compiled once, and evaluated on any number of instances.
///
/// It stands where a WHERE rule does: it may use SELF and its attributes, and the schema's functions
/// and constants. An entity's name stands for all its instances, as in a global rule.
///
/// ```
/// # let model = express_evaluator::open("../schemas/models/columns_4x2.ifc")?;
/// use express_evaluator::Expression;
///
/// let namesakes = "SIZEOF(QUERY(other <* IfcColumn | other.Name = Name))";
/// let namesakes = Expression::new(model.schema(), &["IfcColumn"], namesakes)?;
/// for column in model.instances_of("IfcColumn")? {
///     assert_eq!(namesakes.evaluate(column)?.as_i64(), Some(1));
/// }
///
/// let error = Expression::new(model.schema(), &["IfcColumn"], "Nmae").unwrap_err();
/// assert_eq!(error.diagnostics()[0].help(), Some("did you mean `Name`?"));
/// # Ok::<(), express_evaluator::Error>(())
/// ```
pub struct Expression {
    entities: Vec<String>,
    text: String,
    /// With the others that were compiled together.
    code: Arc<Supplement>,
    place: usize,
}

impl Expression {
    /// Compiles `text`, in which SELF is an instance of all of `entities`: one, unless it is complex.
    /// The schema may be loaded or generated. The time depends on how much of it the text names, and hardly on its size.
    ///
    /// # Errors
    /// With the [diagnostics](Error::diagnostics) of the text; or if the schema lacks an entity.
    pub fn new(schema: &Schema, entities: &[&str], text: &str) -> Result<Self> {
        Ok(Self::all(schema, &[(entities, text)])?.remove(0))
    }

    /// As [`Self::new`] for each, but faster than one by one. Of several, diagnostics call the first `<expression 1>`.
    ///
    /// # Errors
    /// As [`Self::new`], with the diagnostics of all.
    pub fn all(schema: &Schema, wanted: &[(&[&str], &str)]) -> Result<Vec<Self>> {
        let compile =
            || supplement::compile(&Config::new(), schema, None, wanted).map(|one| one.image);
        let image = cached(&[schema], format!("expressions {wanted:?}"), compile)
            .map_err(|error| Error::new(Cause::Expression(error)))?;
        let code = supplement::link(schema, &image);
        let each = wanted
            .iter()
            .enumerate()
            .map(|(place, (entities, text))| Self {
                entities: entities.iter().map(ToString::to_string).collect(),
                text: text.to_string(),
                code: code.clone(),
                place,
            });
        Ok(each.collect())
    }

    /// Evaluates it with `instance` as SELF. `?` is [`Value::Unset`].
    ///
    /// An instance that a constructor makes is kept by the model until its next edit.
    ///
    /// # Errors
    /// If the instance is not of the schema and entities that it was compiled for, or evaluation
    /// meets a limit, a cycle or a fault in the schema.
    pub fn evaluate<'m>(&self, instance: Instance<'m>) -> Result<Value<Instance<'m>>> {
        let misfit = if self.code.is_for(instance.schema().tables().0) {
            (self.entities.iter().find(|entity| !instance.is_a(entity)))
                .map(|entity| format!("is no {entity}"))
        } else {
            Some("is of another schema".to_owned())
        };
        if let Some(misfit) = misfit {
            return Err(Error::new(Cause::Other(format!(
                "the expression does not apply to {instance}, which {misfit}"
            ))));
        }
        Ok(value_of(instance, &self.code, self.place)?)
    }
}

impl fmt::Debug for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Expression").field(&self.text).finish()
    }
}
