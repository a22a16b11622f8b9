//! Numbers on their way to a building block, and its results on their way back. Only the notation
//! changes here; every result is read from output wires.

use britton_circuits::{Block, Digits, Group, Markings, Shape, Value, read_results, read_stages};
use britton_gates::{BitTable, Circuit, Readout};

use super::markings::{Encoder, number_text, values};
use crate::algebra::parse_numbers;
use crate::error::{Error, Result};
use crate::limits;

/// The numbers for one run of a block.
pub(crate) struct Operands {
    block: &'static Block,
    group: Group,
    numbers: Encoder,
    /// The shape that was asked for, if any.
    pub(crate) least: Option<Shape>,
    /// The smallest that holds the numbers, and is no smaller than that.
    pub(crate) shape: Shape,
}

impl Operands {
    /// Reads the numbers, for a block of at least this size and width.
    pub(crate) fn new(
        block: &'static Block,
        group: Group,
        text: &str,
        size: Option<u64>,
        width: Option<u64>,
    ) -> Result<Self> {
        if text.len() > limits::OPERAND_BYTES {
            let most = limits::OPERAND_BYTES;
            return Err(Error::limit(format!(
                "the numbers for a block may take {most} bytes"
            )));
        }
        let (integers, numbers) = parse_numbers(group.base(), text)?;
        let numbers = Encoder::of_numbers(integers, numbers, limits::OPERAND_NODES)?;
        let mut least = None;
        if size.is_some() || width.is_some() {
            let shape = block.shape(size.unwrap_or(1), width);
            least = Some(shape.map_err(Error::of_generator)?);
        }
        let shape = block.fit(group, &numbers.clone().markings(0), least);
        let shape = shape.map_err(Error::of_generator)?;
        Ok(Self {
            block,
            group,
            numbers,
            least,
            shape,
        })
    }

    /// The least power of two such that the block of that size has room for the numbers.
    pub(crate) fn least_size(block: &'static Block, group: Group, text: &str) -> Result<u64> {
        let needed = Self::new(block, group, text, None, None)?.shape;
        let mut size = 1;
        loop {
            let shape = block.shape(size, None).map_err(Error::of_generator)?;
            if shape.count() >= needed.count() && shape.width() >= needed.width() {
                return Ok(size);
            }
            size *= 2;
        }
    }

    /// One row of inputs for the circuit of [`Self::shape`].
    pub(crate) fn inputs(self) -> Result<BitTable> {
        let numbers = self.numbers.markings(self.shape.width());
        let row = self.block.encode(self.group, self.shape, &numbers);
        let mut inputs = BitTable::new(self.block.inputs(self.group, self.shape) as usize);
        inputs.push(&row.map_err(Error::of_generator)?);
        Ok(inputs)
    }
}

/// In the notation that is read, so that results can be typed in again.
fn marking_texts(base: i64, numbers: &Markings) -> Result<Vec<String>> {
    let (mut integers, numbers) = values(base, numbers)?;
    let text = |number| number_text(&mut integers, number);
    Ok(numbers.into_iter().map(text).collect())
}

/// With the zeros between them, and the highest place first.
fn signed_digits(digits: &Digits) -> Vec<String> {
    let mut places = vec![0; digits.last().map_or(1, |&(top, _)| top + 1)];
    for &(place, digit) in digits {
        places[place] = digit;
    }
    highest_first(&places)
}

fn highest_first(digits: &[i64]) -> Vec<String> {
    digits.iter().rev().map(i64::to_string).collect()
}

fn value_texts(base: i64, value: Value) -> Result<Vec<String>> {
    Ok(match value {
        Value::Truth(truth) => vec![if truth { "yes" } else { "no" }.to_owned()],
        Value::Numbers(numbers) => numbers.iter().map(ToString::to_string).collect(),
        Value::Digits(digits) => signed_digits(&digits),
        Value::Markings(numbers) => marking_texts(base, &numbers)?,
        Value::Nodes(nodes) => {
            let markings = nodes.clone();
            let places = marking_texts(base, &Markings { nodes, markings })?;
            places.iter().map(|x| format!("{base}^{x}")).collect()
        }
    })
}

/// Named rows of values.
pub(crate) type NamedRows = Vec<(String, Vec<String>)>;

/// The name and the values of each output.
pub(crate) fn results(group: Group, circuit: &Circuit, wires: &Readout) -> Result<NamedRows> {
    let results = read_results(group, circuit, wires);
    let results = results.ok_or_else(|| Error::new("the circuit's outputs are not numbers"))?;
    let row = |(name, value)| Ok((name, value_texts(group.base(), value)?));
    results.into_iter().map(row).collect()
}

/// The stages of `compact`, highest place first. None if the wires hold none.
pub(crate) fn stages(group: Group, wires: &Readout) -> Option<NamedRows> {
    let row = |(name, digits): (&str, Vec<i64>)| (format!("{name}_i"), highest_first(&digits));
    Some(read_stages(group, wires)?.map(row).into())
}
