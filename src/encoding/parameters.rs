//! A group and a fixed element, as the generators take them. This is a part of compiling a circuit:
//! the input word never comes here.

use britton_circuits::Fixed;
use britton_groups::conjugacy::{self, Class};

use crate::error::{Error, Result};
use crate::{Group, Word};

impl Group {
    /// The parameters as the generators take them, if they are within their limits.
    pub(crate) fn for_circuits(self) -> Result<britton_circuits::Group> {
        britton_circuits::Group::new(self.p(), self.q()).map_err(Error::of_generator)
    }
}

/// Sorts the fixed element of `--conjugate-to` into the case that its circuit is built for.
pub(crate) fn class_of(word: &Word) -> Result<Fixed> {
    let group = word.group();
    if group.p().abs() != 1 {
        return Err(Error::new(format!(
            "circuits for a fixed element are for the groups G(1,q), not for {group}"
        )));
    }
    match conjugacy::class_of(&word.inner).map_err(Error::of_groups)? {
        Class::PowerOfA(exponent) => Ok(Fixed::PowerOfA(exponent)),
        Class::Affine { r, m } => Ok(Fixed::Affine { r, m }),
        Class::WithB(reduced) => shorter_spelling(word, &Word::wrap(*reduced)),
    }
}

/// The typed word or its cyclic reduction, whichever has fewer letters. Reducing can make the
/// exponents far larger.
fn shorter_spelling(typed: &Word, reduced: &Word) -> Result<Fixed> {
    let fits = |word: &&Word| {
        word.expanded_length()
            .is_some_and(|length| length as u64 <= Fixed::LARGEST)
    };
    let shorter = [typed, reduced]
        .into_iter()
        .filter(fits)
        .min_by_key(|word| word.expanded_length());
    let codes = shorter.and_then(Word::codes).ok_or_else(|| {
        Error::limit(format!(
            "a fixed element that is not conjugate into BS(1,q) may have {} letters, with its \
             powers written out",
            Fixed::LARGEST
        ))
    })?;
    Ok(Fixed::Word(codes))
}
