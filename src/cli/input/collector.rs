//! Gathers the questions in a batch, and decides when that is answered. Large batches are faster,
//! but no answer should wait long for a later line.

use std::io;
use std::time::{Duration, Instant};

use super::batch::{Batch, HeldRow, Unparsed, WordOfPair};
use super::buffered::BufferedLines;
use super::complaint::Complaint;
use super::format::Layout;
use super::line::{BareLine, Line};
use super::progress::Progress;
use super::readiness::Readiness;
use super::word::Origin;
use super::{list, pairs, quick};

/// Who answers the batches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Answerer {
    /// The solver, word by word. No answer waits for a line that may be slow.
    Solver,
    /// Circuits, which take up to so many lines at once for little more than the cost of one.
    Gates(usize),
}

/// Answers a batch, and says whether more are wanted. It may take the batch and leave another.
pub(super) type Deliver<'a> = &'a mut dyn FnMut(&mut Batch) -> bool;

/// A batch ends once it has so many questions, or about so many bytes.
#[derive(Clone, Copy)]
struct Capacity {
    questions: usize,
    bytes: usize,
}

/// The solver's batches only save calls of the system and of other threads. They take milliseconds.
const SOLVER_WORDS: Capacity = Capacity {
    questions: 4096,
    bytes: 1 << 18,
};
const SOLVER_PAIRS: Capacity = Capacity {
    questions: 64,
    bytes: 1 << 18,
};

/// The bytes of a batch for circuits.
const GATES_BYTES: usize = 1 << 24;

/// The solver answers a batch of words in a few microseconds if it has no more bytes than this.
const TINY_BYTES: usize = 1 << 12;

/// A batch for circuits waits at least this long for another line, which no person notices.
const SHORTEST_PAUSE: Duration = Duration::from_millis(5);

/// A circuit for n letters takes longer than n² microseconds, so its batch waits that much longer.
/// Counting at most this many letters keeps the pause to about a second.
const COUNTED_LETTERS: usize = 1024;

/// Lines that trickle in hold a batch up for at most this many pauses.
const MOST_PAUSES: u32 = 20;

pub(super) struct Collector<'a> {
    batch: Batch,
    progress: Progress,
    answerer: Answerer,
    layout: Layout,
    capacity: Capacity,
    /// The first word of a pair whose second one is on the next line.
    unpaired: Option<WordOfPair>,
    /// When the batch first had to wait for a line.
    waiting_since: Option<Instant>,
    deliver: Deliver<'a>,
    wants_more: bool,
}

impl<'a> Collector<'a> {
    pub(super) fn new(
        batch: Batch,
        progress: Progress,
        answerer: Answerer,
        layout: Layout,
        deliver: Deliver<'a>,
    ) -> Self {
        let capacity = match answerer {
            Answerer::Gates(lines) => Capacity {
                questions: lines,
                bytes: GATES_BYTES,
            },
            Answerer::Solver if layout.is_for_pairs() => SOLVER_PAIRS,
            Answerer::Solver => SOLVER_WORDS,
        };
        Self {
            batch,
            progress,
            answerer,
            layout,
            capacity,
            unpaired: None,
            waiting_since: None,
            deliver,
            wants_more: true,
        }
    }

    pub(super) fn wants_more(&self) -> bool {
        self.wants_more
    }

    /// Adds a line that is one question, or half of one.
    pub(super) fn push_line(&mut self, line: Line) {
        if line.whole.is_only_text() && self.push_if_quick(line.bare()) {
            return;
        }
        match self.layout {
            Layout::Words | Layout::Bits(_) => self.push_word(line, Origin::Line),
            Layout::Pairs => self.push_pair(line, pairs::split(line)),
            Layout::PairsApart => {
                let word = self.batch.read_word_of_pair(line, Origin::Line);
                match self.unpaired.take() {
                    Some(first) => self.batch.push_pair(first, word),
                    None => self.unpaired = Some(word),
                }
                self.deliver_if_full();
            }
        }
    }

    /// Takes the first lines, for as long as each is one question that is sure to be quick.
    pub(super) fn push_buffered(&mut self, lines: &mut BufferedLines) {
        while self.layout == Layout::Words
            && self.wants_more
            && self.batch.push_plain_run(lines, self.capacity.questions)
        {
            self.deliver_if_full();
        }
        lines.offer_simple(|line| self.push_if_quick(line));
    }

    /// Adds a line that is one word or one pair if it is sure to be quick, and says whether it did.
    /// Such a line is small once it is parsed, so its parsing can be left for later.
    #[inline(always)]
    fn push_if_quick(&mut self, line: BareLine) -> bool {
        let kind = match self.layout {
            Layout::Words => Unparsed::Word,
            Layout::Pairs => Unparsed::Pair,
            Layout::PairsApart | Layout::Bits(_) => return false,
        };
        if !quick::is_short(line.text) || !self.wants_more {
            return false;
        }
        let is_added = self.layout == Layout::Words && self.batch.push_plain(line);
        if !is_added {
            let Some(syllables) = quick::most_syllables(line.text) else {
                return false;
            };
            self.batch.push_unparsed(line, kind, syllables);
        }
        self.deliver_if_full();
        true
    }

