//! Many lines at once, in a few flat buffers. A simulator takes hundreds of words per pass and
//! millions a second, so a line of plain letters must cost no allocation.

mod item;
mod plain;

use std::ops::Range;
use std::sync::Arc;

use britton_groups::word::Syllable;

pub(crate) use self::item::Item;
use super::complaint::{Complaint, Place, printable};
use super::line::{BareLine, ECHO_BYTES, Line};
use super::logical_lines::LogicalLine;
use super::pairs;
use super::word::{self, Origin};
use crate::encoding::WordRef;
use crate::{Word, WordList};

/// A word that cannot be written out costs about as much as one of so many letters.
const TOWER_LETTERS: usize = 256;

pub(crate) struct Batch {
    entries: Vec<Entry>,
    /// The words of plain letters, in order.
    words: WordList,
    /// What all other lines have been parsed into.
    parsed: Vec<Parsed>,
    /// The positions of the entries that have not been parsed yet.
    unparsed: Vec<usize>,
    /// The texts that are repeated after the verdicts.
    echoes: Vec<u8>,
    /// The names of the sources.
    sources: Vec<Arc<str>>,
    /// Remarks on lines that get no line of output.
    notes: Vec<Complaint>,
    /// The memory of all words, roughly.
    word_bytes: usize,
    longest_word: usize,
    /// The part of the input that had been read when the batch was complete, if that is known.
    pub(crate) share: Option<f64>,
    /// Whether it ended for its size, so that more input is likely to follow at once.
    pub(crate) is_full: bool,
    /// Whether it is answered in a few microseconds.
    pub(crate) is_tiny: bool,
}

/// A line, a row or an item of a list. Each gets one line of output. It owns no memory, so millions
/// are quick to write and to clear.
struct Entry {
    content: Content,
    /// A range of [`Batch::echoes`].
    echo: Range<u32>,
    /// An index into [`Batch::sources`].
    source: u32,
    line_number: u64,
    /// Whether a commutator was read that may have been meant as a list.
    looks_like_list: bool,
}

#[derive(Clone, Copy)]
enum Content {
    /// The next one of [`Batch::words`].
    Plain,
    /// The echo is the whole line, for now.
    Unparsed(Unparsed),
    /// An index into [`Batch::parsed`].
    Parsed(u32),
}

enum Parsed {
    Word(Box<Word>),
    Pair(Box<[Word; 2]>),
    Bits(Box<[bool]>),
    Bad(Complaint),
}

/// What a line is to be parsed as.
#[derive(Clone, Copy)]
pub(super) enum Unparsed {
    Word,
    Pair,
}

/// One word of a pair. It borrows nothing from its line, since the other word may be on the next.
pub(super) struct WordOfPair {
    word: Result<Word, Complaint>,
    echo: String,
    source: Arc<str>,
    line_number: u64,
    looks_like_list: bool,
}

/// A row that waits for the next one, which shows whether it is a header or bad data.
pub(super) struct HeldRow {
    echo: String,
    source: Arc<str>,
    line_number: u64,
}

impl HeldRow {
    pub(super) fn new(row: Line) -> Self {
        Self {
            echo: row.echo(),
            source: row.source.clone(),
            line_number: row.number(),
        }
    }

    pub(super) fn place(&self) -> Place<'_> {
        Place {
            source: &self.source,
            number: self.line_number,
        }
    }
}

impl Batch {
    /// An empty batch, for words of the group and in the notation of this empty list.
    pub(super) fn new(words: WordList) -> Self {
        Self {
            entries: Vec::new(),
            words,
            parsed: Vec::new(),
            unparsed: Vec::new(),
            echoes: Vec::new(),
            sources: Vec::new(),
            notes: Vec::new(),
            word_bytes: 0,
            longest_word: 0,
            share: None,
            is_full: false,
            is_tiny: false,
        }
    }

    /// Takes the lines, and leaves the memory of a `spare` batch for the next ones.
    pub(crate) fn take(&mut self, spare: Option<Batch>) -> Batch {
        let spare = spare.unwrap_or_else(|| Self::new(self.words.without_words()));
        std::mem::replace(self, spare)
    }

    pub(crate) fn clear(&mut self) {
        self.entries.clear();
        self.words.clear();
        self.parsed.clear();
        self.unparsed.clear();
        self.echoes.clear();
        self.sources.clear();
        self.notes.clear();
        self.word_bytes = 0;
        self.longest_word = 0;
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.entries.is_empty() && self.notes.is_empty()
    }

