//! Integers as the word syntax reads them back: in decimal while that is short, otherwise as a sum
//! of powers such as `(2^(2^100) - 3)`.

use std::fmt::{self, Write};

use super::{Int, Integers, Term};
use crate::limits;

/// Terms below this are gathered into one decimal number at the end of a sum.
const GATHERED: i64 = 1_000_000;

/// About the characters that one term of a sum takes.
const TERM_WIDTH: usize = 6;

/// How an exponent is written.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ExponentStyle {
    /// With braces round each exponent, and `\cdot` for a product.
    pub(crate) latex: bool,
    /// With a common power taken out of terms whose exponents start alike, as in `5*2^(2^99)` for
    /// `2^(2^99 + 2) + 2^(2^99)`. A tower that many terms share is then written only once. Once the
    /// store is full, the remaining terms are written one by one.
    pub(crate) factored: bool,
}

/// A buffer that refuses to grow past [`limits::FACTORED_BYTES`].
#[derive(Default)]
pub(crate) struct Bounded(pub(crate) String);

impl Write for Bounded {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.push_str(text);
        if self.0.len() > limits::FACTORED_BYTES {
            return Err(fmt::Error);
        }
        Ok(())
    }
}

/// Something that is still to be written. A stack of these takes the place of recursion.
enum Pending {
    Text(&'static str),
    Small(i64),
    /// A number that follows a `^`.
    Exponent(Int),
    /// A number that a power is multiplied by.
    Factor(Int),
}

impl Integers {
    /// Writes `x` so that it can follow a `^`.
    pub fn write(&mut self, out: &mut impl Write, x: Int) -> fmt::Result {
        self.write_as(out, x, ExponentStyle::default())
    }

    /// Likewise in any style.
    pub(crate) fn write_as(
        &mut self,
        out: &mut impl Write,
        x: Int,
        style: ExponentStyle,
    ) -> fmt::Result {
        let mut pending = Vec::new();
        self.start_number(out, x, style.latex, style, &mut pending)?;
        while let Some(next) = pending.pop() {
            match next {
                Pending::Text(text) => out.write_str(text)?,
                Pending::Small(value) => write!(out, "{value}")?,
                Pending::Exponent(x) => {
                    self.start_number(out, x, style.latex, style, &mut pending)?
                }
                Pending::Factor(x) => self.start_number(out, x, false, style, &mut pending)?,
            }
        }
        Ok(())
    }

    /// Writes the beginning of a number, and pushes the rest of it onto `pending`.
    fn start_number(
        &mut self,
        out: &mut impl Write,
        x: Int,
        in_braces: bool,
        style: ExponentStyle,
        pending: &mut Vec<Pending>,
    ) -> fmt::Result {
        if in_braces {
            out.write_char('{')?;
            pending.push(Pending::Text("}"));
        }
        if let Some(value) = self.to_i64(x) {
            return write!(out, "{value}");
        }
        if self.is_shorter_in_decimal(x)
            && let Some(value) = self.to_big(x)
        {
            return write!(out, "{value}");
        }
        let is_negative = x.signum() < 0;
        if is_negative || !in_braces {
            out.write_str(if is_negative { "-(" } else { "(" })?;
            pending.push(Pending::Text(")"));
        }
        let magnitude = self.abs(x);
        self.push_summands(magnitude, style, pending);
        Ok(())
    }

    fn is_shorter_in_decimal(&self, x: Int) -> bool {
        let room = (TERM_WIDTH * self.length(x)).min(limits::DECIMAL_DIGITS - 1);
        self.decimal_length(x)
            .is_some_and(|length| length < room as f64)
    }

    /// Pushes the summands of a positive number, so that the largest is written first.
    fn push_summands(&mut self, x: Int, style: ExponentStyle, pending: &mut Vec<Pending>) {
        let digits = self.digits(x);
        let highest_gathered = (GATHERED - 1).ilog(self.base);
        let is_small =
            |&(_, exponent): &Term| exponent.high == 0 && exponent.low as u32 <= highest_gathered;
        let (small, large) = digits.split_at(digits.partition_point(is_small));
        let gathered: i64 = small
            .iter()
            .map(|&(digit, exponent)| digit * self.base.pow(exponent.low as u32))
            .sum();
        if gathered != 0 {
            pending.extend([Pending::Small(gathered.abs()), operator(gathered)]);
        }
        let leading = |&(_, exponent): &Term| self.high_terms(exponent).last();
        let share_a_power =
            |x: &Term, y: &Term| style.factored && leading(x).is_some() && leading(x) == leading(y);
        let summands: Vec<&[Term]> = large.chunk_by(share_a_power).collect();
        for terms in summands {
            if let Some(factor) = self.without_lowest_power(terms) {
                let (_, lowest) = terms[0];
                self.push_summand(factor, lowest, style, pending);
                continue;
            }
            for &(digit, exponent) in terms {
                let factor = self.int(digit);
                self.push_summand(factor, exponent, style, pending);
            }
        }
        // The largest summand is positive, and has no sign before it.
        pending.pop();
    }

    /// The sum of several sorted terms, divided by the power in the first. `None` for a single term,
    /// or if the store is full.
    fn without_lowest_power(&mut self, terms: &[Term]) -> Option<Int> {
        let [(_, lowest), _, ..] = *terms else {
            return None;
        };
        self.check_room().ok()?;
        let down = self.negate(lowest);
        self.shift_terms(terms.to_vec(), down).ok()
    }

    /// Pushes ± factor · base^exponent, from right to left.
    fn push_summand(
        &mut self,
        factor: Int,
        exponent: Int,
        style: ExponentStyle,
        pending: &mut Vec<Pending>,
    ) {
        pending.extend([
            Pending::Exponent(exponent),
            Pending::Text("^"),
            Pending::Small(self.base),
        ]);
        let magnitude = self.abs(factor);
        if magnitude != Int::ONE {
            let times = if style.latex { " \\cdot " } else { "*" };
            pending.extend([Pending::Text(times), Pending::Factor(magnitude)]);
        }
        pending.push(operator(factor.signum().into()));
    }
}

fn operator(summand: i64) -> Pending {
    Pending::Text(if summand < 0 { " - " } else { " + " })
}
