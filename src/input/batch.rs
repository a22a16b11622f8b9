//! Many lines at once, in a few flat buffers that are reused. A simulator takes hundreds of words
//! per pass and millions a second, so a line of plain letters must cost no allocation.

use std::ops::Range;
use std::sync::Arc;

use super::{Complaint, ECHO_BYTES, Input, Line, Place};
use crate::towers::is_better_unexpanded;
use crate::word::code::Alphabet;
use crate::word::{Convention, Word};
use crate::{Group, limits};

/// A batch ends once it holds about this many bytes, however few its lines.
const BATCH_BYTES: usize = 1 << 24;

/// What a line turned out to be.
#[derive(Clone, Copy)]
pub(crate) enum Content<'a> {
    /// A word, as position codes.
    Codes(&'a [u8]),
    /// A word that is not plain letters, and is longer than the batch expands.
    Compressed(&'a Word),
    Bad(&'a Complaint),
}

/// One line of a batch.
#[derive(Clone, Copy)]
pub(crate) struct Item<'a> {
    pub(crate) content: Content<'a>,
    /// The input as it is repeated after the verdict.
    pub(crate) echo: &'a [u8],
    pub(crate) place: Place<'a>,
}

enum Stored {
    Codes(Range<usize>),
    Compressed(Box<Word>),
    Bad(Box<Complaint>),
}

struct Entry {
    stored: Stored,
    echo: Range<u32>,
    /// An index into [`Batch::names`].
    name: u32,
    number: u64,
}

pub(crate) struct Batch {
    group: Group,
    convention: Convention,
    expand_up_to: usize,
    keeps_powers: bool,
    alphabet: Alphabet,
    entries: Vec<Entry>,
    codes: Vec<u8>,
    echoes: Vec<u8>,
    names: Vec<Arc<str>>,
    /// The memory of the compressed words, roughly.
    compressed_bytes: usize,
}

impl Batch {
    /// An empty batch. Words with powers or brackets become codes if they expand to at most
    /// `expand_up_to` positions; plain letters do if their line has at most
    /// [`limits::SYLLABLES`] bytes.
    pub(crate) fn new(group: Group, convention: Convention, expand_up_to: usize) -> Self {
        Self {
            group,
            convention,
            expand_up_to,
            keeps_powers: false,
            alphabet: Alphabet::new(group, convention),
            entries: Vec::new(),
            codes: Vec::new(),
            echoes: Vec::new(),
            names: Vec::new(),
            compressed_bytes: 0,
        }
    }

    /// Whether a word with large powers stays compressed even if it could be expanded.
    pub(crate) fn keeping_powers(self, keeps_powers: bool) -> Self {
        Self {
            keeps_powers,
            ..self
        }
    }

    /// Replaces the batch by the next lines: at most `most`, and after `least` only those that need
    /// no waiting. Long lines end a batch sooner. Returns false if there are none.
    pub(crate) fn refill(&mut self, input: &mut Input, least: usize, most: usize) -> bool {
        self.entries.clear();
        self.codes.clear();
        self.echoes.clear();
        self.names.clear();
        self.compressed_bytes = 0;
        while self.len() < most
            && self.codes.len() + self.echoes.len() + self.compressed_bytes < BATCH_BYTES
            && (self.len() < least.max(1) || !input.is_drained())
            && let Some(line) = input.next_line()
        {
            self.push(line);
        }
        self.len() > 0
    }

    fn push(&mut self, line: Line) {
        let (codes, echo) = (self.codes.len(), self.echoes.len() as u32);
        let plain = !line.lines.too_long
            && line.text().len() <= limits::SYLLABLES
            && self.alphabet.encode(line.text(), &mut self.codes);
        if plain && line.text().len() <= ECHO_BYTES {
            self.echoes.extend_from_slice(line.text().trim_ascii());
        } else {
            line.echo(&mut self.echoes);
        }
        let stored = if plain {
            Stored::Codes(codes..self.codes.len())
        } else {
            self.parse(line)
        };
        if !self
            .names
            .last()
            .is_some_and(|name| Arc::ptr_eq(name, line.name))
        {
            self.names.push(line.name.clone());
        }
        self.entries.push(Entry {
            stored,
            echo: echo..self.echoes.len() as u32,
            name: self.names.len() as u32 - 1,
            number: line.lines.number,
        });
    }

    fn parse(&mut self, line: Line) -> Stored {
        let word = match line.word(self.group, self.convention) {
            Ok(word) => word,
            Err(complaint) => return Stored::Bad(Box::new(complaint)),
        };
        if word.expanded_length().is_some_and(|length| {
            length <= self.expand_up_to
                && !(self.keeps_powers && is_better_unexpanded(&word, length))
        }) && let Some(codes) = word.codes()
        {
            self.codes.extend_from_slice(&codes);
            return Stored::Codes(self.codes.len() - codes.len()..self.codes.len());
        }
        self.compressed_bytes += size_of_val(word.syllables()) + word.integers().bytes();
        Stored::Compressed(Box::new(word))
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn item(&self, index: usize) -> Item<'_> {
        let Entry {
            stored,
            echo,
            name,
            number,
        } = &self.entries[index];
        Item {
            content: match stored {
                Stored::Codes(range) => Content::Codes(&self.codes[range.clone()]),
                Stored::Compressed(word) => Content::Compressed(word),
                Stored::Bad(complaint) => Content::Bad(complaint),
            },
            echo: &self.echoes[echo.start as usize..echo.end as usize],
            place: Place {
                name: &self.names[*name as usize],
                number: *number,
            },
        }
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = Item<'_>> {
        (0..self.len()).map(|index| self.item(index))
    }
}
