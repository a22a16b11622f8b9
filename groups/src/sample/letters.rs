//! Trivial words of G(p,pq) in plain letters, and near misses.
//!
//! Most families spell one power of c = aᵖ in two ways. Such a pair (u, v) can be *lifted*: b u b⁻¹
//! and b v b⁻¹ are equal powers of t, so conjugating c by each gives a pair one storey higher, in
//! which the first pair's arithmetic happens inside an exponent.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::identities::Identity;
use super::writer::{Letters, SHORTEST_RELATOR, Writer, around, inverse, inverse_letter};
use crate::word::Letter::{A, T};
use crate::word::code::code;

/// A letter and its inverse.
const SHORTEST_TRIVIAL_WORD: usize = 2;

/// A family is asked so many times for a word that fits, each time for a shorter one.
const ATTEMPTS: usize = 4;

/// An identity is lifted only if each of its words is so many times as long as what a lift adds.
const LENGTH_PER_LIFT: usize = 5;

/// A letter and its inverse that spoil a word are inserted less than this far apart.
const SPOILER_DISTANCE: usize = 8;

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

impl Writer<'_> {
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
        // Swap two neighbours, or insert a^±1, or insert a letter and its inverse a little apart.
        match added {
            0 if at + 1 < word.len() => word.swap(at, at + 1),
            0 => {}
            1 => word.insert(at, code(A, self.rng.random())),
            _ => {
                let letter = self.random_letter();
                let later = at + self.rng.random_range(1..SPOILER_DISTANCE);
                word.insert(later.min(word.len()), letter);
                word.insert(at, inverse_letter(letter));
            }
        }
        word
    }

    /// Puts words of one family inside one another until no more fit.
    pub(super) fn fill(&mut self, family: Family, length: usize) -> Letters {
        let mut word = Letters::new();
        while let room @ SHORTEST_TRIVIAL_WORD.. = length - word.len() {
            let fitting = (0..ATTEMPTS).find_map(|attempt| {
                let part = self.member(family, room - room * attempt / ATTEMPTS);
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
        match family {
            Family::Relators => self.relators(length),
            Family::AlternatingNest => self.nest(length, false),
            Family::MixedNest => self.nest(length, true),
            Family::TowerCommutator => self.lifted(Self::commuting, length),
            Family::TowerIdentity => self.lifted(Self::next_power, length),
            Family::MinusOne => self.lifted(Self::minus_one, length),
            Family::Carry => self.lifted(Self::carry, length),
            Family::Fractions => self.lifted(Self::fractions, length),
            Family::ManyNumbers => self.lifted(Self::many_numbers, length),
        }
    }

    /// u v⁻¹ for an identity u = v that is lifted a random number of times, which may be 0.
    fn lifted(&mut self, identity: fn(&mut Self, usize) -> Identity, length: usize) -> Letters {
        // A lift writes a word twice, with four letters b^±1 and one c.
        let added_by_lift = 4 + self.p as usize;
        let mut side_length = length / 2;
        let mut lifts = 0;
        while side_length >= LENGTH_PER_LIFT * added_by_lift && self.rng.random() {
            side_length = (side_length - added_by_lift) / 2;
            lifts += 1;
        }
        let mut sides = identity(self, side_length);
        for _ in 0..lifts {
            sides = sides.map(|side| around(&self.inside_b(&side), &self.c(1)));
        }
        let [u, v] = sides;
        [u, inverse(&v)].concat()
    }

    /// A product of relators of at most `length` letters, which is at least 2.
    fn relators(&mut self, length: usize) -> Letters {
        // The length of t c t⁻¹ c^-q.
        let long_relator = (2 + self.p + self.p * self.q.abs()) as usize;
        let fits_one_long_relator = (long_relator..2 * long_relator).contains(&length);
        let word = if length < SHORTEST_RELATOR {
            around(&[self.random_letter()], &[])
        } else if fits_one_long_relator && self.rng.random_ratio(2, 3) {
            [around(&self.power(T, 1), &self.c(1)), self.c(-self.q)].concat()
        } else if length < 2 * SHORTEST_RELATOR {
            [self.inside_b(&self.power(A, 1)), self.power(T, -1)].concat()
        } else {
            self.relators_inside_relators(length)
        };
        self.turned(word)
    }

    fn relators_inside_relators(&mut self, length: usize) -> Letters {
        let outer_length = self.rng.random_range(length / 4..=length / 2);
        let mut outer = self.relators(outer_length.max(SHORTEST_RELATOR));
        let at = self.rng.random_range(0..=outer.len());
        let inner = self.relators(length - outer.len());
        outer.splice(at..at, inner);
        outer
    }
}
