//! Gates of three operands as formulas of AND and XOR with signs, for AVX2.

use crate::simulate::tape::net::Net;
use crate::simulate::tape::net::gate::{OPERANDS, Signal, not};

/// The number of truth tables that are not constant.
const FUNCTIONS: usize = 254;

/// The last step of a shortest formula for a truth table. Its arguments are truth tables too.
#[derive(Clone, Copy)]
enum Step {
    Operand(usize),
    Not(u8),
    And(u8, u8),
    Xor(u8, u8),
}

/// A shortest formula for each truth table that is not constant. NOT is free.
struct Formulas {
    last_steps: [Option<Step>; 256],
    /// For each number of ANDs and XORs, the tables whose shortest formula has so many.
    by_size: Vec<Vec<u8>>,
}

impl Formulas {
    /// Finds them in the order of their size, by joining smaller ones in every way.
    fn new() -> Formulas {
        let mut formulas = Formulas {
            last_steps: [None; 256],
            by_size: vec![Vec::new()],
        };
        for (at, table) in OPERANDS.into_iter().enumerate() {
            formulas.add(table, Step::Operand(at), 0);
        }
        while formulas.by_size.iter().map(Vec::len).sum::<usize>() < FUNCTIONS {
            let pairs = formulas.pairs_of_next_size();
            let size = formulas.by_size.len();
            formulas.by_size.push(Vec::new());
            // XOR goes first, so that the sum and the carry of an adder share one.
            for &(a, b) in &pairs {
                formulas.add(a ^ b, Step::Xor(a, b), size);
            }
            for &(a, b) in &pairs {
                formulas.add(a & b, Step::And(a, b), size);
            }
        }
        formulas
    }

    /// The pairs of tables that one more step joins into a formula of the next size.
    fn pairs_of_next_size(&self) -> Vec<(u8, u8)> {
        let mut pairs = Vec::new();
        for (lefts, rights) in self.by_size.iter().rev().zip(&self.by_size) {
            for &left in lefts {
                pairs.extend(rights.iter().map(|&right| (left, right)));
            }
        }
        pairs
    }

    /// Notes a formula and its negation, unless the table is constant or has one already.
    fn add(&mut self, table: u8, step: Step, size: usize) {
        if !matches!(table, 0 | u8::MAX) && self.last_steps[table as usize].is_none() {
            self.last_steps[table as usize] = Some(step);
            self.last_steps[!table as usize] = Some(Step::Not(table));
            self.by_size[size].extend([table, !table]);
        }
    }

    /// Adds the gates of a table's formula to a network.
    fn build(&self, net: &mut Net, table: u8, operands: [Signal; 3]) -> Signal {
        let mut part = |table| self.build(net, table, operands);
        match self.last_steps[table as usize].expect("no gate is constant") {
            Step::Operand(at) => operands[at],
            Step::Not(a) => not(part(a)),
            Step::And(a, b) => {
                let [a, b] = [a, b].map(part);
                net.and(a, b)
            }
            Step::Xor(a, b) => {
                let [a, b] = [a, b].map(part);
                net.xor(a, b)
            }
        }
    }
}

/// The same outputs from gates of two operands.
pub fn split_gates(old: &Net) -> Net {
    let formulas = Formulas::new();
    old.rebuilt(|net, gate, operands, _| formulas.build(net, gate.table, operands))
}
