//! Words of BS(p,pq) whose exponents are towers: trivial ones, and near misses.
//!
//! A word for a power of aᵖ is built with its value in hand, from sums and from conjugates by t^±x.
//! Neighbouring powers of one letter are then merged, so that a power of t cancels against parts of
//! several others.

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use crate::Group;
use crate::integer::{Int, Integers};
use crate::word::Letter::{A, T};
use crate::word::{Syllable, Word};

/// A word of at most `length` syllables. It is trivial unless `spoilt`, and then mostly not.
pub(super) fn word(group: Group, length: usize, spoilt: bool, rng: &mut ChaCha8Rng) -> Word {
    let mut z = Integers::new(group.base());
    let mut tower = z.int(rng.random_range(64..100));
    let towers = [(); 3].map(|()| {
        tower = z.sum(vec![(1, tower)]);
        tower
    });
    let mut builder = Builder {
        z,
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
    Word::new(group, builder.z, builder.word)
}

struct Builder<'a> {
    z: Integers,
    rng: &'a mut ChaCha8Rng,
    p: i64,
    q: i64,
    /// Few towers serve the whole word, so that its power circuit stays small.
    towers: [Int; 3],
    word: Vec<Syllable>,
}

impl Builder<'_> {
    /// Appends trivial words while the whole stays within `length` syllables.
    fn trivial(&mut self, length: usize) {
        if length < 4 {
            // Too short for a relation, so these syllables have to stay unmerged.
            let x = self.height();
            let pair = [Syllable::new(T, x), Syllable::new(T, self.z.negate(x))];
            return self.word.extend(pair.into_iter().filter(|_| length > 1));
        }
        for _ in 0..8 {
            let room = length - self.word.len();
            if room < 4 {
                break;
            }
            // Behind a lone a, nothing can cancel against the word's other parts if p > 1.
            let (fenced, x) = (room >= 10 && self.rng.random(), self.height());
            let fence = [Syllable::new(T, x), Syllable::new(A, Int::ONE)];
            let fence = &fence[..if fenced { 2 } else { 0 }];
            fence.iter().for_each(|&syllable| self.append(syllable));
            self.equal_to(Int::ZERO, room - 2 * fence.len());
            for syllable in fence.iter().rev() {
                let inverse = syllable.inverse(&mut self.z);
                self.append(inverse);
            }
        }
    }

    /// Appends at most `length` syllables that equal a^target, for a multiple `target` of p.
    fn equal_to(&mut self, target: Int, length: usize) {
        let value = self.power_of_a(length - 1);
        let rest = self.z.subtract(target, value);
        self.append(Syllable::new(A, rest));
    }

    /// Appends at most `length` syllables that equal a^k with p dividing k, and returns k.
    fn power_of_a(&mut self, length: usize) -> Int {
        if length == 0 {
            return Int::ZERO;
        }
        if length < 3 {
            let k = self.multiple_of_p();
            self.append(Syllable::new(A, k));
            return k;
        }
        if length >= 6 && self.rng.random_ratio(2, 3) {
            let share = self.rng.random_range(length / 3..=length / 2);
            let (first, second) = (self.power_of_a(share), self.power_of_a(length - share));
            return self.z.add(first, second);
        }
        let up = self.height();
        let down = self.z.negate(up);
        if self.rng.random() {
            self.append(Syllable::new(T, up));
            let k = self.power_of_a(length - 2);
            self.append(Syllable::new(T, down));
            return self.z.scale(k, self.q, up);
        }
        let k = self.multiple_of_p();
        let inner = self.z.scale(k, self.q, up);
        self.append(Syllable::new(T, down));
        self.equal_to(inner, length - 2);
        self.append(Syllable::new(T, up));
        k
    }

    /// A positive number near one of the lower towers.
    fn height(&mut self) -> Int {
        let tower = self.towers[self.rng.random_range(0..2)];
        self.z.add(tower, Int::tiny(self.rng.random_range(-1..=1)))
    }

    fn multiple_of_p(&mut self) -> Int {
        let place = if self.rng.random() {
            Int::ZERO
        } else {
            self.towers[self.rng.random_range(0..3)]
        };
        self.z.sum(vec![(
            if self.rng.random() { self.p } else { -self.p },
            place,
        )])
    }

    fn append(&mut self, mut syllable: Syllable) {
        if let Some(last) = self.word.pop_if(|last| last.letter == syllable.letter) {
            syllable.exponent = self.z.add(syllable.exponent, last.exponent);
        }
        if syllable.exponent != Int::ZERO {
            self.word.push(syllable);
        }
    }

    /// Moves a little from one exponent to another of the same letter, or just adds it.
    fn spoil(&mut self) {
        if self.word.is_empty() {
            let k = self.multiple_of_p();
            return self.word.push(Syllable::new(A, k));
        }
        let from = self.rng.random_range(0..self.word.len());
        let amount = if self.word[from].letter == A && self.rng.random() {
            self.p
        } else {
            1
        };
        let amount = self.z.int(amount);
        self.word[from].exponent = self.z.subtract(self.word[from].exponent, amount);
        if let Some(to) = self.word.get_mut(from + 2) {
            to.exponent = self.z.add(to.exponent, amount);
        }
    }
}
