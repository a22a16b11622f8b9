//! JSON lines: a header, then exactly the gates that are counted, one a line.
//!
//! A line depends on its gate's number alone, so the file can be written in independent shards.

use std::io::{self, Write};
use std::ops::Range;

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use serde::Serialize;

use super::{Metadata, write_number};
use crate::{Circuit, Family, Netlist};

#[derive(Serialize)]
struct Header<'a> {
    inputs: u128,
    outputs: Vec<u128>,
    gates: u128,
    metadata: &'a Metadata,
}

/// Writes the first line.
pub fn write_header(
    netlist: &dyn Netlist,
    metadata: &Metadata,
    out: &mut dyn Write,
) -> io::Result<()> {
    let gates = netlist.gates();
    let header = Header {
        inputs: gates.start,
        outputs: netlist.outputs(),
        gates: gates.end - gates.start,
        metadata,
    };
    serde_json::to_writer(&mut *out, &header)?;
    writeln!(out)
}

/// Writes the lines of some gates.
pub fn write_gates(
    netlist: &dyn Netlist,
    gates: Range<u128>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut digits = itoa::Buffer::new();
    netlist.walk(gates, &mut |gate| {
        write_number(out, "{\"id\":", gate.id)?;
        for text in [",\"type\":\"", gate.kind.name(), "\",\"inputs\":["] {
            out.write_all(text.as_bytes())?;
        }
        let mut separator: &[u8] = b"";
        for bundle in gate.inputs {
            let source = digits.format(bundle.source).as_bytes();
            for _ in 0..bundle.copies {
                out.write_all(separator)?;
                out.write_all(source)?;
                separator = b",";
            }
        }
        out.write_all(b"]}\n")
    })
}

/// A gate's line without its inputs takes about as many bytes as this many wires.
pub const WIRES_PER_LINE: u8 = 5;

/// The gates of shard number `shard`, from 0, of `shards` that take about equally many bytes.
/// The circuit must have an [`Expansion`](crate::Expansion).
pub fn shard(circuit: &Circuit, shard: u128, shards: u128) -> Range<u128> {
    let cost_of = |family: &Family| family.gates() * WIRES_PER_LINE + family.wires();
    let families = &circuit.families()[1..];
    let costs: Vec<BigUint> = families.iter().map(cost_of).collect();
    let total: BigUint = costs.iter().sum();
    let start = |shard: u128| {
        let mut number = BigUint::from(circuit.inputs());
        // The cost of the earlier shards that the families so far have not used up.
        let mut left = &total * shard / shards;
        for (family, cost) in families.iter().zip(&costs) {
            let gates = family.gates();
            if left < *cost {
                number += gates * left / cost;
                break;
            }
            number += gates;
            left -= cost;
        }
        number.to_u128().expect("an expansion's numbers fit")
    };
    start(shard)..start(shard + 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::random_circuits;
    use crate::{Dag, Expansion};

    #[test]
    fn shards_of_the_families_concatenate_to_the_lines_of_the_dag() {
        for (circuit, shards) in random_circuits(100).zip(1..) {
            let dag = Dag::new(&circuit).unwrap();
            let expansion = Expansion::new(&circuit).unwrap();
            let mut whole = Vec::new();
            let mut parts = Vec::new();
            write_gates(&dag, dag.gates(), &mut whole).unwrap();
            for part in 0..shards {
                write_gates(&expansion, shard(&circuit, part, shards), &mut parts).unwrap();
            }
            assert_eq!(String::from_utf8(parts), String::from_utf8(whole));
        }
    }
}
