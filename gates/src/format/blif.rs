//! The Berkeley Logic Interchange Format: one table of a single row for each AND node.

use std::io::{self, Write};

use super::lower::{Literal, lower};
use super::{Metadata, write_comments, write_name};
use crate::Netlist;

/// Yosys reads no wider table.
const WIDTH: usize = 12;

/// Writes the circuit, which must have no free-group gate.
pub fn write(netlist: &dyn Netlist, metadata: &Metadata, out: &mut dyn Write) -> io::Result<()> {
    let inputs = netlist.gates().start;
    write_comments(out, "# ", metadata)?;
    writeln!(out, ".model britton")?;
    (0..inputs).try_for_each(|i| writeln!(out, ".inputs x{i}"))?;
    (0..netlist.outputs().len()).try_for_each(|j| writeln!(out, ".outputs y{j}"))?;
    let column = |literal: &Literal| if literal.is_negated() { b"0" } else { b"1" };
    let lowered = lower(netlist, WIDTH, &mut |node, operands| {
        out.write_all(b".names")?;
        for &literal in operands.iter().chain([&node]) {
            out.write_all(b" ")?;
            write_name(out, literal, inputs)?;
        }
        out.write_all(b"\n")?;
        operands.iter().try_for_each(|x| out.write_all(column(x)))?;
        out.write_all(b" 1\n")
    })?;
    for (j, literal) in lowered.outputs.into_iter().enumerate() {
        match literal {
            Literal::FALSE => writeln!(out, ".names y{j}")?,
            Literal::TRUE => writeln!(out, ".names y{j}\n1")?,
            _ => {
                write!(out, ".names ")?;
                write_name(out, literal, inputs)?;
                writeln!(out, " y{j}\n{} 1", u8::from(!literal.is_negated()))?;
            }
        }
    }
    writeln!(out, ".end")
}
