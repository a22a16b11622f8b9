//! `run --block`: one building block on typed numbers. The host only changes their notation; every
//! result is read from output wires.

use std::io::{self, Write};

use britton_circuits::{Block, Digits, Markings, Value, read_results};

use crate::cli::choice::{Chosen, CircuitOptions};
use crate::cli::failure::{Failure, Outcome};
use crate::cli::machine::SimulationOptions;
use crate::input::Input;
use crate::limits;
use crate::markings::{Encoder, values};
use crate::word::numbers::parse_numbers;

/// All lines as one list.
fn typed_numbers(mut input: Input, base: i64) -> Result<Encoder, Failure> {
    let mut text = String::new();
    while let Some(line) = input.next_line() {
        text.extend([&String::from_utf8_lossy(line.text()), "\n"]);
        if text.len() > limits::OPERAND_BYTES {
            let most = limits::OPERAND_BYTES;
            return Err(Failure::Refused(format!(
                "the numbers for a block may take {most} bytes"
            )));
        }
    }
    input.finish()?;
    let (integers, numbers) = parse_numbers(base, &text)?;
    Ok(Encoder::of_numbers(
        integers,
        numbers,
        limits::OPERAND_NODES,
    )?)
}

/// In the notation that is read, so that results can be typed in again.
fn marked(base: i64, numbers: &Markings) -> Result<Vec<String>, Failure> {
    let (mut integers, numbers) = values(base, numbers)?;
    let text = |number| {
        if u64::from(integers.weight(number)) > limits::PRINTED_DIGITS {
            return "(too large to print)".to_owned();
        }
        let mut text = String::new();
        integers
            .write(&mut text, number)
            .expect("a string takes any text");
        text
    };
    Ok(numbers.into_iter().map(text).collect())
}

/// The highest place first.
fn signed_digits(digits: &Digits) -> Vec<String> {
    let mut places = vec![0; digits.last().map_or(1, |&(top, _)| top + 1)];
    digits.iter().for_each(|&(at, digit)| places[at] = digit);
    places.iter().rev().map(i64::to_string).collect()
}

fn shown(base: i64, value: Value) -> Result<Vec<String>, Failure> {
    Ok(match value {
        Value::Truth(truth) => vec![if truth { "yes" } else { "no" }.to_owned()],
        Value::Numbers(numbers) => numbers.iter().map(ToString::to_string).collect(),
        Value::Digits(digits) => signed_digits(&digits),
        Value::Markings(numbers) => marked(base, &numbers)?,
        Value::Nodes(nodes) => {
            let markings = nodes.clone();
            let places = marked(base, &Markings { nodes, markings })?;
            places.iter().map(|x| format!("{base}^{x}")).collect()
        }
    })
}

/// Runs the saved circuit, or the smallest that holds the numbers and is of size `n` at least.
pub(super) fn run(
    block: &'static Block,
    input: Input,
    n: Option<u64>,
    options: &CircuitOptions,
    saved: Option<Chosen>,
    simulation: SimulationOptions,
) -> Outcome {
    let group = options.circuit_group()?;
    let encoder = typed_numbers(input, group.base())?;
    let least = match (n, options.nodes) {
        (None, None) => None,
        (n, nodes) => Some(block.shape(n.unwrap_or(1), nodes)?),
    };
    let shape = block.fit(group, &encoder.clone().markings(0), least)?;
    let (name, count, width, base) = (block.name, shape.count(), shape.width(), group.base());
    let chosen = match saved.zip(least) {
        Some((saved, own)) if own == shape => saved,
        Some((saved, own)) => {
            return Err(Failure::Refused(format!(
                "{} takes {}; these need {}",
                saved.name,
                block.describe(own),
                block.describe(shape)
            )));
        }
        None => Chosen {
            circuit: block.build(group, shape),
            n: count as u64,
            name: format!("{name} for {count} × {width} digits in base {base}"),
            metadata: Default::default(),
            nodes: None,
        },
    };
    let machine = simulation
        .prepare(chosen, false)
        .map_err(Failure::Refused)?;
    let mut inputs = machine.table();
    inputs.push(&block.encode(group, shape, &encoder.markings(shape.width()))?);

    let circuit = &machine.chosen.circuit;
    machine.chosen.announce(&circuit.size());
    let readout = machine.readout(&machine.run(&inputs)?, 0);
    let results = read_results(group, circuit, &readout)
        .ok_or_else(|| Failure::Refused("the circuit's outputs are not numbers".to_owned()))?;
    let mut out = io::stdout().lock();
    for (name, value) in results {
        writeln!(out, "{name}\t{}", shown(base, value)?.join(" "))?;
    }
    Ok(())
}
