//! The one loop of the commands that answer line by line: a verdict, a tab and the input. A bad line
//! is answered too, so that output and input stay in step, and it decides the exit status at the end.

use std::fmt::Display;
use std::io::{self, BufWriter, Stdout, Write};
use std::sync::mpsc;
use std::thread;
use std::time::Instant;

use super::failure::{Failure, Outcome, tell, with_flags};
use crate::Answer;
use crate::cli::input::{Answerer, Batch, Complaint, Forecast, Item, Reader};
use crate::encoding::Question;
use crate::error::Result;
use crate::runner::Schedule;
use crate::system::figures::duration;

/// The most lines that go to the circuits together.
pub(super) const BATCH_LINES: usize = 1 << 14;

const OUTPUT_BUFFER_BYTES: usize = 1 << 16;

/// Answers every line, a batch at a time. With `reads_ahead`, the next batch is read meanwhile.
pub(super) fn answer_lines(
    reader: Reader,
    answerer: Answerer,
    reads_ahead: bool,
    mut answer: impl FnMut(&Batch, &mut Report) -> Outcome + Send,
) -> Outcome {
    let mut report = Report {
        out: BufWriter::with_capacity(OUTPUT_BUFFER_BYTES, io::stdout()),
        bad_lines: 0,
    };
    let start = Instant::now();
    let mut forecast = Forecast::default();
    let mut answered = Ok(());
    let mut deliver = |batch: &mut Batch| {
        answered = answer(batch, &mut report).and_then(|()| Ok(report.out.flush()?));
        if let Some(share) = batch.share
            && let Some(seconds_left) = forecast.update(start.elapsed().as_secs_f64(), share)
        {
            let left = duration(seconds_left);
            tell(format_args!("the rest of the input will take about {left}"));
        }
        answered.is_ok()
    };
    let read = if reads_ahead {
        read_ahead(reader, answerer, &mut deliver)
    } else {
        reader.read(answerer, &mut deliver)
    };
    answered?;
    read?;
    match report.bad_lines {
        0 => Ok(()),
        1 => Err(Failure::Refused("1 line was not answered".to_owned())),
        count => Err(Failure::Refused(format!("{count} lines were not answered"))),
    }
}

/// Reads on this thread and delivers on another, or on this one if no other can be started.
fn read_ahead(
    reader: Reader,
    answerer: Answerer,
    deliver: &mut (dyn FnMut(&mut Batch) -> bool + Send),
) -> Result<(), Complaint> {
    // The reader is used up only if the other thread has started.
    let mut unused_reader = Some(reader);
    let read = thread::scope(|scope| {
        let (send_full, full_batches) = mpsc::sync_channel::<Batch>(0);
        // Answered batches come back, so that their memory is used again.
        let (send_spare, spare_batches) = mpsc::channel();
        let deliver = &mut *deliver;
        let answer_all = move || {
            for mut batch in full_batches {
                if !deliver(&mut batch) || send_spare.send(batch).is_err() {
                    break;
                }
            }
        };
        thread::Builder::new()
            .spawn_scoped(scope, answer_all)
            .ok()?;
        Some(unused_reader.take()?.read(answerer, &mut |batch| {
            let full = batch.take(spare_batches.try_recv().ok());
            send_full.send(full).is_ok()
        }))
    });
    match unused_reader {
        Some(reader) => reader.read(answerer, deliver),
        None => read.expect("the reader has read"),
    }
}

/// Standard output, and a count of the lines without an answer.
pub(super) struct Report {
    out: BufWriter<Stdout>,
    bad_lines: u64,
}

impl Report {
    /// Prints each line of the batch. There is one of the `answers` for each line that could be read.
    #[inline]
    pub(super) fn print<T>(
        &mut self,
        batch: &Batch,
        mut answers: impl Iterator<Item = Result<T>>,
        print: impl FnMut(&mut Self, Item, T) -> io::Result<()>,
    ) -> Outcome {
        self.print_from(batch, |_| Ok(answers.next()), print)
    }

    /// Like [`Self::print`], where `next` gives each answer, and may first flush the output.
    fn print_from<T>(
        &mut self,
        batch: &Batch,
        mut next: impl FnMut(&mut Self) -> io::Result<Option<Result<T>>>,
        mut print: impl FnMut(&mut Self, Item, T) -> io::Result<()>,
    ) -> Outcome {
        for note in batch.notes() {
            self.tell(format_args!("note: {note}"))?;
        }
        for item in batch.items() {
            match item.complaint() {
                Some(complaint) => self.unanswered("error", item, complaint)?,
                None => match next(self)?.expect("an answer for each question") {
                    Ok(answer) => print(self, item, answer)?,
                    Err(error) => {
                        self.unanswered("error", item, item.place().complaint(with_flags(&error)))?
                    }
                },
            }
            if let Some(note) = item.note() {
                self.tell(format_args!("note: {note}"))?;
            }
        }
        Ok(())
    }

    /// Likewise for the answers of circuits. What is known is shown before another circuit runs.
    #[inline]
    pub(super) fn print_schedule<Q: Question>(
        &mut self,
        batch: &Batch,
        mut answers: Schedule<Q>,
        mut print: impl FnMut(&mut Self, Item, Answer) -> io::Result<()>,
    ) -> Outcome {
        let next = |report: &mut Self| {
            if answers.needs_work() {
                report.out.flush()?;
            }
            Ok(answers.next())
        };
        self.print_from(batch, next, |report, item, answer| match answer.limit() {
            Some(limit) => {
                report.unanswered("unknown", item, item.place().complaint(with_flags(limit)))
            }
            None => print(report, item, answer),
        })
    }

    /// Prints a verdict, a tab and the rest of the line.
    #[inline]
    pub(super) fn line(&mut self, verdict: &str, rest: &[u8]) -> io::Result<()> {
        self.out.write_all(verdict.as_bytes())?;
        self.out.write_all(b"\t")?;
        self.out.write_all(rest)?;
        self.out.write_all(b"\n")
    }

    /// Prints something on standard error, after all the lines so far.
    pub(super) fn tell(&mut self, message: impl Display) -> io::Result<()> {
        self.out.flush().map(|()| tell(message))
    }

    fn unanswered(&mut self, verdict: &str, item: Item, complaint: impl Display) -> io::Result<()> {
        self.bad_lines += 1;
        self.line(verdict, item.echo())?;
        self.tell(format_args!("error: {complaint}"))
    }
}

/// The verdict on a word.
pub(super) fn triviality(verdict: Option<bool>) -> &'static str {
    match verdict {
        Some(true) => "trivial",
        Some(false) => "nontrivial",
        None => "unknown",
    }
}
