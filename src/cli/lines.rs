//! The one loop of the commands that answer line by line: a verdict, a tab and the input. A bad line
//! is answered too, so that output and input stay in step, and it decides the exit status at the end.

use std::fmt::Display;
use std::io::{self, BufWriter, Stdout, Write};
use std::sync::mpsc;
use std::thread;
use std::time::Instant;

use super::failure::{Failure, Outcome, tell, with_flags};
use crate::Answer;
use crate::cli::input::{Batch, Complaint, Forecast, Item, Pace, Reader};
use crate::encoding::Question;
use crate::error::Result;
use crate::runner::Schedule;
use crate::system::figures::duration;

/// The most lines that go to the circuits together.
pub(super) const BATCH_LINES: usize = 1 << 14;

/// Answers every line, a batch at a time. With `reads_ahead`, the next batch is read meanwhile.
pub(super) fn answer_lines(
    reader: Reader,
    pace: Pace,
    reads_ahead: bool,
    mut answer: impl FnMut(&Batch, &mut Report) -> Outcome + Send,
) -> Outcome {
    reader.check()?;
    let out = BufWriter::with_capacity(1 << 16, io::stdout());
    let (mut report, mut outcome) = (Report { out, bad_lines: 0 }, Ok(()));
    let (start, mut forecast) = (Instant::now(), Forecast::default());
    let mut deliver = |batch: &mut Batch| {
        outcome = answer(batch, &mut report).and_then(|()| Ok(report.out.flush()?));
        let seconds = start.elapsed().as_secs_f64();
        if let Some(left) = batch
            .share
            .and_then(|share| forecast.update(seconds, share))
        {
            tell(format_args!(
                "the rest of the input will take about {}",
                duration(left)
            ));
        }
        outcome.is_ok()
    };
    let ahead = match reads_ahead {
        true => read_ahead(reader, pace, &mut deliver),
        false => Err(Box::new(reader)),
    };
    let read = ahead.unwrap_or_else(|reader| reader.read(pace, &mut deliver));
    outcome?;
    read?;
    match report.bad_lines {
        0 => Ok(()),
        1 => Err(Failure::Refused("1 line was not answered".to_owned())),
        count => Err(Failure::Refused(format!("{count} lines were not answered"))),
    }
}

/// Reads on this thread and delivers on another. Gives the reader back if that cannot start.
fn read_ahead(
    reader: Reader,
    pace: Pace,
    deliver: &mut (dyn FnMut(&mut Batch) -> bool + Send),
) -> Result<Result<(), Complaint>, Box<Reader>> {
    thread::scope(|scope| {
        let ((send, full), (give_back, spare)) = (mpsc::sync_channel(0), mpsc::channel());
        let work = move || {
            (full.iter()).all(|mut batch| deliver(&mut batch) && give_back.send(batch).is_ok())
        };
        match thread::Builder::new().spawn_scoped(scope, work) {
            Ok(_) => Ok(reader.read(pace, &mut |batch| {
                send.send(batch.take(spare.try_recv().ok())).is_ok()
            })),
            Err(_) => Err(Box::new(reader)),
        }
    })
}

pub(super) struct Report {
    out: BufWriter<Stdout>,
    bad_lines: u64,
}

impl Report {
    /// Prints each line of the batch. `next` answers those that could be read, one after another.
    #[inline]
    pub(super) fn print<T>(
        &mut self,
        batch: &Batch,
        mut next: impl FnMut(&mut Self) -> io::Result<Option<Result<T>>>,
        mut print: impl FnMut(&mut Self, Item, T) -> io::Result<()>,
    ) -> Outcome {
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
        self.print(batch, next, |report, item, answer| match answer.limit() {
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
    verdict.map_or(
        "unknown",
        |trivial| if trivial { "trivial" } else { "nontrivial" },
    )
}
