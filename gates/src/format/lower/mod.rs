//! From gates to AND nodes with negated edges, which every logic tool reads.
//!
//! Negation is free here and constants fold away, so a gate may become no node or many. Its
//! literal must be remembered until its last reader has passed, which is the job of the window.

mod nodes;
mod threshold;
mod window;

use std::io;

use crate::{Kind, Netlist};
pub(super) use nodes::Literal;
use nodes::{Emit, Nodes};
use threshold::{SumCache, Term};
use window::Window;

/// What is known once all nodes have been emitted.
pub(super) struct Lowered {
    /// The greatest variable. The inputs are the variables from 1, and the nodes follow.
    pub variables: u32,
    pub outputs: Vec<Literal>,
}

fn unsupported(reason: &str) -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, reason)
}

/// Emits nodes of at most `width` operands in topological order, the same ones at every call.
pub(super) fn lower(netlist: &dyn Netlist, width: usize, emit: &mut Emit) -> io::Result<Lowered> {
    let too_many = || unsupported("this format holds at most 2^30 nodes");
    let gates = netlist.gates();
    if gates.start > Nodes::LIMIT.into() {
        return Err(too_many());
    }
    let mut nodes = Nodes::new(gates.start as u32, width);
    let mut window = Window::new(netlist.expiries());
    for input in 1..=gates.start as u32 {
        window.push(Literal::of_variable(input));
    }
    let mut sums = SumCache::default();
    // These two lists are kept from gate to gate, to save allocating them.
    let mut operands = Vec::new();
    let mut terms = Vec::new();
    netlist.walk(gates, &mut |gate| {
        let inputs = gate.inputs.iter();
        if gate.kind == Kind::Majority {
            terms.clear();
            terms.extend(inputs.map(|bundle| Term {
                literal: window.get(bundle.source),
                weight: bundle.copies,
            }));
        } else {
            operands.clear();
            operands.extend(inputs.map(|bundle| window.get(bundle.source)));
        }
        let literal = match gate.kind {
            Kind::Not => !operands[0],
            Kind::And => nodes.all(&mut operands),
            Kind::Or => nodes.any(&mut operands),
            Kind::Majority => sums.majority(&mut nodes, &mut terms),
            Kind::FreeGroup | Kind::Input => {
                return Err(unsupported("this format has no free-group gate"));
            }
        };
        window.push(literal);
        if nodes.variables() > Nodes::LIMIT {
            return Err(too_many());
        }
        nodes.flush(emit)
    })?;
    Ok(Lowered {
        variables: nodes.variables(),
        outputs: netlist.outputs().iter().map(|&id| window.get(id)).collect(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formula::{Array, at_least, build, output, weighted};
    use crate::samples::{ALL_SIX_BIT_INPUTS, random_circuits, truth_tables};
    use crate::{Circuit, Dag, Expansion};

    fn lowered_truth_tables(circuit: &Circuit, width: usize) -> io::Result<Vec<u64>> {
        let mut values = [&[0], &ALL_SIX_BIT_INPUTS[..]].concat();
        let value = |values: &[u64], x: Literal| {
            values[x.variable() as usize] ^ u64::from(x.is_negated()).wrapping_neg()
        };
        let lowered = lower(&Expansion::new(circuit).unwrap(), width, &mut |node, of| {
            assert!((2..=width).contains(&of.len()) && of.is_sorted());
            assert_eq!(node, Literal::of_variable(values.len() as u32));
            values.push(of.iter().fold(!0, |all, &x| all & value(&values, x)));
            Ok(())
        })?;
        Ok(lowered.outputs.iter().map(|&x| value(&values, x)).collect())
    }

    #[test]
    fn nodes_compute_what_the_gates_do() {
        for mut circuit in random_circuits(300) {
            for family in &mut circuit.families {
                if family.kind == Kind::FreeGroup {
                    family.kind = Kind::Majority;
                }
            }
            let expected = truth_tables(&Dag::new(&circuit).unwrap());
            for width in [2, 3, usize::MAX] {
                assert_eq!(lowered_truth_tables(&circuit, width).unwrap(), expected);
            }
        }
    }

    #[test]
    fn the_window_keeps_what_is_still_to_be_read() {
        let circuit = build(6, |x| {
            let first = Array::new(20_000, |i| x.at(i % 6) & x.at(i / 7 % 6));
            let turn = |row: Array<_>| Array::new(20_000, |i| row.at(i) ^ row.get(i + 4999));
            let last = turn(turn(first));
            output(
                "y",
                Array::new(99, |i| last.at(i * 200) | first.at(i * 200)),
            );
        });
        let expected = truth_tables(&Dag::new(&circuit).unwrap());
        assert_eq!(lowered_truth_tables(&circuit, 2).unwrap(), expected);
    }

    #[test]
    fn thresholds_share_one_adder_tree_and_weights_are_not_unrolled() {
        let nodes = |circuit: Circuit| {
            let lowered = lower(&Expansion::new(&circuit).unwrap(), 2, &mut |_, _| Ok(()));
            lowered.unwrap().variables - circuit.inputs() as u32
        };
        let unary = build(255, |x| {
            output("y", Array::new(255, |k| at_least(k + 1, x)))
        });
        assert!(nodes(unary) < 255 * (7 + 8));
        let binary = build(40, |x| {
            let number = weighted(40, 2, |i| x.at(i));
            output("y", at_least(123_456_789_123, number))
        });
        assert!(nodes(binary) < 40);
    }
}
