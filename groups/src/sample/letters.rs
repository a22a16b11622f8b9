//! Trivial words of G(p,pq) in plain letters, and near misses.
//!
//! Most families spell one power of c = aᵖ in two ways. Such a pair (u, v) can be *lifted*: b u b⁻¹
//! and b v b⁻¹ are equal powers of t, so conjugating c by each gives a pair one storey higher, in
//! which the first pair's arithmetic happens inside an exponent.

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_chacha::ChaCha8Rng;

use crate::Group;
use crate::word::Letter::{self, A, B, T};
use crate::word::code::code;

/// Position codes.
pub(super) type Letters = Vec<u8>;

#[derive(Clone, Copy, Debug)]
pub(super) enum Family {
    /// Conjugates of the two relators, inside one another.
    Relators,
    /// A tower commutes with a small power of the same letter.
    TowerCommutator,
    /// q^(x+1) = q · q^x for a tower x.
    TowerIdentity,
    /// q^x − 1 = −1 + q^x for a tower x, whose plain digits would all be non-zero.
    MinusOne,
    /// 1 + (q − 1)(1 + q + … + q^(k−1)) = q^k.
    Carry,
    /// The same sum divided by q^k, so that only the whole is an integer.
    Fractions,
    /// Many different towers, added in two orders.
    ManyNumbers,
    /// Pinches around pinches whose letters b alternate in sign.
    AlternatingNest,
    /// Pinches around pinches with any signs.
    MixedNest,
}

impl Family {
    pub(super) const ALL: [Self; 9] = [
        Self::Relators,
        Self::TowerCommutator,
        Self::TowerIdentity,
        Self::MinusOne,
        Self::Carry,
        Self::Fractions,
        Self::ManyNumbers,
        Self::AlternatingNest,
        Self::MixedNest,
    ];
}

/// The shortest relator, b a b⁻¹ t⁻¹.
const SHORTEST: usize = 4;

pub(super) fn inverse(word: &[u8]) -> Letters {
    word.iter().rev().map(|code| code ^ 1).collect()
}

/// x w x⁻¹.
pub(super) fn around(x: &[u8], w: &[u8]) -> Letters {
    [x, w, &inverse(x)].concat()
}

pub(super) struct Writer<'a> {
    pub(super) rng: &'a mut ChaCha8Rng,
    pub(super) p: i64,
    pub(super) q: i64,
    longest: usize,
}

impl<'a> Writer<'a> {
    pub(super) fn new(group: Group, longest: usize, rng: &'a mut ChaCha8Rng) -> Self {
        Self {
            rng,
            p: group.p().abs(),
            q: group.q(),
            longest,
        }
    }

    /// A power written out. One that could never fit is cut short, but is still too long to use.
    pub(super) fn power(&self, letter: Letter, exponent: i64) -> Letters {
        vec![
            code(letter, exponent < 0);
            exponent.unsigned_abs().min(self.longest as u64 + 1) as usize
        ]
    }

    fn c(&self, exponent: i64) -> Letters {
        self.power(A, self.p * exponent)
    }

    pub(super) fn random_letter(&mut self) -> u8 {
        self.rng.random_range(code(A, false)..=code(T, true))
    }

    /// A trivial word of a random family, of `length` letters or one fewer.
    pub(super) fn trivial_word(&mut self, length: usize) -> Letters {
        let family = *Family::ALL.choose(self.rng).expect("there are families");
        let word = self.fill(family, length);
        self.turned(word)
    }

    /// A random rotation of a word or of its inverse.
    fn turned(&mut self, mut word: Letters) -> Letters {
        if !word.is_empty() {
            let turn = self.rng.random_range(0..word.len());
            word.rotate_left(turn);
        }
        if self.rng.random() {
            inverse(&word)
        } else {
            word
        }
    }

    /// A trivial word with one small change. Most changes keep the exponent sum of every letter.
    pub(super) fn near_miss(&mut self, length: usize) -> Letters {
        let added = self.rng.random_range(0..=length.min(2));
        let mut word = self.trivial_word(length - added);
        let at = self.rng.random_range(0..=word.len());
        match added {
            0 if at + 1 < word.len() => word.swap(at, at + 1),
            0 => {}
            1 => word.insert(at, code(A, self.rng.random())),
            _ => {
                let (letter, later) = (self.random_letter(), at + self.rng.random_range(1..8));
                word.insert(later.min(word.len()), letter);
                word.insert(at, letter ^ 1);
            }
        }
        word
    }

    /// Puts words of one family inside one another until no more fit.
    pub(super) fn fill(&mut self, family: Family, length: usize) -> Letters {
        let mut word = Letters::new();
        while let room @ 2.. = length - word.len() {
            let fitting = (0..4).find_map(|attempt| {
                let part = self.member(family, room - room * attempt / 4);
                (1..=room).contains(&part.len()).then_some(part)
            });
            let part = fitting.unwrap_or_else(|| self.relators(room));
            let at = self.rng.random_range(0..=word.len());
            word.splice(at..at, part);
        }
        word
    }

