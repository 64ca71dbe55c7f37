//! The schemas that this process has loaded. Each is kept once, and for good.

use std::sync::{Mutex, PoisonError};

use express_compiler::plan::Plan;
use express_compiler::{Config, Diagnostic, Input};
use express_runtime::Schema;

use crate::interpreter::Interpreter;

pub(crate) struct Loaded {
    /// How it was first asked for.
    request: (Config, Input),
    pub compiled: express_compiler::Schema,
    pub interpreter: &'static Interpreter,
    pub schema: &'static Schema,
}

static LOADED: Mutex<Vec<&'static Loaded>> = Mutex::new(Vec::new());

fn with_all<T>(work: impl FnOnce(&mut Vec<&'static Loaded>) -> T) -> T {
    work(&mut LOADED.lock().unwrap_or_else(PoisonError::into_inner))
}

impl Loaded {
    pub fn of(schema: &Schema) -> Option<&'static Self> {
        with_all(|all| {
            all.iter()
                .copied()
                .find(|loaded| std::ptr::eq(loaded.schema, schema))
        })
    }

    /// What the same request gave before, if its files have not changed since.
    pub fn recall(request: &(Config, Input)) -> Option<&'static Self> {
        let same = |loaded: &&Self| loaded.request == *request;
        let earlier: Vec<_> = with_all(|all| all.iter().copied().filter(same).collect());
        earlier
            .into_iter()
            .rfind(|loaded| loaded.compiled.is_current())
    }

    /// Keeps `compiled`, unless its twin is kept already.
    pub fn keep(request: (Config, Input), compiled: express_compiler::Schema) -> &'static Self {
        with_all(|all| {
            if let Some(twin) = all
                .iter()
                .find(|loaded| loaded.compiled.is_twin_of(&compiled))
            {
                return *twin;
            }
            let (interpreter, schema) = Interpreter::leak(compiled.ir(), Plan::new(compiled.ir()));
            let loaded = &*Box::leak(Box::new(Self {
                request,
                compiled,
                interpreter,
                schema,
            }));
            all.push(loaded);
            loaded
        })
    }
}

/// What compiling a schema had to say when it was first loaded. None for a generated one.
pub fn warnings(schema: &Schema) -> &'static [Diagnostic] {
    Loaded::of(schema).map_or(&[], |loaded| loaded.compiled.warnings())
}

/// The schema as the compiler has it, for `diff` and the like. `None` for a generated one.
pub fn compiled(schema: &Schema) -> Option<&'static express_compiler::Schema> {
    Loaded::of(schema).map(|loaded| &loaded.compiled)
}

/// A twin of a loaded schema that takes every rule by its words. It is for tests, and is never freed.
pub fn without_shortcuts(schema: &Schema) -> Option<&'static Schema> {
    let ir = Loaded::of(schema)?.compiled.ir();
    Some(Interpreter::leak(ir, Plan::without_shortcuts(ir)).1)
}
