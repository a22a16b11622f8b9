//! Sorts the conjugacy classes of G(1,q) into three cases, each with a simple representative.

use num_bigint::BigInt;

use super::reducer::Reducer;
use super::solvable::{Affine, to_power_of_a};
use super::syllables::a;
use super::verdict::Finding;
use crate::error::{Error, Result};
use crate::word::{Letter, Word, has_b};

/// A conjugacy class of G(1,q).
#[derive(Debug)]
pub enum Class {
    /// That of a to this power.
    PowerOfA(BigInt),
    /// That of a^r t^m, which is conjugate to no power of a.
    Affine {
        /// The exponent of a.
        r: BigInt,
        /// The exponent of t.
        m: BigInt,
    },
    /// That of this cyclically reduced word, which has a letter b.
    WithB(Box<Word>),
}

/// The conjugacy class of a word of G(1,q). Fails if its exponents are too large to write out.
pub fn class_of(word: &Word) -> Result<Class> {
    let group = word.group();
    assert_eq!(group.p().abs(), 1, "classes are sorted only in G(1,q)");
    let mut reducer = Reducer::new(group);
    let typed = reducer.import(word);
    let reduced = reducer.cyclically_reduce(&typed, Letter::B)?.word;
    if has_b(&reduced) {
        return Ok(Class::WithB(Box::new(reducer.export(reduced))));
    }
    let element = Affine::new(&mut reducer, &reduced)?;
    let power = Affine::new(&mut reducer, &[a(element.as_power_of_a())])?;
    let finding = to_power_of_a(&mut reducer, &element)?;
    let mut written = |number| {
        let too_large = || Error::limit("the fixed element's exponents are too large to write out");
        reducer.integers().to_big(number).ok_or_else(too_large)
    };
    match finding {
        Finding::Conjugate(_) => Ok(Class::PowerOfA(written(power.r)?)),
        Finding::NotConjugate => Ok(Class::Affine {
            r: written(element.r)?,
            m: written(element.m)?,
        }),
        Finding::Unknown(reason) => Err(Error::limit(format!(
            "cannot tell whether the fixed element is conjugate to a power of a: {reason}"
        ))),
    }
}
