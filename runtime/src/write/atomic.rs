//! Replaces a file atomically.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::temporary::Temporary;
use crate::error::{Error, Result};

/// Linux gives up after so many, too.
const MAX_LINKS: usize = 40;

/// Writes beside `path`, and renames over it only once all is on the disk.
pub(crate) fn replace_file(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let existing = match fs::metadata(path) {
        // A pipe or a device cannot be replaced; a folder gives its error here.
        Ok(metadata) if !metadata.is_file() => return write(&mut File::create(path)?),
        Ok(metadata) if metadata.permissions().readonly() => {
            return Err(
                io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only").into(),
            );
        }
        // Renaming asks only the folder, so the file is asked here.
        Ok(metadata) => File::options()
            .write(true)
            .open(path)
            .map(|_| Some(metadata))?,
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error.into()),
    };
    let target = behind_links(path);
    let folder = target.parent().filter(|folder| *folder != "");
    let folder = folder.unwrap_or(Path::new("."));
    let temporary = Temporary::create(folder).map_err(|error| {
        let folder = folder.display();
        Error::from(error).at(format_args!(
            "saving needs to make a file in the folder {folder}"
        ))
    })?;
    let file = temporary.file();
    if let Some(metadata) = existing {
        inherit(file, &target, &metadata);
        file.set_permissions(metadata.permissions())?;
    }
    let mut out = BufWriter::with_capacity(1 << 16, file);
    write(&mut out)?;
    out.into_inner()
        .map_err(io::IntoInnerError::into_error)?
        .sync_all()?;
    Ok(temporary.rename(&target)?)
}

/// A symbolic link keeps pointing at the file, which need not exist yet.
fn behind_links(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow)
        .take(MAX_LINKS + 1)
        .last()
        .unwrap_or_default()
}

/// Gives the new file the old one's owner, group and extended attributes, as far as the user may.
#[cfg(unix)]
fn inherit(new: &File, old: &Path, metadata: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};

    use xattr::FileExt;

    let group = Some(metadata.gid());
    let _ = fchown(new, Some(metadata.uid()), group).or_else(|_| fchown(new, None, group));
    for name in xattr::list(old).into_iter().flatten() {
        if let Ok(Some(value)) = xattr::get(old, &name) {
            let _ = new.set_xattr(&name, &value);
        }
    }
}

#[cfg(not(unix))]
fn inherit(_: &File, _: &Path, _: &Metadata) {}
