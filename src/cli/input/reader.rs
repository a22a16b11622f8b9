//! Cuts the lines into questions, gathers those in batches, and says when each batch is answered.

use std::io;
use std::time::{Duration, Instant};

use super::batch::Half;
use super::progress::Progress;
use super::supply::Supply;
use super::table::Table;
use super::word::{self, Origin};
use super::{Batch, Complaint, Format, Input, Line, list, pairs};
use crate::{Group, Notation};

/// What one question looks like in the input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    /// A word on each line.
    Words,
    /// Two words on each line.
    Pairs,
    /// Two words on two lines, as two arguments are.
    PairsApart,
    /// On each line a row of so many bits, the inputs of a circuit.
    Bits(u64),
}

impl Layout {
    fn is_for_pairs(self) -> bool {
        matches!(self, Self::Pairs | Self::PairsApart)
    }
}

/// Who answers the batches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pace {
    /// The solver, word by word. No answer waits for a line that may be slow.
    Solver,
    /// Circuits, which take up to so many lines at once for little more than the cost of one.
    Gates(usize),
}

/// The solver's batches only save calls of the system.
const SOLVER_LINES: usize = 4096;

/// A word is solved in microseconds if it has no more bytes than this, and no brackets.
const QUICK_BYTES: usize = 256;

pub(crate) struct Reader {
    pub(crate) input: Input,
    pub(crate) group: Group,
    pub(crate) notation: Notation,
    pub(crate) layout: Layout,
}

/// The batch that is being filled, and where it goes.
struct Filling<'a> {
    batch: Batch,
    progress: Progress,
    pace: Pace,
    layout: Layout,
    /// The questions in a full batch.
    most: usize,
    /// The first word of a pair whose second one is on the next line.
    half: Option<Half>,
    /// When the batch first had to wait for a line.
    waiting_since: Option<Instant>,
    deliver: &'a mut dyn FnMut(&mut Batch) -> bool,
    is_wanted: bool,
}

impl Filling<'_> {
    fn deliver(&mut self) {
        self.batch.share = self.progress.share();
        self.is_wanted =
            self.is_wanted && (self.batch.len() == 0 || (self.deliver)(&mut self.batch));
        self.batch.clear();
        self.waiting_since = None;
    }

    #[inline]
    fn deliver_if_full(&mut self) {
        if self.batch.len() >= self.most || self.batch.is_heavy() {
            self.deliver();
        }
    }

    /// Adds a line that is a word, or a row of bits.
    #[inline]
    fn push_word(&mut self, line: Line, origin: Origin) {
        if let Layout::Bits(width) = self.layout {
            self.batch.push_bits(line, width);
        } else {
            let (is_for_solver, text) = (self.pace == Pace::Solver, line.text());
            if is_for_solver && text.len() > QUICK_BYTES {
                self.deliver();
            }
            if !self.batch.push_plain(line) {
                if is_for_solver && memchr::memchr3(b'(', b'[', b'{', text).is_some() {
                    self.deliver();
                }
                self.batch.push_parsed(line, origin);
            }
        }
        self.deliver_if_full();
    }

    /// Adds the one or two words that were found in a line, or the reason why there are none.
    fn push_found(&mut self, line: Line, found: Result<&[Line], &Complaint>, origin: Origin) {
        match found {
            Ok(&[u, v]) => {
                let [u, v] = [u, v].map(|half| self.batch.half(half, Origin::Cell));
                self.batch.push_pair(u, Some(v));
            }
            Ok(words) => return self.push_word(words[0], origin),
            Err(complaint) => self.batch.push_bad(line, complaint.clone()),
        }
        self.deliver_if_full();
    }

    fn push_pair(&mut self, line: Line, pair: Result<[Line; 2], Complaint>) {
        self.push_found(line, pair.as_ref().map(|pair| &pair[..]), Origin::Cell);
    }

    #[inline]
    fn push_line(&mut self, line: Line) {
        match self.layout {
            Layout::Words | Layout::Bits(_) => self.push_word(line, Origin::Line),
            Layout::Pairs => self.push_pair(line, pairs::split(line)),
            Layout::PairsApart => {
                let next = self.batch.half(line, Origin::Line);
                match self.half.take() {
                    Some(first) => self.batch.push_pair(first, Some(next)),
                    None => self.half = Some(next),
                }
                self.deliver_if_full();
            }
        }
    }

    fn push_list(&mut self, line: Line) {
        let Some(items) = list::items(line) else {
            return self.push_line(line);
        };
        if self.layout.is_for_pairs()
            && let Some(pair) = pairs::as_one_pair(&items)
        {
            return self.push_pair(line, Ok(pair));
        }
        for (item, fault) in items {
            match fault {
                _ if !self.is_wanted => break,
                Some(complaint) => self.push_found(item, Err(&complaint), Origin::Item),
                None if self.layout.is_for_pairs() => self.push_pair(item, pairs::split_item(item)),
                None => self.push_word(item, Origin::Item),
            }
        }
    }

    /// Delivers the batch, unless more lines come in a small part of the time that it will take.
    fn before_read(&mut self, supply: &Supply) -> io::Result<()> {
        if self.batch.len() > 0 && !supply.arrives_within(Duration::ZERO) {
            let micros = 5000 + self.batch.longest().min(1024).pow(2) as u64;
            let patience = Duration::from_micros(micros);
            let waited = self
                .waiting_since
                .get_or_insert_with(Instant::now)
                .elapsed();
            if self.pace == Pace::Solver
                || waited > 20 * patience
                || !supply.arrives_within(patience)
            {
                self.deliver();
            }
        }
        (self.is_wanted.then_some(())).ok_or_else(|| io::ErrorKind::BrokenPipe.into())
    }
}

