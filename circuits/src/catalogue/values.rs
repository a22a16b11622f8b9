//! From numbers to the inputs of a block, and from its outputs back to numbers.

use bitvec::prelude::BitVec;
use britton_gates::{Circuit, Port, Readout};
use num_bigint::BigInt;
use num_traits::{Euclid, Signed, ToPrimitive};

use super::block::{Arity, Block, Formula, Operand, Parameter, Shape};
use crate::markings::{decode_marking, decode_markings, read_number, without_spare_nodes};
use crate::{Digits, Error, Group, Markings, within};

/// The highest place in a plain number.
const HIGHEST_PLACE: u32 = 1 << 14;

/// What one port of a block says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// Yes or no.
    Truth(bool),
    /// Plain numbers.
    Numbers(Vec<BigInt>),
    /// The signed digits of one number, by their places.
    Digits(Digits),
    /// Markings, with the power circuit that they lie on.
    Markings(Markings),
    /// That power circuit.
    Nodes(Vec<Digits>),
}

/// The value of some digits, if their places are small.
fn evaluate(digits: &Digits, base: i64, place: impl Fn(usize) -> Option<u32>) -> Option<BigInt> {
    digits
        .iter()
        .map(|&(node, digit)| Some(BigInt::from(base).pow(place(node)?) * digit))
        .sum()
}

/// The value of each marking, unless it is too large to write out.
fn written_out(numbers: &Markings, base: i64) -> Vec<Option<BigInt>> {
    let mut places: Vec<Option<u32>> = Vec::new();
    for successor in &numbers.nodes {
        let place = evaluate(successor, base, |node| places[node]).and_then(|place| place.to_u32());
        places.push(place.filter(|&place| place <= HIGHEST_PLACE));
    }
    numbers
        .markings
        .iter()
        .map(|marking| evaluate(marking, base, |node| places[node]))
        .collect()
}

impl Block {
    fn refusal(&self, wanted: String) -> Error {
        Error::Operands {
            block: self.name,
            wanted,
            example: self.example,
        }
    }

    fn plain_numbers(&self, group: Group, numbers: &Markings) -> Result<Vec<BigInt>, Error> {
        let values: Option<Vec<BigInt>> = written_out(numbers, group.base()).into_iter().collect();
        values.ok_or_else(|| self.refusal(format!("numbers of at most {HIGHEST_PLACE} digits")))
    }

    /// How many of so many typed numbers are operands. Refuses a number that the block does not take.
    fn count_operands(&self, typed: usize) -> Result<i64, Error> {
        let constants = i64::from(self.parameter.is_some());
        let count = typed as i64 - constants;
        let wanted = match self.arity {
            Arity::Exactly(wanted) if count == wanted => return Ok(count),
            Arity::GroupsOf(size) if count >= 1 && count % size == 0 => return Ok(count),
            Arity::Exactly(wanted) if wanted + constants == 1 => "1 number".to_owned(),
            Arity::Exactly(wanted) => format!("{} numbers", wanted + constants),
            Arity::GroupsOf(1) => "numbers".to_owned(),
            Arity::GroupsOf(size) => format!("groups of {size} numbers"),
        };
        Err(self.refusal(wanted))
    }

    /// The block's constant, which is the first number, or 0 if it has none.
    fn read_parameter(&self, group: Group, numbers: &Markings) -> Result<i64, Error> {
        let Some(Parameter {
            name, least, most, ..
        }) = self.parameter
        else {
            return Ok(0);
        };
        let first = written_out(numbers, group.base()).swap_remove(0);
        match first.and_then(|value| value.to_u64()) {
            Some(value) if (least..=most).contains(&value) => Ok(value as i64),
            _ => Err(self.refusal(format!("first {name}, from {least} to {most}"))),
        }
    }

    /// The digits or the nodes that the numbers need.
    fn needed_width(&self, group: Group, numbers: &Markings) -> Result<usize, Error> {
        let digits = |value: &BigInt| value.magnitude().to_radix_le(group.base() as u32).len();
        Ok(match self.formula {
            Formula::Marked(_) => numbers.nodes.len(),
            Formula::Bits(_) => 1,
            Formula::Plain(_) => {
                let values = self.plain_numbers(group, numbers)?;
                let sign_digit = 1;
                values.iter().map(digits).max().unwrap_or(0) + sign_digit
            }
        })
    }

    /// The smallest shape that holds the numbers, and is no smaller than `least`. If the block has
    /// a constant, that is the first number.
    pub fn fit(
        &self,
        group: Group,
        numbers: &Markings,
        least: Option<Shape>,
    ) -> Result<Shape, Error> {
        let mut count = self.count_operands(numbers.markings.len())?;
        let mut width = self.needed_width(group, numbers)?.max(1) as i64;
        if let Some(least) = least {
            count = count.max(least.count);
            width = width.max(least.width);
        }
        // No block takes more than two operands for each unit of its size.
        let most_operands = 2 * Self::LARGEST;
        Ok(Shape {
            count: within("the number of operands", count as u64, 1, most_operands)?,
            width,
            parameter: self.read_parameter(group, numbers)?,
        })
    }

