//! Words of BS(p,pq) on their way to the circuits of Theorem A, and reduced words on their way back.

use bitvec::prelude::BitVec;
use britton_circuits::{SolitarPlan, decode_reduced};
use britton_gates::Readout;
use britton_groups::word::Letter;

use super::markings::{self, Encoder};
use crate::error::{Error, Result};
use crate::{Group, Word, limits};

/// A word whose exponents have been written on a power circuit.
pub(crate) struct SyllableWord {
    group: britton_circuits::Group,
    letters: Vec<Letter>,
    exponents: Encoder,
}

impl SyllableWord {
    pub(crate) fn new(word: &Word) -> Result<Self> {
        let letters = word.syllables().iter().map(|syllable| syllable.letter);
        Ok(Self {
            group: word.group().for_circuits()?,
            letters: letters.collect(),
            exponents: Encoder::new(word, limits::SIMULATED_NODES)?,
        })
    }

    pub(crate) fn syllables(&self) -> u64 {
        self.letters.len() as u64
    }

    pub(crate) fn nodes(&self) -> u64 {
        self.exponents.nodes() as u64
    }

    /// The inputs of the circuit of this size, which has been built.
    pub(super) fn inputs_at(&self, syllables: u64, nodes: u64) -> BitVec {
        let plan = SolitarPlan::new(self.group, syllables, nodes);
        self.inputs(plan.expect("a circuit has this size"))
    }

    /// The inputs of a circuit with at least [`Self::syllables`] and [`Self::nodes`].
    pub(crate) fn inputs(&self, plan: SolitarPlan) -> BitVec {
        let mut exponents = self.exponents.clone().markings(plan.nodes() as usize);
        // A blank enters as a⁰.
        for (letter, marking) in self.letters.iter().zip(&mut exponents.markings) {
            if *letter == Letter::Blank {
                marking.clear();
            }
        }
        let is_t: Vec<bool> = self
            .letters
            .iter()
            .map(|&letter| letter == Letter::T)
            .collect();
        plan.encode(&is_t, &exponents)
    }
}

/// The word that a reducing circuit has output.
pub(crate) fn reduced_word(group: Group, readout: &Readout) -> Result<Word> {
    let letters = [Letter::T, Letter::A].into_iter().cycle();
    let exponents = decode_reduced(readout)
        .ok_or_else(|| Error::new("the circuit's outputs hold no reduced word"))?;
    markings::decode(group, letters, &exponents)
}
