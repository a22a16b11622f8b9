//! The numbered words of a check, a round at a time.

use std::ops::Range;

use super::Check;
use crate::algebra::Sampler;
use crate::encoding::WordRef;
use crate::error::{Error, Result};
use crate::{Group, Settings, Word, limits};

/// The letters, in all, of the words of one round.
const ROUND_LETTERS: usize = 1 << 19;

/// A round is a multiple of so many words, and for BS(p,pq) just so many.
const ROUND_WORDS: usize = 512;

/// A cancelled check loses its last round, so a round should take no longer than this.
const ROUND_SECONDS: f64 = 10.0;

pub(super) struct Words {
    /// The words in a round.
    round: usize,
    group: Group,
    n: usize,
    /// The numbers of the words that are still to come.
    numbers: Range<u64>,
    /// Without one, a word's letters are the digits of its number.
    sampler: Option<Sampler>,
    /// The latest round: words of G(p,pq) or listed ones as codes, and sampled ones of BS(p,pq).
    letters: Vec<u8>,
    parsed: Vec<Word>,
}

/// The position codes of a, A, b, B, t and T, as far as the group has them.
pub(super) fn alphabet(group: Group) -> &'static [u8] {
    if group.is_baumslag_solitar() {
        &[2, 3, 6, 7]
    } else {
        &[2, 3, 4, 5, 6, 7]
    }
}

impl Words {
    pub(super) fn new(group: Group, n: usize, check: &Check) -> Result<Self> {
        let most = limits::EXHAUSTIVE_LETTERS;
        let (total, sampler) = match check.sample {
            Some((count, seed)) => (count, Some(Sampler::new(group, n, seed)?)),
            None if n <= most => ((alphabet(group).len() as u64).pow(n as u32), None),
            None => {
                let message =
                    format!("an exhaustive check takes lengths up to {most}; sample longer words");
                return Err(Error::limit(message));
            }
        };
        let numbers = check.numbers(total)?;
        let (letters, parsed) = (Vec::new(), Vec::new());
        let round = match group.is_baumslag_solitar() {
            true => ROUND_WORDS,
            false => (ROUND_LETTERS / n).max(1).next_multiple_of(ROUND_WORDS),
        };
        Ok(Self {
            round,
            group,
            n,
            numbers,
            sampler,
            letters,
            parsed,
        })
    }

    pub(super) fn left(&self) -> u64 {
        self.numbers.end - self.numbers.start
    }

    /// Passes over words that have been checked in another way.
    pub(super) fn skip(&mut self, count: u64) {
        self.numbers.start += count;
    }

    /// `seconds` estimates the time of so many words on one thread. Every thread keeps 64 words.
    pub(super) fn shorten_rounds(&mut self, seconds: impl Fn(usize) -> f64) {
        let threads = rayon::current_num_threads();
        while self.round >= 128 * threads && seconds(self.round) > ROUND_SECONDS * threads as f64 {
            self.round = (self.round / 2).next_multiple_of(64);
        }
    }

    /// Roughly the time to draw the words that are left, and those before them. The constants are
    /// rounded from measurements of the sampler.
    pub(super) fn seconds_of_drawing(&self) -> (f64, f64) {
        let each = match self.sampler {
            None => 0.0,
            Some(_) if self.group.is_baumslag_solitar() => 1e-6 * self.n as f64,
            Some(_) => 1.3e-6 + 3.3e-8 * self.n as f64,
        };
        (each * self.left() as f64, each * self.numbers.start as f64)
    }

    /// Brings the sampler to the first word. Each of its words depends on all those before.
    pub(super) fn draw_earlier(&mut self, settings: &Settings) -> Result<()> {
        let (Some(sampler), count @ 1..) = (&mut self.sampler, self.numbers.start) else {
            return Ok(());
        };
        let _task = settings.task("earlier words", Some(count));
        for number in 0..count {
            if number.is_multiple_of(256) {
                settings.observer().advance(number);
                settings.check_cancelled()?;
            }
            match self.group.is_baumslag_solitar() {
                true => drop(sampler.word()),
                false => drop(sampler.codes()),
            }
        }
        Ok(())
    }

    /// The group and the length, if these are all words of a G(p,pq) and no sample.
    pub(super) fn exhaust(&self) -> Option<(Group, usize)> {
        (self.sampler.is_none() && !self.group.is_baumslag_solitar())
            .then_some((self.group, self.n))
    }

    /// The numbers of the words of the next round.
    pub(super) fn next_numbers(&self) -> Range<u64> {
        self.numbers.start..self.numbers.start + self.left().min(self.round as u64)
    }

    pub(super) fn next_round(&mut self) -> Vec<WordRef<'_>> {
        self.take(self.left().min(self.round as u64))
    }

    /// The next `count` words.
    pub(super) fn take(&mut self, count: u64) -> Vec<WordRef<'_>> {
        let (first, n) = (self.numbers.start, self.n);
        self.numbers.start += count;
        self.letters.clear();
        self.parsed.clear();
        match &mut self.sampler {
            None => enumerate(
                alphabet(self.group),
                n,
                first..first + count,
                &mut self.letters,
            ),
            Some(sampler) if self.group.is_baumslag_solitar() => {
                self.parsed.extend((0..count).map(|_| sampler.word()));
            }
            Some(sampler) => {
                for done in 1..=count as usize {
                    self.letters.extend(sampler.codes());
                    self.letters.resize(done * n, 0);
                }
            }
        }
        let letters = self.letters.chunks(n).map(WordRef::Codes);
        letters
            .chain(self.parsed.iter().map(WordRef::Parsed))
            .collect()
    }
}

/// Appends the words with these numbers, whose digits are their letters, the lowest first.
pub(super) fn enumerate(alphabet: &[u8], n: usize, numbers: Range<u64>, letters: &mut Vec<u8>) {
    let base = alphabet.len();
    let digit = |at| (numbers.start / (base as u64).pow(at as u32) % base as u64) as usize;
    let mut digits: Vec<usize> = (0..n).map(digit).collect();
    for _ in numbers {
        letters.extend(digits.iter().map(|&digit| alphabet[digit]));
        for digit in &mut digits {
            *digit = if *digit + 1 == base { 0 } else { *digit + 1 };
            if *digit != 0 {
                break;
            }
        }
    }
}
