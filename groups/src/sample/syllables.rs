//! Words of BS(p,pq) whose exponents are towers: trivial ones, and near misses.
//!
//! A word for a power of aᵖ is built with its value in hand, from sums and from conjugates by t^±x.
//! Neighbouring powers of one letter are then merged, so that a power of t cancels against parts of
//! several others.

use std::ops::Range;

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use crate::Group;
use crate::integer::{Int, Integers};
use crate::word::Letter::{A, T};
use crate::word::{Syllable, Word};

/// The exponent at the top of the towers. Its power is past 64 bits in every base.
const TOP_EXPONENT: Range<i64> = 64..100;

/// Few towers serve the whole word, so that its power circuit stays small. Exponents of t are taken
/// only from the lower ones, because they become exponents of q in those of a.
const TOWERS: usize = 3;
const LOWER_TOWERS: usize = 2;

/// The syllables of t^x a^k t^-x, and those of the same with the power of a that cancels it.
const SHORTEST_CONJUGATE: usize = 3;
const SHORTEST_RELATION: usize = 4;

/// The most trivial words that a sample is a product of.
const MOST_PARTS: usize = 8;

/// A part is conjugated by t^x a only if there is room for so many syllables.
const ROOM_FOR_A_FENCE: usize = 10;

/// A word of at most `length` syllables. It is trivial unless `spoilt`, and then mostly not.
pub(super) fn word(group: Group, length: usize, spoilt: bool, rng: &mut ChaCha8Rng) -> Word {
    let mut integers = Integers::new(group.base());
    let mut tower = integers.int(rng.random_range(TOP_EXPONENT));
    let towers = std::array::from_fn(|_| {
        tower = integers.sum(vec![(1, tower)]);
        tower
    });
    let mut builder = Builder {
        integers,
        rng,
        p: group.p().abs(),
        q: group.q(),
        towers,
        word: Vec::new(),
    };
    builder.trivial(length);
    if spoilt {
        builder.spoil();
    }
    Word::new(group, builder.integers, builder.word)
}

struct Builder<'a> {
    integers: Integers,
    rng: &'a mut ChaCha8Rng,
    p: i64,
    q: i64,
    /// Each is the base to the power of the one before.
    towers: [Int; TOWERS],
    word: Vec<Syllable>,
}

impl Builder<'_> {
    /// Appends trivial words while the whole stays within `length` syllables.
    fn trivial(&mut self, length: usize) {
        if length < SHORTEST_RELATION {
            // Only t^x t^-x fits, if anything does. `append` would merge it away.
            let power = Syllable::new(T, self.height());
            if length > 1 {
                self.word.extend([power, power.inverse(&mut self.integers)]);
            }
            return;
        }
        for _ in 0..MOST_PARTS {
            let room = length - self.word.len();
            if room < SHORTEST_RELATION {
                break;
            }
            self.trivial_part(room);
        }
    }

    /// Appends a trivial word of at most `length` syllables. It may be conjugated by a *fence* t^x a.
    /// If p > 1, nothing behind that lone a can cancel against the other parts of the word.
    fn trivial_part(&mut self, length: usize) {
        let is_fenced = length >= ROOM_FOR_A_FENCE && self.rng.random();
        // The height is drawn even if there is no fence.
        let fence = [Syllable::new(T, self.height()), Syllable::new(A, Int::ONE)];
        let fence: &[Syllable] = if is_fenced { &fence } else { &[] };
        for &syllable in fence {
            self.append(syllable);
        }
        self.equal_to(Int::ZERO, length - 2 * fence.len());
        for syllable in fence.iter().rev() {
            let inverse = syllable.inverse(&mut self.integers);
            self.append(inverse);
        }
    }

    /// Appends at most `length` syllables that equal a^target, for a multiple `target` of p.
    fn equal_to(&mut self, target: Int, length: usize) {
        let value = self.power_of_a(length - 1);
        let rest = self.integers.subtract(target, value);
        self.append(Syllable::new(A, rest));
    }

    /// Appends at most `length` syllables that equal a^k with p dividing k, and returns k.
    fn power_of_a(&mut self, length: usize) -> Int {
        if length == 0 {
            return Int::ZERO;
        }
        if length < SHORTEST_CONJUGATE {
            let k = self.multiple_of_p();
            self.append(Syllable::new(A, k));
            return k;
        }
        if length >= 2 * SHORTEST_CONJUGATE && self.rng.random_ratio(2, 3) {
            let share = self.rng.random_range(length / 3..=length / 2);
            let first = self.power_of_a(share);
            let second = self.power_of_a(length - share);
            return self.integers.add(first, second);
        }
        self.conjugated_power_of_a(length)
    }

    /// As [`Self::power_of_a`], for t^x w t^-x or t^-x w t^x with a shorter such word w.
    fn conjugated_power_of_a(&mut self, length: usize) -> Int {
        let up = self.height();
        let down = self.integers.negate(up);
        if self.rng.random() {
            self.append(Syllable::new(T, up));
            let k = self.power_of_a(length - 2);
            self.append(Syllable::new(T, down));
            return self.scale(k, up);
        }
        // This direction divides by q^x, so the result is chosen first.
        let k = self.multiple_of_p();
        let inner = self.scale(k, up);
        self.append(Syllable::new(T, down));
        self.equal_to(inner, length - 2);
        self.append(Syllable::new(T, up));
        k
    }

    /// k · q^height.
    fn scale(&mut self, k: Int, height: Int) -> Int {
        let product = self.integers.scale(k, self.q, height);
        product.expect("the places in a sample are sums of a few towers")
    }

    /// A positive number near one of the lower towers.
    fn height(&mut self) -> Int {
        let tower = self.towers[self.rng.random_range(0..LOWER_TOWERS)];
        self.integers
            .add(tower, Int::tiny(self.rng.random_range(-1..=1)))
    }

    /// ±p, or that times the base to the power of a tower.
    fn multiple_of_p(&mut self) -> Int {
        let place = if self.rng.random() {
            Int::ZERO
        } else {
            self.towers[self.rng.random_range(0..TOWERS)]
        };
        let digit = if self.rng.random() { self.p } else { -self.p };
        self.integers.sum(vec![(digit, place)])
    }

    /// Appends a power, and joins it to a last power of the same letter.
    fn append(&mut self, mut syllable: Syllable) {
        if let Some(last) = self.word.pop_if(|last| last.letter == syllable.letter) {
            syllable.exponent = self.integers.add(syllable.exponent, last.exponent);
        }
        if syllable.exponent != Int::ZERO {
            self.word.push(syllable);
        }
    }

    /// Moves a little from one exponent to another of the same letter, or just adds it.
    fn spoil(&mut self) {
        if self.word.is_empty() {
            let k = self.multiple_of_p();
            self.word.push(Syllable::new(A, k));
            return;
        }
        let from = self.rng.random_range(0..self.word.len());
        let amount = if self.word[from].letter == A && self.rng.random() {
            self.p
        } else {
            1
        };
        let amount = self.integers.int(amount);
        self.word[from].exponent = self.integers.subtract(self.word[from].exponent, amount);
        // The letters alternate, so this is the next power of the same one.
        if let Some(to) = self.word.get_mut(from + 2) {
            to.exponent = self.integers.add(to.exponent, amount);
        }
    }
}
