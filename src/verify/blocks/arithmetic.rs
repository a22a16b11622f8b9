//! The operations of the blocks on power circuits, done on the solver's integers.

use britton_groups::integer::{Int, Integers};
use britton_groups::word::Letter;

use crate::Word;
use crate::error::Result;

pub(super) fn sum(integers: &mut Integers, numbers: &[Int]) -> Int {
    let add = |sum, &number| integers.add(sum, number);
    numbers.iter().fold(Int::ZERO, add)
}

/// x · base^places, which must be an integer.
pub(super) fn shift(integers: &mut Integers, x: Int, places: Int) -> Int {
    let shifted = integers.shift(x, places);
    shifted.expect("the numbers of a block that can be verified are short")
}

/// The place of the lowest digit, unless the number is 0.
pub(super) fn valuation(integers: &mut Integers, number: Int) -> Option<Int> {
    integers.digits(number).first().map(|&(_, place)| place)
}

/// Whether q is the base of the integers, or its negative.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SignOfQ {
    Positive,
    Negative,
}

/// The sum of x · qʸ over the pairs [x, y], if it is an integer.
pub(super) fn shifted_sum(
    integers: &mut Integers,
    pairs: &[[Int; 2]],
    sign: SignOfQ,
) -> Option<Int> {
    // The terms are added with the lowest power taken out, which leaves each of them an integer.
    let lower = |lowest, &[_, y]: &[Int; 2]| integers.min(lowest, y);
    let lowest = pairs.iter().fold(Int::ZERO, lower);
    let mut sum = Int::ZERO;
    for &[x, y] in pairs {
        let places = integers.subtract(y, lowest);
        let mut term = shift(integers, x, places);
        if sign == SignOfQ::Negative && integers.is_odd(y) {
            term = integers.negate(term);
        }
        sum = integers.add(sum, term);
    }
    let lowest_place = valuation(integers, sum).map(|place| integers.add(place, lowest));
    let is_integer = lowest_place.is_none_or(|place| place.signum() >= 0);
    is_integer.then(|| shift(integers, sum, lowest))
}

/// The remainder of x modulo r · baseᵏ. It is not negative.
pub(super) fn remainder(integers: &mut Integers, x: Int, r: i64, k: Int) -> Int {
    // x = high · baseᵏ + low, and only `high` has to be reduced modulo r.
    let (mut terms, high_terms): (Vec<_>, Vec<_>) = integers
        .digits(x)
        .into_iter()
        .partition(|&(_, place)| integers.compare(place, k).is_lt());
    let high_part = integers.sum(high_terms);
    let minus_k = integers.negate(k);
    let high = shift(integers, high_part, minus_k);
    terms.push((integers.remainder(high, r as u64) as i64, k));

    let rest = integers.sum(terms);
    if rest.signum() >= 0 {
        return rest;
    }
    let modulus = integers.sum(vec![(r, k)]);
    integers.add(rest, modulus)
}

/// Cuts each factor of a product of powers of t wherever it passes a *height*, which is a sum of the
/// first few exponents. Returns the exponents of each factor's pieces, none of which is 0.
pub(super) fn aligned_pieces(integers: &mut Integers, exponents: &[Int]) -> Vec<Vec<Int>> {
    let mut heights = vec![Int::ZERO];
    for (at, &exponent) in exponents.iter().enumerate() {
        heights.push(integers.add(heights[at], exponent));
    }
    let mut ascending = heights.clone();
    ascending.sort_by(|&x, &y| integers.compare(x, y));
    ascending.dedup();

    let pieces_between = |ends: &[Int; 2]| {
        let rank = |height| ascending.partition_point(|&x| integers.compare(x, height).is_lt());
        let [from, to] = ends.map(rank);
        let mut passed = ascending[from.min(to)..=from.max(to)].to_vec();
        if from > to {
            passed.reverse();
        }
        let step = |&[before, after]: &[Int; 2]| integers.subtract(after, before);
        passed.array_windows().map(step).collect()
    };
    heights.array_windows().map(pieces_between).collect()
}

/// A word of BS(p,pq) is Britton-reduced if it has no more letters t and t⁻¹ than the solver leaves.
pub(super) fn is_reduced(integers: &mut Integers, word: &Word) -> Result<bool> {
    Ok(letters_t(integers, word) == letters_t(integers, &word.reduce()?))
}

fn letters_t(integers: &mut Integers, word: &Word) -> Int {
    let import = integers.import(word.integers());
    let powers = word.syllables().iter().filter(|x| x.letter == Letter::T);
    let lengths: Vec<Int> = powers.map(|x| integers.abs(import(x.exponent))).collect();
    sum(integers, &lengths)
}
