//! The schemas that this process has loaded. Each is kept once, and never freed.

use std::path::PathBuf;
use std::sync::{Mutex, OnceLock, PoisonError};

use express_compiler::plan::Plan;
use express_compiler::{Diagnostic, Input};
use express_runtime::Schema;

use crate::error::Result;
use crate::request::Request;

pub(crate) struct Loaded {
    pub origin: Origin,
    pub schema: &'static Schema,
    /// The folder of a loader's cache, if it has been loaded through one and is large enough to be kept there.
    #[cfg(feature = "cache")]
    pub cache: OnceLock<PathBuf>,
}

pub(crate) struct Origin {
    /// How it was first asked for.
    pub request: Request,
    /// Of all that it was compiled from.
    pub texts: Vec<String>,
    files: Vec<PathBuf>,
    pub notices: Vec<String>,
    /// One that came from the cache is compiled when this is first needed.
    compiled: OnceLock<Option<express_compiler::Schema>>,
}

static LOADED: Mutex<Vec<&'static Loaded>> = Mutex::new(Vec::new());

fn with_all<T>(work: impl FnOnce(&mut Vec<&'static Loaded>) -> T) -> T {
    work(&mut LOADED.lock().unwrap_or_else(PoisonError::into_inner))
}

fn leak_schema(image: String) -> Option<&'static Schema> {
    let schema = Schema::from_image(image.leak()).ok()?;
    Some(Box::leak(Box::new(schema)))
}

impl Loaded {
    pub fn of(schema: &Schema) -> Option<&'static Self> {
        let is_it = |loaded: &&Self| std::ptr::eq(loaded.schema, schema);
        with_all(|all| all.iter().copied().find(is_it))
    }

    /// What the same request gave before, if its files have not changed since.
    pub fn recall(request: &Request) -> Option<&'static Self> {
        let same = |loaded: &&Self| loaded.origin.request == *request;
        let earlier: Vec<_> = with_all(|all| all.iter().copied().filter(same).collect());
        earlier
            .into_iter()
            .rfind(|loaded| match loaded.origin.compiled.get() {
                Some(Some(compiled)) => compiled.is_current(),
                _ => request
                    .texts()
                    .is_some_and(|texts| texts == loaded.origin.texts),
            })
    }

    pub fn compile(request: Request) -> Result<&'static Self> {
        let compiled = request.compile()?;
        let image = Plan::new(compiled.ir()).image(compiled.ir(), false);
        let origin = Origin {
            request,
            texts: compiled.texts().map(str::to_owned).collect(),
            files: compiled.files().to_vec(),
            notices: notices_of(compiled.warnings()),
            compiled: Some(compiled).into(),
        };
        Ok(Self::keep(origin, image).expect("the runtime reads what its own compiler writes"))
    }

    /// `None` if the image is damaged.
    #[cfg(feature = "cache")]
    pub fn cached(
        request: &Request,
        texts: Vec<String>,
        entry: crate::cache::Entry,
    ) -> Option<&'static Self> {
        let origin = Origin {
            request: request.clone(),
            texts,
            files: request.files(),
            notices: entry.notices,
            compiled: OnceLock::new(),
        };
        Self::keep(origin, entry.image)
    }

    /// Keeps a schema, unless its twin from the same texts is kept already.
    fn keep(origin: Origin, image: String) -> Option<&'static Self> {
        with_all(|all| {
            let is_twin = |other: &&Self| {
                other.origin.texts == origin.texts && other.schema.image() == Some(&image)
            };
            all.iter().copied().find(is_twin).or_else(|| {
                let schema = leak_schema(image)?;
                all.push(Box::leak(Box::new(Self {
                    origin,
                    schema,
                    #[cfg(feature = "cache")]
                    cache: OnceLock::new(),
                })));
                all.last().copied()
            })
        })
    }

    /// The texts that it was compiled from. This never compiles it, nor reads a file.
    pub fn inputs(&self) -> Vec<Input> {
        match self.origin.compiled.get() {
            Some(Some(compiled)) => compiled.inputs(),
            // The cache has only schemas of one file.
            _ => vec![
                self.origin
                    .request
                    .input
                    .with_text(self.origin.texts[0].clone()),
            ],
        }
    }

    /// `None` if it came from the cache, and its files have changed since.
    pub fn compiled(&self) -> Option<&express_compiler::Schema> {
        let Origin {
            request,
            texts,
            compiled,
            ..
        } = &self.origin;
        let compile = || {
            request
                .compile()
                .ok()
                .filter(|compiled| compiled.texts().eq(texts))
        };
        compiled.get_or_init(compile).as_ref()
    }
}

/// The compiler's warnings from when the schema was first loaded. Empty for a generated schema.
pub fn warnings(schema: &Schema) -> &'static [Diagnostic] {
    compiled(schema).map_or(&[], |compiled| compiled.warnings())
}

/// The compiler's form of a loaded schema, as `express_compiler::diff` takes it. `None` for a generated schema.
pub fn compiled(schema: &Schema) -> Option<&'static express_compiler::Schema> {
    Loaded::of(schema)?.compiled()
}

/// The files that a schema was compiled from. Unlike [`compiled`], this never compiles it.
pub fn files(schema: &Schema) -> &'static [PathBuf] {
    Loaded::of(schema).map_or(&[], |loaded| &loaded.origin.files)
}

/// [`notices_of`] its [`warnings`], without compiling it.
pub fn notices(schema: &Schema) -> &'static [String] {
    Loaded::of(schema).map_or(&[], |loaded| &loaded.origin.notices)
}

/// A line for each erratum that does not apply, and one for all errors that were tolerated.
pub fn notices_of(diagnostics: &[Diagnostic]) -> Vec<String> {
    let stale = diagnostics
        .iter()
        .filter(|one| one.code() == "stale-erratum");
    let place = |one: &Diagnostic| format!("{}:{}: {}", one.file(), one.line(), one.message());
    let mut notices = Vec::from_iter(stale.map(place));
    let mut faults = diagnostics.iter().filter(|one| one.is_tolerated_error());
    if let Some(first) = faults.next() {
        notices.push(format!(
            "going on in spite of {} in {}; `expressc check` gives the details",
            express_runtime::__private::counted(1 + faults.count(), "fault"),
            first.file()
        ));
    }
    notices
}

/// A twin of a loaded schema that takes every rule by its words, and without types. It is for tests, and is never freed.
pub fn without_shortcuts(schema: &Schema) -> Option<&'static Schema> {
    let ir = compiled(schema)?.ir();
    leak_schema(Plan::without_shortcuts(ir).image(ir, false))
}

/// A twin that has the plan's shortcuts, but runs all code untyped. On a large model, `without_shortcuts` would meet
/// the limit on steps.
pub fn without_types(schema: &Schema) -> Option<&'static Schema> {
    let ir = compiled(schema)?.ir();
    leak_schema(Plan::without_types(ir).image(ir, false))
}
