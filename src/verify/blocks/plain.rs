//! The blocks on bits and on plain numbers.

use bitvec::vec::BitVec;
use britton_circuits::{Digits, Operand, Value, read_results};
use britton_gates::{Circuit, Readout};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;
use rand::Rng;

use super::operands::{Instance, OperandLists, Outcome};
use crate::error::{Error, Result};
use crate::verify::check::Sample;
use crate::verify::numbering::{count_lists, nth_choices, random, too_many_to_list};

pub(super) struct PlainOperands {
    instance: Instance,
    /// An operand is this plus an *offset*, which is below `values` and not negative.
    least: BigInt,
    values: BigInt,
    /// Without one, all lists are taken.
    sample: Option<Sample>,
    total: u64,
}

impl PlainOperands {
    pub(super) fn new(instance: Instance, sample: Option<Sample>) -> Result<Self> {
        let range = if matches!(instance.block.operand(), Operand::Bit) {
            BigInt::ZERO..BigInt::from(2)
        } else {
            // The highest digit holds the sign.
            let digits = instance.shape.width() as u32 - 1;
            let bound = BigInt::from(instance.group.base()).pow(digits);
            -&bound..bound
        };
        let values = &range.end - &range.start;
        let total = match sample {
            Some(sample) => sample.count,
            None => {
                let options = values.to_usize().ok_or_else(too_many_to_list)?;
                count_lists(options, instance.shape.count())?
            }
        };
        Ok(Self {
            instance,
            least: range.start,
            values,
            sample,
            total,
        })
    }

    /// Numbers with long runs of one digit, which carries must cross, and numbers close to others.
    fn random_offsets(&self, random: &mut impl Rng) -> Vec<BigInt> {
        let base = self.instance.group.base();
        // Squaring favours small chances, and so long runs.
        let chance_of_change = random.random::<f64>().powi(2);
        let mut digit = random.random_range(0..base);
        let mut offsets: Vec<BigInt> = Vec::new();
        for drawn in 0..self.instance.shape.count() {
            let mut offset = BigInt::ZERO;
            if drawn > 0 && random.random_ratio(1, 4) {
                let earlier = &offsets[random.random_range(0..drawn)];
                offset = earlier + random.random_range(-1..=1);
            } else {
                for _ in 0..self.values.bits() {
                    if random.random_bool(chance_of_change) {
                        let digits = [0, base - 1, random.random_range(0..base)];
                        digit = digits[random.random_range(0..digits.len())];
                    }
                    offset = offset * base + digit;
                }
            }
            offsets.push(offset.mod_floor(&self.values));
        }
        offsets
    }

    fn listed_offsets(&self, number: u64) -> Vec<BigInt> {
        let options = self.values.to_usize().expect("the lists have been counted");
        let choices = nth_choices(options, self.instance.shape.count(), number);
        choices.map(BigInt::from).collect()
    }
}

/// Whether the digits are a compact form of the number, of which there is only one.
fn is_compact_form(digits: &Digits, base: i64, number: &BigInt) -> bool {
    let term = |&(place, digit): &(usize, i64)| BigInt::from(base).pow(place as u32) * digit;
    // Directly above a digit stands neither one of the other sign nor ±(base − 1).
    let may_follow = |&[(low_place, low), (high_place, high)]: &[(usize, i64); 2]| {
        low_place + 1 < high_place || (low * high > 0 && high.abs() < base - 1)
    };
    digits.iter().map(term).sum::<BigInt>() == *number && digits.array_windows().all(may_follow)
}

impl OperandLists for PlainOperands {
    type List = Vec<BigInt>;

    fn lists(&self) -> u64 {
        self.total
    }

    fn list(&self, number: u64) -> Vec<BigInt> {
        let offsets = match self.sample {
            Some(sample) => self.random_offsets(&mut random(sample.seed, number)),
            None => self.listed_offsets(number),
        };
        offsets.into_iter().map(|x| x + &self.least).collect()
    }

    fn encode(&self, list: &mut Vec<BigInt>) -> Result<BitVec> {
        let Instance { group, shape, .. } = self.instance;
        let wires = self.instance.block.encode_plain(group, shape, list.clone());
        wires.map_err(Error::of_generator)
    }

    fn judge(&self, list: &mut Vec<BigInt>, circuit: &Circuit, wires: &Readout) -> Result<Outcome> {
        let Instance { block, group, .. } = self.instance;
        let results = read_results(group, circuit, wires).unwrap_or_default();
        let is_right = match (block.name, &results[..]) {
            ("count" | "iterated-addition", [(_, Value::Numbers(sum))]) => {
                *sum == [list.iter().sum()]
            }
            ("sort", [(_, Value::Numbers(found))]) => {
                let mut sorted = list.clone();
                sorted.sort();
                *found == sorted
            }
            ("compact", [(_, Value::Digits(digits))]) => {
                is_compact_form(digits, group.base(), &list[0])
            }
            _ => false,
        };
        if is_right {
            Ok(Outcome::Right)
        } else {
            Ok(Outcome::wrong(&circuit.outputs()[0].name))
        }
    }

    fn text(&self, list: &mut Vec<BigInt>) -> String {
        let numbers: Vec<String> = list.iter().map(BigInt::to_string).collect();
        numbers.join(" ")
    }
}
