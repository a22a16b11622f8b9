//! Seeded words in plain letters, their conjugates in disguise, and near misses.

use britton_groups::word::code;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Setup;

pub(super) struct Words {
    setup: Setup,
    pub(super) rng: ChaCha8Rng,
}

pub(super) struct SampledPair {
    pub(super) words: [String; 2],
    /// Otherwise one word was nudged, which may still have left the two conjugate.
    pub(super) is_made_conjugate: bool,
}

/// The same letter in the other case.
fn inverse_letter(letter: char) -> char {
    if letter.is_uppercase() {
        letter.to_ascii_lowercase()
    } else {
        letter.to_ascii_uppercase()
    }
}

pub(super) fn inverse(word: &str) -> String {
    word.chars().rev().map(inverse_letter).collect()
}

pub(super) fn power(word: &str, exponent: i64) -> String {
    let once = if exponent < 0 {
        inverse(word)
    } else {
        word.to_owned()
    };
    once.repeat(exponent.unsigned_abs() as usize)
}

fn freely_reduced(word: &str) -> String {
    word.chars().fold(String::new(), |mut kept, letter| {
        if kept.ends_with(inverse_letter(letter)) {
            kept.pop();
        } else {
            kept.push(letter);
        }
        kept
    })
}

impl Words {
    pub(super) fn new(setup: Setup, seed: u64) -> Words {
        let rng = ChaCha8Rng::seed_from_u64(seed);
        Words { setup, rng }
    }

    fn signed(&mut self, word: &str) -> String {
        power(word, *[1, -1].choose(&mut self.rng).unwrap())
    }

    /// An element of BS(p,pq). Where `depth` allows, it has pinches, whose powers are towers.
    pub(super) fn block(&mut self, depth: u32) -> String {
        let c = power("a", self.setup.group.p());
        let lengths = 0..self.setup.n.ilog2().saturating_sub(2).max(2) + 1;
        let syllable = |_| {
            let syllable = match self.rng.random_range(0..if depth > 0 { 10 } else { 7 }) {
                0..=2 => "t".to_owned(),
                3..=4 => c.clone(),
                5 => "a".to_owned(),
                6 => format!("T{c}t"),
                7 => self.tower(depth),
                8 => format!("B{}b", self.tower(depth - 1)),
                _ => format!(
                    "bT{}tB",
                    c.repeat(self.setup.group.q().unsigned_abs() as usize)
                ),
            };
            self.signed(&syllable)
        };
        let mut syllables: Vec<String> = lengths.map(syllable).collect();
        syllables.truncate(self.rng.random_range(0..=syllables.len()));
        syllables.concat()
    }

    /// A power of tᵖ.
    pub(super) fn tower(&mut self, depth: u32) -> String {
        let p = self.setup.group.p();
        if depth == 0 {
            return power("t", p * self.rng.random_range(1..=2));
        }
        let shift = self.tower(depth - 1);
        format!("b{shift}{}{}B", power("a", p), inverse(&shift))
    }

    /// A word with letters b, which alternate half of the time.
    fn word(&mut self) -> String {
        let alternates = self.rng.random_bool(0.5);
        let pairs = self.rng.random_range(1..=(self.setup.n / 8).max(2));
        let letters = 2 * pairs - usize::from(!alternates && self.rng.random_bool(0.5));
        let depth = self
            .rng
            .random_range(0..=self.setup.n.ilog2().saturating_sub(3));
        let piece = |i: usize| {
            let letter = if alternates {
                ["B", "b"][i % 2].to_owned()
            } else {
                self.signed("b")
            };
            letter + &self.block(depth)
        };
        (0..letters).map(piece).collect()
    }

    /// A conjugate: powers pass through some letters b, and the result is rotated or conjugated.
    pub(super) fn disguise(&mut self, word: &str) -> String {
        let p = self.setup.group.p();
        let rarity = self.rng.random_range(1..4);
        let pass = |letter: char| {
            let k = *[-2, -1, -1, 1, 1, 2, 3].choose(&mut self.rng).unwrap();
            let k = k * p * i64::from(self.rng.random_ratio(1, rarity));
            let t = power("t", k);
            let a = power("a", -k);
            match letter {
                'b' => format!("{t}b{a}"),
                'B' => format!("{a}B{t}"),
                _ => letter.to_string(),
            }
        };
        let word: String = word.chars().map(pass).collect();
        let (front, back) = word.split_at(self.rng.random_range(0..=word.len()));
        let z = match self.rng.random_range(0..6) {
            0 => self.block(1),
            1 => self.block(0) + &self.signed("b"),
            _ => String::new(),
        };
        let word = freely_reduced(&format!("{}{back}{front}{z}", inverse(&z)));
        let reduced = self.setup.word(&word).reduce().unwrap();
        let fits = reduced.expanded_length().is_some_and(|n| n <= self.setup.n);
        if fits && self.rng.random_bool(0.7) {
            return code::spell(&reduced.codes().unwrap(), false);
        }
        word
    }

    /// The word with one small change, which mostly keeps the sums of the exponents.
    pub(super) fn nudge(&mut self, word: &str) -> String {
        let mut word = word.to_owned();
        let moved = match self.rng.random_range(0..4) {
            0 => vec![self.signed("a")],
            1 => {
                let letter = *["a", "t"].choose(&mut self.rng).unwrap();
                let run = power(
                    letter,
                    *[1, self.setup.group.p()].choose(&mut self.rng).unwrap(),
                );
                vec![inverse(&run), run]
            }
            _ if word.is_empty() => vec![self.signed("t")],
            _ => vec![
                word.remove(self.rng.random_range(0..word.len()))
                    .to_string(),
            ],
        };
        for letters in moved {
            word.insert_str(self.rng.random_range(0..=word.len()), &letters);
        }
        freely_reduced(&word)
    }

    /// A pair that fits the circuit.
    pub(super) fn pair(&mut self) -> SampledPair {
        loop {
            let u = match self.rng.random_range(0..12) {
                0 => self.block(1),
                _ => self.word(),
            };
            let is_made_conjugate = self.rng.random_bool(0.4);
            let near = if is_made_conjugate {
                u.clone()
            } else {
                self.nudge(&u)
            };
            let mut pair = [u, self.disguise(&near)];
            pair.rotate_left(self.rng.random_range(0..2));
            if pair.iter().all(|word| word.len() <= self.setup.n) {
                return SampledPair {
                    words: pair,
                    is_made_conjugate,
                };
            }
        }
    }
}
