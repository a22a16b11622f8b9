//! The one way in which files are written, so that none is harmed.

mod access;
mod destination;
pub(crate) mod partial;
mod unnamed;

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use self::destination::Destination;
use self::partial::Partial;
use crate::error::{Error, ErrorKind, Result};

/// A file that is written beside its place, and moved there by [`Self::commit`]. If it is dropped
/// before, what was there stays. It has no buffer.
///
/// A symbolic link stays, and its target is written. A file that is replaced keeps its permissions,
/// and on Linux its access control list. A write-protected one is refused. Devices, named pipes and
/// open descriptors such as `/dev/stdout` are written as they are, after whatever they hold.
///
/// ```
/// use std::io::Write;
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("notes.txt");
/// let mut file = britton::OutputFile::create(&path)?;
/// file.write_all(b"complete or absent")?;
/// assert!(!path.exists());
/// file.commit()?;
/// assert!(path.exists());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct OutputFile {
    file: File,
    /// Unless the file is a stream.
    partial: Option<Partial>,
}

impl OutputFile {
    /// Fails at once if the path cannot be written.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::open(path).map_err(|error| {
            let message = format!("cannot write {}: {error}", path.display());
            Error::of_kind(ErrorKind::File, message)
        })
    }

    fn open(path: &Path) -> io::Result<Self> {
        match Destination::of(path)? {
            Destination::Stream(file) => Ok(Self {
                file,
                partial: None,
            }),
            Destination::File { place, old } => {
                let (file, partial) = Partial::create(place, old)?;
                let partial = Some(partial);
                Ok(Self { file, partial })
            }
        }
    }

    /// Puts the file in its place.
    pub fn commit(self) -> Result<()> {
        match self.partial {
            Some(partial) => partial.commit(&self.file).map_err(Error::of_writing),
            None => Ok(()),
        }
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
