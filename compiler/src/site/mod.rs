//! A reference site for a schema: a page for each declaration, with diagrams, search and, over
//! several versions, change logs. It is static and works from `file://` with no network.
//!
//! ```text
//! (* A woody plant. *)
//! ENTITY tree SUBTYPE OF (plant); height : REAL; END_ENTITY;
//! ```
//!
//! The page of `tree` has that remark as its description, `height` beside the attributes that it inherits, and a list
//! of what refers to it. [`Site`] has an example.

// `outline` gathers the facts about a declaration, `diagram` draws them, and `pages` fills the templates.
mod additions;
mod diagram;
mod figures;
mod file_names;
mod folder;
#[doc(hidden)]
pub mod outline;
mod pages;
mod rule_sections;
mod size;
mod stale;
mod topics;
mod versions;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, io};

use crate::{Error, Schema};
pub use additions::Additions;
use figures::Figures;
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
    figures: BTreeMap<String, Arc<[u8]>>,
}

impl Site {
    /// Renders the site for the versions of a schema, oldest first.
    ///
    /// The newest version's pages lie at the top, beside `index.html`, and each older one has a
    /// folder of its own. No versions give no files.
    pub fn new<'a>(versions: impl IntoIterator<Item = &'a Schema>) -> Self {
        Self::with_additions(versions, &Additions::new())
    }

    /// As [`new`](Self::new), with further sections and pages.
    ///
    /// ```
    /// use express_compiler::prose::{Entry, Prose, Role, Text};
    /// use express_compiler::site::{Additions, Site};
    ///
    /// let schema = express_compiler::Config::new().load_text("s.exp", "SCHEMA s; ENTITY post; END_ENTITY; END_SCHEMA;")?;
    /// let care = Entry::new("Care").text(Text::paragraph("Paint it every year."));
    /// let sections = Prose::from_iter([Entry::new("post").part(Role::Section, care)]);
    /// let site = Site::with_additions([&schema], &Additions::new().sections(sections));
    /// assert!(site.files().any(|(path, text)| path == "post.html" && text.contains("<h2>Care</h2>")));
    /// # Ok::<(), express_compiler::Error>(())
    /// ```
    pub fn with_additions<'a>(
        versions: impl IntoIterator<Item = &'a Schema>,
        additions: &Additions,
    ) -> Self {
        let schemas: Vec<_> = versions.into_iter().collect();
        Self::render(&Versions::new(&schemas, additions))
    }

    /// As [`with_additions`](Self::with_additions), with a limit on the site's size. Use it for untrusted schemas.
    ///
    /// # Errors
    /// If the pages of one version would list more than 500,000 attributes and rules, or 5,000,000 items, members and
    /// uses. Inherited ones count on each page that shows them.
    pub fn within_limits<'a>(
        versions: impl IntoIterator<Item = &'a Schema>,
        additions: &Additions,
    ) -> Result<Self, Error> {
        let schemas: Vec<_> = versions.into_iter().collect();
        let versions = Versions::new(&schemas, additions);
        for version in &versions.all {
            size::check(&version.reference)?;
        }
        Ok(Self::render(&versions))
    }

    fn render(versions: &Versions<'_>) -> Self {
        let figures = Figures::default();
        Self {
            files: pages::render(versions, &figures),
            figures: figures.into_files(),
        }
    }

    /// Each file's path, relative and with `/` between folders, and its text.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.files.iter().map(|file| (&*file.path, &*file.text))
    }

    /// The images of the prose: each file's path and bytes.
    pub fn figures(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.figures.iter().map(|(path, bytes)| (&**path, &**bytes))
    }

    fn all(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.files()
            .map(|(path, text)| (path, text.as_bytes()))
            .chain(self.figures())
    }

    /// Writes the files whose bytes differ into `folder`, which is made if need be. It deletes
    /// nothing, and replaces only the files of an earlier site.
    ///
    /// # Errors
    ///
    /// [`io::ErrorKind::AlreadyExists`], before anything is written, if another file has the
    /// name of one of the site's. Every error's message names its path.
    pub fn write(&self, folder: impl AsRef<Path>) -> io::Result<()> {
        folder::write(folder.as_ref(), self.all(), &[])
    }

    /// As [`write`](Self::write), and removes the stale files of an earlier site, unless they have been moved or
    /// renamed. Returns the removed paths.
    ///
    /// # Errors
    ///
    /// As `write`. If a file is in the way, nothing is removed.
    pub fn update(&self, folder: impl AsRef<Path>) -> io::Result<Vec<PathBuf>> {
        let stale = stale::find(folder.as_ref(), &self.all().map(|(path, _)| path).collect())?;
        folder::write(folder.as_ref(), self.all(), &stale)?;
        Ok(stale)
    }
}

impl fmt::Debug for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut debug = f.debug_struct("Site");
        debug.field("files", &self.files.len()).finish()
    }
}
