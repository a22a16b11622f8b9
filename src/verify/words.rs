//! Words for the circuits of the word problem: all of one length, or those that `sample` prints.

use std::ops::Range;

use britton_groups::integer::Int;
use britton_groups::word::{Letter, Syllable};
use rayon::prelude::*;

use super::beginnings::Beginnings;
use super::cases::{Cases, Rounds};
use super::check::Sample;
use super::estimate::Estimate;
use super::findings::{Finding, Mismatch, Tally};
use super::numbering::{alphabet, count_lists, nth_list};
use super::shrink::shrink;
use crate::algebra::{Sampler, Solver};
use crate::encoding::WordRef;
use crate::error::{Error, Result};
use crate::runner::{ExactRunner, PreparedCircuit};
use crate::{Group, Settings, Word, limits};

/// The letters, in all, of the words of one round.
const ROUND_LETTERS: u64 = 1 << 19;

/// A round is a multiple of so many words, and for BS(p,pq) just so many, unless that is too slow.
const ROUND_WORDS: u64 = 512;

/// A cancelled check loses its last round, so a round should take no longer than this.
const ROUND_SECONDS: f64 = 10.0;

/// The words that the simulator takes in the time of one. Every thread keeps at least so many.
const LANES: u64 = 64;

/// The time of the sampler, rounded from measurements: for a word of G(p,pq) and for each of its
/// letters, and for each syllable of a word of BS(p,pq).
const SECONDS_TO_DRAW_A_WORD: f64 = 1.3e-6;
const SECONDS_TO_DRAW_A_LETTER: f64 = 3.3e-8;
const SECONDS_TO_DRAW_A_SYLLABLE: f64 = 1e-6;

/// While samples are skipped, the observer hears of it after every so many.
const SKIPPED_BETWEEN_REPORTS: u64 = 256;

/// All words of `n` letters. The letters of each are the digits of its number.
pub(super) struct ListedWords {
    group: Group,
    n: usize,
    total: u64,
    /// The quick way, if the group has one.
    beginnings: Option<Beginnings>,
}

impl ListedWords {
    pub(super) fn new(group: Group, n: usize) -> Result<Self> {
        let most = limits::EXHAUSTIVE_LETTERS;
        if n > most {
            return Err(Error::limit(format!(
                "an exhaustive check takes lengths up to {most}; sample longer words"
            )));
        }
        Ok(Self {
            group,
            n,
            total: count_lists(alphabet(group).len(), n)?,
            beginnings: Beginnings::new(group, n),
        })
    }

    /// The position codes of these words, one after another.
    fn letters(&self, numbers: Range<u64>) -> Vec<u8> {
        let letters_of = |number| nth_list(alphabet(self.group), self.n, number);
        numbers.flat_map(letters_of).collect()
    }
}

impl Cases for ListedWords {
    fn total(&self) -> u64 {
        self.total
    }

    fn plan(&self, numbers: Range<u64>, runner: &mut ExactRunner) -> Result<Rounds> {
        let prepared = runner.circuit_for(WordRef::Codes(&self.letters(0..1)))?;
        Ok(plan_rounds(self.group, self.n, numbers, &prepared))
    }

    fn check(&mut self, numbers: Range<u64>, runner: &mut ExactRunner) -> Result<Tally> {
        if let Some(beginnings) = &mut self.beginnings
            && let Some(tally) = beginnings.check(numbers.clone(), &runner.circuit()?)?
        {
            return Ok(tally);
        }
        let letters = self.letters(numbers);
        let words: Vec<WordRef> = letters.chunks(self.n).map(WordRef::Codes).collect();
        compare(self.group, &words, runner).map(Tally::of)
    }
}

/// The words that `sample` prints. Each of them depends on all those before.
pub(super) struct SampledWords {
    group: Group,
    n: usize,
    sample: Sample,
    sampler: Sampler,
}

impl SampledWords {
    pub(super) fn new(group: Group, n: usize, sample: Sample) -> Result<Self> {
        let sampler = Sampler::new(group, n, sample.seed)?;
        Ok(Self {
            group,
            n,
            sample,
            sampler,
        })
    }

    fn seconds_to_draw_one(&self) -> f64 {
        if self.group.is_baumslag_solitar() {
            SECONDS_TO_DRAW_A_SYLLABLE * self.n as f64
        } else {
            SECONDS_TO_DRAW_A_WORD + SECONDS_TO_DRAW_A_LETTER * self.n as f64
        }
    }
}

