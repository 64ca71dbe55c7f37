//! A file that is being written, and that vanishes unless it is renamed.
//!
//! On Linux it has no name until it is complete (`O_TMPFILE`), so not even a killed process leaves it behind.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

pub(super) struct Temporary {
    file: File,
    folder: PathBuf,
    name: Option<Name>,
}

/// Removes the file when it is dropped.
struct Name(PathBuf);

impl Temporary {
    pub fn create(folder: &Path) -> io::Result<Self> {
        let (file, name) = match nameless::create(folder) {
            Some(file) => (file, None),
            None => {
                let (file, name) = with_free_name(folder, |path| File::create_new(path))?;
                (file, Some(name))
            }
        };
        Ok(Self {
            file,
            folder: folder.to_owned(),
            name,
        })
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn rename(self, target: &Path) -> io::Result<()> {
        let mut name = match self.name {
            Some(name) => name,
            // A link cannot replace a file, so it takes a name of its own first.
            None => with_free_name(&self.folder, |path| nameless::link(&self.file, path))?.1,
        };
        drop(self.file);
        fs::rename(&name.0, target)?;
        // Another process may take the name from now on.
        name.0.clear();
        Ok(())
    }
}

impl Drop for Name {
    fn drop(&mut self) {
        if self.0 != Path::new("") {
            // The error that led here is the one to report.
            let _ = fs::remove_file(&self.0);
        }
    }
}

fn with_free_name<T>(
    folder: &Path,
    make: impl Fn(&Path) -> io::Result<T>,
) -> io::Result<(T, Name)> {
    let mut attempt = 0;
    loop {
        let path = folder.join(format!(".express-{attempt}.tmp"));
        match make(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
            result => return result.map(|made| (made, Name(path))),
        }
    }
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    /// `None` if the file system has no such files, or `/proc` is not there to link one.
    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from(0o666)).ok()?);
        descriptor(&file).exists().then_some(file)
    }

    pub fn link(file: &File, path: &Path) -> io::Result<()> {
        let flags = AtFlags::SYMLINK_FOLLOW;
        Ok(rustix::fs::linkat(CWD, descriptor(file), CWD, path, flags)?)
    }

    fn descriptor(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub fn create(_: &Path) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
