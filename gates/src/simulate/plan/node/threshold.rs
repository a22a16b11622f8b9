//! What each gate of a counting node asks about its count.
//!
//! Only the wires that are not constants are counted. Let the *balance* of a MAJORITY gate be the
//! number of its wires that are not constant 1s, less the number of those that are. The gate is then 1
//! exactly if the count exceeds half the balance.

use std::ops::Range;

use super::sources::mentions;
use crate::{Expr, Family, Source, Span};

/// Finding the slope of the balance takes three evaluations, so a shorter range is better off with
/// one for each gate.
const SHORTEST_SLOPED_RANGE: i64 = 4;

/// What a gate asks about the number of its inputs that are 1.
#[derive(Clone, Copy)]
pub enum Outcome {
    Constant(bool),
    /// The bound is positive, and has no more digits than the greatest count.
    AtLeast(u64),
    /// The binary digit at this place.
    Digit(usize),
}

impl Outcome {
    pub fn holds(self, count: u64) -> bool {
        match self {
            Outcome::Constant(value) => value,
            Outcome::AtLeast(least) => count >= least,
            Outcome::Digit(place) => count >> place & 1 == 1,
        }
    }
}

/// A number of wires: `factor` times `len`, where a negative `len` counts as 0.
#[derive(Clone, Debug)]
struct Wires {
    factor: i64,
    len: Expr,
}

impl Wires {
    /// The wires of a rule with these spans, copies included.
    fn of(spans: &[Span]) -> Wires {
        let mut factor = 1i64;
        let mut len = Expr::from(1);
        for span in spans {
            let copies = |value| i64::from(span.weight).saturating_pow(value as u32);
            match span.len.as_constant() {
                None => len = span.len.clone(),
                Some(values) if span.weight == 1 => factor = factor.saturating_mul(values.max(0)),
                Some(values) => {
                    let all_copies = (0..values).map(copies).fold(0, i64::saturating_add);
                    factor = factor.saturating_mul(all_copies);
                }
            }
        }
        Wires { factor, len }
    }

    /// The greatest number for any gate of a box.
    fn most(&self, shape: &[i64]) -> i128 {
        let (_, longest) = self.len.range(&|axis| shape[axis as usize]);
        longest.max(0).saturating_mul(self.factor.into())
    }
}

/// The [`Outcome`] of each gate of a node.
#[derive(Clone, Debug)]
pub struct Threshold {
    /// The part of the balance that is the same for all gates.
    fixed_balance: i64,
    /// The other parts, one for each rule of varying length.
    varying_balance: Vec<Wires>,
    /// The axis that picks a digit, in a node that holds digits in place of thresholds.
    digit_axis: Option<usize>,
    /// The greatest count.
    pub most: u64,
    /// The number of its binary digits.
    pub digits: usize,
}

impl Threshold {
    /// The thresholds of a family of MAJORITY gates.
    pub fn of(family: &Family) -> Threshold {
        let mut most = 0i128;
        let mut fixed_balance = 0i64;
        let mut varying_balance = Vec::new();
        for rule in &family.rules {
            let mut wires = Wires::of(&rule.spans);
            match rule.source {
                Source::Constant(true) => wires.factor = -wires.factor,
                Source::Constant(false) => {}
                _ => most = most.saturating_add(wires.most(&family.shape)),
            }
            match wires.len.as_constant() {
                Some(len) => {
                    fixed_balance = fixed_balance.saturating_add(wires.factor.saturating_mul(len));
                }
                None => varying_balance.push(wires),
            }
        }
        let most = most.min(i64::MAX.into()) as u64;
        Threshold {
            fixed_balance,
            varying_balance,
            digit_axis: None,
            most,
            digits: (u64::BITS - most.leading_zeros()) as usize,
        }
    }

    /// The digits of the same count, one for each index along an axis.
    pub fn digits_along(&self, axis: usize) -> Threshold {
        Threshold {
            varying_balance: Vec::new(),
            digit_axis: Some(axis),
            ..*self
        }
    }

    /// Whether the outcome may change along an axis.
    pub fn involves(&self, axis: usize) -> bool {
        let mut parts = self.varying_balance.iter();
        self.digit_axis == Some(axis) || parts.any(|wires| mentions(&wires.len, axis))
    }

    /// The outcome of the gate at these indices.
    #[inline]
    pub fn at(&self, at: &[i64]) -> Outcome {
        match self.digit_axis {
            Some(axis) => Outcome::Digit(at[axis] as usize),
            None => self.outcome(self.balance(at)),
        }
    }

    /// Calls `visit` with each index in a range of one axis, and the outcome there.
    #[inline(always)]
    pub fn for_each(
        &self,
        at: &mut [i64],
        axis: usize,
        range: Range<i64>,
        mut visit: impl FnMut(i64, Outcome),
    ) {
        let Some(slope) = self.slope(at, axis, &range) else {
            for index in range {
                at[axis] = index;
                visit(index, self.at(at));
            }
            return;
        };
        at[axis] = range.start;
        let first = self.balance(at);
        for (steps, index) in (0..).zip(range) {
            visit(index, self.outcome(first + slope * steps));
        }
    }

    /// By how much the balance grows in a step through a long range, if it does so evenly.
    fn slope(&self, at: &mut [i64], axis: usize, range: &Range<i64>) -> Option<i64> {
        if self.digit_axis.is_some() || range.end - range.start < SHORTEST_SLOPED_RANGE {
            return None;
        }
        self.varying_balance.iter().try_fold(0, |slope, wires| {
            let mut len_at = |index| {
                at[axis] = index;
                wires.len.eval(at)
            };
            let first = len_at(range.start);
            let second = len_at(range.start + 1);
            let last = len_at(range.end - 1);
            // A length is affine, but the balance bends where it turns negative.
            let is_even = first.min(last) >= 0 || first == last;
            is_even.then(|| slope + wires.factor * (second - first))
        })
    }

    #[inline]
    fn balance(&self, at: &[i64]) -> i64 {
        let part = |wires: &Wires| wires.factor.saturating_mul(wires.len.eval(at).max(0));
        let parts = self.varying_balance.iter().map(part);
        parts.fold(self.fixed_balance, i64::saturating_add)
    }

    #[inline(always)]
    fn outcome(&self, balance: i64) -> Outcome {
        // The shift halves and rounds down, also below 0.
        match (balance >> 1) + 1 {
            ..=0 => Outcome::Constant(true),
            least if least >> self.digits != 0 => Outcome::Constant(false),
            least => Outcome::AtLeast(least as u64),
        }
    }
}