    /// A trivial word of about `length` letters. It may come out longer.
    fn member(&mut self, family: Family, length: usize) -> Letters {
        let pair: fn(&mut Self, usize) -> [Letters; 2] = match family {
            Family::Relators => return self.relators(length),
            Family::AlternatingNest => return self.nest(length, false),
            Family::MixedNest => return self.nest(length, true),
            Family::TowerCommutator => Self::commuting,
            Family::TowerIdentity => Self::next_power,
            Family::MinusOne => Self::minus_one,
            Family::Carry => Self::carry,
            Family::Fractions => Self::fractions,
            Family::ManyNumbers => Self::many_numbers,
        };
        let (mut each, mut lifts) = (length / 2, 0);
        let lift_cost = SHORTEST + self.p as usize;
        while each >= 5 * lift_cost && self.rng.random() {
            (each, lifts) = ((each - lift_cost) / 2, lifts + 1);
        }
        let [u, v] = pair(self, each).map(|word| {
            (0..lifts).fold(word, |word, _| {
                around(&around(&self.power(B, 1), &word), &self.c(1))
            })
        });
        [u, inverse(&v)].concat()
    }

    /// A product of relators of at most `length` letters, which is at least 2.
    fn relators(&mut self, length: usize) -> Letters {
        let long = (2 + self.p + self.p * self.q.abs()) as usize;
        let word = if length < SHORTEST {
            around(&[self.random_letter()], &[])
        } else if length >= long && length < 2 * long && self.rng.random_ratio(2, 3) {
            [around(&self.power(T, 1), &self.c(1)), self.c(-self.q)].concat()
        } else if length < 2 * SHORTEST {
            [
                around(&self.power(B, 1), &self.power(A, 1)),
                self.power(T, -1),
            ]
            .concat()
        } else {
            let share = self.rng.random_range(length / 4..=length / 2).max(SHORTEST);
            let mut outer = self.relators(share);
            let at = self.rng.random_range(0..=outer.len());
            let inner = self.relators(length - outer.len());
            outer.splice(at..at, inner);
            outer
        };
        self.turned(word)
    }

    /// A power t^x of at most `length` letters, with x ≥ 0 and mostly a tower. For q < 0 every such
    /// x is even, so that q^x is positive.
    fn height(&mut self, length: usize) -> Letters {
        let step = if self.q < 0 { 2 } else { 1 };
        let storey = SHORTEST + (step * self.p) as usize;
        if length < storey + 2 || (length < 4 * storey && self.rng.random_ratio(1, 3)) {
            return self.power(T, length as i64 / step * step);
        }
        let extra = step * self.rng.random_range(0..=1);
        let extra = self.power(T, extra);
        let below = self.height((length + 2 - storey - extra.len()) / 2);
        [
            around(&self.power(B, 1), &around(&below, &self.c(step))),
            extra,
        ]
        .concat()
    }

    /// A height that leaves room for `besides` more letters when it is written twice.
    fn height_within(&mut self, length: usize, besides: i64) -> Letters {
        self.height(length.saturating_sub(besides as usize) / 2)
    }

    fn commuting(&mut self, length: usize) -> [Letters; 2] {
        let tower = around(&self.height_within(length, self.p + 1), &self.c(1));
        let a = self.power(A, 1);
        [[&tower[..], &a].concat(), [a, tower].concat()]
    }

    fn next_power(&mut self, length: usize) -> [Letters; 2] {
        let x = self.height_within(length, self.p * self.q.abs().max(3));
        [
            around(&self.power(T, 1), &around(&x, &self.c(1))),
            around(&x, &self.c(self.q)),
        ]
    }

    fn minus_one(&mut self, length: usize) -> [Letters; 2] {
        let tower = around(&self.height_within(length, 2 * self.p), &self.c(1));
        [
            [&tower[..], &self.c(-1)].concat(),
            [self.c(-1), tower].concat(),
        ]
    }

    /// How many places of the carry's sum fit in `length` letters.
    fn places(&self, length: usize, per_place: i64) -> i64 {
        (length as i64 - self.p).max(0) / (self.p * (self.q - 1).abs() + per_place)
    }

    /// c · Π t^i c^(q−1) t^−i over i < k, by Horner's rule.
    fn carry_sum(&self, k: i64) -> Letters {
        let place = if k > 0 {
            [self.c(self.q - 1), self.power(T, 1)].concat()
        } else {
            Vec::new()
        };
        [self.c(1), place.repeat(k as usize), self.power(T, -k)].concat()
    }

    fn carry(&mut self, length: usize) -> [Letters; 2] {
        let k = self.places(length, 2);
        [self.carry_sum(k), around(&self.power(T, k), &self.c(1))]
    }

    fn fractions(&mut self, length: usize) -> [Letters; 2] {
        let k = self.places(2 * length, 4);
        let mut sum = self.carry_sum(k);
        // For p = 1 the summands commute at every height, so the sum may start anywhere.
        let start = if self.p == 1 {
            self.rng.random_range(0..sum.len())
        } else {
            0
        };
        let rise = sum[..start]
            .iter()
            .filter(|&&letter| letter == code(T, false))
            .count();
        let fall = sum[..start]
            .iter()
            .filter(|&&letter| letter == code(T, true))
            .count();
        sum.rotate_left(start);
        [
            around(&self.power(T, rise as i64 - fall as i64 - k), &sum),
            self.c(1),
        ]
    }

    fn many_numbers(&mut self, length: usize) -> [Letters; 2] {
        let (mut terms, mut room) = (Vec::new(), length);
        let (least, most) = (2 + self.p as usize, 4 * length.isqrt());
        while room >= least {
            let size = self.rng.random_range(least..=most.clamp(least, room));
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