    /// What the circuit of one shape can take, in words.
    pub fn describe(&self, shape: Shape) -> String {
        let Shape { count, width, .. } = shape;
        let operands = match self.formula {
            Formula::Bits(_) => format!("{count} bits"),
            Formula::Plain(_) => format!("{count} numbers of {width} digits, one being the sign"),
            Formula::Marked(_) => format!("{count} numbers on {width} nodes"),
        };
        match &self.parameter {
            Some(first) => format!("{} for {}, then {operands}", shape.parameter, first.name),
            None => operands,
        }
    }

    /// The inputs for numbers that [`Block::fit`] has accepted. Missing operands are 0. A block on
    /// power circuits needs them on exactly [`Shape::width`] nodes.
    pub fn encode(&self, group: Group, shape: Shape, numbers: &Markings) -> Result<BitVec, Error> {
        if self.operand() != Operand::Marking {
            return self.encode_plain(group, shape, self.plain_numbers(group, numbers)?);
        }
        assert_eq!(
            numbers.nodes.len(),
            shape.width(),
            "the wrong number of nodes"
        );
        let base = group.base();
        let zero = Digits::new();
        let mut wires = numbers.write_nodes(base);
        let operands = &numbers.markings[usize::from(self.parameter.is_some())..];
        for at in 0..shape.count() {
            numbers.write_marking(operands.get(at).unwrap_or(&zero), base, &mut wires);
        }
        Ok(wires)
    }

    /// Likewise for a block on bits or plain numbers, from their values.
    pub fn encode_plain(
        &self,
        group: Group,
        shape: Shape,
        mut values: Vec<BigInt>,
    ) -> Result<BitVec, Error> {
        let base = group.base();
        let mut wires = BitVec::new();
        values.resize(shape.count(), BigInt::ZERO);
        for mut value in values {
            if self.operand() == Operand::Bit {
                let bit = value.to_u8().filter(|&bit| bit < 2);
                wires.push(bit.ok_or_else(|| self.refusal("bits, which are 0 or 1".into()))? == 1);
                continue;
            }
            for _ in 0..shape.width {
                let (rest, digit) = value.div_rem_euclid(&base.into());
                wires.extend((0..base - 1).map(|wire| (&digit - wire).is_positive()));
                value = rest;
            }
        }
        Ok(wires)
    }
}

/// The outputs of a block, by name. None if a port has a shape that no block gives it.
pub fn read_results(
    group: Group,
    circuit: &Circuit,
    readout: &Readout,
) -> Option<Vec<(String, Value)>> {
    let base = group.base();
    let plain_digit = base - 1;
    let signed_digit = 2 * plain_digit;
    let markings = |name: &str| decode_markings(readout, name);
    let number = |wires| evaluate(&read_number(wires, base), base, |place| place.to_u32());
    let nodes = markings("nodes").map(without_spare_nodes);
    let value = |name: &str| {
        let (shape, wires) = readout.get(name)?;
        Some(match (shape, &nodes) {
            ([], _) => Value::Truth(wires[0]),
            (&[_, digit], _) if digit == signed_digit => Value::Digits(decode_marking(wires, base)),
            (_, Some(nodes)) if name == "nodes" => Value::Nodes(nodes.clone()),
            (_, Some(nodes)) => Value::Markings(Markings {
                nodes: nodes.clone(),
                markings: markings(name)?,
            }),
            (&[(1..), digits @ (1..), digit], None) if digit == plain_digit => {
                let numbers = wires.chunks((digits * digit) as usize);
                Value::Numbers(numbers.map(number).collect::<Option<_>>()?)
            }
            _ => return None,
        })
    };
    let named_value = |port: &Port| Some((port.name.clone(), value(&port.name)?));
    circuit.outputs().iter().map(named_value).collect()
}

/// The rows a_i, e_i, b_i and f_i of the block `compact`, lowest place first. None for a circuit
/// without its probes. No gate holds b_i = a_i + e_i − q · e_(i+1), so it is read off those wires.
pub fn read_stages(group: Group, readout: &Readout) -> Option<[(&'static str, Vec<i64>); 4]> {
    let row = |name: &str, wires_each: i64| -> Option<Vec<i64>> {
        let (_, wires) = readout.get(name)?;
        let digits = wires.chunks(wires_each as usize);
        Some(digits.map(|digit| digit.count_ones() as i64).collect())
    };
    let base = group.base();
    let a = row("a", base - 1)?;
    let mut e = row("e", 1)?;
    let mut f = row("f", 1)?;
    let carries = e.windows(2).map(|pair| pair[0] - base * pair[1]);
    let b = a
        .iter()
        .zip(carries)
        .map(|(a, carries)| a + carries)
        .collect();
    e.truncate(a.len());
    f.truncate(a.len());
    Some([("a", a), ("e", e), ("b", b), ("f", f)])
}
