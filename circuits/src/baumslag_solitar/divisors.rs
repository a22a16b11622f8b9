//! The two parts of p. Divisibility by the one shows in the low digits of a number, and the other
//! needs a remainder (Lemma 25).

use crate::Group;
use crate::digits::{Number, digit_count};

/// p = p₁ · `coprime`, where p₁ divides q^e and `coprime` is prime to q.
pub struct Divisors {
    base: i64,
    pub coprime: i64,
    /// e numbers whose product is |q|^e / p₁.
    pub cofactors: Vec<i64>,
}

impl Divisors {
    pub fn of(group: Group) -> Divisors {
        let (coprime, cofactors) = group.split_p();
        Divisors {
            base: group.base(),
            coprime,
            cofactors,
        }
    }

    /// e, as an unsigned number.
    pub fn excess(&self) -> Number {
        let e = self.cofactors.len() as i64;
        Number::constant(self.base, digit_count(e, self.base).max(1), e)
    }
}
