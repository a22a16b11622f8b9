//! From what the wires hold after a level to words and numbers that a person can read. No verdict
//! depends on this.

use britton_circuits::{Digits, LevelState, TokenKind, TokenState};
use britton_groups::integer::{Int, Integers};
use britton_groups::word::{Letter, Syllable};

use super::markings::number_text;
use crate::{Group, Word, limits};

/// The value of a node is printed in decimal if it is below this.
const LEAST_PRINTED_AS_A_POWER: i64 = 10_000;

/// The number `numerator · q^shift`, where `shift` is not positive.
struct Fraction {
    numerator: Int,
    shift: Int,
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

    /// What a run of tokens ±q^e adds up to, times the unit.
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
            terms.push((sign * self.unit, place));
        }
        let numerator = self.integers.sum(terms);
        Some(Fraction { numerator, shift })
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

    /// Like [`Self::append_plainly`], and writes b⁻¹ tᵏ b as the aᵏ that it was in the input.
    fn append(&mut self, syllables: &mut Vec<Syllable>, letter: Letter, mut exponent: Int) {
        while letter == Letter::B
            && exponent.signum() > 0
            && let Some(k) = self.unfinished_power_of_a(syllables)
        {
            syllables.pop();
            self.append_plainly(syllables, Letter::B, Int::ONE);
            self.append_plainly(syllables, Letter::A, k);
            exponent = self.integers.subtract(exponent, Int::ONE);
        }
        self.append_plainly(syllables, letter, exponent);
    }

    /// Appends a syllable, which joins the last one if their letters are the same.
    fn append_plainly(&mut self, syllables: &mut Vec<Syllable>, letter: Letter, mut exponent: Int) {
        if let Some(last) = syllables.pop_if(|last| last.letter == letter) {
            exponent = self.integers.add(exponent, last.exponent);
        }
        if exponent != Int::ZERO {
            syllables.push(Syllable::new(letter, exponent));
        }
    }

    /// The product of some tokens. Fails if a run of t-tokens adds up to a fraction.
    pub(crate) fn word(&mut self, tokens: &[TokenState]) -> Option<Word> {
        let mut syllables: Vec<Syllable> = Vec::new();
        for run in tokens.chunk_by(|a, b| a.kind == b.kind) {
            let net = run
                .iter()
                .map(|token| if token.negative { -1 } else { 1 })
                .sum();
            let parts = match run[0].kind {
                TokenKind::B => vec![(Letter::B, self.integers.int(net))],
                TokenKind::Unit => vec![(Letter::T, self.integers.int(net))],
                TokenKind::T => {
                    let sum = self.sum_of_run(run)?;
                    vec![(Letter::T, self.integer(sum)?)]
                }
                TokenKind::C => {
                    // A fractional power of a is a whole one between powers of t.
                    let Fraction { numerator, shift } = self.sum_of_run(run)?;
                    let back = self.integers.negate(shift);
                    vec![
                        (Letter::T, shift),
                        (Letter::A, numerator),
                        (Letter::T, back),
                    ]
                }
            };
            for (letter, exponent) in parts {
                self.append(&mut syllables, letter, exponent);
            }
        }
        Some(Word::new(self.group, self.integers.clone(), syllables))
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
