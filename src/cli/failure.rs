//! The ways a command can fail, and the exit status of each: 2 for bad input or a request past a
//! limit, 1 for anything else, and 0 without a word when the reader of the output has gone.

use std::fmt::Display;
use std::io::{self, Write};

use crate::cli::input::Complaint;
use crate::error::{Error, Term};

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
    /// Prints the failure, and returns the exit status.
    pub(super) fn report(self) -> u8 {
        let status = match self {
            Self::Refused(_) => 2,
            Self::Failed(_) => 1,
            Self::ClosedPipe => return 0,
        };
        tell(format_args!("error: {self}"));
        status
    }

    /// Prints the failure, and exits with its status, whatever other threads are doing.
    pub(super) fn end_process(self) -> ! {
        std::process::exit(self.report().into())
    }
}

/// Prints a line to standard error. Unlike `eprintln!`, this does not panic if that is closed.
pub(super) fn tell(message: impl Display) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

/// How the command line spells what the library's messages name.
pub(super) fn flag(term: Term) -> &'static str {
    match term {
        Term::Conjugacy => "--conjugacy",
        Term::ConjugacySolver => "`conjugate` without --gates",
        Term::ConjugateTo => "--conjugate-to",
        Term::Drawing => "--draw",
        Term::ExpandOracle => "--expand-oracle",
        Term::Explicit => "--explicit",
        Term::FixedWordCircuit => "--fixed",
        Term::Force => "--force",
        Term::Format => "--format",
        Term::General => "--general",
        Term::Memory => "--memory",
        Term::Nodes => "--nodes",
        Term::Reduced => "--reduced",
        Term::ResultNodes => "--result-nodes",
        Term::Rings => "--rings",
        Term::RowsOfBits => "rows of bits (`run --bits`)",
        Term::Seed => "--seed",
        Term::Shallow => "--shallow",
        Term::Shard => "--shard",
        Term::Simplify => "--simplify",
        Term::Solver => "`solve`",
        Term::Towers => "--towers",
    }
}

/// An error of the library, in the terms of the command line.
pub(super) fn with_flags(error: &Error) -> String {
    error.message().spelled(flag)
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Error::of_writing(error).into()
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error.write_failure() {
            Some(io::ErrorKind::BrokenPipe) => Self::ClosedPipe,
            Some(_) => Self::Failed(error.to_string()),
            None => Self::Refused(with_flags(&error)),
        }
    }
}

impl From<Complaint> for Failure {
    fn from(complaint: Complaint) -> Self {
        Self::Refused(complaint.to_string())
    }
}