impl Cases for SampledWords {
    fn total(&self) -> u64 {
        self.sample.count
    }

    fn plan(&self, numbers: Range<u64>, runner: &mut ExactRunner) -> Result<Rounds> {
        let first_word = Sampler::new(self.group, self.n, self.sample.seed)?.word();
        let prepared = runner.circuit_for(WordRef::Parsed(&first_word))?;
        let mut rounds = plan_rounds(self.group, self.n, numbers.clone(), &prepared);
        let each = self.seconds_to_draw_one();
        rounds.estimate.skipping = each * numbers.start as f64;
        rounds.estimate.drawing = each * (numbers.end - numbers.start) as f64;
        Ok(rounds)
    }

    fn skip(&mut self, count: u64, settings: &Settings) -> Result<()> {
        let _task = (count > 0).then(|| settings.task("earlier words", Some(count)));
        for skipped in 0..count {
            if skipped.is_multiple_of(SKIPPED_BETWEEN_REPORTS) {
                settings.observer().advance(skipped);
                settings.check_cancelled()?;
            }
            if self.group.is_baumslag_solitar() {
                self.sampler.word();
            } else {
                self.sampler.codes();
            }
        }
        Ok(())
    }

    fn check(&mut self, numbers: Range<u64>, runner: &mut ExactRunner) -> Result<Tally> {
        if self.group.is_baumslag_solitar() {
            let drawn: Vec<Word> = numbers.map(|_| self.sampler.word()).collect();
            let words: Vec<WordRef> = drawn.iter().map(WordRef::Parsed).collect();
            return compare(self.group, &words, runner).map(Tally::of);
        }
        let mut letters = Vec::new();
        for _ in numbers {
            // Blanks fill each word to n letters.
            let end = letters.len() + self.n;
            letters.extend(self.sampler.codes());
            letters.resize(end, 0);
        }
        let words: Vec<WordRef> = letters.chunks(self.n).map(WordRef::Codes).collect();
        compare(self.group, &words, runner).map(Tally::of)
    }
}

/// The rounds for words of `n` letters, with the time of the circuit alone as their estimate.
fn plan_rounds(group: Group, n: usize, numbers: Range<u64>, prepared: &PreparedCircuit) -> Rounds {
    let mut length = if group.is_baumslag_solitar() {
        ROUND_WORDS
    } else {
        let fitting = (ROUND_LETTERS / n as u64).max(1);
        fitting.next_multiple_of(ROUND_WORDS)
    };
    let threads = rayon::current_num_threads() as u64;
    while length / 2 >= LANES * threads && prepared.seconds(length) > ROUND_SECONDS * threads as f64
    {
        length = (length / 2).next_multiple_of(LANES);
    }
    Rounds {
        noun: "words",
        length,
        estimate: Estimate {
            checking: prepared.seconds(numbers.end - numbers.start),
            ..Estimate::default()
        },
    }
}

/// Asks both the circuit and the solver about each word.
fn compare(group: Group, words: &[WordRef], runner: &mut ExactRunner) -> Result<Vec<Finding>> {
    let verdicts = runner.verdicts(words)?;
    let judge = |solver: &mut Solver, (word, verdict): (&WordRef, _)| {
        Finding::of_verdicts(
            verdict,
            || word.is_trivial(solver).map(Some),
            || Mismatch::Word(word.to_word(group).into_owned()),
        )
    };
    let rows = words.par_iter().zip(verdicts);
    rows.map_init(|| Solver::new(group), judge).collect()
}

/// A word with fewer syllables on which circuit and solver still differ.
pub(super) fn shrink_word(word: &Word, runner: &mut ExactRunner) -> Result<Word> {
    let word_of = |syllables| Word::new(word.group(), word.integers().clone(), syllables);
    let first_wrong = |candidates: &[Vec<Syllable>]| {
        let words: Vec<Word> = candidates.iter().cloned().map(word_of).collect();
        let words: Vec<WordRef> = words.iter().map(WordRef::Parsed).collect();
        let findings = compare(word.group(), &words, runner)?;
        Ok(findings.iter().position(|x| matches!(x, Finding::Wrong(_))))
    };
    let blank = Syllable::new(Letter::Blank, Int::ONE);
    shrink(word.syllables().to_vec(), blank, first_wrong).map(word_of)
}
