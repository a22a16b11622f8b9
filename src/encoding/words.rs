//! The question about one word: whether it is trivial, or conjugate to a circuit's fixed element.

use britton_gates::BitTable;

use super::letters::{WordRef, push_word};
use super::levels::Wires;
use super::question::{Form, Intake, Outputs, Question, Reading, Size};
use super::syllables::{self, Encoded};
use super::towers::{self, TowerWord, is_better_unexpanded};
use crate::error::{Error, Result};
use crate::{Answer, Word, limits};

pub(crate) struct WordQuestion<'a> {
    size: Size,
    word: Encoding<'a>,
}

enum Encoding<'a> {
    Letters(WordRef<'a>),
    Towers(Box<TowerWord>),
    Syllables(Box<Encoded>),
}

impl<'a> WordQuestion<'a> {
    /// Fails if no circuit on offer takes the word.
    #[inline]
    pub(crate) fn new(word: WordRef<'a>, intake: &Intake) -> Result<Self> {
        if let WordRef::Parsed(word) = word {
            intake.group.check_owns(word)?;
        }
        match (intake.form, word) {
            (Form::Syllables, _) => Self::syllables(&word.to_word(intake.group), intake),
            (Form::Towers, _) => Self::towers(&word.to_word(intake.group), intake),
            (Form::LettersOrTowers, WordRef::Parsed(word)) if is_better_unexpanded(word) => {
                Self::towers(word, intake)
            }
            _ => {
                let (length, nodes) = (word.letters(intake)?, 0);
                let (size, word) = (
                    intake.nearest(Size { length, nodes }),
                    Encoding::Letters(word),
                );
                Ok(Self { size, word })
            }
        }
    }

    fn towers(word: &Word, intake: &Intake) -> Result<Self> {
        let word = Box::new(TowerWord::new(word)?);
        let (length, nodes) = (word.length() as u64, word.nodes());
        let size = intake.nearest(Size { length, nodes });
        if !size.covers(Size { length, nodes }) {
            return Err(Error::new(format!(
                "the word needs {length} positions and {nodes} nodes, and the circuit has {} and {}",
                size.length, size.nodes
            )));
        }
        let word = Encoding::Towers(word);
        Ok(Self { size, word })
    }

    fn syllables(word: &Word, intake: &Intake) -> Result<Self> {
        let word = Box::new(Encoded::new(word)?);
        let (length, nodes) = (word.syllables(), word.nodes());
        let mut size = intake.nearest(Size { length, nodes });
        size.length = size.length.min(limits::SIMULATED_LETTERS as u64);
        if !size.covers(Size { length, nodes }) {
            return Err(Error::new(format!(
                "the word has {length} syllables on {nodes} nodes, and the circuit takes {} on {}",
                size.length, size.nodes
            )));
        }
        let word = Encoding::Syllables(word);
        Ok(Self { size, word })
    }

    /// Adds to an answer what is to be read besides the verdict.
    fn read_more(&self, answer: Answer, outputs: &Outputs, row: usize) -> Result<Answer> {
        let (group, wires) = (outputs.group, outputs.readout(row));
        let unit = match &self.word {
            Encoding::Towers(word) => word.unit(),
            _ => group.p().abs(),
        };
        if outputs.reading == Reading::Levels {
            let (circuit, readout) = (outputs.circuit.clone(), wires);
            let wires = Wires {
                circuit,
                readout,
                unit,
            };
            return Ok(answer.with(|details| details.wires = Some(wires)));
        }
        let reduced = answer.verdict().map(|_| match self.word {
            Encoding::Syllables(_) => syllables::reduced_word(group, &wires),
            _ => towers::reduced_word(group, unit, &wires),
        });
        let reduced = reduced.transpose()?;
        Ok(answer.with(|details| details.word = reduced))
    }
}

/// The verdict on the word of each row.
pub(crate) fn word_verdicts(outputs: &Outputs) -> impl Fn(usize) -> Option<bool> {
    let [trivial, conjugate, unknown] =
        ["trivial", "conjugate", "unknown"].map(|name| outputs.flag(name));
    move |row| (!unknown(row)).then(|| trivial(row) || conjugate(row))
}

impl Question for WordQuestion<'_> {
    fn size(&self) -> Size {
        self.size
    }

    #[inline]
    fn encode(&self, Size { length, nodes }: Size, inputs: &mut BitTable) {
        match &self.word {
            Encoding::Letters(word) => push_word(inputs, &word.codes()),
            Encoding::Towers(word) => inputs.push(&word.inputs(length as usize, nodes as usize)),
            Encoding::Syllables(word) => inputs.push(&word.inputs_at(length, nodes)),
        }
    }

    fn decode(questions: &[&Self], outputs: &Outputs) -> Vec<Result<Answer>> {
        let verdict = word_verdicts(outputs);
        let answer = |(row, question): (usize, &&Self)| {
            let answer = Answer::new(verdict(row));
            match outputs.reading {
                Reading::Verdict => Ok(answer),
                _ => question.read_more(answer, outputs, row),
            }
        };
        questions.iter().enumerate().map(answer).collect()
    }
}
