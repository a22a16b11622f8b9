//! Multiplies out tokens that have no letter b^±1 among them, so that a reader need not.
//!
//! Such tokens are an element of ℤ[1/q] ⋊ ℤ: the heights add up, and each power of a counts with
//! the factor q^h, where h is the height before it.

use britton_circuits::{TokenKind, TokenState};
use britton_groups::integer::Int;
use britton_groups::word::Letter;

use super::{Fraction, Reader, net_sign};
use crate::Word;

/// The element a^r t^m. Its numbers count in the reader's unit, as the values of tokens do, since a
/// tower may have no short quotient by that.
#[derive(Clone, Copy)]
pub(crate) struct Product {
    /// r, in lowest terms.
    exponent_of_a: Fraction,
    /// The part of m that comes from t-tokens.
    height: Int,
    /// The rest of m, from the single letters t^±1 that only p > 1 has.
    single_letters: i64,
}

/// Why a product does not lie in the subgroup that the letters around it would need.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// It is no power of the subgroup's letter at all.
    NoPower,
    /// It is a^r, and r/p is no integer.
    Fraction,
    /// It is t^m, and p does not divide m.
    Remainder,
}

impl Product {
    pub(crate) const IDENTITY: Product = Product {
        exponent_of_a: Fraction::whole(Int::ZERO),
        height: Int::ZERO,
        single_letters: 0,
    };
}

impl Reader {
    /// Fails if there is a letter b^±1 among the tokens, or if they are no word.
    pub(crate) fn product(&mut self, tokens: &[TokenState]) -> Option<Product> {
        let mut product = Product::IDENTITY;
        for run in tokens.chunk_by(|x, y| x.kind == y.kind) {
            let mut factor = Product::IDENTITY;
            match run[0].kind {
                TokenKind::B => return None,
                TokenKind::Unit => factor.single_letters = net_sign(run),
                TokenKind::C => factor.exponent_of_a = self.sum_of_run(run)?,
                TokenKind::T => {
                    let sum = self.sum_of_run(run)?;
                    factor.height = self.integer(sum)?;
                }
            }
            product = self.multiply(product, factor);
        }
        Some(product)
    }

    /// a^r t^m · a^s t^n = a^(r + q^m s) t^(m + n).
    pub(crate) fn multiply(&mut self, left: Product, right: Product) -> Product {
        let m = self.exponent_of_t(left);
        let moved = self.times_power_of_q(right.exponent_of_a, m);
        Product {
            exponent_of_a: self.add_fractions(left.exponent_of_a, moved),
            height: self.integers.add(left.height, right.height),
            single_letters: left.single_letters + right.single_letters,
        }
    }

    /// The power of t that b x b⁻¹ is, or if `opens_with_b` is false, the power of a that b⁻¹ x b is.
    pub(crate) fn conjugate(
        &mut self,
        x: Product,
        opens_with_b: bool,
    ) -> Result<Product, Obstacle> {
        let Fraction { numerator, shift } = x.exponent_of_a;
        let m = self.exponent_of_t(x);
        if opens_with_b {
            if m != Int::ZERO {
                return Err(Obstacle::NoPower);
            }
            if shift != Int::ZERO {
                return Err(Obstacle::Fraction);
            }
            return Ok(Product {
                height: numerator,
                ..Product::IDENTITY
            });
        }
        if numerator != Int::ZERO {
            return Err(Obstacle::NoPower);
        }
        if self.integers.remainder(m, self.group.p().unsigned_abs()) != 0 {
            return Err(Obstacle::Remainder);
        }
        let from_single_letters = self.integers.int(x.single_letters / self.unit);
        let exponent = self.integers.add(x.height, from_single_letters);
        Ok(Product {
            exponent_of_a: Fraction::whole(exponent),
            ..Product::IDENTITY
        })
    }

    /// The y of a product that is a^y or t^y.
    pub(crate) fn only_exponent(&mut self, power: Product) -> Int {
        let of_a = self.in_letters(power.exponent_of_a.numerator);
        let of_t = self.exponent_of_t(power);
        self.integers.add(of_a, of_t)
    }

    /// The product as t^−k a^r t^(k + m), with the least k ≥ 0.
    pub(crate) fn word_of_product(&mut self, product: Product) -> Word {
        let mut syllables = Vec::new();
        self.append_power_of_a(&mut syllables, product.exponent_of_a);
        let m = self.exponent_of_t(product);
        self.append(&mut syllables, Letter::T, m);
        Word::new(self.group, self.integers.clone(), syllables)
    }

    fn exponent_of_t(&mut self, product: Product) -> Int {
        let of_tokens = self.in_letters(product.height);
        let of_single_letters = self.integers.int(product.single_letters);
        self.integers.add(of_tokens, of_single_letters)
    }

    fn times_power_of_q(&mut self, x: Fraction, exponent: Int) -> Fraction {
        if self.group.q().abs() == 1 {
            return Fraction::whole(self.scale(x.numerator, exponent));
        }
        Fraction {
            shift: self.integers.add(x.shift, exponent),
            ..x
        }
    }

    /// The sum, in lowest terms.
    fn add_fractions(&mut self, x: Fraction, y: Fraction) -> Fraction {
        let common = self.integers.min(x.shift, y.shift);
        let [x, y] = [x, y].map(|term| self.with_shift(term, common).numerator);
        let sum = Fraction {
            numerator: self.integers.add(x, y),
            shift: common,
        };
        let Some(&(_, trailing_zeros)) = self.integers.digits(sum.numerator).first() else {
            return Fraction::whole(Int::ZERO);
        };
        let lowest_place = self.integers.add(common, trailing_zeros);
        let shift = self.integers.min(lowest_place, Int::ZERO);
        self.with_shift(sum, shift)
    }

    /// The same number with another shift, which must leave its numerator an integer.
    fn with_shift(&mut self, x: Fraction, shift: Int) -> Fraction {
        let places = self.integers.subtract(x.shift, shift);
        let numerator = self.scale(x.numerator, places);
        Fraction { numerator, shift }
    }

    /// x · q^exponent, which must be an integer.
    fn scale(&mut self, x: Int, exponent: Int) -> Int {
        let product = self.integers.scale(x, self.group.q(), exponent);
        product.expect("the numbers of a circuit that can be simulated are short")
    }
}
