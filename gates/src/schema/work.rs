//! A limit on the work of one expansion or one query, so that no file takes unbounded time or memory.
//!
//! The limits on the text do not suffice: a sum is evaluated again in every round and for every read
//! of its port, and its values may have a million bits.

use std::cell::Cell;

use super::limits;
use crate::model::check::{Checked, ensure};

/// This many products of two machine words take about as long as one term of a sum.
const PRODUCTS_PER_STEP: u64 = 64;

/// The steps so far. A step is a term of a sum, a test of two facts, or a machine word that may be
/// kept in memory.
#[derive(Default)]
pub(super) struct Work(Cell<u64>);

fn words(bits: u64) -> u64 {
    bits / u64::from(u64::BITS)
}

impl Work {
    pub(super) fn spend(&self, steps: u64) -> Checked {
        self.0.set(self.0.get().saturating_add(steps));
        ensure!(
            self.0.get() <= limits::STEPS,
            "the arithmetic up to here takes over {} steps",
            limits::STEPS
        );
        Ok(())
    }

    /// Pays for making or copying a value of so many bits.
    pub(super) fn spend_on_value(&self, bits: u64) -> Checked {
        self.spend(1 + words(bits))
    }

    /// Pays for a schoolbook product, or quotient, of numbers that have so many bits.
    pub(super) fn spend_on_product(&self, left_bits: u64, right_bits: u64) -> Checked {
        self.spend(words(left_bits).saturating_mul(words(right_bits)) / PRODUCTS_PER_STEP)
    }

    /// Begins another query, which has the whole limit to itself.
    pub(super) fn restart(&self) {
        self.0.set(0);
    }
}
