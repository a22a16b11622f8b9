//! The ways a command can fail, and the exit status of each: 2 for bad input or a request past a
//! limit, 1 for anything else, and 0 without a word when the reader of the output has gone.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use crate::input::Complaint;

#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    /// Bad input, or a request past a limit.
    #[error("{0}")]
    Refused(String),
    /// Anything else, a failed check included.
    #[error("{0}")]
    Failed(String),
    #[error("standard output was closed by its reader")]
    ClosedPipe,
}

pub(super) type Outcome = Result<(), Failure>;

impl Failure {
    pub(super) fn report(self) -> ExitCode {
        let status = match self {
            Self::Refused(_) => 2,
            Self::Failed(_) => 1,
            Self::ClosedPipe => return ExitCode::SUCCESS,
        };
        tell(format_args!("error: {self}"));
        ExitCode::from(status)
    }
}

/// Prints a line to standard error. Unlike `eprintln!`, this does not panic if that is closed.
pub(super) fn tell(message: impl Display) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Failed(format!("cannot write the output: {error}")),
        }
    }
}

impl From<crate::Error> for Failure {
    fn from(error: crate::Error) -> Self {
        Self::Refused(error.to_string())
    }
}

impl From<Complaint> for Failure {
    fn from(complaint: Complaint) -> Self {
        Self::Refused(complaint.to_string())
    }
}
