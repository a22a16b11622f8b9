//! Many lines at once, in a few flat buffers. A simulator takes hundreds of words per pass and
//! millions a second, so a line of plain letters must cost no allocation.

use std::ops::Range;
use std::sync::Arc;

use britton_groups::word::code::Alphabet;

use super::line::{Complaint, ECHO_BYTES, Line, Place, append_printable};
use super::word::{self, Origin};
use crate::encoding::WordRef;
use crate::{Group, Notation, Word, limits};

/// A batch ends once it holds about this many bytes, however few its lines.
const BATCH_BYTES: usize = 1 << 24;

/// A word that cannot be written out costs about as much as one of so many letters.
const TOWER_LETTERS: usize = 256;

enum Content {
    /// Plain letters, as a range of [`Batch::codes`].
    Codes(Range<usize>),
    Word(Box<Word>),
    Pair(Box<[Word; 2]>),
    Bits(Box<[bool]>),
    Bad(Box<Complaint>),
}

struct Entry {
    content: Content,
    echo: Range<u32>,
    /// An index into [`Batch::names`].
    name: u32,
    number: u64,
    /// Whether a commutator was read that may have been meant as a list.
    looks_like_list: bool,
}

/// The first word of a pair, while the second is still to be read.
pub(super) struct Half {
    word: Result<Word, Complaint>,
    echo: Vec<u8>,
    name: Arc<str>,
    number: u64,
    looks_like_list: bool,
}

/// One line of a batch.
#[derive(Clone, Copy)]
pub(crate) struct Item<'a>(&'a Batch, &'a Entry);

pub(crate) struct Batch {
    group: Group,
    notation: Notation,
    alphabet: Alphabet,
    entries: Vec<Entry>,
    codes: Vec<u8>,
    echoes: Vec<u8>,
    names: Vec<Arc<str>>,
    /// The memory of the parsed words, roughly.
    parsed_bytes: usize,
    longest: usize,
    /// The part of the input that had been read when the batch was complete, if that is known.
    pub(crate) share: Option<f64>,
}

impl Batch {
    pub(super) fn new(group: Group, notation: &Notation) -> Self {
        Self {
            group,
            notation: notation.clone(),
            alphabet: notation.alphabet(group),
            entries: Vec::new(),
            codes: Vec::new(),
            echoes: Vec::new(),
            names: Vec::new(),
            parsed_bytes: 0,
            longest: 0,
            share: None,
        }
    }

    /// Takes the lines, and leaves the memory of a `spare` batch for the next ones.
    pub(crate) fn take(&mut self, spare: Option<Batch>) -> Batch {
        let spare = spare.unwrap_or_else(|| Self::new(self.group, &self.notation));
        std::mem::replace(self, spare)
    }

