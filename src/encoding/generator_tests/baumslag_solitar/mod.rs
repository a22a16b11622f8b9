//! The circuits of Theorem A against the solver. This file holds what the tests share.

mod blocks;
mod capacities;
mod inputs;
mod slips;
mod words;

use bitvec::prelude::BitVec;
use britton_circuits::{SolitarOutput, SolitarPlan, decode_reduced};
use britton_gates::{Readout, evaluate};
use britton_groups::integer::{Int, Integers};
use britton_groups::word::{Letter, Syllable};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::encoding::markings::{self, Encoder, number_text};
use crate::encoding::syllables::{SyllableWord, reduced_word};
use crate::{Group, Word};

fn group(name: &str) -> Group {
    format!("BS({name})").parse().unwrap()
}

fn parameters(group: Group) -> britton_circuits::Group {
    britton_circuits::Group::new(group.p(), group.q()).unwrap()
}

fn plan(group: Group, syllables: u64, nodes: u64) -> SolitarPlan {
    SolitarPlan::new(parameters(group), syllables, nodes).unwrap()
}

/// Sends the words through the least circuit that takes them all.
fn run(words: &[Word], output: SolitarOutput, expand_oracle: bool) -> Vec<Readout> {
    let encoded: Vec<SyllableWord> = words
        .iter()
        .map(|word| SyllableWord::new(word).unwrap())
        .collect();
    let most = |size: fn(&SyllableWord) -> u64| encoded.iter().map(size).max().unwrap().max(1);
    let plan = plan(
        words[0].group(),
        most(SyllableWord::syllables),
        most(SyllableWord::nodes),
    );
    let circuit = plan.build(output, expand_oracle);
    circuit.check().unwrap();
    let inputs: Vec<BitVec> = encoded.iter().map(|word| word.inputs(plan)).collect();
    evaluate(&circuit, &inputs)
}

fn bit(readout: &Readout, name: &str) -> bool {
    readout.get(name).unwrap().1[0]
}

/// Checks the verdicts with and without the oracle, and returns how many words are trivial.
fn assert_verdicts(words: &[Word]) -> usize {
    let expected: Vec<bool> = words
        .iter()
        .map(|word| word.is_trivial().unwrap())
        .collect();
    for expand_oracle in [false, true] {
        let readouts = run(words, SolitarOutput::Verdict, expand_oracle);
        for ((word, readout), &trivial) in words.iter().zip(&readouts).zip(&expected) {
            assert!(!bit(readout, "unknown"), "{word:?}");
            assert_eq!(bit(readout, "trivial"), trivial, "{word:?}");
        }
    }
    expected.into_iter().filter(|&trivial| trivial).count()
}

/// The number of letters t and t⁻¹, which Britton-reduced words of one element share.
fn t_length(word: &Word) -> String {
    let mut integers = word.integers().clone();
    let mut length = Int::ZERO;
    for syllable in word.syllables() {
        if syllable.letter == Letter::T {
            let letters = integers.abs(syllable.exponent);
            length = integers.add(length, letters);
        }
    }
    number_text(&mut integers, length)
}

/// Checks that `reduced` is a Britton-reduced word for `word`, and has no more syllables.
fn assert_reduces(word: &Word, reduced: &Word) {
    let equation = word.group().parse(&format!("{word} = {reduced}")).unwrap();
    assert!(equation.is_trivial().unwrap(), "{word:?} is not {reduced}");
    assert_eq!(
        t_length(reduced),
        t_length(&word.reduce().unwrap()),
        "{word:?}: {reduced}"
    );
    assert!(
        reduced.syllables().len() <= word.syllables().len(),
        "{word:?}: {reduced}"
    );
}

/// A seeded source of exponents that lie close to each other, and are often divisible.
struct Exponents {
    group: Group,
    integers: Integers,
    rng: ChaCha8Rng,
    tower: Int,
}

impl Exponents {
    fn new(group: Group, seed: u64) -> Self {
        let mut integers = Integers::new(group.base());
        let place = integers.int(group.base().pow(2));
        let place = integers.sum(vec![(1, place)]);
        let tower = integers.sum(vec![(1, place)]);
        let rng = ChaCha8Rng::seed_from_u64(seed);
        Self {
            group,
            integers,
            rng,
            tower,
        }
    }

    /// A number near 0 or near the tower, and not negative.
    fn place(&mut self) -> Int {
        let start = *[Int::ZERO, self.tower].choose(&mut self.rng).unwrap();
        self.integers
            .add(start, Int::tiny(self.rng.random_range(0..4)))
    }

    fn of_t(&mut self) -> Int {
        let height = self.place();
        if self.rng.random() {
            height
        } else {
            self.integers.negate(height)
        }
    }

    fn of_a(&mut self) -> Int {
        let p = self.group.p();
        let digit = *[1, -1, 2, 3, p, -p, p, -p, p / 2]
            .choose(&mut self.rng)
            .unwrap();
        let place = self.place();
        self.integers.sum(vec![(digit, place)])
    }

    fn word(&self, syllables: Vec<Syllable>) -> Word {
        Word::new(self.group, self.integers.clone(), syllables)
    }

    /// Mostly alternating syllables, whose powers of t tend to turn back.
    fn wandering(&mut self, length: usize) -> Word {
        let mut syllables = Vec::new();
        let mut is_t: bool = self.rng.random();
        let mut last = Int::ZERO;
        for _ in 0..length {
            is_t ^= self.rng.random_ratio(7, 8);
            if is_t {
                let turns = last != Int::ZERO && self.rng.random();
                last = if turns {
                    self.integers.negate(last)
                } else {
                    self.of_t()
                };
                syllables.push(Syllable::new(Letter::T, last));
            } else {
                syllables.push(Syllable::new(Letter::A, self.of_a()));
            }
        }
        self.word(syllables)
    }
}