impl Reader {
    /// Fails if the options do not fit the group or the layout.
    pub(crate) fn check(&self) -> Result<(), Complaint> {
        let refuse = |message: &str| Err(Complaint(message.to_owned()));
        match (&self.input.format, self.layout.is_for_pairs()) {
            (Format::Table(columns), true) if columns.len() != 2 => {
                refuse("give --column twice, once for each word of a pair")
            }
            (Format::Table(columns), false) if columns.len() != 1 => refuse("give --column once"),
            _ => self
                .notation
                .check(self.group)
                .or_else(|error| refuse(&format!("--names: {error}"))),
        }
    }

    /// Reads to the end, or until `deliver` returns false. It may take the batch and leave another.
    /// Fails if a source could not be read.
    pub(crate) fn read(
        mut self,
        pace: Pace,
        deliver: &mut dyn FnMut(&mut Batch) -> bool,
    ) -> Result<(), Complaint> {
        let mut filling = Filling {
            batch: Batch::new(self.group, &self.notation),
            progress: self.input.progress.clone(),
            pace,
            layout: self.layout,
            most: match pace {
                Pace::Gates(most) => most,
                Pace::Solver if self.layout == Layout::Words => SOLVER_LINES,
                Pace::Solver => 1,
            },
            half: None,
            waiting_since: None,
            deliver,
            is_wanted: true,
        };
        let is_word =
            |cell: Line| word::read(cell, Origin::Cell, self.group, &self.notation).is_ok();
        let (format, mut table) = (self.input.format.clone(), None::<Table>);
        let mut failures = Vec::new();
        while filling.is_wanted
            && let Some(line) = self
                .input
                .next_line(&mut |supply| filling.before_read(supply))
        {
            match &format {
                Format::Lines => filling.push_line(line),
                Format::Lists => filling.push_list(line),
                Format::Table(columns) => {
                    let finished = table.take_if(|table| !table.holds(line));
                    failures.extend(finished.and_then(Table::failure));
                    let table = table.get_or_insert_with(|| Table::new(columns, line));
                    if let Some(cells) = table.read_row(line, &is_word) {
                        filling.push_found(line, cells.as_deref(), Origin::Cell);
                    }
                }
            }
        }
        if let Some(half) = filling.half.take() {
            filling.batch.push_pair(half, None);
        }
        filling.deliver();
        failures.extend(table.and_then(Table::failure));
        self.input.unreadable.extend(failures);
        self.input.finish()
    }
}
