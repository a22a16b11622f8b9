//! The question about one word: whether it is trivial, or conjugate to a circuit's fixed element.

use britton_gates::BitTable;

use super::letters::{WordRef, push_word};
use super::question::{Decoded, Extra, Outputs, Question, Reading};
use super::size::{Form, InputSize, InputSpec};
use super::syllables::{self, SyllableWord};
use super::towers::{self, TowerWord, is_better_unexpanded};
use crate::error::{Error, Result};
use crate::{Group, Word, limits};

pub(crate) struct WordQuestion<'a> {
    size: InputSize,
    word: EncodedWord<'a>,
}

/// The rarer forms are boxed, so that a question about plain letters stays small.
enum EncodedWord<'a> {
    Letters(WordRef<'a>),
    Towers(Box<TowerWord>),
    Syllables(Box<SyllableWord>),
}

impl<'a> WordQuestion<'a> {
    /// Fails if no circuit with these inputs takes the word.
    pub(crate) fn new(word: WordRef<'a>, input: &InputSpec) -> Result<Self> {
        if let WordRef::Parsed(word) = word {
            input.group.check_owns(word)?;
        }
        match (input.form, word) {
            (Form::Syllables, _) => Self::of_syllables(&word.to_word(input.group), input),
            (Form::Towers, _) => Self::of_towers(&word.to_word(input.group), input),
            (Form::LettersOrTowers, WordRef::Parsed(word)) if is_better_unexpanded(word) => {
                Self::of_towers(word, input)
            }
            _ => Ok(Self {
                size: input.size_for(InputSize::of_letters(word.letters(input)?)),
                word: EncodedWord::Letters(word),
            }),
        }
    }

    /// What [`Self::new`] gives in the most common case: plain letters, which go on the inputs as they are.
    #[inline]
    pub(crate) fn of_plain_letters(word: WordRef<'a>, input: &InputSpec) -> Option<Self> {
        let WordRef::Codes(codes) = word else {
            return None;
        };
        Some(Self {
            size: input.size_for_plain_letters(codes.len())?,
            word: EncodedWord::Letters(word),
        })
    }

    fn of_towers(word: &Word, input: &InputSpec) -> Result<Self> {
        let word = TowerWord::new(word)?;
        let needed = InputSize {
            length: word.length() as u64,
            nodes: word.nodes(),
        };
        let size = input.size_for(needed);
        if !size.covers(needed) {
            return Err(Error::new(format!(
                "the word needs {} positions and {} nodes, and the circuit has {} and {}",
                needed.length, needed.nodes, size.length, size.nodes
            )));
        }
        let word = EncodedWord::Towers(Box::new(word));
        Ok(Self { size, word })
    }

    fn of_syllables(word: &Word, input: &InputSpec) -> Result<Self> {
        let word = SyllableWord::new(word)?;
        let needed = InputSize {
            length: word.syllables(),
            nodes: word.nodes(),
        };
        let mut size = input.size_for(needed);
        size.length = size.length.min(limits::SIMULATED_LETTERS as u64);
        if !size.covers(needed) {
            return Err(Error::new(format!(
                "the word has {} syllables on {} nodes, and the circuit takes {} on {}",
                needed.length, needed.nodes, size.length, size.nodes
            )));
        }
        let word = EncodedWord::Syllables(Box::new(word));
        Ok(Self { size, word })
    }

    /// What the value of a token is multiplied by, in the circuit that takes the word.
    fn unit(&self, group: Group) -> i64 {
        match &self.word {
            EncodedWord::Towers(word) => word.unit(),
            _ => group.p().abs(),
        }
    }

    fn probes(&self, outputs: &Outputs, row: usize) -> Extra {
        Extra::Probes {
            readout: outputs.readout(row),
            unit: self.unit(outputs.group),
        }
    }

    fn reduced_word(&self, outputs: &Outputs, row: usize) -> Result<Extra> {
        let group = outputs.group;
        let readout = outputs.readout(row);
        let word = match self.word {
            EncodedWord::Syllables(_) => syllables::reduced_word(group, &readout),
            _ => towers::reduced_word(group, self.unit(group), &readout),
        };
        word.map(Extra::ReducedWord)
    }
}

/// The verdict on the word of each row.
pub(crate) fn word_verdicts(outputs: &Outputs) -> impl Fn(usize) -> Option<bool> {
    let trivial = outputs.flag("trivial");
    let conjugate = outputs.flag("conjugate");
    let unknown = outputs.flag("unknown");
    // `||` would branch on the verdict, which no processor can predict.
    move |row| (!unknown(row)).then(|| trivial(row) | conjugate(row))
}

impl Question for WordQuestion<'_> {
    fn size(&self) -> InputSize {
        self.size
    }

    #[inline]
    fn encode(&self, size: InputSize, inputs: &mut BitTable) {
        let InputSize { length, nodes } = size;
        match &self.word {
            EncodedWord::Letters(word) => push_word(inputs, &word.codes()),
            EncodedWord::Towers(word) => inputs.push(&word.inputs(length as usize, nodes as usize)),
            EncodedWord::Syllables(word) => inputs.push(&word.inputs_at(length, nodes)),
        }
    }

    fn decoder(outputs: &Outputs) -> impl Fn(&Self, usize) -> Result<Decoded> {
        let verdict = word_verdicts(outputs);
        let out_of_rings = outputs.flag("out-of-rings");
        move |question, row| {
            let decoded = match verdict(row) {
                None => Decoded::out_of_budget(out_of_rings(row)),
                verdict => Decoded::new(verdict),
            };
            Ok(match outputs.reading {
                Reading::Verdict => decoded,
                Reading::Word if decoded.verdict.is_none() => decoded,
                Reading::Word => decoded.with(question.reduced_word(outputs, row)?),
                Reading::Levels => decoded.with(question.probes(outputs, row)),
            })
        }
    }
}
