//! Binary AIGER, the format of ABC and of model checkers.
//!
//! Its header needs the number of nodes and the outputs' literals, so the circuit is lowered
//! twice: once to count, and once to write.

use std::io::{self, Write};

use super::lower::lower;
use super::{Metadata, write_comments};
use crate::Netlist;

/// The operands of every node.
const WIDTH: usize = 2;

/// Seven bits to a byte, lowest first; the high bit says that more follow.
fn push_delta(bytes: &mut Vec<u8>, mut delta: u32) {
    while delta >= 0x80 {
        bytes.push(delta as u8 | 0x80);
        delta >>= 7;
    }
    bytes.push(delta as u8);
}

/// Writes the circuit, which must have no free-group gate.
pub fn write(netlist: &dyn Netlist, metadata: &Metadata, out: &mut dyn Write) -> io::Result<()> {
    let counted = lower(netlist, WIDTH, &mut |_, _| Ok(()))?;
    let variables = counted.variables;
    let inputs = netlist.gates().start as u32;
    let outputs = counted.outputs.len();
    let nodes = variables - inputs;
    writeln!(out, "aig {variables} {inputs} 0 {outputs} {nodes}")?;
    for literal in &counted.outputs {
        writeln!(out, "{}", literal.code())?;
    }
    // A call of the writer for each byte would cost more than making the node.
    let mut bytes = Vec::new();
    lower(netlist, WIDTH, &mut |node, operands| {
        let (lower, higher) = (operands[0].code(), operands[1].code());
        bytes.clear();
        push_delta(&mut bytes, node.code() - higher);
        push_delta(&mut bytes, higher - lower);
        out.write_all(&bytes)
    })?;
    (0..inputs).try_for_each(|i| writeln!(out, "i{i} x{i}"))?;
    (0..outputs).try_for_each(|j| writeln!(out, "o{j} y{j}"))?;
    writeln!(out, "c")?;
    write_comments(out, "", metadata)
}
