//! The group G(p,pq), as the circuits see it.
//!
//! With c = a^p it is ⟨ c, t, b | t c t⁻¹ = c^q, b c b⁻¹ = t^p ⟩, an HNN extension of the solvable
//! group BS(1,q). So one construction serves every p. For p > 1 the letter a is read as b⁻¹ t b.

use std::fmt;

use num_integer::gcd;

use crate::Error;
use crate::digits::digit_count;

/// The parameters p and q. The sign of p does not change the group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Group {
    p: i64,
    q: i64,
    coprime: i64,
}

/// p as a product p₁ · `coprime`, where p₁ divides q^e for the least e. Divisibility by p₁ shows in
/// the low digits of a number, and the other factor needs a remainder (Lemma 25).
pub(crate) struct Divisors {
    /// The factor of p that is prime to q.
    pub coprime: i64,
    /// e numbers below |q|, whose product is |q|^e / p₁.
    pub cofactors: Vec<i64>,
}

impl Divisors {
    /// |q|^e / p₁. A number is a multiple of p₁ exactly if its product with this ends in e zeros.
    pub fn scale(&self) -> i64 {
        self.cofactors.iter().product()
    }
}

impl Group {
    /// The largest |p| and |q|.
    pub const LARGEST: i64 = 32;

    /// G(p,pq).
    pub fn new(p: i64, q: i64) -> Result<Group, Error> {
        let fits = |x: i64| (1..=Self::LARGEST as u64).contains(&x.unsigned_abs());
        if fits(p) && fits(q) {
            Ok(Group {
                p: p.abs(),
                q,
                coprime: 1,
            })
        } else {
            Err(Error::Group { p, q })
        }
    }

    /// The same group, for inputs with tower exponents. Such an exponent can be divided by a factor
    /// of a power of q, but has no short quotient by anything else. So [`Group::p`] keeps only that
    /// part of p, and tokens carry their remainders modulo the rest, `coprime`.
    pub fn for_towers(self) -> Group {
        let coprime = self.divisors().coprime;
        Group {
            p: self.p / coprime,
            coprime: self.coprime * coprime,
            ..self
        }
    }

    /// The two factors of [`Group::p`].
    pub(crate) fn divisors(self) -> Divisors {
        let mut coprime = self.p;
        let mut cofactors = Vec::new();
        while let shared @ 2.. = gcd(coprime, self.q) {
            coprime /= shared;
            cofactors.push(self.q.abs() / shared);
        }
        Divisors { coprime, cofactors }
    }

    /// The factor of p that [`Group::for_towers`] has split off, or 1.
    pub(crate) fn coprime(self) -> i64 {
        self.coprime
    }

    /// Whether a is a proper root of c.
    pub(crate) fn has_roots(self) -> bool {
        self.p * self.coprime > 1
    }

    /// |p|.
    pub fn p(self) -> i64 {
        self.p
    }

    /// q, with its sign.
    pub fn q(self) -> i64 {
        self.q
    }

    /// The base of all numbers: |q|, or 2 if that is 1.
    pub fn base(self) -> i64 {
        self.q.abs().max(2)
    }

    /// Whether |q| = 1, so that a shift matters only by its parity.
    pub(crate) fn is_flat(self) -> bool {
        self.q.abs() == 1
    }

    /// Whether the three factors of a = b⁻¹ t b share one position. They cannot where the t may be
    /// a tower, since its letters need the exponent 0.
    pub(crate) fn shares_positions(self) -> bool {
        self.p > 1 && self.coprime == 1
    }

    /// The positions that a letter of the input takes: three if b⁻¹ t b cannot share one.
    pub(crate) fn positions_per_letter(self) -> i64 {
        if self.coprime > 1 { 3 } else { 1 }
    }

    /// σ: the places that each term of a sum needs, if the sum may be multiplied by p.
    pub(crate) fn stride(self) -> i64 {
        2 + digit_count(self.p - 1, self.base())
    }
}

/// Its name, such as `G(2,4)`.
impl fmt::Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let p = self.p * self.coprime;
        write!(f, "G({p},{})", p * self.q)
    }
}
