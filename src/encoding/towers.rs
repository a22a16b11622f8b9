//! Words of G(p,pq) with tower exponents on their way to a circuit, and reduced words on their way back.
//!
//! Each exponent is written down on its own, as a few letters whose exponents are nodes of one power
//! circuit. Nothing is added or cancelled.

use bitvec::prelude::BitVec;
use britton_circuits::{decode_reduced_word, encode_towers};
use britton_gates::Readout;
use britton_groups::integer::{Int, Integers};
use britton_groups::word::code::code;
use britton_groups::word::{Letter, Syllable};

use super::levels::Level;
use super::markings::Encoder;
use crate::error::{Error, Result, Term, message};
use crate::{Group, Word, limits};

/// A word as letters, each with a node for its exponent or with none.
pub(crate) struct TowerWord {
    group: britton_circuits::Group,
    /// Holds each syllable's exponent, divided by the unit.
    quotients: Encoder,
    /// Each syllable's letter, and the remainder of that division.
    syllables: Vec<(Letter, i64)>,
    length: usize,
}

/// The quotient and the remainder of least absolute value, for a divisor of a power of the base.
fn divide(integers: &mut Integers, x: Int, divisor: i64) -> (Int, i64) {
    let rest = integers.remainder(x, divisor as u64) as i64;
    // A single letter takes one position, also where −1 = 1 − 2 would be as small a remainder.
    let rest = if 2 * rest > divisor || (x == Int::MINUS_ONE && rest > 0) {
        rest - divisor
    } else {
        rest
    };
    let (mut power, mut places) = (1, 0);
    while power % divisor != 0 {
        (power, places) = (power * integers.base(), places + 1);
    }
    let (less, down) = (integers.int(-rest), integers.int(-places));
    let multiple = integers.add(x, less);
    let terms = integers
        .digits(multiple)
        .into_iter()
        .map(|(digit, place)| (digit * (power / divisor), place));
    let scaled = integers.sum(terms.collect());
    (integers.shift(scaled, down), rest)
}

fn too_long() -> Error {
    Error::limit(message!(
        "the word takes more than {} positions of a circuit, where a power of b takes one for each \
         letter; {} needs no circuit",
        limits::SIMULATED_LETTERS,
        Term::Solver
    ))
}

impl TowerWord {
    pub(crate) fn new(word: &Word) -> Result<Self> {
        let group = word.group().for_circuits()?.for_towers();
        let mut integers = word.integers().clone();
        let mut parts = Vec::new();
        for &Syllable { letter, exponent } in word.syllables() {
            let (quotient, rest) = match letter {
                Letter::A | Letter::T => divide(&mut integers, exponent, group.p()),
                Letter::B | Letter::Blank => {
                    (Int::ZERO, integers.to_i64(exponent).ok_or_else(too_long)?)
                }
            };
            parts.push((letter, quotient, rest));
            if parts.len() > limits::SIMULATED_LETTERS {
                return Err(too_long());
            }
        }
        let quotients = parts.iter().map(|part| part.1);
        let quotients = Encoder::of_numbers(integers, quotients, limits::SIMULATED_LETTERS)?;
        let rests = parts.iter().map(|part| part.2.unsigned_abs());
        let length = rests.fold(quotients.units(), u64::saturating_add);
        if length > limits::SIMULATED_LETTERS as u64 {
            return Err(too_long());
        }
        Ok(Self {
            group,
            quotients,
            syllables: parts.iter().map(|part| (part.0, part.2)).collect(),
            length: length.max(1) as usize,
        })
    }

    /// The positions that the word takes.
    pub(crate) fn length(&self) -> usize {
        self.length
    }

    /// The nodes that its exponents need.
    pub(crate) fn nodes(&self) -> u64 {
        self.quotients.nodes() as u64
    }

    /// What the value of a token is multiplied by, in the circuit that takes the word.
    pub(crate) fn unit(&self) -> i64 {
        self.group.p()
    }

    /// The inputs of a circuit with at least its positions and its nodes.
    pub(crate) fn inputs(&self, n: usize, nodes: usize) -> BitVec {
        let (encoded, mut letters) = (self.quotients.clone().markings(nodes), Vec::new());
        for (&(letter, rest), digits) in self.syllables.iter().zip(&encoded.markings) {
            let digits = digits.iter().map(|&(node, digit)| (Some(node), digit));
            for (node, count) in digits.chain([(None, rest)]) {
                letters.extend((0..count.abs()).map(|_| (code(letter, count < 0), node)));
            }
        }
        encode_towers(self.group, &encoded.nodes, &letters, n)
    }
}

/// Whether a word cannot be written out, or is long and takes far fewer positions with its exponents
/// on a power circuit.
pub(super) fn is_better_unexpanded(word: &Word) -> bool {
    word.expanded_length().is_none_or(|expanded| {
        expanded > limits::SIMULATED_LETTERS
            || expanded > 256.max(8 * word.syllables().len())
                && TowerWord::new(word).is_ok_and(|towers| expanded > 4 * towers.length())
    })
}

/// The word that a reducing circuit has output, if its tokens count in units of `unit`.
pub(crate) fn reduced_word(group: Group, unit: i64, readout: &Readout) -> Result<Word> {
    let word = decode_reduced_word(readout)
        .and_then(|state| Level::new(group, unit, &state)?.segments.pop());
    let word = word.ok_or_else(|| Error::new("the circuit's outputs are not a word"))?;
    word.check_printable().map(|()| word)
}
