//! A reference site for a schema: a page for each declaration, with diagrams, search and, over
//! several versions, change logs. It is static and works from `file://` with no network.
//!
//! ```text
//! (* A woody plant. *)
//! ENTITY tree SUBTYPE OF (plant); height : REAL; END_ENTITY;
//! ```
//!
//! The page of `tree` has that remark as its description, `height` among the attributes that it inherits, and
//! what refers to it. `outline` gathers those facts, `diagram` draws them, and `pages` fills the templates.

mod diagram;
mod file_names;
mod folder;
#[doc(hidden)]
pub mod outline;
mod pages;
mod versions;

use std::path::Path;
use std::{fmt, io};

use crate::Schema;
use folder::File;
use versions::Versions;

/// The files of a reference site, held in memory.
///
/// ```
/// use express_compiler::{Config, site::Site};
///
/// let load = |text| Config::new().load_text("shapes.exp", text);
/// let old = load("SCHEMA v1; ENTITY circle; END_ENTITY; END_SCHEMA;")?;
/// let new = load("SCHEMA v2; ENTITY circle; radius : REAL; END_ENTITY; END_SCHEMA;")?;
///
/// let site = Site::new([&old, &new]);
/// assert!(site.files().any(|(path, text)| path == "circle.html" && text.contains("radius")));
///
/// # let folder = tempfile::tempdir()?;
/// site.write(&folder)?;
/// assert!(folder.path().join("v1/circle.html").exists());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Site {
    files: Vec<File>,
}

impl Site {
    /// Renders the site for the versions of a schema, oldest first.
    ///
    /// The newest version's pages lie at the top, beside `index.html`, and each older one has a
    /// folder of its own. No versions give no files.
    pub fn new<'a>(versions: impl IntoIterator<Item = &'a Schema>) -> Self {
        let schemas: Vec<_> = versions.into_iter().collect();
        Self {
            files: pages::render(&Versions::new(&schemas)),
        }
    }

    /// Each file's path, relative and with `/` between folders, and its text.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.files.iter().map(|file| (&*file.path, &*file.text))
    }

    /// Writes the files whose bytes differ into `folder`, which is made if need be. It deletes
    /// nothing, and replaces only the files of an earlier site.
    ///
    /// # Errors
    ///
    /// [`io::ErrorKind::AlreadyExists`], before anything is written, if another file has the
    /// name of one of the site's. Every error's message names its path.
    pub fn write(&self, folder: impl AsRef<Path>) -> io::Result<()> {
        folder::write(folder.as_ref(), &self.files)
    }
}

impl fmt::Debug for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut debug = f.debug_struct("Site");
        debug.field("files", &self.files.len()).finish()
    }
}
