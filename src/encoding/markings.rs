//! From exponents to a reduced power circuit with compact markings, and back.
//!
//! This is a change of notation and nothing more: each exponent is written down on its own, and no
//! two are ever added or cancelled.

use britton_circuits::{Digits, Markings, make_compact};
use britton_groups::integer::{Int, Integers, Term};
use britton_groups::word::{Letter, Syllable};
use hashbrown::HashMap;

use crate::error::{Error, Result};
use crate::{Group, Word, limits};

/// Digits of a number that lie close together.
struct DigitRun {
    /// The place of the first digit.
    start: Int,
    /// From that place up, zeros included.
    digits: Vec<i64>,
}

/// Parts the digits of `x` wherever two zeros or more stand between them.
fn digit_runs(integers: &mut Integers, x: Int) -> Vec<DigitRun> {
    let mut runs: Vec<DigitRun> = Vec::new();
    for (digit, place) in integers.digits(x) {
        if let Some(run) = runs.last_mut() {
            let offset = integers.subtract(place, run.start);
            if let Some(offset) = integers.to_i64(offset)
                && offset <= run.digits.len() as i64 + 1
            {
                run.digits.resize(offset as usize, 0);
                run.digits.push(digit);
                continue;
            }
        }
        runs.push(DigitRun {
            start: place,
            digits: vec![digit],
        });
    }
    runs
}

/// The compact form of `x`, lowest digit first. No carry crosses two zeros, so each run of digits is
/// made compact on its own.
pub(crate) fn compact_terms(integers: &mut Integers, x: Int) -> Vec<Term> {
    let mut terms = Vec::new();
    for run in digit_runs(integers, x) {
        for (offset, digit) in make_compact(&run.digits, integers.base()) {
            let offset = integers.int(offset as i64);
            terms.push((digit, integers.add(run.start, offset)));
        }
    }
    terms
}

/// A number as it would follow a `^`.
pub(super) fn number_text(integers: &mut Integers, x: Int) -> String {
    if u64::from(integers.weight(x)) > limits::PRINTED_DIGITS {
        return "(too large to print)".to_owned();
    }
    let mut text = String::new();
    let written = integers.write(&mut text, x);
    written.expect("a string takes any text");
    text
}

/// The exponents of a word, on the least reduced power circuit that holds them.
#[derive(Clone)]
pub(crate) struct Encoder {
    integers: Integers,
    exponents: Vec<Vec<Term>>,
    /// The compact form of each node's place.
    successors: HashMap<Int, Vec<Term>>,
}

impl Encoder {
    /// Fails if the word needs more than `most` nodes.
    pub(crate) fn new(word: &Word, most: usize) -> Result<Self> {
        let exponents = word.syllables().iter().map(|syllable| syllable.exponent);
        Self::of_numbers(word.integers().clone(), exponents, most)
    }

    /// Likewise for any numbers, 0 included.
    pub(crate) fn of_numbers(
        integers: Integers,
        numbers: impl IntoIterator<Item = Int>,
        most: usize,
    ) -> Result<Self> {
        let mut encoder = Self {
            integers,
            exponents: Vec::new(),
            successors: HashMap::from([(Int::ZERO, Vec::new())]),
        };
        for number in numbers {
            let terms = compact_terms(&mut encoder.integers, number);
            // Each digit needs a node, and so does each digit of that node's place.
            let mut wanted = terms.clone();
            encoder.exponents.push(terms);
            while let Some((_, place)) = wanted.pop() {
                wanted.extend(encoder.insert(place).into_iter().flatten());
                if encoder.nodes() > most {
                    return Err(Error::limit(format!(
                        "these numbers need a power circuit of more than {most} nodes"
                    )));
                }
            }
        }
        Ok(encoder)
    }

    /// Makes a node, unless there is one, and returns its successor marking.
    fn insert(&mut self, place: Int) -> Option<&Vec<Term>> {
        if self.successors.contains_key(&place) {
            return None;
        }
        let terms = compact_terms(&mut self.integers, place);
        Some(self.successors.entry(place).or_insert(terms))
    }

    /// The fewest nodes that hold the exponents.
    pub(crate) fn nodes(&self) -> usize {
        self.successors.len()
    }

    /// The sum of the absolute values of all the numbers' digits.
    pub(crate) fn units(&self) -> u64 {
        let terms = self.exponents.iter().flatten();
        terms.map(|(digit, _)| digit.unsigned_abs()).sum()
    }

