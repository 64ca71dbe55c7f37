//! What to compile.

use std::fmt;
use std::path::{Path, PathBuf};

/// A file or a text that holds one or more schemas. A path or a string converts to it, and is taken as a file's path.
///
/// ```
/// use express_compiler::{Config, Input};
///
/// let text = "SCHEMA base; END_SCHEMA; SCHEMA app; USE FROM base; END_SCHEMA;";
/// let input = Input::text("both.exp", text);
/// assert_eq!(Config::new().load(input.clone())?.name(), "app");
/// assert_eq!(Config::new().load(input.root("base"))?.name(), "base");
/// # Ok::<(), express_compiler::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Input {
    pub(crate) content: Content,
    pub(crate) root: Option<String>,
    pub(crate) root_is_required: bool,
    /// None of its schemas is a root.
    pub(crate) is_only_interfaced: bool,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Content {
    Path(PathBuf),
    Text { name: String, text: String },
}

impl Input {
    /// A file in UTF-8, UTF-16 or Windows-1252.
    pub fn path(path: impl AsRef<Path>) -> Self {
        Self::new(Content::Path(path.as_ref().to_owned()))
    }

    /// Text in memory. Diagnostics call it `file_name`.
    pub fn text(file_name: impl Into<String>, text: impl Into<String>) -> Self {
        Self::new(Content::Text {
            name: file_name.into(),
            text: text.into(),
        })
    }

    /// Makes the schema of this name, in any letter case, the root. The input's other schemas
    /// then serve only to be interfaced.
    #[must_use]
    pub fn root(self, schema: impl Into<String>) -> Self {
        Self {
            root_is_required: true,
            ..self.root_if_declared(schema)
        }
    }

    /// As `root`, for a name that may be only the file's. For the evaluator only.
    #[doc(hidden)]
    #[must_use]
    pub fn root_if_declared(self, schema: impl Into<String>) -> Self {
        Self {
            root: Some(schema.into()),
            ..self
        }
    }

    fn new(content: Content) -> Self {
        Self {
            content,
            root: None,
            root_is_required: false,
            is_only_interfaced: false,
        }
    }
}

impl<P: AsRef<Path>> From<P> for Input {
    fn from(path: P) -> Self {
        Self::path(path)
    }
}

impl fmt::Debug for Content {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Path(path) => f.debug_tuple("Path").field(path).finish(),
            Self::Text { name, .. } => f.debug_tuple("Text").field(name).finish_non_exhaustive(),
        }
    }
}
