//! An argument, a file or standard input.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::PathBuf;

use super::readiness::{BeforeRead, Readiness};

pub(super) type Bytes = Box<dyn Read + Send>;

/// Something that holds lines.
pub(crate) enum Source {
    /// The argument with this number, from 1. A blank one is the empty word.
    Argument(usize, Vec<u8>),
    File(PathBuf),
    Stdin,
}

impl Source {
    /// What messages call it.
    pub(super) fn name(&self) -> String {
        match self {
            Self::Argument(number, _) => format!("<argument {number}>"),
            Self::File(path) => path.display().to_string(),
            Self::Stdin => "<stdin>".to_owned(),
        }
    }

    /// Its bytes, unless it is a pipe or a device.
    pub(super) fn size(&self) -> Option<u64> {
        let metadata = match self {
            Self::Argument(_, text) => return Some(text.len() as u64),
            Self::File(path) => path.metadata().ok()?,
            Self::Stdin => stdin_as_file()?.metadata().ok()?,
        };
        metadata.is_file().then_some(metadata.len())
    }

    pub(super) fn open(self, before_read: BeforeRead) -> io::Result<(Bytes, Readiness)> {
        match self {
            Self::Argument(_, text) => Ok((Box::new(Cursor::new(text)), Readiness::Always)),
            Self::File(path) => {
                // Opening a named pipe waits for its writer.
                if path.metadata().is_ok_and(|found| !found.is_file()) {
                    before_read(&Readiness::Unknown)?;
                }
                let file = File::open(path)?;
                let readiness = Readiness::of(&file);
                Ok((Box::new(file), readiness))
            }
            Self::Stdin => {
                let file = stdin_as_file();
                let readiness = file.as_ref().map_or(Readiness::Unknown, Readiness::of);
                Ok((Box::new(io::stdin()), readiness))
            }
        }
    }
}

/// A second handle on standard input, with which to ask what it is.
fn stdin_as_file() -> Option<File> {
    #[cfg(unix)]
    if let Ok(copy) = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned() {
        return Some(copy.into());
    }
    None
}