    /// One marking for each syllable, on at least so many nodes. Spare nodes take the lowest free
    /// places.
    pub(crate) fn markings(mut self, nodes: usize) -> Markings {
        for place in 0.. {
            if self.nodes() >= nodes {
                break;
            }
            let place = self.integers.int(place);
            self.insert(place);
        }
        let mut places: Vec<Int> = self.successors.keys().copied().collect();
        places.sort_by(|&x, &y| self.integers.compare(x, y));
        let node_of: HashMap<Int, usize> = places.iter().copied().zip(0..).collect();
        let marking = |terms: &Vec<Term>| -> Digits {
            terms
                .iter()
                .map(|(digit, place)| (node_of[place], *digit))
                .collect()
        };
        Markings {
            nodes: places
                .iter()
                .map(|place| marking(&self.successors[place]))
                .collect(),
            markings: self.exponents.iter().map(marking).collect(),
        }
    }
}

/// The value of a marking on nodes at these places. None if it marks a node that is not there, is a
/// fraction, or is too high a tower.
fn value(integers: &mut Integers, places: &[Int], marking: &Digits) -> Option<Int> {
    let mut terms = Vec::new();
    for &(node, digit) in marking {
        let place = *places.get(node)?;
        if place.signum() < 0 || integers.height(place) > limits::TOWER_HEIGHT {
            return None;
        }
        terms.push((digit, place));
    }
    Some(integers.sum(terms))
}

/// The value of each marking, and the store that holds them. Fails if the nodes are not those of a
/// power circuit.
pub(crate) fn values(base: i64, exponents: &Markings) -> Result<(Integers, Vec<Int>)> {
    let malformed = || Error::new("the circuit's outputs are not a power circuit");
    let mut integers = Integers::new(base);
    let mut places = Vec::new();
    for successors in &exponents.nodes {
        places.push(value(&mut integers, &places, successors).ok_or_else(malformed)?);
    }
    let mut values = Vec::new();
    for marking in &exponents.markings {
        values.push(value(&mut integers, &places, marking).ok_or_else(malformed)?);
    }
    Ok((integers, values))
}

/// The word whose syllables have these letters and these exponents. Fails if the nodes are not
/// those of a power circuit, or the word is too large to print.
pub(crate) fn decode(
    group: Group,
    letters: impl IntoIterator<Item = Letter>,
    exponents: &Markings,
) -> Result<Word> {
    let (integers, values) = values(group.base(), exponents)?;
    let syllables = letters
        .into_iter()
        .zip(values)
        .map(|(letter, x)| Syllable::new(letter, x))
        .collect();
    let word = Word::new(group, integers, syllables);
    word.check_printable()?;
    Ok(word)
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;
    use crate::algebra::Sampler;

    /// Above a digit, the next place holds neither the other sign nor ±(q − 1).
    fn is_compact(marking: &Digits, places: &[Int], integers: &mut Integers) -> bool {
        marking.windows(2).all(|pair| {
            let [(lower, below), (upper, digit)] = [pair[0], pair[1]];
            let adjacent = integers.subtract(places[upper], places[lower]) == Int::ONE;
            lower < upper
                && !(adjacent && (below * digit < 0 || digit.abs() == integers.base() - 1))
        })
    }

    /// Checks that the nodes ascend, and that all markings are compact.
    pub(crate) fn assert_reduced(encoded: &Markings, base: i64) {
        let mut integers = Integers::new(base);
        let mut places = Vec::new();
        for successor in &encoded.nodes {
            let terms = successor.iter().map(|&(node, digit)| (digit, places[node]));
            places.push(integers.sum(terms.collect()));
        }
        assert!(places.is_sorted_by(|&x, &y| integers.compare(x, y).is_lt()));
        for marking in encoded.nodes.iter().chain(&encoded.markings) {
            assert!(is_compact(marking, &places, &mut integers), "{encoded:?}");
        }
    }

    #[test]
    fn exponents_come_back_from_a_reduced_power_circuit() {
        for q in [2, 3, -4, 10] {
            let group = Group::baumslag_solitar(3, q).unwrap();
            let mut sampler = Sampler::new(group, 12, 5).unwrap();
            let dense = (-200..200).map(|k| group.parse(&format!("a^{}", k * k * k)).unwrap());
            for word in dense.chain((0..40).map(|_| sampler.word())) {
                let encoder = Encoder::new(&word, 1000).unwrap();
                let nodes = encoder.nodes() + word.syllables().len() % 4;
                let encoded = encoder.markings(nodes);
                assert_eq!(encoded.nodes.len(), nodes);
                let letters = word.syllables().iter().map(|syllable| syllable.letter);
                let decoded = decode(group, letters, &encoded).unwrap();
                assert_eq!(decoded.to_string(), word.to_string());
                assert_reduced(&encoded, group.base());
            }
        }
    }

    #[test]
    fn too_many_nodes_are_refused() {
        let word = Group::default().parse("a^(2^(2^80))").unwrap();
        assert_eq!(Encoder::new(&word, 8).unwrap().nodes(), 8);
        assert!(Encoder::new(&word, 7).is_err());
    }
}