    /// Adds each item of a list, or a line that is no list.
    pub(super) fn push_list(&mut self, line: Line) {
        let Some(items) = list::items(line) else {
            return self.push_line(line);
        };
        let is_for_pairs = self.layout.is_for_pairs();
        if is_for_pairs && let Some(pair) = pairs::as_one_pair(&items) {
            return self.push_pair(line, Ok(pair));
        }
        for item in items {
            if !self.wants_more {
                break;
            }
            match item.fault {
                Some(complaint) => self.push_bad(item.text, complaint),
                None if is_for_pairs => self.push_pair(item.text, pairs::split_item(item.text)),
                None => self.push_word(item.text, Origin::Item),
            }
        }
    }

    /// Adds the one or two wanted cells of a row, or the reason why it has none.
    pub(super) fn push_row(&mut self, row: Line, cells: Result<Vec<Line>, Complaint>) {
        match cells {
            Ok(cells) if cells.len() == 2 => self.push_pair(row, Ok([cells[0], cells[1]])),
            Ok(cells) => self.push_word(cells[0], Origin::Cell),
            Err(complaint) => self.push_bad(row, complaint),
        }
    }

    /// Adds a row that has turned out to be bad data.
    pub(super) fn push_held(&mut self, row: &HeldRow, message: &str) {
        self.batch.push_held(row, message);
        self.deliver_if_full();
    }

    /// Adds a remark on a line that gets no line of output.
    pub(super) fn push_note(&mut self, note: Complaint) {
        self.batch.push_note(note);
    }

    /// Delivers the batch if the next read would keep it waiting. Fails if no more lines are wanted.
    pub(super) fn before_read(&mut self, readiness: &Readiness) -> io::Result<()> {
        if !self.batch.is_empty() && !readiness.is_ready() && !self.wait_for_more(readiness) {
            self.deliver();
        }
        if !self.wants_more {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        Ok(())
    }

    /// Delivers what is left at the end of the input.
    pub(super) fn finish(mut self) {
        if let Some(first) = self.unpaired.take() {
            self.batch.push_unpaired(first);
        }
        self.deliver();
    }

    /// Waits for a small part of the time that the batch will take, and says whether more has come.
    fn wait_for_more(&mut self, readiness: &Readiness) -> bool {
        if self.answerer == Answerer::Solver {
            return false;
        }
        let now = Instant::now();
        let waited = now - *self.waiting_since.get_or_insert(now);
        if waited <= MOST_PAUSES * SHORTEST_PAUSE && readiness.is_ready_within(SHORTEST_PAUSE) {
            return true;
        }
        // A longer pause depends on the lengths of the words, which only parsing finds.
        self.batch.parse();
        let letters = self.batch.longest_word().min(COUNTED_LETTERS) as u64;
        let pause = SHORTEST_PAUSE + Duration::from_micros(letters * letters);
        let rest_of_pause = pause.saturating_sub(now.elapsed());
        waited <= MOST_PAUSES * pause && readiness.is_ready_within(rest_of_pause)
    }

    /// Adds a word, or a row of bits.
    fn push_word(&mut self, line: Line, origin: Origin) {
        if let Layout::Bits(width) = self.layout {
            self.batch.push_bits(line, width);
            return self.deliver_if_full();
        }
        self.deliver_before_slow(line);
        if line.whole.is_too_long || !self.batch.push_plain(line.bare()) {
            self.batch.push_parsed(line, origin);
        }
        self.deliver_if_full();
    }

    /// The solver is given the earlier lines before a word that may be slow is even parsed.
    fn deliver_before_slow(&mut self, word: Line) {
        if self.answerer == Answerer::Solver && quick::most_syllables(word.text()).is_none() {
            self.deliver();
        }
    }

    fn push_pair(&mut self, line: Line, pair: Result<[Line; 2], Complaint>) {
        for &word in pair.iter().flatten() {
            self.deliver_before_slow(word);
        }
        self.batch.push_split(line, pair);
        self.deliver_if_full();
    }

    fn push_bad(&mut self, line: Line, complaint: Complaint) {
        self.batch.push_bad(line, complaint);
        self.deliver_if_full();
    }

    #[inline]
    fn is_full(&self) -> bool {
        self.batch.len() >= self.capacity.questions || self.batch.bytes() >= self.capacity.bytes
    }

    #[inline]
    fn deliver_if_full(&mut self) {
        if self.is_full() {
            self.deliver();
        }
    }

    fn deliver(&mut self) {
        if self.wants_more && !self.batch.is_empty() {
            let solves_words = self.answerer == Answerer::Solver && self.layout == Layout::Words;
            self.batch.is_tiny = solves_words && self.batch.bytes() <= TINY_BYTES;
            self.batch.is_full = self.is_full();
            self.batch.share = self.progress.share();
            self.wants_more = (self.deliver)(&mut self.batch);
        }
        self.batch.clear();
        self.waiting_since = None;
    }
}
