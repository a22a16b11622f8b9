//! From what the wires hold after a level to words and numbers that a person can read. This only
//! serves display: no verdict depends on it.

use britton_circuits::{Digits, LevelState, TokenKind, TokenState};
use britton_groups::integer::{Int, Integers};
use britton_groups::word::{Letter, Syllable};

use crate::{Group, Word, limits};

/// A level of the Britton tree.
pub(crate) struct Level {
    /// The reduced segments, whose product is the input.
    pub(crate) segments: Vec<Word>,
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

    /// A run of tokens ±q^e as `(sum, shift)`, where the values times p add up to `sum · q^shift`
    /// and `shift` is not positive.
    fn run(&mut self, tokens: &[TokenState]) -> Option<(Int, Int)> {
        let (p, q) = (self.unit, self.group.q());
        let exponents = tokens.iter().map(|token| self.value(&token.exponent));
        let exponents: Vec<Int> = exponents.collect::<Option<_>>()?;
        let shift = exponents
            .iter()
            .fold(Int::ZERO, |low, &e| self.integers.min(low, e));
        let terms = tokens.iter().zip(exponents).map(|(token, exponent)| {
            let exponent = self.integers.subtract(exponent, shift);
            let negative = token.negative ^ (q < -1 && self.integers.is_odd(exponent));
            (if negative { -p } else { p }, exponent)
        });
        let terms = terms.collect();
        Some((self.integers.sum(terms), shift))
    }

    /// `sum · q^shift`, if that is an integer.
    fn shifted(&mut self, sum: Int, shift: Int) -> Option<Int> {
        let sign = if self.group.q() < 0 && self.integers.is_odd(shift) {
            -1
        } else {
            1
        };
        let terms = self
            .integers
            .digits(sum)
            .into_iter()
            .map(|(digit, exponent)| {
                let exponent = self.integers.add(exponent, shift);
                (exponent.signum() >= 0).then_some((sign * digit, exponent))
            });
        let terms = terms.collect::<Option<_>>()?;
        Some(self.integers.sum(terms))
    }

    /// Joins like syllables. For p > 1 the leaves have spelled a as b⁻¹ t b, and that is undone.
    fn append(&mut self, syllables: &mut Vec<Syllable>, letter: Letter, mut exponent: Int) {
        if let [.., opening, inner] = syllables[..]
            && (opening.letter, inner.letter, letter) == (Letter::B, Letter::T, Letter::B)
            && opening.exponent.signum() < 0
            && exponent.signum() > 0
            && self
                .integers
                .remainder(inner.exponent, self.group.p().unsigned_abs())
                != 0
        {
            syllables.pop();
            self.append_plainly(syllables, Letter::B, Int::ONE);
            self.append_plainly(syllables, Letter::A, inner.exponent);
            exponent = self.integers.subtract(exponent, Int::ONE);
            if exponent != Int::ZERO {
                self.append(syllables, letter, exponent);
            }
        } else {
            self.append_plainly(syllables, letter, exponent);
        }
    }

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
                    let (sum, shift) = self.run(run)?;
                    vec![(Letter::T, self.shifted(sum, shift)?)]
                }
                TokenKind::C => {
                    let (sum, shift) = self.run(run)?;
                    let back = self.integers.negate(shift);
                    vec![(Letter::T, shift), (Letter::A, sum), (Letter::T, back)]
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
        if u64::from(self.integers.weight(x)) > limits::PRINTED_DIGITS {
            return "(too large to print)".to_owned();
        }
        let mut text = String::new();
        (self.integers.write(&mut text, x)).expect("writing to a string does not fail");
        text
    }

    /// The value of the node with this logarithm, in decimal while that is short.
    pub(crate) fn power(&mut self, logarithm: Int) -> String {
        let (base, small) = (self.group.base(), self.integers.to_i64(logarithm));
        match small.and_then(|x| base.checked_pow(x.try_into().ok()?)) {
            Some(value @ ..10_000) => value.to_string(),
            _ => format!("{base}^{}", self.number(logarithm)),
        }
    }
}

impl Level {
    /// Fails if the state is none that a circuit for this group can be in.
    pub(crate) fn new(group: Group, unit: i64, state: &LevelState) -> Option<Level> {
        let mut reader = Reader::new(group, unit, state)?;
        let segments = state.segments.iter().map(|tokens| reader.word(tokens));
        let segments = segments.collect::<Option<_>>()?;
        Some(Level { segments })
    }
}
