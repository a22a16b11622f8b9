//! Words for a circuit whose exponents are the nodes of a given power circuit.

use std::ops::Range;

use britton_groups::integer::{Int, Integers};
use britton_groups::sample;
use britton_groups::word::{Letter, Syllable};
use rayon::prelude::*;

use super::cases::Cases;
use super::check::Sample;
use super::findings::{Finding, Mismatch, Tally};
use super::nodes::Nodes;
use super::numbering::{count_lists, nth_list, random, too_many_to_list};
use crate::encoding::towers::TowerWord;
use crate::encoding::{WordQuestion, WordRef};
use crate::error::Result;
use crate::runner::ExactRunner;
use crate::{Group, Word};

pub(super) struct Towers {
    group: Group,
    n: usize,
    source: Source,
    total: u64,
}

enum Source {
    Sampled {
        seed: u64,
        nodes: u64,
    },
    Listed {
        /// One for each reduced power circuit. They are all of one size.
        alphabets: Vec<Alphabet>,
        words_of_each: u64,
    },
}

/// All that one position of a word can hold, on one power circuit.
struct Alphabet {
    integers: Integers,
    syllables: Vec<Syllable>,
}

impl Alphabet {
    /// The six letters, and a and t with ± each node, times the circuit's `unit`, as exponent.
    fn new(nodes: Nodes, unit: i64) -> Self {
        let mut integers = nodes.integers;
        let mut exponents = vec![Int::ONE];
        for place in nodes.places {
            exponents.push(integers.sum(vec![(unit, place)]));
        }
        // For the unit 1, the lowest node gives the exponent 1 again.
        exponents.dedup();

        let powers = exponents
            .into_iter()
            .flat_map(|x| [Syllable::new(Letter::A, x), Syllable::new(Letter::T, x)]);
        let syllables = powers
            .chain([Syllable::new(Letter::B, Int::ONE)])
            .flat_map(|syllable| [syllable, syllable.inverse(&mut integers)])
            .collect();
        Self {
            integers,
            syllables,
        }
    }
}

/// What a word takes in a circuit. One that no circuit takes is larger than any bound.
fn room_taken(word: britton_groups::Word) -> sample::Size {
    match TowerWord::new(&Word::wrap(word)) {
        Ok(encoded) => sample::Size {
            positions: encoded.length(),
            nodes: encoded.nodes(),
        },
        Err(_) => sample::Size {
            positions: usize::MAX,
            nodes: u64::MAX,
        },
    }
}

impl Towers {
    pub(super) fn new(group: Group, n: usize, nodes: u64, sample: Option<Sample>) -> Result<Self> {
        match sample {
            Some(Sample { count, seed }) => Ok(Self {
                group,
                n,
                source: Source::Sampled { seed, nodes },
                total: count,
            }),
            None => Self::listed(group, n, nodes),
        }
    }

    fn listed(group: Group, n: usize, nodes: u64) -> Result<Self> {
        let unit = group.for_circuits()?.for_towers().p();
        let alphabets: Vec<Alphabet> = Nodes::all(group.base(), nodes as usize)?
            .into_iter()
            .map(|listing| Alphabet::new(listing.nodes, unit))
            .collect();
        let words_of_each = count_lists(alphabets[0].syllables.len(), n)?;
        let total = words_of_each.checked_mul(alphabets.len() as u64);
        Ok(Self {
            group,
            n,
            source: Source::Listed {
                alphabets,
                words_of_each,
            },
            total: total.ok_or_else(too_many_to_list)?,
        })
    }

    fn word(&self, number: u64) -> Word {
        match &self.source {
            &Source::Sampled { seed, nodes } => {
                let positions = self.n;
                let most = sample::Size { positions, nodes };
                let random = &mut random(seed, number);
                Word::wrap(sample::on_towers(
                    self.group.inner,
                    most,
                    room_taken,
                    random,
                ))
            }
            Source::Listed {
                alphabets,
                words_of_each,
            } => {
                let alphabet = &alphabets[(number / words_of_each) as usize];
                let syllables = nth_list(&alphabet.syllables, self.n, number % words_of_each);
                Word::new(self.group, alphabet.integers.clone(), syllables.collect())
            }
        }
    }
}

impl Cases for Towers {
    fn total(&self) -> u64 {
        self.total
    }

    fn check(&mut self, numbers: Range<u64>, runner: &mut ExactRunner) -> Result<Tally> {
        let words: Vec<Word> = numbers.into_par_iter().map(|x| self.word(x)).collect();
        let input = runner.input_spec();
        let questions: Result<Vec<_>> = words
            .par_iter()
            .map(|word| WordQuestion::new(WordRef::Parsed(word), &input))
            .collect();
        let verdicts = runner.circuit()?.verdicts(&questions?)?;
        let judge = |(word, verdict): (&Word, _)| {
            Finding::of_verdicts(
                verdict,
                || word.is_trivial().map(Some),
                || Mismatch::Word(word.clone()),
            )
        };
        let findings: Result<_> = words.par_iter().zip(verdicts).map(judge).collect();
        findings.map(Tally::of)
    }
}
