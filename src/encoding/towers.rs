//! Words of G(p,pq) with tower exponents on their way to a circuit, and reduced words on their way back.
//!
//! Each exponent is written down on its own, as a few letters whose exponents are nodes of one power
//! circuit. Nothing is added or cancelled.

use std::iter::repeat_n;

use bitvec::prelude::BitVec;
use britton_circuits::{decode_reduced_word, encode_towers};
use britton_gates::Readout;
use britton_groups::integer::{Int, Integers};
use britton_groups::word::code::code;
use britton_groups::word::{Letter, Syllable};

use super::levels::segments;
use super::markings::Encoder;
use crate::error::{Error, Result, Term, message};
use crate::{Group, Word, limits};

/// A word of up to so many letters is written out, whatever its exponents.
const ALWAYS_EXPANDED: usize = 256;

/// So is one whose syllables have up to so many letters on average.
const LETTERS_OF_A_SMALL_POWER: usize = 8;

/// Any other enters with towers only if that takes this many times fewer positions.
const LEAST_SAVING: usize = 4;

/// A word as letters, each with a node for its exponent or with none.
///
/// A node counts in multiples of a [unit](Self::unit), so each exponent is divided by that. Each
/// digit d of the quotient takes |d| positions, and the remainder is written out in plain letters.
pub(crate) struct TowerWord {
    group: britton_circuits::Group,
    quotients: Encoder,
    /// One for each syllable, as the quotients are.
    remainders: Vec<Remainder>,
    length: usize,
}

struct Remainder {
    letter: Letter,
    exponent: i64,
}

/// The quotient and the remainder of least absolute value, for a divisor of a power of the base.
fn divide(integers: &mut Integers, x: Int, divisor: i64) -> Result<(Int, i64)> {
    let mut remainder = integers.remainder(x, divisor as u64) as i64;
    // A single letter takes one position, also where −1 = 1 − 2 would be as small a remainder.
    if 2 * remainder > divisor || (x == Int::MINUS_ONE && remainder > 0) {
        remainder -= divisor;
    }
    let minus_remainder = integers.int(-remainder);
    let multiple = integers.add(x, minus_remainder);
    Ok((divide_exactly(integers, multiple, divisor)?, remainder))
}

/// Multiplies by what the divisor lacks to be a power of the base, and then shifts that power away.
fn divide_exactly(integers: &mut Integers, multiple: Int, divisor: i64) -> Result<Int> {
    let mut power = 1;
    let mut places = 0;
    while power % divisor != 0 {
        power *= integers.base();
        places += 1;
    }
    let factor = power / divisor;
    let digits = integers.digits(multiple).into_iter();
    let product = integers.sum(
        digits
            .map(|(digit, place)| (digit * factor, place))
            .collect(),
    );
    let down = integers.int(-places);
    integers.shift(product, down).map_err(Error::of_groups)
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
        let mut quotients = Vec::new();
        let mut remainders = Vec::new();
        for &Syllable { letter, exponent } in word.syllables() {
            if remainders.len() == limits::SIMULATED_LETTERS {
                return Err(too_long());
            }
            let (quotient, remainder) = match letter {
                Letter::A | Letter::T => divide(&mut integers, exponent, group.p())?,
                Letter::B | Letter::Blank => {
                    (Int::ZERO, integers.to_i64(exponent).ok_or_else(too_long)?)
                }
            };
            quotients.push(quotient);
            remainders.push(Remainder {
                letter,
                exponent: remainder,
            });
        }
        let quotients = Encoder::of_numbers(integers, quotients, limits::SIMULATED_LETTERS)?;
        let plain_letters = remainders.iter().map(|x| x.exponent.unsigned_abs());
        let length = plain_letters.fold(quotients.units(), u64::saturating_add);
        if length > limits::SIMULATED_LETTERS as u64 {
            return Err(too_long());
        }
        Ok(Self {
            group,
            quotients,
            remainders,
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
        let quotients = self.quotients.clone().markings(nodes);
        let mut letters = Vec::new();
        for (digits, remainder) in quotients.markings.iter().zip(&self.remainders) {
            let mut repeat = |node: Option<usize>, times: i64| {
                let position = (code(remainder.letter, times < 0), node);
                letters.extend(repeat_n(position, times.unsigned_abs() as usize));
            };
            for &(node, digit) in digits {
                repeat(Some(node), digit);
            }
            repeat(None, remainder.exponent);
        }
        encode_towers(self.group, &quotients.nodes, &letters, n)
    }
}

/// Whether a word cannot be written out, or is long and takes far fewer positions with its exponents
/// on a power circuit.
pub(super) fn is_better_unexpanded(word: &Word) -> bool {
    match word.expanded_length() {
        Some(letters) if letters <= limits::SIMULATED_LETTERS => {
            letters > ALWAYS_EXPANDED
                && letters > LETTERS_OF_A_SMALL_POWER * word.syllables().len()
                && TowerWord::new(word).is_ok_and(|x| letters > LEAST_SAVING * x.length())
        }
        _ => true,
    }
}

/// The word that a reducing circuit has output, if its tokens count in units of `unit`.
pub(crate) fn reduced_word(group: Group, unit: i64, readout: &Readout) -> Result<Word> {
    let word = decode_reduced_word(readout)
        .and_then(|root| segments(group, unit, &root)?.pop())
        .ok_or_else(|| Error::new("the circuit's outputs are not a word"))?;
    word.check_printable()?;
    Ok(word)
}
