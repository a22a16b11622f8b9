//! Words for a circuit whose exponents are the nodes of a given power circuit.

use std::ops::Range;

use britton_groups::integer::{Int, Integers};
use britton_groups::sample::{self, Size};
use britton_groups::word::{Letter, Syllable};
use rayon::prelude::*;

use super::Mismatch;
use super::cases::{Cases, Finding, Subject, count_lists, nth_list, random, too_many_to_list};
use super::nodes::Nodes;
use crate::encoding::towers::TowerWord;
use crate::encoding::{WordQuestion, WordRef};
use crate::error::Result;
use crate::{Group, Word};

pub(super) struct Towers {
    group: Group,
    n: usize,
    nodes: u64,
    seed: Option<u64>,
    /// For each reduced power circuit, all that one position can hold. There are equally many.
    alphabets: Vec<(Integers, Vec<Syllable>)>,
    words_each: u64,
}

/// The six letters, and a and t with ± each node, times the circuit's `unit`, as exponent.
fn alphabet(
    Nodes {
        mut integers,
        places,
    }: Nodes,
    unit: i64,
) -> (Integers, Vec<Syllable>) {
    let powers = places
        .into_iter()
        .map(|place| integers.sum(vec![(unit, place)]));
    let mut exponents: Vec<Int> = [Int::ONE].into_iter().chain(powers).collect();
    exponents.dedup();
    let powers = exponents.into_iter();
    let powers = powers.flat_map(|x| [Letter::A, Letter::T].map(|letter| Syllable::new(letter, x)));
    let positive = powers.chain([Syllable::new(Letter::B, Int::ONE)]);
    let both = positive
        .flat_map(|x| [x, x.inverse(&mut integers)])
        .collect();
    (integers, both)
}

/// What a word takes in a circuit. One that no circuit takes is larger than any bound.
fn size(word: britton_groups::Word) -> Size {
    match TowerWord::new(&Word::wrap(word)) {
        Ok(encoded) => Size {
            positions: encoded.length(),
            nodes: encoded.nodes(),
        },
        Err(_) => Size {
            positions: usize::MAX,
            nodes: u64::MAX,
        },
    }
}

impl Towers {
    pub(super) fn new(group: Group, n: u64, nodes: u64, seed: Option<u64>) -> Result<Self> {
        let (n, mut alphabets, mut words_each) = (n as usize, Vec::new(), 0);
        if seed.is_none() {
            let unit = group.for_circuits()?.for_towers().p();
            let circuits = Nodes::all(group.base(), nodes as usize)?.into_iter();
            alphabets = circuits.map(|(nodes, _)| alphabet(nodes, unit)).collect();
            words_each = count_lists(alphabets[0].1.len(), n)?;
            (words_each.checked_mul(alphabets.len() as u64)).ok_or_else(too_many_to_list)?;
        }
        Ok(Self {
            group,
            n,
            nodes,
            seed,
            alphabets,
            words_each,
        })
    }

    fn word(&self, number: u64) -> Word {
        if let Some(seed) = self.seed {
            let most = Size {
                positions: self.n,
                nodes: self.nodes,
            };
            let random = &mut random(seed, number);
            return Word::wrap(sample::on_towers(self.group.inner, most, size, random));
        }
        let (integers, alphabet) = &self.alphabets[(number / self.words_each) as usize];
        let syllables = nth_list(alphabet, self.n, number % self.words_each);
        Word::new(self.group, integers.clone(), syllables.copied().collect())
    }
}

impl Cases for Towers {
    fn listed(&self) -> Option<u64> {
        (self.seed.is_none()).then(|| self.words_each * self.alphabets.len() as u64)
    }

    fn check(&self, numbers: Range<u64>, subject: &Subject) -> Result<Vec<Finding>> {
        let words: Vec<_> = numbers
            .into_par_iter()
            .map(|number| self.word(number))
            .collect();
        let intake = subject.circuit.spec().input_spec(true);
        let questions = words.par_iter();
        let questions = questions.map(|word| WordQuestion::new(WordRef::Parsed(word), &intake));
        let verdicts = subject.verdicts(&questions.collect::<Result<Vec<_>>>()?)?;
        let judge = |(word, verdict): (&Word, _)| {
            let solver = || word.is_trivial().map(Some);
            Finding::of_verdicts(verdict, solver, || Mismatch::Word(word.clone()))
        };
        words.par_iter().zip(verdicts).map(judge).collect()
    }
}
