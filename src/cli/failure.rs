//! The ways a command can fail, and the exit status of each: 2 for bad input or a request past a
//! limit, 1 for anything else, and 0 without a word when the reader of the output has gone.

use std::fmt::Display;
use std::io::{self, Write};

use crate::cli::input::Complaint;
use crate::{Error, ErrorKind};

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
}

/// Prints a line to standard error. Unlike `eprintln!`, this does not panic if that is closed.
pub(super) fn tell(message: impl Display) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

/// The settings that the library's messages name, and how the command line spells them.
const FLAGS: &[(&str, &str)] = &[
    ("rows of `bits`", "rows of bits (`run --bits`)"),
    ("`conjugacy`", "--conjugacy"),
    ("`conjugate_to`", "--conjugate-to"),
    ("`drawing`", "--draw"),
    ("`expand_oracle`", "--expand-oracle"),
    ("`explicit`", "--explicit"),
    ("`force`", "--force"),
    ("`format`", "--format"),
    ("`general`", "--general"),
    ("`memory`", "--memory"),
    ("`nodes`", "--nodes"),
    ("`reduced`", "--reduced"),
    ("`result_nodes`", "--result-nodes"),
    ("`shallow`", "--shallow"),
    ("`seed`", "--seed"),
    ("`shard`", "--shard"),
    ("`simplify`", "--simplify"),
    ("`towers`", "--towers"),
    ("the circuit for a fixed word", "--fixed"),
    ("the solver needs", "`solve` needs"),
];

/// A text of the library, in the terms of the command line.
pub(super) fn name_flags(text: &str) -> String {
    (FLAGS.iter()).fold(text.to_owned(), |text, (name, flag)| {
        text.replace(name, flag)
    })
}

/// Likewise for an error. One about a file quotes that file's own entries, which stay.
pub(super) fn with_flags(error: &Error) -> String {
    match error.kind() {
        ErrorKind::File => error.to_string(),
        _ => name_flags(&error.to_string()),
    }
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