    /// The letters of the longest word.
    pub(super) fn longest_word(&self) -> usize {
        self.longest_word
    }

    /// The memory of its words and echoes, roughly.
    pub(crate) fn bytes(&self) -> usize {
        self.word_bytes + self.echoes.len()
    }

    /// Adds a line that has at most so many syllables, and leaves it to [`Self::parse`].
    pub(super) fn push_unparsed(&mut self, line: BareLine, kind: Unparsed, syllables: usize) {
        self.word_bytes += size_of::<Word>() + size_of::<Syllable>() * syllables;
        self.unparsed.push(self.entries.len());
        self.push_at(Content::Unparsed(kind), line.text, line.source, line.number);
    }

    /// Parses the lines that have been left for later. Only then are the questions known.
    pub(crate) fn parse(&mut self) {
        // Their memory has been counted already.
        let word_bytes = self.word_bytes;
        let mut whole = LogicalLine::default();
        for position in std::mem::take(&mut self.unparsed) {
            let entry = &self.entries[position];
            let source = self.sources[entry.source as usize].clone();
            whole.set(Item { batch: self, entry }.echo(), entry.line_number);
            let line = Line::new(&source, &whole);
            match entry.content {
                Content::Unparsed(Unparsed::Pair) => self.push_split(line, pairs::split(line)),
                _ => self.push_parsed(line, Origin::Line),
            }
            // The entry that has just been added takes the place of the unparsed one.
            self.entries.swap_remove(position);
        }
        self.word_bytes = word_bytes;
    }

    pub(super) fn push_parsed(&mut self, line: Line, origin: Origin) {
        let echo = line.unquoted().echo();
        match self.read(line, origin) {
            Ok(word) => {
                self.weigh(&word);
                let entry = self.push(Parsed::Word(Box::new(word)), echo.as_bytes(), line);
                entry.looks_like_list = word::looks_like_list(line, origin);
            }
            Err(complaint) => {
                self.push(Parsed::Bad(complaint), echo.as_bytes(), line);
            }
        }
    }

    /// Adds a line, or a part of one, that holds no question.
    pub(super) fn push_bad(&mut self, line: Line, complaint: Complaint) {
        // If a part of the line is missing, then that is the true cause.
        let complaint = line.check_complete().err().unwrap_or(complaint);
        self.push(Parsed::Bad(complaint), line.echo().as_bytes(), line);
    }

    /// Adds a row that has turned out to be bad data.
    pub(super) fn push_held(&mut self, row: &HeldRow, message: &str) {
        let content = self.keep(Parsed::Bad(row.place().complaint(message)));
        self.push_at(content, row.echo.as_bytes(), &row.source, row.line_number);
    }

    pub(super) fn push_note(&mut self, note: Complaint) {
        self.notes.push(note);
    }

    /// Adds a row of bits. A good one is repeated in full, however long.
    pub(super) fn push_bits(&mut self, line: Line, width: u64) {
        match line.bits(width) {
            Ok(row) => {
                self.push(Parsed::Bits(row), line.text().trim_ascii(), line);
            }
            Err(complaint) => self.push_bad(line, complaint),
        }
    }

    pub(super) fn read_word_of_pair(&self, line: Line, origin: Origin) -> WordOfPair {
        WordOfPair {
            word: self.read(line, origin),
            echo: printable(line.unquoted().text(), ECHO_BYTES / 2),
            source: line.source.clone(),
            line_number: line.number(),
            looks_like_list: word::looks_like_list(line, origin),
        }
    }

    /// Adds the two words of a line, or the reason why it does not have two.
    pub(super) fn push_split(&mut self, line: Line, pair: Result<[Line; 2], Complaint>) {
        match pair {
            Ok(words) => {
                let [first, second] = words.map(|x| self.read_word_of_pair(x, Origin::Cell));
                self.push_pair(first, second);
            }
            Err(complaint) => self.push_bad(line, complaint),
        }
    }

    /// Adds a pair, which is repeated as `U ~ V`.
    pub(super) fn push_pair(&mut self, first: WordOfPair, second: WordOfPair) {
        let parsed = match (first.word, second.word) {
            (Ok(u), Ok(v)) => {
                self.weigh(&u);
                self.weigh(&v);
                Parsed::Pair(Box::new([u, v]))
            }
            (Err(complaint), _) | (_, Err(complaint)) => Parsed::Bad(complaint),
        };
        let is_read = matches!(parsed, Parsed::Pair(_));
        let content = self.keep(parsed);
        let echo = [first.echo, second.echo].join(" ~ ");
        let entry = self.push_at(content, echo.as_bytes(), &first.source, first.line_number);
        entry.looks_like_list = is_read && (first.looks_like_list || second.looks_like_list);
    }