    pub(super) fn clear(&mut self) {
        self.entries.clear();
        self.codes.clear();
        self.echoes.clear();
        self.names.clear();
        (self.parsed_bytes, self.longest) = (0, 0);
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    /// The letters of the longest word.
    pub(super) fn longest(&self) -> usize {
        self.longest
    }

    pub(super) fn is_heavy(&self) -> bool {
        self.codes.len() + self.echoes.len() + self.parsed_bytes >= BATCH_BYTES
    }

    /// Adds the line if it holds only plain letters, and says whether it did.
    #[inline(always)]
    pub(super) fn push_plain(&mut self, line: Line) -> bool {
        let (codes, echo, text) = (self.codes.len(), self.echoes.len(), line.text());
        let is_plain = !line.lines.too_long
            && text.len() <= limits::SYLLABLES
            && self.alphabet.encode(text, &mut self.codes);
        if !is_plain {
            return false;
        }
        if text.len() <= ECHO_BYTES {
            self.echoes.extend_from_slice(text.trim_ascii());
        } else {
            line.echo(&mut self.echoes);
        }
        self.longest = self.longest.max(self.codes.len() - codes);
        let content = Content::Codes(codes..self.codes.len());
        self.push(Ok(content), echo, line.name, line.number());
        true
    }

    pub(super) fn push_parsed(&mut self, line: Line, origin: Origin) {
        let echo = self.echoes.len();
        line.unquoted().echo(&mut self.echoes);
        let word = word::read(line, origin, self.group, &self.notation);
        let looks_like_list = word.is_ok() && word::looks_like_list(line, origin);
        let content = word.map(|word| Content::Word(Box::new(self.weigh(word))));
        self.push(content, echo, line.name, line.number())
            .looks_like_list = looks_like_list;
    }

    /// A line, or a part of one, that holds no question.
    pub(super) fn push_bad(&mut self, line: Line, complaint: Complaint) {
        let echo = self.echoes.len();
        line.echo(&mut self.echoes);
        let complaint = line.check_length().err().unwrap_or(complaint);
        self.push(Err(complaint), echo, line.name, line.number());
    }

    /// A good row is repeated in full, however long.
    pub(super) fn push_bits(&mut self, line: Line, width: u64) {
        let (row, echo) = (line.bits(width), self.echoes.len());
        match row {
            Ok(_) => self.echoes.extend_from_slice(line.text().trim_ascii()),
            Err(_) => line.echo(&mut self.echoes),
        }
        self.push(row.map(Content::Bits), echo, line.name, line.number());
    }

    /// Reads one word of a pair.
    pub(super) fn half(&self, line: Line, origin: Origin) -> Half {
        let mut echo = Vec::new();
        append_printable(&mut echo, line.unquoted().text(), ECHO_BYTES / 2);
        Half {
            word: word::read(line, origin, self.group, &self.notation),
            echo,
            name: line.name.clone(),
            number: line.number(),
            looks_like_list: word::looks_like_list(line, origin),
        }
    }

    /// A pair is repeated as `U ~ V`. Without a second word it is a bad line.
    pub(super) fn push_pair(&mut self, u: Half, v: Option<Half>) {
        let (echo, name, number) = (self.echoes.len(), &u.name, u.number);
        self.echoes.extend(u.echo.iter().chain(b" ~ "));
        let Some(v) = v else {
            let complaint = Place { name, number }.complaint(super::pairs::EXPECTED);
            self.push(Err(complaint), echo, name, number);
            return;
        };
        self.echoes.extend(v.echo);
        let words = u
            .word
            .and_then(|u| Ok([u, v.word?].map(|word| self.weigh(word))));
        let looks_like_list = words.is_ok() && (u.looks_like_list || v.looks_like_list);
        let content = words.map(|words| Content::Pair(Box::new(words)));
        self.push(content, echo, name, number).looks_like_list = looks_like_list;
    }

    fn weigh(&mut self, word: Word) -> Word {
        self.parsed_bytes += size_of_val(word.syllables()) + word.integers().bytes();
        self.longest = (self.longest).max(word.expanded_length().unwrap_or(TOWER_LETTERS));
        word
    }

    /// `echo` is where the line's echo starts.
    #[inline(always)]
    fn push(
        &mut self,
        content: Result<Content, Complaint>,
        echo: usize,
        name: &Arc<str>,
        number: u64,
    ) -> &mut Entry {
        if !self
            .names
            .last()
            .is_some_and(|last| Arc::ptr_eq(last, name))
        {
            self.names.push(name.clone());
        }
        self.entries.push_mut(Entry {
            content: content.unwrap_or_else(|complaint| Content::Bad(Box::new(complaint))),
            echo: echo as u32..self.echoes.len() as u32,
            name: self.names.len() as u32 - 1,
            number,
            looks_like_list: false,
        })
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = Item<'_>> {
        self.entries.iter().map(|entry| Item(self, entry))
    }

    /// The words of the lines that hold one.
    pub(crate) fn words(&self) -> impl Iterator<Item = WordRef<'_>> {
        self.entries
            .iter()
            .filter_map(|entry| match &entry.content {
                Content::Codes(range) => Some(WordRef::Codes(&self.codes[range.clone()])),
                Content::Word(word) => Some(WordRef::Parsed(word)),
                _ => None,
            })
    }

    /// The rows of bits of the lines that hold one.
    pub(crate) fn rows(&self) -> impl Iterator<Item = &[bool]> {
        self.entries
            .iter()
            .filter_map(|entry| match &entry.content {
                Content::Bits(row) => Some(&**row),
                _ => None,
            })
    }

    /// The pairs of the lines that hold one.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = &[Word; 2]> {
        self.entries
            .iter()
            .filter_map(|entry| match &entry.content {
                Content::Pair(words) => Some(&**words),
                _ => None,
            })
    }
}

impl<'a> Item<'a> {
    /// Why the line holds no word or pair, if it does not.
    pub(crate) fn complaint(self) -> Option<&'a Complaint> {
        match &self.1.content {
            Content::Bad(complaint) => Some(complaint),
            _ => None,
        }
    }

    /// A remark on a line that was read, but perhaps not as it was meant.
    pub(crate) fn note(self) -> Option<Complaint> {
        self.1
            .looks_like_list
            .then(|| self.place().complaint(word::LIST_NOTE))
    }

    /// The input as it is repeated after the verdict.
    pub(crate) fn echo(self) -> &'a [u8] {
        &self.0.echoes[self.1.echo.start as usize..self.1.echo.end as usize]
    }

    pub(crate) fn place(self) -> Place<'a> {
        let (name, number) = (&self.0.names[self.1.name as usize], self.1.number);
        Place { name, number }
    }
}
