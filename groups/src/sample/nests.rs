//! Deep nests of pinches. Each ring pinches only once all rings inside it have, which is the worst
//! case for a parallel reduction. The numbers stay small, so the nest is grown from the inside with
//! its value in hand.

use std::collections::VecDeque;

use rand::Rng;

use super::letters::{Letters, Writer};
use crate::word::Letter::{self, A, B, T};

/// A word that equals letter^value.
struct Nest {
    word: VecDeque<u8>,
    letter: Letter,
    value: i64,
}

/// What to write on each side of a nest, and the power it equals afterwards.
struct Ring {
    left: Letters,
    right: Letters,
    letter: Letter,
    value: i64,
}

impl Writer<'_> {
    /// A trivial nest of at most `length` letters. Unless `mixed`, its letters b alternate in sign.
    pub(super) fn nest(&mut self, length: usize, mixed: bool) -> Letters {
        let letter = if self.rng.random() { A } else { T };
        let mut nest = Nest {
            word: VecDeque::new(),
            letter,
            value: 0,
        };
        let mut misses = 0;
        while misses < 8 {
            let Ring {
                left,
                right,
                letter,
                value,
            } = self.ring(&nest, mixed);
            if nest.word.len() + left.len() + right.len() + value.unsigned_abs() as usize > length {
                misses += 1;
                continue;
            }
            left.into_iter()
                .rev()
                .for_each(|code| nest.word.push_front(code));
            nest.word.extend(right);
            (nest.letter, nest.value, misses) = (letter, value, 0);
        }
        nest.word.extend(self.power(nest.letter, -nest.value));
        nest.word.into()
    }

    fn ring(&mut self, &Nest { letter, value, .. }: &Nest, mixed: bool) -> Ring {
        let (p, q) = (self.p, self.q);
        let other = if letter == A { T } else { A };
        let small = value.abs() <= 4 * p;
        let choice = self.rng.random_range(0..9);
        let (i, j) = (self.rng.random_range(-1..=1), self.rng.random_range(-1..=2));
        let between = |by: Letter, k: i64, letter: Letter, value: i64| Ring {
            left: self.power(by, k),
            right: self.power(by, -k),
            letter,
            value,
        };
        match choice {
            0 if letter == A && value % (p * q) == 0 => between(T, -1, A, value / q),
            1 if letter == A && value % p == 0 && small => between(T, 1, A, value * q),
            // t^y c = c^(q^y) t^y, with the power of c spelled as a conjugate.
            0 | 1 if letter == T && value >= 0 && small => Ring {
                left: [
                    self.power(T, value),
                    self.power(A, -p),
                    self.power(T, -value),
                ]
                .concat(),
                right: self.power(A, p),
                letter,
                value,
            },
            2 | 3 if mixed => Ring {
                left: self.power(other, i),
                right: [self.power(letter, -value), self.power(other, j)].concat(),
                letter: other,
                value: i + j,
            },
            4 | 5 => {
                let j = if small { j } else { -value / 2 };
                Ring {
                    left: self.power(letter, i),
                    right: self.power(letter, j),
                    letter,
                    value: value + i + j,
                }
            }
            _ => between(B, if letter == A { 1 } else { -1 }, other, value),
        }
    }
}
