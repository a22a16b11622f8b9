//! Words of G(p,pq) whose exponents are towers: trivial ones, and near misses.
//!
//! The exponents come from one sequence 1, q, q^q, … and its near neighbours, so that a small power
//! circuit holds them all. Relations with such exponents are put inside one another.

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::letters::Writer;
use crate::integer::{Int, Integers};
use crate::word::Letter::{A, B, T};
use crate::word::Syllable;
use crate::{Group, Word};

/// The storeys of the highest tower.
const STOREYS: u64 = 12;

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
    z: Integers,
    rng: &'a mut ChaCha8Rng,
    towers: Vec<Int>,
}

impl Builder<'_> {
    /// A multiple of p that is mostly ± p times one of the towers.
    fn exponent(&mut self) -> Int {
        let p = self.group.p() * if self.rng.random() { 1 } else { -1 };
        let place = self.towers[self.rng.random_range(0..self.towers.len())];
        let small = if self.rng.random_ratio(1, 8) { p } else { 0 };
        self.z.sum(vec![(p, place), (small, Int::ZERO)])
    }

    fn around(&mut self, outer: Syllable, inner: &[Syllable]) -> Vec<Syllable> {
        [&[outer], inner, &[outer.inverse(&mut self.z)]].concat()
    }

    /// A word for a power of aᵖ, with its exponent.
    fn power_of_a(&mut self) -> (Vec<Syllable>, Int) {
        let (p, x) = (self.z.int(self.group.p()), self.exponent());
        let height = self.towers[self.rng.random_range(0..self.towers.len())];
        match self.rng.random_range(0..3) {
            0 => (vec![Syllable::new(A, x)], x),
            1 => (
                self.around(Syllable::new(B, Int::MINUS_ONE), &[Syllable::new(T, x)]),
                x,
            ),
            _ => {
                let word = self.around(Syllable::new(T, height), &[Syllable::new(A, p)]);
                (word, self.z.scale(p, self.group.q(), height))
            }
        }
    }

    fn trivial_word(&mut self) -> Vec<Syllable> {
        let (word, x) = self.power_of_a();
        let minus_x = self.z.negate(x);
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
        Word::new(self.group, self.z.clone(), syllables.to_vec())
    }

    /// A word of at most `length` positions, unless it is spoilt, which half of them are.
    fn fill(&mut self, length: usize) -> Vec<Syllable> {
        let (mut word, mut room, mut misses) = (Vec::new(), length, 0);
        while misses < 4 {
            let part = self.trivial_word();
            match room.checked_sub((self.measure)(self.word(&part)).positions) {
                Some(rest) => {
                    let at = self.rng.random_range(0..=word.len());
                    word.splice(at..at, part);
                    room = rest;
                }
                None => misses += 1,
            }
        }
        if !word.is_empty() && self.rng.random() {
            let (at, other) = (self.rng.random_range(0..word.len()), self.exponent());
            match word[at].letter != B && self.rng.random() {
                true => word[at].exponent = other,
                false => word.swap(at, at.saturating_sub(1)),
            }
        }
        word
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
    let (mut z, mut towers) = (Integers::new(group.base()), vec![Int::ZERO]);
    for storey in 1..most.nodes.min(STOREYS) as usize {
        towers.push(z.shift(Int::ONE, towers[storey - 1]));
    }
    let mut builder = Builder {
        measure,
        group,
        z,
        rng,
        towers,
    };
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
