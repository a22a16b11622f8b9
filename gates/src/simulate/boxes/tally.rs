//! A count that keeps the inputs on which all its gates agree out of the adders.
//!
//! An input is *uniform* if it has one value in all lanes and all along the strip. With few rows most
//! inputs that are single gates are uniform, and with many rows still those in the idle parts of a
//! circuit. Their sum is a plain number, which only moves the thresholds. Often it decides them alone,
//! and then no row is read.

use super::accumulators::{Accumulator, Sum, ones_of};
use super::arena::Row;
use crate::simulate::plan::Outcome;

pub struct Tally<A> {
    /// The sum of the inputs that are not uniform.
    sum: A,
    /// The weight of those inputs, and so the most that their sum can be.
    most: u64,
    is_settled: bool,
    /// The sum of the uniform inputs.
    uniform: u64,
}

impl<A: Sum> Tally<A> {
    pub fn new(sum: A) -> Tally<A> {
        Tally {
            sum,
            most: 0,
            is_settled: true,
            uniform: 0,
        }
    }

    /// What an outcome of the whole count asks of `sum`.
    #[inline(always)]
    fn outcome_of_sum(&mut self, outcome: Outcome) -> Outcome {
        match outcome {
            _ if self.most == 0 => Outcome::Constant(outcome.holds(self.uniform)),
            Outcome::AtLeast(least) => match least.saturating_sub(self.uniform) {
                0 => Outcome::Constant(true),
                missing if missing > self.most => Outcome::Constant(false),
                missing => Outcome::AtLeast(missing),
            },
            Outcome::Digit(_) if self.uniform > 0 => {
                self.move_uniform_into_sum();
                outcome
            }
            _ => outcome,
        }
    }

    /// A digit depends on the carries between both parts, so they have to be added.
    #[inline(never)]
    fn move_uniform_into_sum(&mut self) {
        for place in ones_of(std::mem::take(&mut self.uniform)) {
            self.add(Row::splat(!0), place);
        }
    }

    /// Stores the gates that ask this of the count.
    #[inline(always)]
    pub fn store(&mut self, outcome: Outcome, to: usize) {
        let outcome = self.outcome_of_sum(outcome);
        if !self.is_settled && !matches!(outcome, Outcome::Constant(_)) {
            self.sum.settle();
            self.is_settled = true;
        }
        self.sum.store(outcome, to);
    }

    /// Stores the only gates that ask anything of the count, which is lost.
    #[inline(always)]
    pub fn store_once(&mut self, outcome: Outcome, to: usize) {
        match self.outcome_of_sum(outcome) {
            constant @ Outcome::Constant(_) => self.sum.store(constant, to),
            outcome => self.sum.store_once(outcome, to),
        }
    }
}

impl<A: Sum> Accumulator for Tally<A> {
    const WEIGHTED: bool = true;
    const STRIPS: bool = A::STRIPS;

    #[inline(always)]
    fn clear(&mut self, len: usize) {
        self.sum.clear(len);
        self.most = 0;
        self.is_settled = true;
        self.uniform = 0;
    }

    #[inline(always)]
    fn spare_row(&self, place: usize) -> usize {
        self.sum.spare_row(place)
    }

    #[inline(always)]
    fn add(&mut self, row: Row, place: usize) {
        self.most = self.most.saturating_add(1 << place);
        self.is_settled = false;
        self.sum.add(row, place);
    }

    #[inline(always)]
    fn add_word(&mut self, word: u64, weight: u64) {
        // One test for both 0 and all ones, since a choice between them could not be predicted.
        let is_uniform = word.wrapping_add(1) <= 1;
        if is_uniform {
            self.uniform += word & weight;
        } else {
            for place in ones_of(weight) {
                self.add(Row::splat(word), place);
            }
        }
    }
}
