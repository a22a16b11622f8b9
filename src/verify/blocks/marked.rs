//! The operands of the blocks on power circuits.

use bitvec::vec::BitVec;
use britton_circuits::{Markings, Value, read_results};
use britton_gates::{Circuit, Readout};
use britton_groups::integer::{Int, Integers};
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_chacha::ChaCha8Rng;

use super::reference::{self, Results};
use super::{Instance, Operands, Outcome};
use crate::encoding::markings::values;
use crate::error::{Error, Result};
use crate::verify::cases::{count_lists, nth_list, random, too_many_to_list};
use crate::verify::nodes::Nodes;

/// One reduced power circuit with all numbers on it, and the number of its first list.
struct Listing {
    nodes: Nodes,
    numbers: Vec<Int>,
    first: u64,
}

pub(super) struct Marked {
    instance: Instance,
    seed: Option<u64>,
    listings: Vec<Listing>,
    total: u64,
}

impl Marked {
    pub(super) fn new(instance: Instance, seed: Option<u64>) -> Result<Self> {
        let (shape, mut listings, mut total) = (instance.shape, Vec::new(), 0u64);
        if seed.is_none() {
            for (nodes, numbers) in Nodes::all(instance.group.base(), shape.width())? {
                let (first, lists) = (total, count_lists(numbers.len(), shape.count())?);
                total = total.checked_add(lists).ok_or_else(too_many_to_list)?;
                listings.push(Listing {
                    nodes,
                    numbers,
                    first,
                });
            }
        }
        Ok(Self {
            instance,
            seed,
            listings,
            total,
        })
    }

    /// Numbers of which many are near a sum or a shift of the others, so that digits meet and cancel.
    fn sample(&self, random: &mut ChaCha8Rng) -> (Nodes, Vec<Int>) {
        let Instance { group, shape, .. } = self.instance;
        let mut nodes = Nodes::random(group.base(), shape.width(), random);
        let mut list: Vec<Int> = Vec::new();
        while list.len() < shape.count() {
            let fresh = nodes.random_number(random);
            let [x, y] = [(); 2].map(|()| *list.choose(random).unwrap_or(&fresh));
            let (z, place) = (
                &mut nodes.integers,
                nodes.places[random.random_range(0..shape.width())],
            );
            let number = match random.random_range(0..8) {
                0 => z.add(x, Int::tiny(random.random_range(-1..=1))),
                1 => z.add(x, y),
                2 => z.subtract(x, y),
                3 => z.shift(x, place),
                4 => z.abs(fresh),
                _ => fresh,
            };
            list.extend(nodes.marking(number).map(|_| number));
        }
        list.shuffle(random);
        (nodes, list)
    }
}

/// What an output says, as numbers of this store. A truth is 0 or 1.
fn import(integers: &mut Integers, value: Value) -> Option<Vec<Int>> {
    let markings = match value {
        Value::Truth(truth) => return Some(vec![Int::tiny(truth.into())]),
        Value::Markings(markings) => markings,
        Value::Nodes(nodes) => Markings {
            markings: nodes.clone(),
            nodes,
        },
        Value::Numbers(_) | Value::Digits(_) => return None,
    };
    let (store, numbers) = values(integers.base(), &markings).ok()?;
    Some(numbers.into_iter().map(integers.import(&store)).collect())
}

impl Operands for Marked {
    type List = (Nodes, Vec<Int>);

    fn listed(&self) -> Option<u64> {
        self.seed.is_none().then_some(self.total)
    }

    fn list(&self, number: u64) -> Result<(Self::List, BitVec)> {
        let Instance {
            block,
            group,
            shape,
        } = self.instance;
        let (mut nodes, list) = match self.seed {
            Some(seed) => self.sample(&mut random(seed, number)),
            None => {
                let listing =
                    &self.listings[self.listings.partition_point(|x| x.first <= number) - 1];
                let list = nth_list(&listing.numbers, shape.count(), number - listing.first);
                (listing.nodes.clone(), list.copied().collect())
            }
        };
        // The block's constant comes first among typed numbers, and takes no wires.
        let constant = block.constant(shape).map(|_| Int::ZERO);
        let markings = nodes.markings(&[constant.as_slice(), &list].concat());
        let wires = block.encode(group, shape, &markings);
        Ok(((nodes, list), wires.map_err(Error::of_generator)?))
    }

    fn judge(&self, list: &mut Self::List, circuit: &Circuit, wires: &Readout) -> Result<Outcome> {
        let (nodes, operands) = list;
        let ports = read_results(self.instance.group, circuit, wires).unwrap_or_default();
        let numbers = |(name, value)| Some((name, import(&mut nodes.integers, value)?));
        let results: Results = ports.into_iter().filter_map(numbers).collect();
        reference::judge(self.instance, nodes, operands, &results)
    }

    fn text(&self, (nodes, list): &mut Self::List) -> String {
        let constant = self.instance.block.constant(self.instance.shape);
        let numbers = list.iter().map(|&number| {
            let mut text = String::new();
            (nodes.integers.write(&mut text, number)).expect("a string takes any text");
            text
        });
        let numbers: Vec<String> = constant
            .map(|x| x.to_string())
            .into_iter()
            .chain(numbers)
            .collect();
        numbers.join(", ")
    }
}
