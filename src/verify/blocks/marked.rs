//! The operands of the blocks on power circuits.

use bitvec::vec::BitVec;
use britton_circuits::{Markings, Value, read_results};
use britton_gates::{Circuit, Readout};
use britton_groups::integer::{Int, Integers};
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_chacha::ChaCha8Rng;

use super::arithmetic::shift;
use super::operands::{Instance, OperandLists, Outcome};
use super::reference::{self, BlockRun};
use crate::encoding::markings::values;
use crate::error::{Error, Result};
use crate::verify::check::Sample;
use crate::verify::nodes::{Nodes, NodesWithNumbers};
use crate::verify::numbering::{count_lists, nth_list, random, too_many_to_list};

pub(super) struct MarkedOperands {
    instance: Instance,
    source: Source,
    total: u64,
}

enum Source {
    Sampled { seed: u64 },
    Listed(Vec<Listing>),
}

/// The lists on one reduced power circuit.
struct Listing {
    /// The power circuit, with all numbers that lie on it.
    options: NodesWithNumbers,
    /// The number of the first list.
    first: u64,
}

impl MarkedOperands {
    pub(super) fn new(instance: Instance, sample: Option<Sample>) -> Result<Self> {
        match sample {
            Some(Sample { count, seed }) => Ok(Self {
                instance,
                source: Source::Sampled { seed },
                total: count,
            }),
            None => Self::listed(instance),
        }
    }

    fn listed(instance: Instance) -> Result<Self> {
        let mut listings = Vec::new();
        let mut total = 0;
        for options in Nodes::all(instance.group.base(), instance.shape.width())? {
            let lists = count_lists(options.numbers.len(), instance.shape.count())?;
            listings.push(Listing {
                options,
                first: total,
            });
            total = total.checked_add(lists).ok_or_else(too_many_to_list)?;
        }
        Ok(Self {
            instance,
            source: Source::Listed(listings),
            total,
        })
    }

    fn random_list(&self, random: &mut ChaCha8Rng) -> NodesWithNumbers {
        let Instance { group, shape, .. } = self.instance;
        let mut nodes = Nodes::random(group.base(), shape.width(), random);
        let mut numbers = Vec::new();
        while numbers.len() < shape.count() {
            let number = related_number(&mut nodes, &numbers, random);
            if nodes.marking(number).is_some() {
                numbers.push(number);
            }
        }
        numbers.shuffle(random);
        NodesWithNumbers { nodes, numbers }
    }

    fn listed_list(&self, listings: &[Listing], number: u64) -> NodesWithNumbers {
        let Listing { options, first } =
            &listings[listings.partition_point(|listing| listing.first <= number) - 1];
        let count = self.instance.shape.count();
        NodesWithNumbers {
            nodes: options.nodes.clone(),
            numbers: nth_list(&options.numbers, count, number - first).collect(),
        }
    }
}

/// A number that is often near a sum or a shift of earlier ones, so that their digits meet and
/// cancel. It may not lie on the nodes.
fn related_number(nodes: &mut Nodes, earlier: &[Int], random: &mut ChaCha8Rng) -> Int {
    let fresh = nodes.random_number(random);
    let x = *earlier.choose(random).unwrap_or(&fresh);
    let y = *earlier.choose(random).unwrap_or(&fresh);
    let place = nodes.random_place(random);
    let integers = &mut nodes.integers;
    match random.random_range(0..8) {
        0 => integers.add(x, Int::tiny(random.random_range(-1..=1))),
        1 => integers.add(x, y),
        2 => integers.subtract(x, y),
        3 => shift(integers, x, place),
        4 => integers.abs(fresh),
        _ => fresh,
    }
}

/// What an output says, as numbers of this store. A truth is 0 or 1, and a node is its place.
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

impl OperandLists for MarkedOperands {
    type List = NodesWithNumbers;

    fn lists(&self) -> u64 {
        self.total
    }

    fn list(&self, number: u64) -> NodesWithNumbers {
        match &self.source {
            Source::Sampled { seed } => self.random_list(&mut random(*seed, number)),
            Source::Listed(listings) => self.listed_list(listings, number),
        }
    }

    fn encode(&self, list: &mut NodesWithNumbers) -> Result<BitVec> {
        let Instance { group, shape, .. } = self.instance;
        // The block's constant comes first among typed numbers. It takes no wires, so 0 stands in.
        let constant = self.instance.constant().map(|_| Int::ZERO);
        let typed = [constant.as_slice(), &list.numbers].concat();
        let markings = list.nodes.markings(&typed);
        let wires = self.instance.block.encode(group, shape, &markings);
        wires.map_err(Error::of_generator)
    }

    fn judge(&self, list: &mut Self::List, circuit: &Circuit, wires: &Readout) -> Result<Outcome> {
        let integers = &mut list.nodes.integers;
        let outputs = read_results(self.instance.group, circuit, wires)
            .unwrap_or_default()
            .into_iter()
            .filter_map(|(name, value)| Some((name, import(integers, value)?)))
            .collect();
        reference::judge(&mut BlockRun {
            instance: self.instance,
            integers,
            places: &list.nodes.places,
            operands: &list.numbers,
            outputs: &outputs,
        })
    }

    fn text(&self, list: &mut NodesWithNumbers) -> String {
        let constant = self.instance.constant();
        let mut texts: Vec<String> = constant.iter().map(i64::to_string).collect();
        for &number in &list.numbers {
            let text = texts.push_mut(String::new());
            let written = list.nodes.integers.write(text, number);
            written.expect("a string takes any text");
        }
        texts.join(", ")
    }
}
