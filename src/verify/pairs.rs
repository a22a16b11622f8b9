//! Pairs of words for the circuits that decide conjugacy.

use std::ops::Range;

use britton_groups::sample;
use rayon::prelude::*;

use super::cases::Cases;
use super::check::Sample;
use super::findings::{Finding, Mismatch, Tally};
use super::numbering::{alphabet, count_lists, nth_list, random};
use crate::encoding::PairQuestion;
use crate::error::Result;
use crate::runner::ExactRunner;
use crate::{Group, Word};

pub(super) struct Pairs {
    group: Group,
    n: usize,
    /// The first word of every pair, if the circuit is compiled for one.
    fixed: Option<Word>,
    /// Without one, all pairs are listed.
    sample: Option<Sample>,
    total: u64,
}

impl Pairs {
    pub(super) fn new(
        group: Group,
        n: usize,
        fixed: Option<Word>,
        sample: Option<Sample>,
    ) -> Result<Self> {
        let free_letters = if fixed.is_some() { n } else { 2 * n };
        let total = match sample {
            Some(sample) => sample.count,
            None => count_lists(alphabet(group).len(), free_letters)?,
        };
        Ok(Self {
            group,
            n,
            fixed,
            sample,
            total,
        })
    }

    fn pair(&self, number: u64) -> [Word; 2] {
        let group = self.group;
        let [first, second] = match self.sample {
            Some(Sample { seed, .. }) => {
                let fixed = self.fixed.as_ref().map(|word| &word.inner);
                sample::pair(group.inner, self.n, fixed, &mut random(seed, number))
            }
            None => {
                // The second word changes fastest, so the low numbers serve a fixed first word too.
                let mut letters = nth_list(alphabet(group), 2 * self.n, number);
                let second = letters.by_ref().take(self.n).collect();
                [letters.collect(), second]
            }
        };
        let first = match &self.fixed {
            Some(fixed) => fixed.clone(),
            None => Word::from_codes(group, &first),
        };
        [first, Word::from_codes(group, &second)]
    }
}

impl Cases for Pairs {
    fn total(&self) -> u64 {
        self.total
    }

    fn check(&mut self, numbers: Range<u64>, runner: &mut ExactRunner) -> Result<Tally> {
        let pairs: Vec<[Word; 2]> = numbers.into_par_iter().map(|x| self.pair(x)).collect();
        let input = runner.input_spec();
        let questions: Result<Vec<_>> = pairs
            .par_iter()
            .map(|pair| PairQuestion::new(pair, self.fixed.is_some(), &input))
            .collect();
        let verdicts = runner.circuit()?.verdicts(&questions?)?;
        let judge = |(pair, verdict): (&[Word; 2], _)| {
            Finding::of_verdicts(
                verdict,
                || Ok(pair[0].conjugacy(&pair[1])?.verdict()),
                || Mismatch::Pair(Box::new(pair.clone())),
            )
        };
        let findings: Result<_> = pairs.par_iter().zip(verdicts).map(judge).collect();
        findings.map(Tally::of)
    }
}
