//! Whether more input is about to arrive. A program that writes a line and waits for the answer
//! must get it, so the reader has to know when reading would block.

use std::fs::File;
use std::io;
use std::time::Duration;

/// Called before each read that may block. An error ends the source.
pub(super) type BeforeRead<'a> = &'a mut dyn FnMut(&Readiness) -> io::Result<()>;

/// How to tell whether a source can be read without waiting.
pub(super) enum Readiness {
    /// An argument or a regular file is all there.
    Always,
    /// A pipe or a terminal can be asked.
    #[cfg(unix)]
    Polled(File),
    /// Any read may block.
    Unknown,
}

impl Readiness {
    pub(super) fn of(file: &File) -> Self {
        if file.metadata().is_ok_and(|found| found.is_file()) {
            return Self::Always;
        }
        #[cfg(unix)]
        if let Ok(copy) = file.try_clone() {
            return Self::Polled(copy);
        }
        Self::Unknown
    }

    pub(super) fn is_ready(&self) -> bool {
        self.is_ready_within(Duration::ZERO)
    }

    /// Waits for at most this long, and says whether a read will then return at once.
    #[cfg_attr(not(unix), allow(unused_variables))]
    pub(super) fn is_ready_within(&self, patience: Duration) -> bool {
        match self {
            Self::Always => true,
            #[cfg(unix)]
            Self::Polled(file) => {
                use rustix::event::{PollFd, PollFlags, poll};
                let timeout = patience.try_into().unwrap_or_default();
                poll(&mut [PollFd::new(file, PollFlags::IN)], Some(&timeout)) == Ok(1)
            }
            Self::Unknown => false,
        }
    }
}
