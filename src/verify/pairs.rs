//! Pairs of words for the circuits that decide conjugacy.

use std::ops::Range;

use britton_groups::sample;
use rayon::prelude::*;

use super::Mismatch;
use super::cases::{Cases, Finding, Subject, count_lists, nth_list, random};
use super::words::alphabet;
use crate::encoding::PairQuestion;
use crate::error::Result;
use crate::{Group, Word};

pub(super) struct Pairs {
    group: Group,
    n: usize,
    /// The first word of every pair, if the circuit is compiled for one.
    fixed: Option<Word>,
    seed: Option<u64>,
    listed: Option<u64>,
}

impl Pairs {
    pub(super) fn new(
        group: Group,
        n: u64,
        fixed: Option<Word>,
        seed: Option<u64>,
    ) -> Result<Self> {
        let (n, words) = (n as usize, if fixed.is_some() { 1 } else { 2 });
        let listed = seed
            .is_none()
            .then(|| count_lists(alphabet(group).len(), words * n));
        Ok(Self {
            group,
            n,
            fixed,
            seed,
            listed: listed.transpose()?,
        })
    }

    fn pair(&self, number: u64) -> [Word; 2] {
        let (group, n) = (self.group, self.n);
        let [first, second] = match self.seed {
            Some(seed) => {
                let like = self.fixed.as_ref().map(|word| &word.inner);
                sample::pair(group.inner, n, like, &mut random(seed, number))
            }
            None => {
                let mut letters = nth_list(alphabet(group), 2 * n, number).copied();
                let second = letters.by_ref().take(n).collect();
                [letters.collect(), second]
            }
        };
        let first = (self.fixed.clone()).unwrap_or_else(|| Word::from_codes(group, &first));
        [first, Word::from_codes(group, &second)]
    }
}

impl Cases for Pairs {
    fn listed(&self) -> Option<u64> {
        self.listed
    }

    fn check(&self, numbers: Range<u64>, subject: &Subject) -> Result<Vec<Finding>> {
        let pairs: Vec<_> = numbers
            .into_par_iter()
            .map(|number| self.pair(number))
            .collect();
        let (intake, is_fixed) = (
            subject.circuit.spec().input_spec(true),
            self.fixed.is_some(),
        );
        let questions = pairs
            .par_iter()
            .map(|pair| PairQuestion::new(pair, is_fixed, &intake));
        let verdicts = subject.verdicts(&questions.collect::<Result<Vec<_>>>()?)?;
        let judge = |([first, second], verdict): (&[Word; 2], _)| {
            let solver = || Ok(first.conjugacy(second)?.verdict());
            Finding::of_verdicts(verdict, solver, || {
                Mismatch::Pair(Box::new([first.clone(), second.clone()]))
            })
        };
        pairs.par_iter().zip(verdicts).map(judge).collect()
    }
}
