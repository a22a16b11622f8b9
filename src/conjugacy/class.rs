//! Sorts the fixed element of `--conjugate-to` into the case that its circuit is built for. This is
//! a part of compiling the circuit: the input word never comes here.

use britton_circuits::Fixed;

use super::solvable::{Affine, to_power_of_a};
use super::{Answer, Reducer, a, has_b};
use crate::error::{Error, Result};
use crate::word::{Letter, Word};

/// The conjugacy class of a word of G(1,q).
pub(crate) fn class_of(word: &Word) -> Result<Fixed> {
    let group = word.group();
    if group.p().abs() != 1 {
        return Err(Error::new(format!(
            "circuits for a fixed element are for the groups G(1,q), not for {group}"
        )));
    }
    let mut reducer = Reducer::new(group);
    let typed = reducer.import(word);
    let (reduced, _) = reducer.cyclically_reduce(&typed, Letter::B)?;
    if has_b(&reduced) {
        let reduced = Word::new(group, reducer.integers().clone(), reduced);
        let fits = |word: &&Word| {
            word.expanded_length()
                .is_some_and(|n| n as u64 <= Fixed::LARGEST)
        };
        let shortest = [word, &reduced]
            .into_iter()
            .filter(fits)
            .min_by_key(|word| word.expanded_length());
        return shortest.and_then(Word::codes).map(Fixed::Word).ok_or_else(|| {
            Error::limit(format!(
                "a fixed element that is not conjugate into BS(1,q) may have {} letters, with its \
                 powers written out",
                Fixed::LARGEST
            ))
        });
    }
    let element = Affine::new(&mut reducer, &reduced)?;
    let power = Affine::new(&mut reducer, &[a(element.as_power_of_a())])?;
    let found = to_power_of_a(&mut reducer, &element)?;
    let mut written = |number| {
        let too_large = || Error::limit("the fixed element's exponents are too large to write out");
        reducer.integers().to_big(number).ok_or_else(too_large)
    };
    match found {
        Answer::Conjugate(_) => Ok(Fixed::PowerOfA(written(power.r)?)),
        Answer::NotConjugate => Ok(Fixed::Affine {
            r: written(element.r)?,
            m: written(element.m)?,
        }),
        Answer::Unknown(reason) => Err(Error::limit(format!(
            "cannot tell whether the fixed element is conjugate to a power of a: {reason}"
        ))),
    }
}
