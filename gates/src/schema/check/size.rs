//! The bounds c·P^e·L^k on the gates and on the wires.
//!
//! The long inputs decide e and k. The constant is the greatest ratio, over short and long inputs.

use num_traits::{Signed, Zero};

use super::Counts;
use super::bounds::{Bound, Product};
use super::interval::Interval;
use super::long::number::{self, Rational};
use super::long::{Exponent, Monomial, Term};
use super::short::Case;
use crate::Malformed;
use crate::schema::Place;

/// The significant digits of the constant.
const DIGITS: i32 = 3;
/// An exponent of P is printed as it is if its denominator is at most this, and is otherwise
/// rounded up to a multiple of one over this.
const DENOMINATOR: i64 = 60;
/// Python's floats make relative errors far below one over this, while they do not overflow.
const PRECISION: i64 = 1_000_000_000;

/// P^e·L^k, where k is a natural number.
struct Order {
    monomial: Monomial,
    /// Whether L + 1 stands for L. It does if L can be 0, where the product would vanish.
    adds_one: bool,
}

/// The sum of the terms `long`, which have no r, bounds the count for long inputs.
pub(super) fn bound(
    short: &[Case],
    count: fn(&Counts<Interval>) -> Interval,
    long: &[Term],
) -> Result<Bound<Product>, Malformed> {
    let order = Order {
        monomial: leading_monomial(long),
        adds_one: short.iter().any(|case| case.logarithm == 0),
    };
    let too_large = || Place::default().error("its circuits are too large for the checker");
    if order.monomial.is_too_large() {
        return Err(too_large());
    }
    let mut constant = order.long_ratio(long).ok_or_else(too_large)?;
    for case in short {
        let ratio = order.short_ratio(count(&case.counts).most, case.logarithm);
        constant = constant.max(ratio.ok_or_else(too_large)?);
    }
    let constant = order.printable(&constant);
    Ok(Bound {
        function: order.product(&constant),
        text: order.text(&constant),
    })
}

/// The least P^e·L^k that grows as fast as every term.
fn leading_monomial(terms: &[Term]) -> Monomial {
    let monomials = || terms.iter().map(|term| term.monomial);
    let mut p = monomials().map(|x| x.p).fold(Exponent::ZERO, Exponent::max);
    if *p.exact().denom() > DENOMINATOR.into() {
        p = p.up_to_multiple_of_one_over(DENOMINATOR);
    }
    let power_of_l = |x: Monomial| {
        // Any positive power of L outgrows all powers of its logarithms.
        let logarithms_grow = (x.log_l, x.log_log_l) > (Exponent::ZERO, Exponent::ZERO);
        let power = if logarithms_grow {
            x.l + Exponent::SMALLEST
        } else {
            x.l
        };
        power.up_to_multiple_of_one_over(1)
    };
    let leading = monomials().filter(|x| x.p == p);
    let l = leading.map(power_of_l).fold(Exponent::ZERO, Exponent::max);
    Monomial {
        p,
        l,
        ..Monomial::ONE
    }
}

impl Order {
    fn product(&self, constant: &Rational) -> Product {
        Product {
            constant: number::nearest_float(constant),
            power_of_p: self.monomial.p.to_f64(),
            added_to_l: u8::from(self.adds_one).into(),
            power_of_l: self.monomial.l.to_f64(),
        }
    }

    /// Each term is at most its greatest ratio to the order. L + 1 would only lower that.
    fn long_ratio(&self, terms: &[Term]) -> Option<Rational> {
        let mut sum = Rational::zero();
        for term in terms {
            let peak = number::exp2_above((term.monomial / self.monomial).log_peak()?)?;
            // Without the rounding, the denominators of all terms would multiply.
            sum = number::shortened_up(sum + &term.coefficient * peak);
        }
        Some(sum)
    }

    fn short_ratio(&self, count: f64, logarithm: i64) -> Option<Rational> {
        let bits = self.monomial.p.exact() * number::integer(logarithm);
        let exponential = number::exp2_below_exact(&bits);
        let base = number::integer(logarithm + i64::from(self.adds_one));
        let polynomial = base.pow(self.monomial.l.to_f64() as i32);
        Some(Rational::from_float(count)? / (exponential * polynomial))
    }

    /// The constant, rounded up so that the bound still holds when Python evaluates its text.
    fn printable(&self, constant: &Rational) -> Rational {
        let rounded = rounded_up(constant);
        // Python computes with integers exactly, and otherwise needs some room for its errors.
        if rounded.is_integer() && self.monomial.p.exact().is_integer() {
            return rounded;
        }
        rounded_up(&(constant + constant / number::integer(PRECISION)))
    }

    fn text(&self, constant: &Rational) -> String {
        let e = self.monomial.p.exact();
        let k = self.monomial.l.exact();
        let base = if self.adds_one { "(L + 1)" } else { "L" };
        let powers = [power_text("P", &e), power_text(base, &k)];
        let mut factors: Vec<String> = powers.into_iter().flatten().collect();
        if factors.is_empty() || *constant != number::integer(1) {
            factors.insert(0, decimal_text(constant));
        }
        factors.join(" * ")
    }
}

/// Rounds up to [`DIGITS`] significant digits. Below 1, to as many places as at 1.
fn rounded_up(x: &Rational) -> Rational {
    let digits_before_point = x.to_integer().abs().to_string().len() as i32;
    let unit = number::integer(10).pow(digits_before_point - DIGITS);
    (x / &unit).ceil() * unit
}

/// The text of a result of [`rounded_up`].
fn decimal_text(x: &Rational) -> String {
    if x.is_integer() {
        x.to_string()
    } else {
        number::nearest_float(x).to_string()
    }
}

fn power_text(base: &str, exponent: &Rational) -> Option<String> {
    match exponent.to_string().as_str() {
        "0" => None,
        "1" => Some(base.to_owned()),
        whole if exponent.is_integer() => Some(format!("{base}**{whole}")),
        fraction => Some(format!("{base}**({fraction})")),
    }
}
