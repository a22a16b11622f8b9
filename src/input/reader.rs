//! Cuts the input into batches, and says when each is to be answered.

use std::io;
use std::time::{Duration, Instant};

use super::supply::Supply;
use super::{Batch, Complaint, Input, Line, pairs};
use crate::Group;
use crate::word::Notation;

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
    pace: Pace,
    /// When the batch first had to wait for a line.
    waiting_since: Option<Instant>,
    deliver: &'a mut dyn FnMut(&mut Batch) -> bool,
    is_wanted: bool,
}

impl Filling<'_> {
    fn deliver(&mut self) {
        self.is_wanted =
            self.is_wanted && (self.batch.len() == 0 || (self.deliver)(&mut self.batch));
        self.batch.clear();
        self.waiting_since = None;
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

fn is_quick(line: Line) -> bool {
    line.text().len() <= QUICK_BYTES && memchr::memchr3(b'(', b'[', b'{', line.text()).is_none()
}

impl Reader {
    /// Reads to the end, or until `deliver` returns false. It may take the batch and leave another.
    /// Fails if a source could not be read.
    pub(crate) fn read(
        mut self,
        pace: Pace,
        deliver: &mut dyn FnMut(&mut Batch) -> bool,
    ) -> Result<(), Complaint> {
        let batch = Batch::new(self.group, &self.notation);
        let mut filling = Filling {
            batch,
            pace,
            waiting_since: None,
            deliver,
            is_wanted: true,
        };
        let most = match pace {
            Pace::Gates(most) => most,
            Pace::Solver if self.layout == Layout::Words => SOLVER_LINES,
            Pace::Solver => 1,
        };
        while filling.is_wanted {
            let before_read = &mut |supply: &Supply| filling.before_read(supply);
            if self.layout == Layout::Words {
                let Some(line) = self.input.next_line(before_read) else {
                    break;
                };
                if pace == Pace::Solver && !is_quick(line) {
                    filling.deliver();
                }
                filling.batch.push_word(line);
            } else if let Layout::Bits(width) = self.layout {
                let Some(line) = self.input.next_line(before_read) else {
                    break;
                };
                filling.batch.push_bits(line, width);
            } else {
                let Some(pair) = pairs::next_pair(&mut self, before_read) else {
                    break;
                };
                filling.batch.push_pair(pair);
            }
            if filling.batch.len() >= most || filling.batch.is_heavy() {
                filling.deliver();
            }
        }
        filling.deliver();
        self.input.finish()
    }
}
