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
    entries: Vec<Entry>,
}

#[derive(Clone)]
enum Entry {
    Codes(Range<usize>),
    Parsed(Box<Word>),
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
            entries: Vec::new(),
        })
    }

    /// Appends the word that [`Notation::parse_one`] reads, or fails as that does.
    pub fn push_text(&mut self, text: &str) -> Result<()> {
        let (start, letters) = (self.codes.len(), text.as_bytes().trim_ascii());
        if letters.len() > limits::SYLLABLES || !self.alphabet.encode(letters, &mut self.codes) {
            return self.push(self.notation.parse_one(self.group, text)?);
        }
        self.entries.push(Entry::Codes(start..self.codes.len()));
        Ok(())
    }

    /// Appends a word. Fails if it is of another group.
    pub fn push(&mut self, word: Word) -> Result<()> {
        self.group.check_owns(&word)?;
        self.entries.push(Entry::Parsed(Box::new(word)));
        Ok(())
    }

    pub(crate) fn words(&self) -> impl Iterator<Item = WordRef<'_>> {
        self.entries.iter().map(|entry| match entry {
            Entry::Codes(range) => WordRef::Codes(&self.codes[range.clone()]),
            Entry::Parsed(word) => WordRef::Parsed(word),
        })
    }
}
