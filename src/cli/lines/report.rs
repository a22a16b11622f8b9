//! The lines and messages with which one batch is answered.

use std::fmt::Display;

use super::printer::{Printer, Ticket, Transcript};
use super::triviality;
use crate::Answer;
use crate::cli::failure::with_flags;
use crate::cli::input::{Batch, Item};
use crate::encoding::Question;
use crate::error::Result;
use crate::runner::Schedule;

/// So many bytes are gathered before they go to the printer. A file takes large pieces much faster.
const BUFFER_BYTES: usize = 1 << 20;

/// What is said about one batch, and a count of its lines without an answer.
pub(crate) struct Report<'a> {
    printer: &'a Printer,
    ticket: Ticket,
    /// What the printer has not been given yet.
    transcript: &'a mut Transcript,
    bad_lines: u64,
}

impl<'a> Report<'a> {
    pub(super) fn new(printer: &'a Printer, ticket: Ticket, buffer: &'a mut Transcript) -> Self {
        Self {
            printer,
            ticket,
            transcript: buffer,
            bad_lines: 0,
        }
    }

    pub(super) fn finish(self) {
        (self.printer).finish(self.ticket, self.transcript, self.bad_lines);
    }

    /// Prints each line of the batch. There is one of the `answers` for each line that could be read.
    #[inline]
    pub(crate) fn print<T>(
        &mut self,
        batch: &Batch,
        mut answers: impl Iterator<Item = Result<T>>,
        print: impl FnMut(&mut Self, Item, T),
    ) {
        self.print_from(batch, |_| answers.next(), print);
    }

    /// Like [`Self::print`], for answers that say only whether a word is trivial.
    #[inline]
    pub(crate) fn print_verdicts(
        &mut self,
        batch: &Batch,
        verdicts: impl Iterator<Item = Result<bool>>,
    ) {
        const NON: &[u8] = b"non";
        self.print(batch, verdicts, |report, item, trivial| {
            // The processor cannot predict a branch on the verdict. So `non` is always written before
            // `trivial`, and is taken back for a trivial word.
            let lines = &mut report.transcript.lines;
            lines.extend_from_slice(NON);
            lines.truncate(lines.len() - usize::from(trivial) * NON.len());
            report.line(triviality(Some(true)), item.echo());
        });
    }

    /// Like [`Self::print`], where `next` gives each answer, and may first flush the output.
    pub(crate) fn print_from<T>(
        &mut self,
        batch: &Batch,
        mut next: impl FnMut(&mut Self) -> Option<Result<T>>,
        mut print: impl FnMut(&mut Self, Item, T),
    ) {
        for note in batch.notes() {
            self.tell(format_args!("note: {note}"));
        }
        for item in batch.items() {
            match item.complaint() {
                Some(complaint) => self.unanswered("error", item, complaint),
                None => match next(self).expect("an answer for each question") {
                    Ok(answer) => print(self, item, answer),
                    Err(error) => {
                        self.unanswered("error", item, item.place().complaint(with_flags(&error)));
                    }
                },
            }
            if let Some(note) = item.note() {
                self.tell(format_args!("note: {note}"));
            }
            if self.transcript.bytes() >= BUFFER_BYTES {
                self.flush();
            }
        }
    }

    /// Likewise for the answers of circuits. What is known is shown before another circuit runs.
    #[inline]
    pub(crate) fn print_schedule<Q: Question>(
        &mut self,
        batch: &Batch,
        mut answers: Schedule<Q>,
        mut print: impl FnMut(&mut Self, Item, Answer),
    ) {
        let next = |report: &mut Self| {
            if answers.needs_work() {
                report.before_work(batch, &mut answers);
            }
            answers.next()
        };
        self.print_from(batch, next, |report, item, answer| match answer.limit() {
            Some(limit) => {
                report.unanswered("unknown", item, item.place().complaint(with_flags(limit)));
            }
            None => print(report, item, answer),
        });
    }

    /// Makes the quick passes that the next answer needs on this thread. Any other waits for the
    /// batch's turn, so that circuits are chosen and named in the order of the input, and only one
    /// large simulation holds memory at a time. So does any pass of a batch that is not full: no
    /// batch follows it yet, and the other threads are free to help.
    #[inline(never)]
    fn before_work<Q: Question>(&mut self, batch: &Batch, answers: &mut Schedule<Q>) {
        self.flush();
        if batch.is_full {
            answers.work_while_quick();
        }
        if answers.needs_work() {
            self.wait_for_turn();
        }
    }

    /// Prints a verdict, a tab and the rest of the line.
    #[inline]
    pub(crate) fn line(&mut self, verdict: &str, rest: &[u8]) {
        let lines = &mut self.transcript.lines;
        lines.extend_from_slice(verdict.as_bytes());
        lines.push(b'\t');
        lines.extend_from_slice(rest);
        lines.push(b'\n');
    }

    /// Prints something on standard error, after all the lines so far.
    pub(crate) fn tell(&mut self, message: impl Display) {
        self.transcript.push_message(message.to_string());
    }

    /// Lets all that has been said appear, without waiting for the rest of the batch.
    pub(crate) fn flush(&mut self) {
        self.printer.say(self.ticket, self.transcript);
    }

    /// Returns once the earlier batches are finished, and all that has been said has appeared.
    pub(crate) fn wait_for_turn(&mut self) {
        self.flush();
        self.printer.wait_for_turn(self.ticket);
    }

    fn unanswered(&mut self, verdict: &str, item: Item, complaint: impl Display) {
        self.bad_lines += 1;
        self.line(verdict, item.echo());
        self.tell(format_args!("error: {complaint}"));
    }
}
