//! Rewrites an integer in another base. A tower has a short form there only if both bases are powers
//! of one root, as 4 and 8 are, and even then not always: in base 8, 2^x needs the digits of x / 3.

use hashbrown::HashMap;

use super::{Int, Integers};
use crate::limits;

impl Integers {
    /// The integer `x` of another store, if it has a short form in the base of this one.
    pub(crate) fn convert(&mut self, other: &Self, x: Int) -> Option<Int> {
        if self.base == other.base {
            return Some(self.import_only(other, [x].into_iter()).of(x));
        }
        if let Some(value) = other.to_big(x) {
            return Some(self.big(&value));
        }
        if least_root(self.base) != least_root(other.base) {
            return None;
        }
        let old_base = self.int(other.base);
        let mut work = 0;
        let mut converted_sums = HashMap::new();
        for number in other.sums_within([x].into_iter()) {
            let mut terms = Vec::new();
            for (digit, exponent) in other.terms(Int::stored(number)) {
                let exponent = self.join_parts(exponent, &converted_sums);
                let power = self.power(old_base, exponent, &mut work)?;
                terms.extend(self.terms(power).map(|(own, place)| (digit * own, place)));
                if work > limits::EXPONENT_WORK {
                    return None;
                }
            }
            converted_sums.insert(number, self.sum(terms));
        }
        Some(self.join_parts(x, &converted_sums))
    }

    /// The value of a handle of another store, whose stored sum has been converted.
    fn join_parts(&mut self, x: Int, converted_sums: &HashMap<u32, Int>) -> Int {
        let low = self.int(x.low.into());
        match converted_sums.get(&x.high.unsigned_abs()) {
            None => low,
            Some(&high) if x.high < 0 => self.subtract(low, high),
            Some(&high) => self.add(low, high),
        }
    }
}

/// The least number of which `base` is a power.
pub(crate) fn least_root(base: i64) -> i64 {
    let is_root = |root: &i64| root.pow(base.ilog(*root)) == base;
    (2..=base.isqrt()).find(is_root).unwrap_or(base)
}
