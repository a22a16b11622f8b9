//! DIMACS CNF, by Tseitin's translation.
//!
//! Input `i` is variable `i + 1`, the nodes follow, and the outputs come last. Every variable is
//! a function of the inputs, so models and accepted inputs correspond one to one. The header needs
//! exact counts, so the circuit is lowered twice.

use std::io::{self, Write};

use super::lower::{Literal, lower};
use super::{Metadata, write_comments, write_number};
use crate::Netlist;

/// A clause can have any length, so a node can have any number of operands.
const WIDTH: usize = usize::MAX;

/// An output, which gets a variable of its own.
struct Output {
    variable: Literal,
    /// What it equals.
    value: Literal,
}

impl Output {
    fn clauses(&self) -> usize {
        if self.value.is_constant() { 1 } else { 2 }
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        match self.value {
            Literal::FALSE => define(out, !self.variable, &[]),
            Literal::TRUE => define(out, self.variable, &[]),
            value => define(out, self.variable, &[value]),
        }
    }
}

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
    let counted = lower(netlist, WIDTH, &mut |_, operands| {
        clauses += operands.len() + 1;
        Ok(())
    })?;
    let outputs = (counted.variables + 1..).zip(counted.outputs);
    let outputs: Vec<Output> = outputs
        .map(|(variable, value)| Output {
            variable: Literal::of_variable(variable),
            value,
        })
        .collect();
    let required = outputs.first().filter(|_| accept);
    clauses += outputs.iter().map(Output::clauses).sum::<usize>();
    clauses += usize::from(required.is_some());

    let inputs = netlist.gates().start;
    write_comments(out, "c ", metadata)?;
    (0..inputs).try_for_each(|i| writeln!(out, "c input {i} is variable {}", i + 1))?;
    for (j, output) in outputs.iter().enumerate() {
        writeln!(
            out,
            "c output {j} is variable {}",
            output.variable.variable()
        )?;
    }
    let variables = counted.variables as usize + outputs.len();
    writeln!(out, "p cnf {variables} {clauses}")?;
    lower(netlist, WIDTH, &mut |node, operands| {
        define(out, node, operands)
    })?;
    outputs.iter().try_for_each(|output| output.write(out))?;
    required.map_or(Ok(()), |output| write_clause(out, [output.variable]))
}
