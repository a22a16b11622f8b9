//! Words of G(p,pq) whose exponents are towers: trivial ones, and near misses.
//!
//! The exponents come from one sequence 1, q, q^q, … and its near neighbours, so that a small power
//! circuit holds them all. Relations with such exponents are put inside one another.

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::writer::Writer;
use crate::integer::{Int, Integers};
use crate::word::Letter::{A, B, T};
use crate::word::Syllable;
use crate::{Group, Word};

/// The storeys of the highest tower.
const STOREYS: u64 = 12;

/// A word is finished when so many relations have been too long for it.
const MOST_MISSES: usize = 4;

/// What a word takes in a circuit for tower exponents.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    /// The positions of the input.
    pub positions: usize,
    /// The nodes of the power circuit that holds the exponents.
    pub nodes: u64,
}

struct Builder<'a> {
    measure: fn(Word) -> Size,
    group: Group,
    integers: Integers,
    rng: &'a mut ChaCha8Rng,
    /// The logarithms 0, 1, q, q^q, … of the numbers that exponents are made of.
    towers: Vec<Int>,
}

/// A word that equals a^`exponent`.
struct PowerOfA {
    word: Vec<Syllable>,
    exponent: Int,
}

impl Builder<'_> {
    fn tower(&mut self) -> Int {
        self.towers[self.rng.random_range(0..self.towers.len())]
    }

    /// A multiple of p that is mostly ± p times one of the towers.
    fn exponent(&mut self) -> Int {
        let p = self.group.p() * if self.rng.random() { 1 } else { -1 };
        let place = self.tower();
        let small = if self.rng.random_ratio(1, 8) { p } else { 0 };
        self.integers.sum(vec![(p, place), (small, Int::ZERO)])
    }

    /// outer · inner · outer⁻¹.
    fn around(&mut self, outer: Syllable, inner: &[Syllable]) -> Vec<Syllable> {
        [&[outer], inner, &[outer.inverse(&mut self.integers)]].concat()
    }

    /// A power of aᵖ, spelled as a^x, as b⁻¹ t^x b, or as t^height aᵖ t^-height.
    fn power_of_a(&mut self) -> PowerOfA {
        let p = self.integers.int(self.group.p());
        let x = self.exponent();
        let height = self.tower();
        match self.rng.random_range(0..3) {
            0 => PowerOfA {
                word: vec![Syllable::new(A, x)],
                exponent: x,
            },
            1 => PowerOfA {
                word: self.around(Syllable::new(B, Int::MINUS_ONE), &[Syllable::new(T, x)]),
                exponent: x,
            },
            _ => PowerOfA {
                word: self.around(Syllable::new(T, height), &[Syllable::new(A, p)]),
                exponent: self
                    .integers
                    .scale(p, self.group.q(), height)
                    .expect("p has few digits"),
            },
        }
    }

    /// With a word w for a^x, one of w a^-x, b w b⁻¹ t^-x, a^y w a^-y a^-x and t^x t^-x.
    fn trivial_word(&mut self) -> Vec<Syllable> {
        let PowerOfA { word, exponent: x } = self.power_of_a();
        let minus_x = self.integers.negate(x);
        match self.rng.random_range(0..4) {
            0 => [word, vec![Syllable::new(A, minus_x)]].concat(),
            1 => {
                let power_of_t = self.around(Syllable::new(B, Int::ONE), &word);
                [power_of_t, vec![Syllable::new(T, minus_x)]].concat()
            }
            2 => {
                let other = Syllable::new(A, self.exponent());
                [self.around(other, &word), vec![Syllable::new(A, minus_x)]].concat()
            }
            _ => self.around(Syllable::new(T, x), &[]),
        }
    }

    fn word(&self, syllables: &[Syllable]) -> Word {
        Word::new(self.group, &self.integers, syllables.to_vec())
    }

    /// A word of at most `length` positions, unless it is spoilt, which half of them are.
    fn fill(&mut self, length: usize) -> Vec<Syllable> {
        let mut word = Vec::new();
        let mut room = length;
        let mut misses = 0;
        while misses < MOST_MISSES {
            let part = self.trivial_word();
            let size = (self.measure)(self.word(&part));
            match room.checked_sub(size.positions) {
                Some(rest) => {
                    let at = self.rng.random_range(0..=word.len());
                    word.splice(at..at, part);
                    room = rest;
                }
                None => misses += 1,
            }
        }
        if !word.is_empty() && self.rng.random() {
            self.spoil(&mut word);
        }
        word
    }

    /// Replaces an exponent of a or t, or swaps two neighbours.
    fn spoil(&mut self, word: &mut [Syllable]) {
        let at = self.rng.random_range(0..word.len());
        let other_exponent = self.exponent();
        if word[at].letter != B && self.rng.random() {
            word[at].exponent = other_exponent;
        } else {
            word.swap(at, at.saturating_sub(1));
        }
    }
}

/// A word with towers as exponents whose size, as `measure` tells it, is at most `most`.
pub fn on_towers(
    group: Group,
    most: Size,
    measure: fn(Word) -> Size,
    rng: &mut ChaCha8Rng,
) -> Word {
    let length = most.positions;
    let mut integers = Integers::new(group.base());
    let mut towers = vec![Int::ZERO];
    for storey in 1..most.nodes.min(STOREYS) as usize {
        towers.push(integers.sum(vec![(1, towers[storey - 1])]));
    }
    let mut builder = Builder {
        measure,
        group,
        integers,
        rng,
        towers,
    };
    // A word that does not fit is tried again without the highest tower.
    while !builder.towers.is_empty() {
        let syllables = builder.fill(length);
        let size = measure(builder.word(&syllables));
        if !syllables.is_empty() && size.positions <= length && size.nodes <= most.nodes {
            return builder.word(&syllables);
        }
        builder.towers.pop();
    }
    // Plain letters fit any circuit.
    Word::from_codes(group, &Writer::new(group, length, rng).near_miss(length))
}
