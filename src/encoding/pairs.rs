//! The question whether two words are conjugate, for the circuits of Theorem C.

use britton_gates::BitTable;

use super::letters::{WordRef, push_word};
use super::question::{Decoded, Extra, Outputs, Question};
use super::size::{InputSize, InputSpec};
use crate::Word;
use crate::error::{Message, Result, Term, message};

/// Why the circuit for two words leaves a pair open, although it has nodes to spare.
fn in_subgroup() -> Message {
    message!(
        "both words are conjugate into BS(p,pq); in G(1,q), {} decides such pairs",
        Term::FixedWordCircuit
    )
}

pub(crate) struct PairQuestion<'a> {
    size: InputSize,
    /// The first word as it is printed, if the circuit is compiled for it.
    fixed: Option<String>,
    /// The words that go on the inputs.
    words: &'a [Word],
}

impl<'a> PairQuestion<'a> {
    /// With `fixes_first`, only the second word goes on the inputs. Fails if no circuit with these
    /// inputs takes the words.
    pub(crate) fn new(pair: &'a [Word; 2], fixes_first: bool, input: &InputSpec) -> Result<Self> {
        for word in pair {
            input.group.check_owns(word)?;
        }
        let words = if fixes_first { &pair[1..] } else { pair };
        let mut longest = 0;
        for word in words {
            longest = longest.max(WordRef::Parsed(word).letters(input)?);
        }
        let mut fixed = None;
        if fixes_first {
            pair[0].check_printable()?;
            fixed = Some(pair[0].to_string());
        }
        let size = input.size_for(InputSize::of_letters(longest));
        Ok(Self { size, fixed, words })
    }
}

impl Question for PairQuestion<'_> {
    fn size(&self) -> InputSize {
        self.size
    }

    fn fixed_word(&self) -> Option<&str> {
        self.fixed.as_deref()
    }

    fn encode(&self, size: InputSize, inputs: &mut BitTable) {
        let mut codes = Vec::new();
        for (words_before, word) in self.words.iter().enumerate() {
            // Blanks fill the word before this one to the circuit's length.
            codes.resize(words_before * size.length as usize, 0);
            codes.extend_from_slice(&WordRef::Parsed(word).codes());
        }
        push_word(inputs, &codes);
    }

    fn decoder(outputs: &Outputs) -> impl Fn(&Self, usize) -> Result<Decoded> {
        let conjugate = outputs.flag("conjugate");
        let unknown = outputs.flag("unknown");
        let out_of_nodes = outputs.flag("out-of-nodes");
        let out_of_rings = outputs.flag("out-of-rings");
        move |question, row| {
            Ok(if !unknown(row) {
                Decoded::new(Some(conjugate(row)))
            } else if question.fixed.is_some() || out_of_nodes(row) || out_of_rings(row) {
                // A circuit for a fixed word says `unknown` only if a budget has run out.
                Decoded::out_of_budget(out_of_rings(row))
            } else {
                Decoded::new(None).with(Extra::Reason(in_subgroup()))
            })
        }
    }
}
