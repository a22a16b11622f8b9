//! A file that is still being written.
//!
//! Where the file system allows it, the file has no name until it is complete, so nothing stays
//! however the process ends. Elsewhere, as on NFS, it has a hidden name. Those names are listed, so
//! that a program can remove them when a signal comes.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use super::{access, unnamed};

/// The hidden names that are in use.
static HIDDEN: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Called before a file with a hidden name is made.
pub(crate) static BEFORE_HIDDEN_FILE: OnceLock<fn()> = OnceLock::new();

fn hidden() -> MutexGuard<'static, Vec<PathBuf>> {
    HIDDEN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes all hidden files, and lets no new one be made while the process is brought to its `end`.
pub(crate) fn remove_all_and(end: impl FnOnce()) {
    let hidden = hidden();
    for path in hidden.iter() {
        let _ = fs::remove_file(path);
    }
    end();
}

#[derive(Debug)]
pub(crate) struct Partial {
    /// Where the file belongs once it is complete.
    place: PathBuf,
    hidden_name: Option<PathBuf>,
}

impl Partial {
    /// A new file under the umask, or one with the owner and the permissions of the `old` one.
    pub(super) fn create(place: PathBuf, old: Option<File>) -> io::Result<(File, Self)> {
        let (file, partial) = match unnamed::create(folder_of(&place)) {
            Some(file) => (file, Self::without_name(place)),
            None => Self::with_hidden_name(place)?,
        };
        if let Some(old) = old {
            access::copy(&old, &file)?;
        }
        Ok((file, partial))
    }

    fn without_name(place: PathBuf) -> Self {
        Self {
            place,
            hidden_name: None,
        }
    }

    pub(crate) fn with_hidden_name(place: PathBuf) -> io::Result<(File, Self)> {
        if let Some(prepare) = BEFORE_HIDDEN_FILE.get() {
            prepare();
        }
        let mut partial = Self::without_name(place);
        let file = partial.hide(|name| File::create_new(name))?;
        Ok((file, partial))
    }

    /// Calls `make` on fresh hidden names until one is free. They are short, since the file's own
    /// name may be as long as any can be.
    fn hide<T>(&mut self, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<T> {
        // The lock is taken first, so that no signal finds a file that is not listed.
        let mut hidden = hidden();
        let made = tempfile::Builder::new()
            .prefix(".britton-")
            .disable_cleanup(true)
            .make_in(folder_of(&self.place), make)?;
        hidden.push(made.path().to_owned());
        self.hidden_name = Some(made.path().to_owned());
        let (result, _name) = made.into_parts();
        Ok(result)
    }

    pub(super) fn commit(mut self, file: &File) -> io::Result<()> {
        sync_if_supported(file)?;
        if self.hidden_name.is_none() {
            // A link cannot take the place of a file, but a renaming can.
            self.hide(|name| unnamed::link(file, name))?;
        }
        let name = self.hidden_name.as_ref().expect("the file has a name now");
        fs::rename(name, &self.place)
    }
}

fn folder_of(place: &Path) -> &Path {
    place.parent().unwrap_or(place)
}

/// Waits until the file is on the disk. Some file systems, such as shared folders, cannot tell when
/// it is. That is no reason to throw finished work away.
fn sync_if_supported(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error)
            if matches!(
                error.kind(),
                ErrorKind::Unsupported | ErrorKind::InvalidInput
            ) =>
        {
            Ok(())
        }
        synced => synced,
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

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_file_that_cannot_be_synced_is_still_put_in_its_place() {
        let folder = tempfile::tempdir().unwrap();
        let place = folder.path().join("c.jsonl");
        let (mut file, partial) = Partial::with_hidden_name(place.clone()).unwrap();
        file.write_all(b"complete").unwrap();
        // This device refuses to sync as such a file system does.
        let unsyncable = File::open("/dev/null").unwrap();
        assert!(unsyncable.sync_all().is_err());
        partial.commit(&unsyncable).unwrap();
        assert_eq!(fs::read(place).unwrap(), b"complete");
    }
}
