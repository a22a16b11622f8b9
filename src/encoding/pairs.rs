//! The question whether two words are conjugate, for the circuits of Theorem C.

use britton_gates::BitTable;

use super::letters::{WordRef, push_word};
use super::question::{Intake, Outputs, Question, Size};
use crate::error::Result;
use crate::{Answer, Word};

const IN_SUBGROUP: &str = "both words are conjugate into BS(p,pq); in G(1,q), the circuit for a \
                           fixed word decides such pairs";

pub(crate) struct PairQuestion<'a> {
    size: Size,
    /// The first word as it is printed, if the circuit is compiled for it.
    fixed: Option<String>,
    /// The words that go on the inputs.
    words: &'a [Word],
}

impl<'a> PairQuestion<'a> {
    /// Fails if no circuit on offer takes the words.
    pub(crate) fn new(pair: &'a [Word; 2], fixes_first: bool, intake: &Intake) -> Result<Self> {
        pair.iter().try_for_each(|x| intake.group.check_owns(x))?;
        let (fixed, words) = pair.split_at(usize::from(fixes_first));
        let (mut length, nodes) = (0, 0);
        for word in words {
            length = WordRef::Parsed(word).letters(intake)?.max(length);
        }
        fixed.iter().try_for_each(Word::check_printable)?;
        let size = intake.nearest(Size { length, nodes });
        let fixed = fixed.first().map(Word::to_string);
        Ok(Self { size, fixed, words })
    }
}

impl Question for PairQuestion<'_> {
    fn size(&self) -> Size {
        self.size
    }

    fn fixed_word(&self) -> Option<&str> {
        self.fixed.as_deref()
    }

    fn encode(&self, size: Size, inputs: &mut BitTable) {
        let mut codes = Vec::new();
        for (number, word) in self.words.iter().enumerate() {
            codes.resize(number * size.length as usize, 0);
            codes.extend_from_slice(&WordRef::Parsed(word).codes());
        }
        push_word(inputs, &codes);
    }

    fn decode(questions: &[&Self], outputs: &Outputs) -> Vec<Result<Answer>> {
        let [conjugate, unknown, out_of_nodes] =
            ["conjugate", "unknown", "out-of-nodes"].map(|name| outputs.flag(name));
        let answer = |(row, question): (usize, &&Self)| match unknown(row) {
            false => Answer::new(Some(conjugate(row))),
            true if question.fixed.is_some() || out_of_nodes(row) => Answer::new(None),
            true => Answer::new(None).because(IN_SUBGROUP),
        };
        questions.iter().enumerate().map(answer).map(Ok).collect()
    }
}
