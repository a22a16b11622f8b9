//! Arithmetic modulo base^n − 1, for conjugacy inside BS(1,q). There base^n = 1, so the digits of a
//! number lie on a circle of n places, and n may itself be a tower.

use std::collections::VecDeque;

use num_integer::Integer;

use super::{Int, Integers, Term};
use crate::limits;

impl Integers {
    /// x modulo a positive n, in `0..n`. `None` if x is far from 0..n, one of the two is too long
    /// for decimal, and n is not a power of the base times at most [`limits::COFACTOR`].
    pub(crate) fn modulo(&mut self, x: Int, n: Int) -> Option<Int> {
        let mut near = x;
        for _ in 0..4 {
            near = match near.signum() {
                ..0 => self.add(near, n),
                _ if self.compare(near, n).is_ge() => self.subtract(near, n),
                _ => return Some(near),
            };
        }
        let places = self.digits(n)[0].1;
        let down = self.negate(places);
        let cofactor = self.shift(n, down);
        // The conjugacy solver may have multiplied its modulus by 4.
        let Some(cofactor) = self.to_i64(cofactor).filter(|&c| c <= 4 * limits::COFACTOR) else {
            return Some(self.big(&self.to_big(x)?.mod_floor(&self.to_big(n)?)));
        };
        let mut low = self.digits(x);
        let high = low.split_off(low.partition_point(|term| self.compare(term.1, places).is_lt()));
        let high = self.sum(high);
        let high = self.shift(high, down);
        low.push((self.remainder(high, cofactor as u64) as i64, places));
        let rest = self.sum(low);
        Some(if rest.signum() < 0 {
            self.add(rest, n)
        } else {
            rest
        })
    }

    /// A number congruent to x modulo base^n − 1 whose digits all lie below place n, for n ≥ 4.
    /// It is 0 exactly when the modulus divides x. `None` when [`Self::modulo`] gives up, or the
    /// store is full.
    pub(crate) fn wrap_around(&mut self, mut x: Int, n: Int) -> Option<Int> {
        loop {
            let mut digits = self.digits(x);
            if digits
                .last()
                .is_none_or(|term| self.compare(term.1, n).is_lt())
            {
                return Some(x);
            }
            for term in &mut digits {
                term.1 = self.modulo(term.1, n)?;
                self.check_room().ok()?;
            }
            x = self.sum(digits);
        }
    }

    /// x / (base^n − 1) for n ≥ 4, if that is an integer of at most `most` non-zero digits.
    ///
    /// The quotient y satisfies −y = x + (−y)·base^n, so each digit of −y, found from the low end,
    /// comes back as a summand n places higher.
    pub(crate) fn divide_by_circle(&mut self, x: Int, n: Int, most: usize) -> Option<Int> {
        let mut queues = [VecDeque::from(self.digits(x)), VecDeque::new()];
        let take = |queues: &mut [VecDeque<Term>; 2], place: Int| -> i64 {
            let heads = queues
                .iter_mut()
                .filter_map(|queue| queue.pop_front_if(|term| term.1 == place));
            heads.map(|term| term.0).sum()
        };
        let mut quotient = Vec::new();
        while let Some(mut place) = queues
            .iter()
            .filter_map(|queue| Some(queue.front()?.1))
            .reduce(|e, f| self.min(e, f))
        {
            let mut value = take(&mut queues, place);
            while value != 0 {
                let above = self.add(place, Int::ONE);
                let digit;
                (digit, value) = self.split_digit(value, take(&mut queues, above));
                if digit != 0 {
                    quotient.push((-digit, place));
                    queues[1].push_back((digit, self.add(place, n)));
                }
                if quotient.len() > most || self.check_room().is_err() {
                    return None;
                }
                place = above;
            }
        }
        Some(self.sum(quotient))
    }
}
