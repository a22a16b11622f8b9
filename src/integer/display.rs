//! Integers as the word syntax reads them back: in decimal while that is short, otherwise as a sum
//! of powers such as `(2^(2^100) - 3)`.

use std::fmt::{self, Write};

use super::{Int, Integers};
use crate::limits;

/// Terms below this are gathered into one decimal number at the end of a sum.
const GATHERED: i64 = 1_000_000;

/// About the characters that one term of a sum takes.
const TERM_WIDTH: usize = 6;

impl Integers {
    /// Writes `x` so that it can follow a `^`.
    pub(crate) fn write(&mut self, out: &mut impl Write, x: Int) -> fmt::Result {
        if let Some(value) = self.to_i64(x) {
            return write!(out, "{value}");
        }
        let room = (TERM_WIDTH * self.length(x)).min(limits::DECIMAL_DIGITS - 1);
        if self
            .decimal_length(x)
            .is_some_and(|length| length < room as f64)
            && let Some(value) = self.to_big(x)
        {
            return write!(out, "{value}");
        }
        out.write_str(if x.signum() < 0 { "-(" } else { "(" })?;
        let magnitude = self.abs(x);
        let mut gathered = 0;
        for (index, (digit, exponent)) in self.digits(magnitude).into_iter().rev().enumerate() {
            if exponent.high == 0 && exponent.low as u32 <= (GATHERED - 1).ilog(self.base) {
                gathered += digit * self.base.pow(exponent.low as u32);
                continue;
            }
            if index > 0 {
                out.write_str(operator(digit))?;
            }
            if digit.abs() > 1 {
                write!(out, "{}*", digit.abs())?;
            }
            write!(out, "{}^", self.base)?;
            self.write(out, exponent)?;
        }
        if gathered != 0 {
            write!(out, "{}{}", operator(gathered), gathered.abs())?;
        }
        out.write_char(')')
    }
}

fn operator(summand: i64) -> &'static str {
    if summand < 0 { " - " } else { " + " }
}
