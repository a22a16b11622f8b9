//! A file that is still being written.
//!
//! Where the file system allows it, the file has no name until it is complete, so nothing stays
//! however the process ends. Elsewhere, as on NFS, it has a hidden name. Those names are listed, so
//! that a program can remove them when a signal comes.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

static HIDDEN: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Called before a file with a hidden name is made.
pub(crate) static BEFORE_HIDDEN_FILE: OnceLock<fn()> = OnceLock::new();

fn hidden() -> MutexGuard<'static, Vec<PathBuf>> {
    HIDDEN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes all hidden files, and lets no new one be made while the process is brought to its `end`.
pub(crate) fn remove_all_and(end: impl FnOnce()) {
    let hidden = hidden();
    hidden.iter().for_each(|path| drop(fs::remove_file(path)));
    end();
}

#[derive(Debug)]
pub(crate) struct Partial {
    place: PathBuf,
    hidden_name: Option<PathBuf>,
}

impl Partial {
    /// A new file under the umask, or one with the owner and the permissions of the `old` one.
    pub(super) fn create(place: PathBuf, old: Option<Metadata>) -> io::Result<(File, Self)> {
        let (file, partial) = match unnamed::create(place.parent().unwrap_or(&place)) {
            Some(file) => (
                file,
                Self {
                    place,
                    hidden_name: None,
                },
            ),
            None => Self::with_hidden_name(place)?,
        };
        if let Some(old) = old {
            // Only root may give a file away, and some file systems have no permissions.
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                let _ = fchown(&file, Some(old.uid()), None);
                let _ = fchown(&file, None, Some(old.gid()));
            }
            let _ = file.set_permissions(old.permissions());
        }
        Ok((file, partial))
    }

    pub(crate) fn with_hidden_name(place: PathBuf) -> io::Result<(File, Self)> {
        BEFORE_HIDDEN_FILE.get().inspect(|prepare| prepare());
        let mut partial = Self {
            place,
            hidden_name: None,
        };
        let file = partial.hide(|name| File::create_new(name))?;
        Ok((file, partial))
    }

    /// Calls `make` on fresh hidden names until one is free. They are short, since the file's own
    /// name may be as long as any can be.
    fn hide<T>(&mut self, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<T> {
        let (folder, mut hidden) = (self.place.parent().unwrap_or(&self.place), hidden());
        let mut builder = tempfile::Builder::new();
        let made = builder
            .prefix(".britton-")
            .disable_cleanup(true)
            .make_in(folder, make)?;
        hidden.push(self.hidden_name.insert(made.path().to_owned()).clone());
        Ok(made.into_parts().0)
    }

    pub(super) fn commit(mut self, file: &File) -> io::Result<()> {
        file.sync_all()?;
        if self.hidden_name.is_none() {
            // A link cannot take the place of a file, but a renaming can.
            self.hide(|name| unnamed::link(file, name))?;
        }
        (self.hidden_name.iter()).try_for_each(|name| fs::rename(name, &self.place))
    }
}

impl Drop for Partial {
    fn drop(&mut self) {
        if let Some(name) = &self.hidden_name {
            let _ = fs::remove_file(name);
            hidden().retain(|other| other != name);
        }
    }
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::OpenOptionsExt;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, OFlags, linkat};

    fn path_of(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }

    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE.bits() as i32;
        let file = File::options().write(true).custom_flags(flags).open(folder);
        file.ok().filter(|file| path_of(file).exists())
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(linkat(
            CWD,
            path_of(file),
            CWD,
            name,
            AtFlags::SYMLINK_FOLLOW,
        )?)
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub(super) fn create(_: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
