//! Products, inverses and powers of words. They join and repeat syllables, and leave the reducing to
//! the solver or to a circuit.

use super::expansion::{invert, within_limit};
use super::{Word, import_exponents};
use crate::error::Result;
use crate::integer::{Int, Integers};
use crate::tower::{Tower, no_short_form};

impl Word {
    /// This word followed by `other`. Nothing is cancelled. Fails if their groups differ, or if the
    /// product passes the limit on length.
    pub fn multiply(&self, other: &Self) -> Result<Self> {
        other.check_group(self.group)?;
        within_limit((self.syllables.len() + other.syllables.len()) as u64)?;
        let mut integers = self.integers.clone();
        let mut syllables = [&self.syllables[..], &other.syllables].concat();
        let appended = &mut syllables[self.syllables.len()..];
        import_exponents(appended, &other.integers, &mut integers);
        integers.check_room()?;
        // Every exponent of both words is still in use, so there is nothing to drop from the store.
        Ok(Self {
            group: self.group,
            integers,
            syllables,
        })
    }

    /// The word backwards, with every letter inverted.
    #[must_use]
    pub fn inverse(&self) -> Self {
        let mut inverse = self.clone();
        invert(&mut inverse.syllables, &mut inverse.integers);
        Self::new(self.group, inverse.integers, inverse.syllables)
    }

    /// z x^`exponent` z⁻¹, for the longest z such that the syllables are those of z x z⁻¹. If x is a
    /// power of one letter, the exponent may be of any size. Other powers are written out, and fail
    /// past the limit on length.
    pub(crate) fn power_as_written(&self, exponent: &Tower) -> Result<Self> {
        let mut integers = self.integers.clone();
        let pairs = self.syllables.iter().zip(self.syllables.iter().rev());
        let z_length = pairs
            .take(self.syllables.len() / 2)
            .take_while(|&(first, last)| *first == last.inverse(&mut integers))
            .count();
        let (z, rest) = self.syllables.split_at(z_length);
        let (x, z_inverse) = rest.split_at(rest.len() - z_length);

        let mut power = x.to_vec();
        if let [only] = &mut power[..] {
            only.exponent = multiply_exponent(only.exponent, exponent, &mut integers)?;
            power.retain(|only| only.exponent != Int::ZERO);
        } else if !x.is_empty() {
            let count = exponent.to_i64().map_or(u64::MAX, i64::unsigned_abs);
            let length = count.saturating_mul(x.len() as u64);
            within_limit(length.saturating_add(2 * z_length as u64))?;
            if exponent.signum() < 0 {
                invert(&mut power, &mut integers);
            }
            power = power.repeat(count as usize);
        }
        integers.check_room()?;
        let syllables = if power.is_empty() {
            Vec::new()
        } else {
            [z, &power, z_inverse].concat()
        };
        Ok(Self::new(self.group, integers, syllables))
    }
}

fn multiply_exponent(exponent: Int, factor: &Tower, integers: &mut Integers) -> Result<Int> {
    let factor = factor.copy_into(integers)?;
    let mut work = 0;
    let product = integers.multiply(exponent, factor, &mut work);
    product.ok_or_else(|| no_short_form("the exponent of this power", integers.base()))
}
