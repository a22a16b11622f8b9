//! The one way in which files are written.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use atomic_write_file::AtomicWriteFile;

use crate::error::{Error, ErrorKind, Result};

/// A file that is written beside its place, and moved there by [`Self::commit`]. If it is dropped
/// before, what was there stays. A symbolic link stays too, and the file that it names is replaced.
pub struct OutputFile(Target);

enum Target {
    /// A device or a named pipe, which must not be replaced.
    Stream(File),
    Replacement(AtomicWriteFile),
}

impl OutputFile {
    /// Fails at once if the path cannot be written.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let opened = match fs::metadata(path) {
            Ok(found) if found.is_file() => {
                (fs::canonicalize(path).and_then(AtomicWriteFile::open)).map(Target::Replacement)
            }
            Ok(_) => File::options().write(true).open(path).map(Target::Stream),
            Err(_) => AtomicWriteFile::open(path).map(Target::Replacement),
        };
        let refuse = |error| format!("cannot write {}: {error}", path.display());
        (opened.map(Self)).map_err(|error| Error::of_kind(ErrorKind::File, refuse(error)))
    }

    /// Puts the file in its place.
    pub fn commit(self) -> Result<()> {
        match self.0 {
            Target::Replacement(file) => file.commit().map_err(Error::of_writing),
            Target::Stream(_) => Ok(()),
        }
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.0 {
            Target::Stream(file) => file.write(bytes),
            Target::Replacement(file) => file.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
