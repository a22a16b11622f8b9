//! Whether more input is about to arrive. A program that writes a line and waits for the answer
//! must get it, so the reader has to know when reading would block.

use std::fs::File;
use std::io;
use std::time::Duration;

/// Called before each read that may block. An error ends the source.
pub(super) type BeforeRead<'a> = &'a mut dyn FnMut(&Supply) -> io::Result<()>;

/// How the bytes of a source arrive.
pub(super) enum Supply {
    /// They are all there: an argument or a regular file.
    Complete,
    /// A pipe or a terminal, which can be asked.
    #[cfg(unix)]
    Stream(File),
    Unknown,
}

impl Supply {
    pub(super) fn of_file(file: &File) -> Self {
        if file.metadata().is_ok_and(|found| found.is_file()) {
            return Self::Complete;
        }
        #[cfg(unix)]
        if let Ok(copy) = file.try_clone() {
            return Self::Stream(copy);
        }
        Self::Unknown
    }

    pub(super) fn of_stdin() -> Self {
        #[cfg(unix)]
        if let Ok(copy) = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned() {
            return Self::of_file(&copy.into());
        }
        Self::Unknown
    }

    /// Whether a read will return at once, after waiting for at most this long.
    #[cfg_attr(not(unix), allow(unused_variables))]
    pub(super) fn arrives_within(&self, patience: Duration) -> bool {
        match self {
            Self::Complete => true,
            #[cfg(unix)]
            Self::Stream(file) => {
                use rustix::event::{PollFd, PollFlags, poll};
                let timeout = patience.try_into().unwrap_or_default();
                poll(&mut [PollFd::new(file, PollFlags::IN)], Some(&timeout)) == Ok(1)
            }
            Self::Unknown => false,
        }
    }
}
