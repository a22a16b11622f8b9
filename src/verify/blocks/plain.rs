//! The blocks on bits and on plain numbers.

use bitvec::vec::BitVec;
use britton_circuits::{Digits, Operand, Value, read_results};
use britton_gates::{Circuit, Readout};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;
use rand::Rng;

use super::{Instance, Operands, Outcome};
use crate::error::{Error, Result};
use crate::verify::cases::{count_lists, random, too_many_to_list};

pub(super) struct Plain {
    instance: Instance,
    /// An operand is one of the `values` integers from `least` on.
    least: BigInt,
    values: BigInt,
    seed: Option<u64>,
    listed: Option<u64>,
}

impl Plain {
    pub(super) fn new(instance: Instance, seed: Option<u64>) -> Result<Self> {
        let Instance {
            block,
            group,
            shape,
        } = instance;
        let half = BigInt::from(group.base()).pow(shape.width() as u32 - 1);
        let (least, values) = match block.operand() {
            Operand::Bit => (BigInt::ZERO, BigInt::from(2)),
            _ => (-&half, 2 * half),
        };
        let count = || {
            count_lists(
                values.to_usize().ok_or_else(too_many_to_list)?,
                shape.count(),
            )
        };
        Ok(Self {
            listed: seed.is_none().then(count).transpose()?,
            instance,
            least,
            values,
            seed,
        })
    }

    /// Numbers with long runs of one digit, which carries must cross, and numbers close to others.
    fn sample(&self, random: &mut impl Rng) -> Vec<BigInt> {
        let (base, shape) = (self.instance.group.base(), self.instance.shape);
        let (mut offsets, changes) = (Vec::<BigInt>::new(), random.random::<f64>().powi(2));
        let mut digit = random.random_range(0..base);
        for at in 0..shape.count() {
            let offset = if at > 0 && random.random_ratio(1, 4) {
                &offsets[random.random_range(0..at)] + random.random_range(-1..=1)
            } else {
                (0..self.values.bits()).fold(BigInt::ZERO, |number, _| {
                    if random.random_bool(changes) {
                        digit =
                            [0, base - 1, random.random_range(0..base)][random.random_range(0..3)];
                    }
                    number * base + digit
                })
            };
            offsets.push(offset.mod_floor(&self.values));
        }
        offsets
    }
}

/// Whether the digits are a compact form of the number, of which there is only one.
fn is_compact_form(digits: &Digits, base: i64, number: &BigInt) -> bool {
    let value = digits
        .iter()
        .map(|&(place, digit)| BigInt::from(base).pow(place as u32) * digit);
    let may_follow = |[(lower, below), (upper, above)]: &[(usize, i64); 2]| {
        lower + 1 < *upper || (below * above > 0 && above.abs() < base - 1)
    };
    value.sum::<BigInt>() == *number && digits.array_windows().all(may_follow)
}

impl Operands for Plain {
    type List = Vec<BigInt>;

    fn listed(&self) -> Option<u64> {
        self.listed
    }

    fn list(&self, number: u64) -> Result<(Vec<BigInt>, BitVec)> {
        let Instance {
            block,
            group,
            shape,
        } = self.instance;
        let offsets = match self.seed {
            Some(seed) => self.sample(&mut random(seed, number)),
            None => (0..shape.count() as u32)
                .map(|at| number / self.values.pow(at) % &self.values)
                .collect(),
        };
        let list: Vec<BigInt> = offsets.into_iter().map(|x| x + &self.least).collect();
        let wires = block.encode_plain(group, shape, list.clone());
        Ok((list, wires.map_err(Error::of_generator)?))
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
        Ok(match is_right {
            true => Outcome::Right,
            false => Outcome::Wrong(circuit.outputs()[0].name.clone()),
        })
    }

    fn text(&self, list: &mut Vec<BigInt>) -> String {
        let numbers: Vec<String> = list.iter().map(BigInt::to_string).collect();
        numbers.join(" ")
    }
}
