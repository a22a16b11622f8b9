//! Identities of arithmetic, each as two words for one power of a. Here c is aᵖ, so that
//! t^x c t^-x is c to the power q^x.
//!
//! Each function takes the length that one of its two words should have, and may exceed it.

use rand::Rng;
use rand::seq::SliceRandom;

use super::writer::{Letters, SHORTEST_RELATOR, Writer, around};
use crate::word::Letter::{A, T};
use crate::word::code::code;

/// Two words that are equal in the group.
pub(super) type Identity = [Letters; 2];

impl Writer<'_> {
    /// A power t^x of at most `length` letters, with x ≥ 0 and mostly a tower. For q < 0 every such
    /// x is even, so that q^x is positive.
    fn height(&mut self, length: usize) -> Letters {
        let step = if self.q < 0 { 2 } else { 1 };
        // A storey is b w c^step w⁻¹ b⁻¹ for a lower height w. This is its length with w = t.
        let storey = SHORTEST_RELATOR + (step * self.p) as usize;
        let has_no_room = length < storey + 2;
        let is_short = length < 4 * storey;
        if has_no_room || (is_short && self.rng.random_ratio(1, 3)) {
            return self.power(T, length as i64 / step * step);
        }
        let extra = step * self.rng.random_range(0..=1);
        let extra = self.power(T, extra);
        // The lower height is written twice, and takes the place of two letters of the storey.
        let below = self.height((length + 2 - storey - extra.len()) / 2);
        [self.inside_b(&around(&below, &self.c(step))), extra].concat()
    }

    /// A height that leaves room for `besides` more letters when it is written twice.
    fn height_within(&mut self, length: usize, besides: i64) -> Letters {
        self.height(length.saturating_sub(besides as usize) / 2)
    }

    /// c^(q^x) a = a c^(q^x).
    pub(super) fn commuting(&mut self, length: usize) -> Identity {
        let tower = around(&self.height_within(length, self.p + 1), &self.c(1));
        let a = self.power(A, 1);
        [[&tower[..], &a].concat(), [a, tower].concat()]
    }

    /// q^(x+1) = q · q^x.
    pub(super) fn next_power(&mut self, length: usize) -> Identity {
        // Besides the heights, the first word has t, c and t⁻¹, and the second has c^q.
        let x = self.height_within(length, self.p * self.q.abs().max(3));
        [
            around(&self.power(T, 1), &around(&x, &self.c(1))),
            around(&x, &self.c(self.q)),
        ]
    }

    /// q^x − 1 = −1 + q^x.
    pub(super) fn minus_one(&mut self, length: usize) -> Identity {
        let tower = around(&self.height_within(length, 2 * self.p), &self.c(1));
        [
            [&tower[..], &self.c(-1)].concat(),
            [self.c(-1), tower].concat(),
        ]
    }

    /// How many places of [`Self::carry_sum`] fit in `length` letters, if each place takes so many
    /// letters t^±1.
    fn places(&self, length: usize, letters_t: i64) -> i64 {
        let letters_a = self.p * (self.q - 1).abs();
        (length as i64 - self.p).max(0) / (letters_a + letters_t)
    }

    /// c · Π t^i c^(q−1) t^−i over i < k, by Horner's rule.
    fn carry_sum(&self, k: i64) -> Letters {
        if k == 0 {
            return self.c(1);
        }
        let place = [self.c(self.q - 1), self.power(T, 1)].concat();
        [self.c(1), place.repeat(k as usize), self.power(T, -k)].concat()
    }

    /// 1 + (q − 1)(1 + q + … + q^(k−1)) = q^k.
    pub(super) fn carry(&mut self, length: usize) -> Identity {
        let k = self.places(length, 2);
        [self.carry_sum(k), around(&self.power(T, k), &self.c(1))]
    }

    /// The same sum divided by q^k is 1. That second word is short, so the first gets its room too.
    pub(super) fn fractions(&mut self, length: usize) -> Identity {
        let k = self.places(2 * length, 4);
        let mut sum = self.carry_sum(k);
        // For p = 1 the summands commute at every height, so the sum may start anywhere.
        let start = if self.p == 1 {
            self.rng.random_range(0..sum.len())
        } else {
            0
        };
        let count = |sought: u8| {
            sum[..start]
                .iter()
                .filter(|&&letter| letter == sought)
                .count()
        };
        let start_height = count(code(T, false)) as i64 - count(code(T, true)) as i64;
        sum.rotate_left(start);
        [around(&self.power(T, start_height - k), &sum), self.c(1)]
    }

    /// A sum of many numbers ±q^x, in two orders.
    pub(super) fn many_numbers(&mut self, length: usize) -> Identity {
        // The shortest term is t c t⁻¹. With terms of about √length letters, both their number and
        // their size grow with the length.
        let shortest = 2 + self.p as usize;
        let longest = 4 * length.isqrt();
        let mut terms = Vec::new();
        let mut room = length;
        while room >= shortest {
            let size = self
                .rng
                .random_range(shortest..=longest.clamp(shortest, room));
            let sign = if self.rng.random() { 1 } else { -1 };
            let term = around(&self.height_within(size, self.p), &self.c(sign));
            room -= term.len();
            terms.push(term);
        }
        let first = terms.concat();
        terms.shuffle(self.rng);
        [first, terms.concat()]
    }
}
