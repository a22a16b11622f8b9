//! Structural Verilog, in the subset that ABC, Yosys and Icarus all read: one-bit ports declared
//! in the body, and assignments with `&` and `~` only.

use std::io::{self, Write};

use super::lower::{Literal, lower};
use super::{Metadata, write_comments};
use crate::Netlist;

/// Keeps lines short, and expressions shallow for parsers that recurse.
const WIDTH: usize = 8;

/// Writes the circuit, which must have no free-group gate.
pub fn write(netlist: &dyn Netlist, metadata: &Metadata, out: &mut dyn Write) -> io::Result<()> {
    let (inputs, outputs) = (netlist.gates().start, netlist.outputs().len());
    write_comments(out, "// ", metadata)?;
    write!(out, "module britton(\n  x0")?;
    (1..inputs).try_for_each(|i| write!(out, ",\n  x{i}"))?;
    (0..outputs).try_for_each(|j| write!(out, ",\n  y{j}"))?;
    writeln!(out, ");")?;
    (0..inputs).try_for_each(|i| writeln!(out, "input x{i};"))?;
    (0..outputs).try_for_each(|j| writeln!(out, "output y{j};"))?;
    let term = |out: &mut dyn Write, before: &str, literal: Literal| {
        out.write_all(before.as_bytes())?;
        match literal {
            Literal::FALSE => return out.write_all(b"1'b0"),
            Literal::TRUE => return out.write_all(b"1'b1"),
            _ if literal.is_negated() => out.write_all(b"~")?,
            _ => {}
        }
        literal.write_name(out, inputs)
    };
    let lowered = lower(netlist, WIDTH, &mut |node, operands| {
        term(out, "wire ", node)?;
        term(out, "; assign ", node)?;
        term(out, " = ", operands[0])?;
        operands[1..]
            .iter()
            .try_for_each(|&x| term(out, " & ", x))?;
        out.write_all(b";\n")
    })?;
    for (j, literal) in lowered.outputs.into_iter().enumerate() {
        term(out, &format!("assign y{j} = "), literal)?;
        writeln!(out, ";")?;
    }
    writeln!(out, "endmodule")
}
