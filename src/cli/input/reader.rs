//! The loop that reads the whole input, and hands it on in batches.

use super::batch::Batch;
use super::collector::{Answerer, Collector, Deliver};
use super::complaint::Complaint;
use super::format::{Format, Layout};
use super::line::Line;
use super::stream::Input;
use super::table::Table;
use super::word::{self, Origin};
use crate::{Group, Notation, WordList};

pub(crate) struct Reader {
    pub(crate) input: Input,
    pub(crate) group: Group,
    pub(crate) notation: Notation,
    pub(crate) layout: Layout,
}

impl Reader {
    /// Reads to the end, or until `deliver` returns false. Fails at once if the options do not fit
    /// together, and at the end if a source could not be read.
    pub(crate) fn read(self, answerer: Answerer, deliver: Deliver) -> Result<(), Complaint> {
        self.read_unparsed(answerer, &mut |batch| {
            batch.parse();
            deliver(batch)
        })
    }

    /// Like [`Self::read`], but leaves the call of [`Batch::parse`] to whoever answers the batch. For
    /// short words that is most of the work, and another thread can do it.
    pub(crate) fn read_unparsed(
        mut self,
        answerer: Answerer,
        deliver: Deliver,
    ) -> Result<(), Complaint> {
        self.check_columns()?;
        let words = WordList::new(self.group, self.notation.clone())
            .map_err(|error| Complaint::new(format!("--names: {error}")))?;
        let progress = self.input.progress.clone();
        let mut collector =
            Collector::new(Batch::new(words), progress, answerer, self.layout, deliver);

        let is_word =
            |cell: Line| word::read(cell, Origin::Cell, self.group, &self.notation).is_ok();
        let format = self.input.format.clone();
        // Each source has a table of its own.
        let mut table: Option<Table> = None;
        let mut missing_headers = Vec::new();
        while collector.wants_more()
            && let Some(line) = self.input.next_line(&mut |x| collector.before_read(x))
        {
            match &format {
                Format::Lines => {
                    collector.push_line(line);
                    self.input
                        .offer_buffer(|lines| collector.push_buffered(lines));
                }
                Format::Lists => collector.push_list(line),
                Format::Table(columns) => {
                    let finished = table.take_if(|table| !table.holds(line));
                    missing_headers.extend(finished.and_then(|x| x.finish(&mut collector)));
                    let table = table.get_or_insert_with(|| Table::new(columns, line));
                    table.read_row(line, &is_word, &mut collector);
                }
            }
        }
        missing_headers.extend(table.and_then(|x| x.finish(&mut collector)));
        collector.finish();

        for failure in missing_headers {
            self.input.add_failure(failure);
        }
        self.input.finish()
    }

    fn check_columns(&self) -> Result<(), Complaint> {
        let Format::Table(columns) = &self.input.format else {
            return Ok(());
        };
        if self.layout.is_for_pairs() && columns.len() != 2 {
            let message = "give --column twice, once for each word of a pair";
            return Err(Complaint::new(message));
        }
        if !self.layout.is_for_pairs() && columns.len() != 1 {
            return Err(Complaint::new("give --column once"));
        }
        Ok(())
    }
}