    /// Adds the first word of a pair whose second one never came.
    pub(super) fn push_unpaired(&mut self, first: WordOfPair) {
        let place = Place {
            source: &first.source,
            number: first.line_number,
        };
        let content = self.keep(Parsed::Bad(place.complaint(pairs::EXPECTED)));
        let echo = first.echo + " ~ ";
        self.push_at(content, echo.as_bytes(), &first.source, first.line_number);
    }

    fn read(&self, line: Line, origin: Origin) -> Result<Word, Complaint> {
        word::read(line, origin, self.words.group, self.words.notation())
    }

    /// Counts the memory and the length of a parsed word.
    fn weigh(&mut self, word: &Word) {
        self.word_bytes += size_of_val(word.syllables()) + word.integers().bytes();
        let letters = word.expanded_length().unwrap_or(TOWER_LETTERS);
        self.longest_word = self.longest_word.max(letters);
    }

    fn keep(&mut self, parsed: Parsed) -> Content {
        self.parsed.push(parsed);
        Content::Parsed(self.parsed.len() as u32 - 1)
    }

    /// What a line has been parsed into, unless it is plain letters or still waits for that.
    #[inline]
    fn parsed_of(&self, entry: &Entry) -> Option<&Parsed> {
        match entry.content {
            Content::Parsed(index) => Some(&self.parsed[index as usize]),
            Content::Plain | Content::Unparsed(_) => None,
        }
    }

    fn push(&mut self, parsed: Parsed, echo: &[u8], line: Line) -> &mut Entry {
        let content = self.keep(parsed);
        self.push_at(content, echo, line.source, line.number())
    }

    #[inline(always)]
    fn push_at(
        &mut self,
        content: Content,
        echo: &[u8],
        source: &Arc<str>,
        line_number: u64,
    ) -> &mut Entry {
        let source = self.index_of(source);
        let echo_start = self.echoes.len() as u32;
        self.echoes.extend_from_slice(echo);
        self.entries.push_mut(Entry {
            content,
            echo: echo_start..self.echoes.len() as u32,
            source,
            line_number,
            looks_like_list: false,
        })
    }

    /// The index in [`Self::sources`] for the lines that come next.
    #[inline(always)]
    fn index_of(&mut self, source: &Arc<str>) -> u32 {
        let last_source = self.sources.last();
        if !last_source.is_some_and(|last| Arc::ptr_eq(last, source)) {
            self.sources.push(source.clone());
        }
        self.sources.len() as u32 - 1
    }

    pub(crate) fn notes(&self) -> &[Complaint] {
        &self.notes
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = Item<'_>> {
        let entries = self.entries.iter();
        entries.map(|entry| Item { batch: self, entry })
    }

    /// The words of the lines that hold one.
    pub(crate) fn words(&self) -> impl Iterator<Item = WordRef<'_>> {
        assert!(self.unparsed.is_empty(), "the batch has been parsed");
        let mut plain = self.words.words();
        self.entries
            .iter()
            .filter_map(move |entry| match self.parsed_of(entry) {
                None => plain.next(),
                Some(Parsed::Word(word)) => Some(WordRef::Parsed(word)),
                Some(_) => None,
            })
    }

    /// The words of all lines, if each line is plain letters.
    pub(crate) fn as_plain_words(&self) -> Option<&WordList> {
        let is_plain = self.parsed.is_empty() && self.unparsed.is_empty();
        is_plain.then_some(&self.words)
    }

    /// The rows of bits of the lines that hold one.
    pub(crate) fn rows(&self) -> impl Iterator<Item = &[bool]> {
        self.entries
            .iter()
            .filter_map(|entry| match self.parsed_of(entry)? {
                Parsed::Bits(row) => Some(&**row),
                _ => None,
            })
    }

    /// The pairs of the lines that hold one.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = &[Word; 2]> {
        assert!(self.unparsed.is_empty(), "the batch has been parsed");
        self.entries
            .iter()
            .filter_map(|entry| match self.parsed_of(entry)? {
                Parsed::Pair(words) => Some(&**words),
                _ => None,
            })
    }
}
