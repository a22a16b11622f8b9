//! DIMACS CNF, by Tseitin's translation.
//!
//! Input `i` is variable `i + 1`, the nodes follow, and the outputs come last. Every variable is
//! a function of the inputs, so models and accepted inputs correspond one to one. The header needs
//! exact counts, so the circuit is lowered twice.

use std::io::{self, Write};

use super::lower::{Literal, lower};
use super::{Metadata, write_comments, write_number};
use crate::Netlist;

fn write_clause(out: &mut dyn Write, clause: impl IntoIterator<Item = Literal>) -> io::Result<()> {
    for literal in clause {
        let sign = if literal.is_negated() { "-" } else { "" };
        write_number(out, sign, literal.variable())?;
        out.write_all(b" ")?;
    }
    out.write_all(b"0\n")
}

/// The clauses for `node` ⇔ all `operands`; there is one more than there are operands.
fn define(out: &mut dyn Write, node: Literal, operands: &[Literal]) -> io::Result<()> {
    for &operand in operands {
        write_clause(out, [!node, operand])?;
    }
    write_clause(out, operands.iter().map(|&x| !x).chain([node]))
}

/// With `accept`, the models are the inputs on which output 0 is 1; without, all inputs. The
/// circuit must have no free-group gate.
pub fn write(
    netlist: &dyn Netlist,
    metadata: &Metadata,
    accept: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut clauses = 0;
    let counted = lower(netlist, usize::MAX, &mut |_, operands| {
        clauses += operands.len() + 1;
        Ok(())
    })?;
    let outputs = (counted.variables + 1..).map(Literal::of_variable);
    let outputs: Vec<(Literal, Literal)> = outputs.zip(counted.outputs).collect();
    let constants = outputs.iter().filter(|(_, x)| x.variable() == 0).count();
    let required = outputs.first().filter(|_| accept);
    clauses += 2 * outputs.len() - constants + usize::from(required.is_some());

    let inputs = netlist.gates().start;
    write_comments(out, "c ", metadata)?;
    (0..inputs).try_for_each(|i| writeln!(out, "c input {i} is variable {}", i + 1))?;
    for (j, (output, _)) in outputs.iter().enumerate() {
        writeln!(out, "c output {j} is variable {}", output.variable())?;
    }
    let variables = counted.variables as usize + outputs.len();
    writeln!(out, "p cnf {variables} {clauses}")?;
    lower(netlist, usize::MAX, &mut |node, of| define(out, node, of))?;
    for &(output, literal) in &outputs {
        match literal {
            Literal::FALSE => define(out, !output, &[])?,
            Literal::TRUE => define(out, output, &[])?,
            _ => define(out, output, &[literal])?,
        }
    }
    required.map_or(Ok(()), |&(output, _)| write_clause(out, [output]))
}
