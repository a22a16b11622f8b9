//! The order of integers. The form of a sum is unique and its digits are small, so the highest term
//! in which two sums differ decides.

use std::cmp::Ordering;

use super::{Int, Integers};

/// The highest place at which two positive sums differ.
enum Difference {
    /// It is known which sum has the larger digit there.
    Decided(Ordering),
    /// The next terms have different exponents, and the term with the larger one decides.
    InExponents {
        exponents: (Int, Int),
        /// The order of the sums for each order of the exponents.
        meaning: Meaning,
    },
}

/// What the order of two unequal numbers says about two others.
#[derive(Clone, Copy)]
struct Meaning {
    if_less: Ordering,
    if_greater: Ordering,
}

impl Meaning {
    const SAME: Self = Self {
        if_less: Ordering::Less,
        if_greater: Ordering::Greater,
    };

    const OPPOSITE: Self = Self {
        if_less: Ordering::Greater,
        if_greater: Ordering::Less,
    };

    fn of(self, order: Ordering) -> Ordering {
        if order.is_gt() {
            self.if_greater
        } else {
            self.if_less
        }
    }

    /// First `inner`, then this.
    fn after(self, inner: Self) -> Self {
        Self {
            if_less: self.of(inner.if_less),
            if_greater: self.of(inner.if_greater),
        }
    }
}

impl Integers {
    /// The order of two integers.
    #[inline]
    pub fn compare(&self, x: Int, y: Int) -> Ordering {
        if x.high == y.high {
            x.low.cmp(&y.low)
        } else {
            self.compare_unequal(x, y)
        }
    }

    /// The smaller of two integers.
    #[inline]
    pub fn min(&self, x: Int, y: Int) -> Int {
        if self.compare(x, y).is_le() { x } else { y }
    }

    /// Comparing two exponents is the same problem one storey up. The loop climbs the towers in place
    /// of a recursion, and keeps what the order of the current x and y means for the first two.
    fn compare_unequal(&self, mut x: Int, mut y: Int) -> Ordering {
        let mut meaning = Meaning::SAME;
        while x.high != y.high && x.high.signum() == y.high.signum() {
            if x.high < 0 {
                meaning = meaning.after(Meaning::OPPOSITE);
            }
            match self.highest_difference(x, y) {
                Difference::Decided(order) => return meaning.of(order),
                Difference::InExponents {
                    exponents,
                    meaning: inner,
                } => {
                    (x, y) = exponents;
                    meaning = meaning.after(inner);
                }
            }
        }
        // The high parts are equal or have different signs, so the handles are in the right order.
        meaning.of((x.high, x.low).cmp(&(y.high, y.low)))
    }

    /// For the absolute values of two different high parts.
    #[inline]
    fn highest_difference(&self, x: Int, y: Int) -> Difference {
        let mut x_terms = self.high_terms(x).iter().rev();
        let mut y_terms = self.high_terms(y).iter().rev();
        loop {
            match (x_terms.next(), y_terms.next()) {
                (Some(x_term), Some(y_term)) if x_term == y_term => {}
                (Some(&(x_digit, x_exponent)), Some(&(y_digit, y_exponent)))
                    if x_exponent != y_exponent =>
                {
                    // At the larger exponent, the other sum has the digit 0.
                    return Difference::InExponents {
                        exponents: (x_exponent, y_exponent),
                        meaning: Meaning {
                            if_less: 0.cmp(&y_digit),
                            if_greater: x_digit.cmp(&0),
                        },
                    };
                }
                (x_term, y_term) => {
                    let x_digit = x_term.map_or(0, |&(digit, _)| digit);
                    let y_digit = y_term.map_or(0, |&(digit, _)| digit);
                    return Difference::Decided(x_digit.cmp(&y_digit));
                }
            }
        }
    }
}
