//! Products, inverses and powers of words. They join and repeat syllables, and leave the reducing to
//! the solver or to a circuit.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::expansion::{invert, within_limit};
use super::{Syllable, Word};
use crate::error::{Error, Result};
use crate::limits;

impl Word {
    /// This word followed by `other`. Nothing is cancelled. Fails if their groups differ, or if the
    /// product passes the limit on length.
    pub fn multiply(&self, other: &Self) -> Result<Self> {
        other.check_group(self.group)?;
        within_limit((self.syllables.len() + other.syllables.len()) as u64)?;
        let mut integers = self.integers.clone();
        let translate = integers.import(&other.integers);
        integers.check_room()?;
        let appended = other
            .syllables
            .iter()
            .map(|s| Syllable::new(s.letter, translate(s.exponent)));
        Ok(Self {
            group: self.group,
            integers,
            syllables: self.syllables.iter().copied().chain(appended).collect(),
        })
    }

    /// The word backwards, with every letter inverted.
    #[must_use]
    pub fn inverse(&self) -> Self {
        let mut inverse = self.clone();
        invert(&mut inverse.syllables, &mut inverse.integers);
        inverse
    }

    /// z x^`exponent` z⁻¹, for the longest z such that the syllables are those of z x z⁻¹. If x is a
    /// power of one letter, the exponent may be of any size. Other powers are written out, and fail
    /// past the limit on length.
    pub(crate) fn power_as_written(&self, exponent: &BigInt) -> Result<Self> {
        let mut integers = self.integers.clone();
        let pairs = self.syllables.iter().zip(self.syllables.iter().rev());
        let outer = pairs
            .take(self.syllables.len() / 2)
            .take_while(|&(first, last)| *first == last.inverse(&mut integers))
            .count();
        let (front, rest) = self.syllables.split_at(outer);
        let (core, back) = rest.split_at(rest.len() - outer);
        let mut core = core.to_vec();
        if let [only] = &mut core[..] {
            let factor = integers.big(exponent);
            only.exponent = integers
                .multiply(only.exponent, factor, &mut 0)
                .ok_or_else(|| {
                    Error::limit(format!(
                        "the exponent of this power has no short form in base {}, and more than {} \
                     decimal digits",
                        integers.base(),
                        limits::DECIMAL_DIGITS
                    ))
                })?;
            core.retain(|only| only.exponent.signum() != 0);
        } else if !core.is_empty() {
            let count = exponent.magnitude().to_u64().unwrap_or(u64::MAX);
            within_limit(
                count
                    .saturating_mul(core.len() as u64)
                    .saturating_add(2 * outer as u64),
            )?;
            if exponent.is_negative() {
                invert(&mut core, &mut integers);
            }
            core = core.repeat(count as usize);
        }
        integers.check_room()?;
        let syllables = if core.is_empty() {
            core
        } else {
            [front, &core, back].concat()
        };
        Ok(Self::new(self.group, integers, syllables))
    }
}
