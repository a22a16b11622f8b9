//! Binary AIGER, the format of ABC and of model checkers.
//!
//! Its header needs the number of nodes and the outputs' literals, so the circuit is lowered
//! twice: once to count, and once to write.

use std::io::{self, Write};

use super::lower::lower;
use super::{Metadata, write_comments};
use crate::Netlist;

/// Seven bits to a byte, lowest first; the high bit says that more follow.
fn write_delta(out: &mut dyn Write, mut delta: u32) -> io::Result<()> {
    while delta >= 0x80 {
        out.write_all(&[delta as u8 | 0x80])?;
        delta >>= 7;
    }
    out.write_all(&[delta as u8])
}

/// Writes the circuit, which must have no free-group gate.
pub fn write(netlist: &dyn Netlist, metadata: &Metadata, out: &mut dyn Write) -> io::Result<()> {
    let counted = lower(netlist, 2, &mut |_, _| Ok(()))?;
    let (variables, inputs) = (counted.variables, netlist.gates().start as u32);
    let (outputs, nodes) = (counted.outputs.len(), variables - inputs);
    writeln!(out, "aig {variables} {inputs} 0 {outputs} {nodes}")?;
    for literal in &counted.outputs {
        writeln!(out, "{}", literal.0)?;
    }
    lower(netlist, 2, &mut |node, operands| {
        write_delta(out, node.0 - operands[1].0)?;
        write_delta(out, operands[1].0 - operands[0].0)
    })?;
    (0..inputs).try_for_each(|i| writeln!(out, "i{i} x{i}"))?;
    (0..outputs).try_for_each(|j| writeln!(out, "o{j} y{j}"))?;
    writeln!(out, "c")?;
    write_comments(out, "", metadata)
}
