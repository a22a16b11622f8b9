//! Structural Verilog, in the subset that ABC, Yosys and Icarus all read: one-bit ports declared
//! in the body, and assignments with `&` and `~` only.

use std::io::{self, Write};

use super::lower::{Literal, lower};
use super::{Metadata, write_comments, write_name};
use crate::Netlist;

/// Keeps lines short, and expressions shallow for parsers that recurse.
const WIDTH: usize = 8;

/// Writes the circuit, which must have no free-group gate.
pub fn write(netlist: &dyn Netlist, metadata: &Metadata, out: &mut dyn Write) -> io::Result<()> {
    let inputs = netlist.gates().start;
    write_comments(out, "// ", metadata)?;
    write_ports(out, inputs, netlist.outputs().len())?;
    let term = |out: &mut dyn Write, before: &str, literal: Literal| {
        out.write_all(before.as_bytes())?;
        write_literal(out, literal, inputs)
    };
    let lowered = lower(netlist, WIDTH, &mut |node, operands| {
        term(out, "wire ", node)?;
        term(out, "; assign ", node)?;
        term(out, " = ", operands[0])?;
        for &operand in &operands[1..] {
            term(out, " & ", operand)?;
        }
        out.write_all(b";\n")
    })?;
    for (j, literal) in lowered.outputs.into_iter().enumerate() {
        term(out, &format!("assign y{j} = "), literal)?;
        writeln!(out, ";")?;
    }
    writeln!(out, "endmodule")
}

fn write_ports(out: &mut dyn Write, inputs: u128, outputs: usize) -> io::Result<()> {
    write!(out, "module britton(\n  x0")?;
    (1..inputs).try_for_each(|i| write!(out, ",\n  x{i}"))?;
    (0..outputs).try_for_each(|j| write!(out, ",\n  y{j}"))?;
    writeln!(out, ");")?;
    (0..inputs).try_for_each(|i| writeln!(out, "input x{i};"))?;
    (0..outputs).try_for_each(|j| writeln!(out, "output y{j};"))
}

fn write_literal(out: &mut dyn Write, literal: Literal, inputs: u128) -> io::Result<()> {
    match literal {
        Literal::FALSE => out.write_all(b"1'b0"),
        Literal::TRUE => out.write_all(b"1'b1"),
        _ => {
            if literal.is_negated() {
                out.write_all(b"~")?;
            }
            write_name(out, literal, inputs)
        }
    }
}
