//! Many words in little memory, ready for the inputs of a circuit.

use std::ops::Range;

use britton_groups::word::code::Alphabet;

use super::WordRef;
use crate::error::Result;
use crate::{Group, Notation, Word, limits};

/// Words for [`Runner::run_list`](crate::Runner::run_list). A text of plain letters takes a byte for
/// each and never meets the parser, so a million cost far less than as many [`Word`]s.
///
/// ```
/// use britton::{Group, Notation, Runner, Spec, WordList};
///
/// let group = Group::default();
/// let mut words = WordList::new(group, Notation::default().with_mirror(true))?;
/// words.push_text("BabT")?;
/// words.push_text("[a, t]")?;
/// words.push(group.parse("b a b^-1 = t")?)?;
/// assert_eq!(words.push_text("ax").unwrap_err().offset(), Some(1));
///
/// let mut runner = Runner::new(Spec::word_problem(group), Default::default())?;
/// let verdicts: Vec<_> = runner.run_list(&words)?.map(|x| x.unwrap().verdict()).collect();
/// assert_eq!(verdicts, [Some(true), Some(false), Some(true)]);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone)]
pub struct WordList {
    pub(crate) group: Group,
    notation: Notation,
    alphabet: Alphabet,
    codes: Vec<u8>,
    /// Each word's part of the codes. That of a parsed word is empty.
    ranges: Vec<Range<usize>>,
    /// The words that are not plain letters, in order.
    parsed: Vec<ParsedWord>,
}

#[derive(Clone)]
struct ParsedWord {
    /// Its place among all words of the list.
    position: usize,
    word: Word,
}

impl WordList {
    /// An empty list, whose texts are read in this notation. Fails if its names do not suit the group.
    pub fn new(group: Group, notation: Notation) -> Result<Self> {
        notation.check(group)?;
        Ok(Self {
            group,
            alphabet: notation.alphabet(group),
            notation,
            codes: Vec::new(),
            ranges: Vec::new(),
            parsed: Vec::new(),
        })
    }

    /// Appends the word that [`Notation::parse_one`] reads, or fails as that does.
    pub fn push_text(&mut self, text: &str) -> Result<()> {
        if self.push_plain(text.as_bytes().trim_ascii()).is_none() {
            let word = self.notation.parse_one(self.group, text)?;
            self.push_own(word);
        }
        Ok(())
    }

    /// Appends a word. Fails if it is of another group.
    pub fn push(&mut self, word: Word) -> Result<()> {
        self.group.check_owns(&word)?;
        self.push_own(word);
        Ok(())
    }

    /// Appends a word that is known to be of the list's group.
    fn push_own(&mut self, word: Word) {
        let position = self.ranges.len();
        self.parsed.push(ParsedWord { position, word });
        self.ranges.push(0..0);
    }

    /// Appends the text if it holds only plain letters and spaces, and returns the number of letters.
    #[inline(always)]
    pub(crate) fn push_plain(&mut self, text: &[u8]) -> Option<usize> {
        let start = self.codes.len();
        if text.len() > limits::SYLLABLES || !self.alphabet.encode(text, &mut self.codes) {
            return None;
        }
        self.ranges.push(start..self.codes.len());
        Some(self.codes.len() - start)
    }

    pub(crate) fn words(&self) -> impl Iterator<Item = WordRef<'_>> {
        let mut parsed = self.parsed.iter().peekable();
        self.codes().enumerate().map(move |(position, codes)| {
            match parsed.next_if(|next| next.position == position) {
                Some(next) => WordRef::Parsed(&next.word),
                None => WordRef::Codes(codes),
            }
        })
    }

    fn codes(&self) -> impl ExactSizeIterator<Item = &[u8]> + Clone {
        self.ranges.iter().map(|range| &self.codes[range.clone()])
    }
}

/// The commands read each batch of lines into a list.
#[cfg(feature = "cli")]
impl WordList {
    pub(crate) fn notation(&self) -> &Notation {
        &self.notation
    }

    /// Appends the first lines of `text` for as long as they hold only letters and `accept` takes their
    /// ranges. An empty line is offered too, but gives no word. Returns the number of bytes in the
    /// lines that were taken, with their line feeds.
    ///
    /// A line is offered only if the next one that is not empty starts with a letter. Otherwise that
    /// one might continue it, as `* b` does.
    #[inline]
    pub(crate) fn push_lines(
        &mut self,
        text: &[u8],
        mut accept: impl FnMut(Range<usize>) -> bool,
    ) -> usize {
        let offset = self.codes.len();
        let encoded = self.alphabet.encode_lines(text, &mut self.codes);
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', text[..encoded].trim_ascii_end()) {
            if !accept(start..end) {
                break;
            }
            if start < end {
                self.ranges.push(offset + start..offset + end);
            }
            start = end + 1;
        }
        self.codes.truncate(offset + start);
        start
    }

    /// The position codes of each word, if all are plain letters.
    pub(crate) fn plain_words(&self) -> Option<impl ExactSizeIterator<Item = &[u8]> + Clone> {
        self.parsed.is_empty().then(|| self.codes())
    }

    /// An empty list of the same group and notation.
    pub(crate) fn without_words(&self) -> Self {
        Self {
            group: self.group,
            notation: self.notation.clone(),
            alphabet: self.alphabet.clone(),
            codes: Vec::new(),
            ranges: Vec::new(),
            parsed: Vec::new(),
        }
    }

    /// Removes the words, and keeps their memory for the next ones.
    pub(crate) fn clear(&mut self) {
        self.codes.clear();
        self.ranges.clear();
        self.parsed.clear();
    }
}
