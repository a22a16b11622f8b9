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
    /// `2^(2^99 + 2) + 2^(2^99)`. A tower that many terms share is then written only once.
    pub(crate) factored: bool,
}

/// Something that is still to be written. A list of these takes the place of recursion.
enum Pending {
    Text(&'static str),
    Small(i64),
    Exponent(Int),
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
        let (mut first, mut pending) = (Some(Pending::Exponent(x)), Vec::new());
        while let Some(next) = first.take().or_else(|| pending.pop()) {
            let (x, in_braces) = match next {
                Pending::Text(text) => {
                    out.write_str(text)?;
                    continue;
                }
                Pending::Small(value) => {
                    write!(out, "{value}")?;
                    continue;
                }
                Pending::Exponent(x) => (x, style.latex),
                Pending::Factor(x) => (x, false),
            };
            if in_braces {
                out.write_char('{')?;
                pending.push(Pending::Text("}"));
            }
            if let Some(value) = self.to_i64(x) {
                write!(out, "{value}")?;
            } else if self.is_shorter_in_decimal(x)
                && let Some(value) = self.to_big(x)
            {
                write!(out, "{value}")?;
            } else {
                if x.signum() < 0 || !in_braces {
                    out.write_str(if x.signum() < 0 { "-(" } else { "(" })?;
                    pending.push(Pending::Text(")"));
                }
                let magnitude = self.abs(x);
                self.push_summands(magnitude, style, &mut pending);
            }
        }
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
        let is_small =
            |&(_, e): &Term| e.high == 0 && e.low as u32 <= (GATHERED - 1).ilog(self.base);
        let (small, large) = digits.split_at(digits.partition_point(is_small));
        let gathered: i64 = small
            .iter()
            .map(|&(d, e)| d * self.base.pow(e.low as u32))
            .sum();
        if gathered != 0 {
            pending.extend([Pending::Small(gathered.abs()), operator(gathered)]);
        }
        let leading = |term: &Term| self.high_terms(term.1).last();
        let start_alike =
            |x: &Term, y: &Term| style.factored && leading(x).is_some() && leading(x) == leading(y);
        for group in Vec::from_iter(large.chunk_by(start_alike)) {
            let (digit, exponent) = group[0];
            let factor = if group.len() == 1 {
                self.int(digit)
            } else {
                let terms = group.iter().map(|&(d, e)| (d, self.subtract(e, exponent)));
                let terms = terms.collect();
                self.sum(terms)
            };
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
        // The largest summand is positive, and has no sign before it.
        pending.pop();
    }
}

fn operator(summand: i64) -> Pending {
    Pending::Text(if summand < 0 { " - " } else { " + " })
}
