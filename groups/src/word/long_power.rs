//! Refuses a long power such as `(t^(2^80) a)^16777216`, on which the solver would work for many
//! seconds before it passes its limit on stored digits.

use super::{Letter, Syllable};
use crate::error::Result;
use crate::integer::{Integers, check_digit_count};

/// A power with fewer copies than this is left to the solver.
const FEWEST_COPIES: usize = 1 << 12;

/// Places in the power, as fractions of its length. They are irregular, so that the numbers of copies
/// before them have as many non-zero digits as most numbers do.
const SAMPLED_PLACES: [f64; 8] = [0.618, 0.236, 0.854, 0.472, 0.091, 0.708, 0.326, 0.944];

/// The estimate is multiplied by this, so that no word is refused that the solver could finish.
const CAUTION: f64 = 2.0 / 3.0;

/// After each copy of `base`, the solver stores the sum of the exponents of t so far. This estimates
/// the digits of all those sums from a few of them, and fails if they are too many.
pub(super) fn check(base: &[Syllable], copies: usize, integers: &mut Integers) -> Result<()> {
    // After a letter b the solver starts a new sum.
    if copies < FEWEST_COPIES || base.iter().any(|syllable| syllable.letter == Letter::B) {
        return Ok(());
    }
    let powers_of_t = base.iter().filter(|syllable| syllable.letter == Letter::T);
    let terms = powers_of_t.flat_map(|syllable| integers.terms(syllable.exponent));
    let step = integers.sum(terms.collect());
    // Multiples of a machine word share their stored digits.
    if integers.height(step) == 0 {
        return Ok(());
    }
    let mut sampled_digits = 0;
    for place in SAMPLED_PLACES {
        let sum = integers.times(step, (place * copies as f64) as i64);
        sampled_digits += integers.length(sum) - 1;
    }
    let digits = sampled_digits * copies / SAMPLED_PLACES.len();
    check_digit_count((digits as f64 * CAUTION) as usize)
}
