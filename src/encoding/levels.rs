//! From what the wires hold after a level to words and numbers that a person can read. No verdict
//! depends on this.

mod product;

use britton_circuits::{Digits, LevelState, TokenKind, TokenState};
use britton_groups::integer::{Int, Integers};
use britton_groups::word::{Letter, Syllable};

pub(crate) use self::product::{Obstacle, Product};
use super::markings::number_text;
use crate::{Group, Word, limits};

/// The value of a node is printed in decimal if it is below this.
const LEAST_PRINTED_AS_A_POWER: i64 = 10_000;

/// The number `numerator · q^shift`.
#[derive(Clone, Copy)]
struct Fraction {
    numerator: Int,
    shift: Int,
}

impl Fraction {
    const fn whole(numerator: Int) -> Fraction {
        Fraction {
            numerator,
            shift: Int::ZERO,
        }
    }
}

/// The product of some tokens, as it is printed.
struct Spelling {
    syllables: Vec<Syllable>,
    /// The indices of the tokens that are its letters b^±1.
    letters: Vec<usize>,
}

fn sign(token: &TokenState) -> i64 {
    if token.negative { -1 } else { 1 }
}

fn net_sign(tokens: &[TokenState]) -> i64 {
    tokens.iter().map(sign).sum()
}

/// Reads markings and tokens on the power circuit of one level.
pub(crate) struct Reader {
    pub(crate) group: Group,
    /// What a token's value is multiplied by.
    unit: i64,
    pub(crate) integers: Integers,
    /// The logarithm of each node, unless that of node `i` is `i`.
    logarithms: Option<Vec<Int>>,
}

impl Reader {
    /// Fails if the nodes are none that a circuit can hold. The tokens count in units of `unit`, which
    /// is |p| unless the input had towers.
    pub(crate) fn new(group: Group, unit: i64, state: &LevelState) -> Option<Reader> {
        let mut reader = Reader {
            group,
            unit,
            integers: Integers::new(group.base()),
            logarithms: state.nodes.as_ref().map(|_| Vec::new()),
        };
        for successors in state.nodes.iter().flatten() {
            let logarithm = reader.value(successors).filter(|x| x.signum() >= 0)?;
            if reader.integers.height(logarithm) > limits::TOWER_HEIGHT {
                return None;
            }
            reader.logarithms.as_mut()?.push(logarithm);
        }
        Some(reader)
    }

    /// Fails if the marking names a node that is not there.
    pub(crate) fn value(&mut self, marking: &Digits) -> Option<Int> {
        let terms = marking.iter().map(|&(node, digit)| match &self.logarithms {
            Some(logarithms) => Some((digit, *logarithms.get(node)?)),
            None => Some((digit, self.integers.int(node as i64))),
        });
        let terms = terms.collect::<Option<_>>()?;
        Some(self.integers.sum(terms))
    }

    /// What a run of tokens ±q^e adds up to. Its shift is not positive.
    fn sum_of_run(&mut self, tokens: &[TokenState]) -> Option<Fraction> {
        let exponents = tokens.iter().map(|token| self.value(&token.exponent));
        let exponents: Vec<Int> = exponents.collect::<Option<_>>()?;
        let lower = |lowest, &exponent| self.integers.min(lowest, exponent);
        let shift = exponents.iter().fold(Int::ZERO, lower);
        let mut terms = Vec::new();
        for (token, exponent) in tokens.iter().zip(exponents) {
            let place = self.integers.subtract(exponent, shift);
            // The store counts in powers of |q|, so an odd power of a negative q turns the sign.
            let is_turned = self.group.q() < -1 && self.integers.is_odd(place);
            let sign = if token.negative == is_turned { 1 } else { -1 };
            terms.push((sign, place));
        }
        let numerator = self.integers.sum(terms);
        Some(Fraction { numerator, shift })
    }

    /// The exponent that a sum of tokens stands for.
    fn in_letters(&mut self, sum: Int) -> Int {
        self.integers.times(sum, self.unit)
    }

    /// The value of a fraction, if that is an integer.
    fn integer(&mut self, Fraction { numerator, shift }: Fraction) -> Option<Int> {
        let is_turned = self.group.q() < 0 && self.integers.is_odd(shift);
        let sign = if is_turned { -1 } else { 1 };
        let mut terms = Vec::new();
        for (digit, place) in self.integers.digits(numerator) {
            let place = self.integers.add(place, shift);
            if place.signum() < 0 {
                return None;
            }
            terms.push((sign * digit, place));
        }
        Some(self.integers.sum(terms))
    }

