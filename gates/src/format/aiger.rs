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
fn write_delta(out: &mut dyn Write, mut delta: u32) -> io::Result<()> {
    while delta >= 0x80 {
        out.write_all(&[delta as u8 | 0x80])?;
        delta >>= 7;
    }
    out.write_all(&[delta as u8])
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
    lower(netlist, WIDTH, &mut |node, operands| {
        let (lower, higher) = (operands[0].code(), operands[1].code());
        write_delta(out, node.code() - higher)?;
        write_delta(out, higher - lower)
    })?;
    (0..inputs).try_for_each(|i| writeln!(out, "i{i} x{i}"))?;
    (0..outputs).try_for_each(|j| writeln!(out, "o{j} y{j}"))?;
    writeln!(out, "c")?;
    write_comments(out, "", metadata)
}
