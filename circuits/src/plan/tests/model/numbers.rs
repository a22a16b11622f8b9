//! Sums of powers, and compact forms.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

pub fn power(base: i64, exponent: i64) -> BigInt {
    BigInt::from(base).pow(u32::try_from(exponent).unwrap())
}

/// Adds terms `factor · base^place`, whose places may be huge or negative. The result has digits of
/// either sign that are neither 0 nor as large as the base, so its first place is its valuation.
pub fn sparse_sum(base: i64, terms: impl Iterator<Item = (BigInt, i64)>) -> Vec<(BigInt, i64)> {
    let mut columns: BTreeMap<BigInt, i64> = BTreeMap::new();
    for (place, factor) in terms {
        *columns.entry(place).or_default() += factor;
    }
    let mut digits = Vec::new();
    while let Some((place, column)) = columns.pop_first() {
        if column / base != 0 {
            *columns.entry(&place + 1).or_default() += column / base;
        }
        if column % base != 0 {
            digits.push((place, column % base));
        }
    }
    digits
}

/// The largest number with a compact form on so many places.
pub fn largest_compact(base: i64, places: i64) -> BigInt {
    power(base, places + 1) / (base + 1)
}

/// The places of a compact form with their values, from the top. Each digit is the one that leaves
/// a rest which the places below can hold.
pub fn compact(base: i64, number: &BigInt) -> Vec<(i64, BigInt)> {
    let mut rest = number.clone();
    let mut digits = Vec::new();
    while !rest.is_zero() {
        let reach: BigInt = rest.abs() * (base + 1) - 1;
        let place = reach.to_radix_le(base as u32).1.len() as i64 - 2;
        let unit = power(base, place);
        let value = (rest.abs() + &unit / (base + 1)) / &unit * unit * rest.signum();
        rest -= &value;
        digits.push((place, value));
    }
    digits
}
