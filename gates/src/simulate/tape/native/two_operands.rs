//! Gates of three operands as formulas of AND and XOR with signs, for AVX2.

use crate::simulate::tape::net::{Net, OPERANDS, Signal};

/// The last step of a shortest formula for a truth table. Its arguments are truth tables too.
#[derive(Clone, Copy)]
enum Step {
    Operand(usize),
    Not(u8),
    And(u8, u8),
    Xor(u8, u8),
}

/// A shortest formula for each truth table that is not constant. NOT is free.
fn shortest_formulas() -> [Option<Step>; 256] {
    let mut steps = [None; 256];
    let mut add = |table: u8, step: Step, found: &mut Vec<u8>| {
        if !matches!(table, 0 | 255) && steps[table as usize].is_none() {
            steps[table as usize] = Some(step);
            steps[!table as usize] = Some(Step::Not(table));
            found.extend([table, !table]);
        }
    };
    let mut by_size = vec![Vec::new()];
    (0..3).for_each(|at| add(OPERANDS[at], Step::Operand(at), &mut by_size[0]));
    while by_size.iter().map(Vec::len).sum::<usize>() < 254 {
        let mut found = Vec::new();
        // XOR goes first, so that the sum and the carry of an adder share one.
        for xor in [true, false] {
            for (left, right) in by_size.iter().rev().zip(&by_size) {
                for (&a, &b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
                    match xor {
                        true => add(a ^ b, Step::Xor(a, b), &mut found),
                        false => add(a & b, Step::And(a, b), &mut found),
                    }
                }
            }
        }
        by_size.push(found);
    }
    steps
}

fn build(net: &mut Net, steps: &[Option<Step>; 256], table: u8, operands: [Signal; 3]) -> Signal {
    let mut part = |table| build(net, steps, table, operands);
    match steps[table as usize].expect("no gate is constant") {
        Step::Operand(at) => operands[at],
        Step::Not(a) => part(a) ^ 1,
        Step::And(a, b) => {
            let (a, b) = (part(a), part(b));
            net.and(a, b)
        }
        Step::Xor(a, b) => {
            let (a, b) = (part(a), part(b));
            net.xor(a, b)
        }
    }
}

/// The same outputs from gates of two operands.
pub(super) fn split_gates(old: &Net) -> Net {
    let steps = shortest_formulas();
    old.rebuilt(|net, gate, operands, _| build(net, &steps, gate.table, operands))
}
