//! The output of commands that answer line by line: a verdict, a tab and the input. A bad line is
//! answered too, so that output and input stay in step, and it decides the exit status at the end.

use std::fmt::Display;
use std::io::{self, BufWriter, Stdout, Write};

use super::failure::{Failure, Outcome, tell};
use crate::input::{Complaint, Input};

pub(super) struct Report {
    out: BufWriter<Stdout>,
    bad_lines: u64,
}

/// The verdict on a word that is known to be trivial or not.
pub(super) fn triviality(trivial: bool) -> &'static str {
    if trivial { "trivial" } else { "nontrivial" }
}

impl Report {
    pub(super) fn new() -> Self {
        Self {
            out: BufWriter::with_capacity(1 << 16, io::stdout()),
            bad_lines: 0,
        }
    }

    /// Prints one answer. `echo` comes from the batch or line that held the input.
    #[inline]
    pub(super) fn verdict(&mut self, verdict: &str, echo: &[u8]) -> io::Result<()> {
        self.out.write_all(verdict.as_bytes())?;
        self.out.write_all(b"\t")?;
        self.out.write_all(echo)?;
        self.out.write_all(b"\n")
    }

    /// As [`Self::verdict`], for an answer that has to be formatted.
    pub(super) fn answer(&mut self, answer: impl Display, echo: &[u8]) -> io::Result<()> {
        write!(self.out, "{answer}")?;
        self.verdict("", echo)
    }

    /// Prints the verdict `error`, and the reason on standard error.
    pub(super) fn error(&mut self, complaint: &Complaint, echo: &[u8]) -> io::Result<()> {
        self.unanswered(false, complaint, echo)
    }

    /// As [`Self::error`], but the verdict is `unknown` if a circuit has `tried` the input.
    pub(super) fn unanswered(
        &mut self,
        tried: bool,
        complaint: &Complaint,
        echo: &[u8],
    ) -> io::Result<()> {
        self.bad_lines += 1;
        self.verdict(if tried { "unknown" } else { "error" }, echo)?;
        self.flush()?;
        tell(format_args!("error: {complaint}"));
        Ok(())
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    /// Ends the output. Fails if any line was bad, or any source could not be read.
    pub(super) fn finish(mut self, input: Input) -> Outcome {
        self.flush()?;
        input.finish()?;
        match self.bad_lines {
            0 => Ok(()),
            1 => Err(Failure::Refused("1 line was not answered".to_owned())),
            count => Err(Failure::Refused(format!("{count} lines were not answered"))),
        }
    }
}
