//! Arithmetic modulo base^n − 1, for conjugacy inside BS(1,q). There base^n = 1, so the digits of a
//! number lie on a circle of n places, and n may itself be a tower.

use std::collections::VecDeque;

use num_integer::Integer;

use super::{Int, Integers, Term};
use crate::limits;

/// The least n for which the functions here work modulo base^n − 1.
pub(crate) const SHORTEST_CIRCLE: Int = Int::tiny(4);

/// How many multiples of the modulus are tried as the one to take off, before anything is divided.
const NEAR_MULTIPLES: usize = 4;

/// The conjugacy solver may have doubled its modulus twice to reach [`SHORTEST_CIRCLE`].
const LARGEST_COFACTOR: i64 = 4 * limits::COFACTOR;

impl Integers {
    /// x modulo a positive n, in `0..n`. `None` if x is far from 0..n, one of the two is too long
    /// for decimal, and n is not a power of the base times at most [`limits::COFACTOR`]. May also
    /// be `None` if the store is full.
    pub(crate) fn modulo(&mut self, x: Int, n: Int) -> Option<Int> {
        self.modulo_if_near(x, n)
            .or_else(|| self.modulo_small_times_power(x, n))
            .or_else(|| Some(self.big(&self.to_big(x)?.mod_floor(&self.to_big(n)?))))
    }

    /// x modulo n, if adding or subtracting n a few times gives it.
    fn modulo_if_near(&mut self, mut x: Int, n: Int) -> Option<Int> {
        for _ in 0..NEAR_MULTIPLES {
            if x.signum() < 0 {
                x = self.add(x, n);
            } else if self.compare(x, n).is_ge() {
                x = self.subtract(x, n);
            } else {
                return Some(x);
            }
        }
        None
    }

    /// x modulo n, if n = cofactor · base^places with a small cofactor. Then the digits of x below
    /// that power stay, and the others only need to be reduced modulo the cofactor.
    fn modulo_small_times_power(&mut self, x: Int, n: Int) -> Option<Int> {
        self.check_room().ok()?;
        let (_, places) = self.digits(n)[0];
        let down = self.negate(places);
        let cofactor = self.shift(n, down).ok()?;
        let cofactor = self
            .to_i64(cofactor)
            .filter(|&cofactor| cofactor <= LARGEST_COFACTOR)?;

        let mut low_digits = self.digits(x);
        let high_digits = low_digits.split_off(self.count_below(&low_digits, places));
        let high = self.sum(high_digits);
        let high = self.shift(high, down).ok()?;
        low_digits.push((self.remainder(high, cofactor as u64) as i64, places));
        let rest = self.sum(low_digits);
        Some(if rest.signum() < 0 {
            self.add(rest, n)
        } else {
            rest
        })
    }

    /// A number congruent to x modulo base^n − 1 whose digits all lie below place n, for an n of at
    /// least [`SHORTEST_CIRCLE`]. It is 0 exactly when the modulus divides x. `None` when
    /// [`Self::modulo`] gives up, or the store is full.
    pub(crate) fn wrap_around(&mut self, mut x: Int, n: Int) -> Option<Int> {
        // Adding up the wrapped digits can carry past place n again.
        loop {
            let mut digits = self.digits(x);
            if digits
                .last()
                .is_none_or(|&(_, highest)| self.compare(highest, n).is_lt())
            {
                return Some(x);
            }
            for (_, place) in &mut digits {
                *place = self.modulo(*place, n)?;
                self.check_room().ok()?;
            }
            x = self.sum(digits);
        }
    }

    /// x / (base^n − 1), for an n of at least [`SHORTEST_CIRCLE`], if that is an integer of at most
    /// `most_digits` non-zero digits.
    ///
    /// The quotient y satisfies −y = x + (−y)·base^n, so each digit of −y, found from the low end,
    /// comes back as a summand n places higher.
    pub(crate) fn divide_by_circle(&mut self, x: Int, n: Int, most_digits: usize) -> Option<Int> {
        let mut summands = Summands {
            of_dividend: self.digits(x).into(),
            come_back: VecDeque::new(),
        };
        let mut quotient = Vec::new();
        while let Some(mut place) = summands.lowest_place(self) {
            let mut value = summands.take(place);
            while value != 0 {
                let above = self.add(place, Int::ONE);
                let (digit, rest) = self.split_digit(value, summands.take(above));
                if digit != 0 {
                    quotient.push((-digit, place));
                    summands.come_back.push_back((digit, self.add(place, n)));
                }
                if quotient.len() > most_digits || self.check_room().is_err() {
                    return None;
                }
                value = rest;
                place = above;
            }
        }
        Some(self.sum(quotient))
    }
}

/// The terms that [`Integers::divide_by_circle`] has yet to add. Both queues are sorted by place.
struct Summands {
    of_dividend: VecDeque<Term>,
    come_back: VecDeque<Term>,
}

impl Summands {
    fn lowest_place(&self, integers: &Integers) -> Option<Int> {
        let fronts = [self.of_dividend.front(), self.come_back.front()];
        let places = fronts.into_iter().flatten().map(|&(_, place)| place);
        places.reduce(|x, y| integers.min(x, y))
    }

    /// Removes the terms at `place`, below which there are none, and returns their digits' sum.
    fn take(&mut self, place: Int) -> i64 {
        [&mut self.of_dividend, &mut self.come_back]
            .into_iter()
            .filter_map(|queue| queue.pop_front_if(|(_, front)| *front == place))
            .map(|(digit, _)| digit)
            .sum()
    }
}
