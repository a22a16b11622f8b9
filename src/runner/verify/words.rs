//! The numbered words of a check, a round at a time.

use std::ops::Range;

use crate::encoding::WordRef;
use crate::error::{Error, Result};
use crate::sample::Sampler;
use crate::{Group, Shard, Word, limits};

/// The letters, in all, of the words of one round.
const ROUND_LETTERS: usize = 1 << 19;

/// A round is a multiple of so many words, and for BS(p,pq) just so many.
const ROUND_WORDS: usize = 512;

pub(super) struct Words {
    group: Group,
    n: usize,
    /// The numbers of the words that are still to come.
    numbers: Range<u64>,
    /// With the number of its next word. Without it, a word's letters are the digits of its number.
    sampler: Option<(Sampler, u64)>,
    /// The latest round: words of G(p,pq) or listed ones as codes, and sampled ones of BS(p,pq).
    letters: Vec<u8>,
    parsed: Vec<Word>,
}

/// The position codes of a, A, b, B, t and T, as far as the group has them.
fn alphabet(group: Group) -> &'static [u8] {
    if group.is_baumslag_solitar() {
        &[2, 3, 6, 7]
    } else {
        &[2, 3, 4, 5, 6, 7]
    }
}

impl Words {
    /// `sample` is a count and a seed.
    pub(super) fn new(
        group: Group,
        n: usize,
        sample: Option<(u64, u64)>,
        shard: Option<Shard>,
    ) -> Result<Self> {
        let most = limits::EXHAUSTIVE_LETTERS;
        let (total, sampler) = match sample {
            Some((count, seed)) => (count, Some((Sampler::new(group, n, seed)?, 0))),
            None if n <= most => ((alphabet(group).len() as u64).pow(n as u32), None),
            None => {
                let message =
                    format!("an exhaustive check takes lengths up to {most}; sample longer words");
                return Err(Error::limit(message));
            }
        };
        let numbers = shard.map_or(0..total, |shard| shard.part(total));
        let (letters, parsed) = (Vec::new(), Vec::new());
        Ok(Self {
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

    pub(super) fn next_round(&mut self) -> Vec<WordRef<'_>> {
        let round = match self.group.is_baumslag_solitar() {
            true => ROUND_WORDS,
            false => (ROUND_LETTERS / self.n)
                .max(1)
                .next_multiple_of(ROUND_WORDS),
        };
        self.take(self.left().min(round as u64))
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
            Some((sampler, next)) => {
                for number in std::mem::replace(next, first + count)..first + count {
                    if self.group.is_baumslag_solitar() {
                        self.parsed
                            .extend(Some(sampler.word()).filter(|_| number >= first));
                    } else if let codes = sampler.codes()
                        && number >= first
                    {
                        self.letters
                            .extend(codes.into_iter().chain(std::iter::repeat(0)).take(n));
                    }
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
fn enumerate(alphabet: &[u8], n: usize, numbers: Range<u64>, letters: &mut Vec<u8>) {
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