    /// For p > 1 the leaves spell a as b⁻¹ t b. If the syllables end in b⁻¹ tᵏ, and p does not divide
    /// k, this is such a k: a letter b after them completes a power of a.
    fn unfinished_power_of_a(&mut self, syllables: &[Syllable]) -> Option<Int> {
        let [.., opening, inner] = *syllables else {
            return None;
        };
        let p = self.group.p().unsigned_abs();
        let is_unfinished = opening.letter == Letter::B
            && opening.exponent.signum() < 0
            && inner.letter == Letter::T
            && self.integers.remainder(inner.exponent, p) != 0;
        is_unfinished.then_some(inner.exponent)
    }

    /// Appends the letter b^±1 that is the token with this index. It writes b⁻¹ tᵏ b as the aᵏ that
    /// it was in the input.
    fn append_letter(&mut self, spelling: &mut Spelling, token: &TokenState, index: usize) {
        let Spelling { syllables, letters } = spelling;
        if !token.negative
            && let Some(k) = self.unfinished_power_of_a(syllables)
        {
            syllables.pop();
            self.append(syllables, Letter::B, Int::ONE);
            letters.pop();
            self.append(syllables, Letter::A, k);
        } else {
            let exponent = self.integers.int(sign(token));
            self.append(syllables, Letter::B, exponent);
            letters.push(index);
        }
    }

    /// Appends what c-tokens with this sum stand for. A fractional power of a is a whole one
    /// between powers of t.
    fn append_power_of_a(&mut self, syllables: &mut Vec<Syllable>, sum: Fraction) {
        let exponent = self.in_letters(sum.numerator);
        let back = self.integers.negate(sum.shift);
        self.append(syllables, Letter::T, sum.shift);
        self.append(syllables, Letter::A, exponent);
        self.append(syllables, Letter::T, back);
    }

    /// Appends a syllable, which joins the last one if their letters are the same.
    fn append(&mut self, syllables: &mut Vec<Syllable>, letter: Letter, mut exponent: Int) {
        if let Some(last) = syllables.pop_if(|last| last.letter == letter) {
            exponent = self.integers.add(exponent, last.exponent);
        }
        if exponent != Int::ZERO {
            syllables.push(Syllable::new(letter, exponent));
        }
    }

    /// Fails if a run of t-tokens adds up to a fraction.
    fn spelling(&mut self, tokens: &[TokenState]) -> Option<Spelling> {
        let mut spelling = Spelling {
            syllables: Vec::new(),
            letters: Vec::new(),
        };
        let mut index = 0;
        for run in tokens.chunk_by(|x, y| x.kind == y.kind && x.kind != TokenKind::B) {
            match run[0].kind {
                TokenKind::B => self.append_letter(&mut spelling, &run[0], index),
                TokenKind::Unit => {
                    let exponent = self.integers.int(net_sign(run));
                    self.append(&mut spelling.syllables, Letter::T, exponent);
                }
                TokenKind::T => {
                    let sum = self.sum_of_run(run)?;
                    let sum = self.integer(sum)?;
                    let exponent = self.in_letters(sum);
                    self.append(&mut spelling.syllables, Letter::T, exponent);
                }
                TokenKind::C => {
                    let sum = self.sum_of_run(run)?;
                    self.append_power_of_a(&mut spelling.syllables, sum);
                }
            }
            index += run.len();
        }
        Some(spelling)
    }

    /// The product of some tokens. Fails if a run of t-tokens adds up to a fraction.
    pub(crate) fn word(&mut self, tokens: &[TokenState]) -> Option<Word> {
        let syllables = self.spelling(tokens)?.syllables;
        Some(Word::new(self.group, self.integers.clone(), syllables))
    }

    /// The indices of the tokens that are the letters b^±1 of their [word](Self::word). The other
    /// such letters only spell an a.
    pub(crate) fn printed_letters(&mut self, tokens: &[TokenState]) -> Vec<usize> {
        let spelling = self.spelling(tokens);
        spelling.map_or(Vec::new(), |spelling| spelling.letters)
    }

    /// A number as it would follow a `^`.
    pub(crate) fn number(&mut self, x: Int) -> String {
        number_text(&mut self.integers, x)
    }

    /// The value of the node with this logarithm, in decimal while that is short.
    pub(crate) fn power(&mut self, logarithm: Int) -> String {
        let base = self.group.base();
        let exponent = self.integers.to_i64(logarithm);
        match exponent.and_then(|x| base.checked_pow(x.try_into().ok()?)) {
            Some(value) if value < LEAST_PRINTED_AS_A_POWER => value.to_string(),
            _ => format!("{base}^{}", self.number(logarithm)),
        }
    }
}

/// The reduced segments of a level of the Britton tree, whose product is the input. None if no
/// circuit for this group can be in this state.
pub(super) fn segments(group: Group, unit: i64, state: &LevelState) -> Option<Vec<Word>> {
    let mut reader = Reader::new(group, unit, state)?;
    let words = state.segments.iter().map(|tokens| reader.word(tokens));
    words.collect()
}
