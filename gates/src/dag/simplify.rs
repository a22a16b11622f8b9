//! Removes the gates that are constant, equal to another, or never read. A uniform circuit has many,
//! because a family wires the gates at the edges of its box like all the others.
//!
//! The result computes the same outputs from the same inputs, but has no families.

use std::collections::HashMap;

use super::Dag;
use crate::Kind;

/// A DAG under construction in which no two gates have the same type and inputs.
struct Simplifier {
    dag: Dag,
    known: HashMap<(Kind, Box<[u32]>), u32>,
    zero: u32,
    one: u32,
}

impl Simplifier {
    fn new(inputs: u32) -> Simplifier {
        let mut dag = Dag::of_inputs(inputs);
        Simplifier {
            zero: dag.push(Kind::Or, []),
            one: dag.push(Kind::And, []),
            dag,
            known: HashMap::new(),
        }
    }

    /// The gate of this type with these inputs, which is added if there is none yet.
    fn shared(&mut self, kind: Kind, inputs: Vec<u32>) -> u32 {
        let entry = self.known.entry((kind, inputs.into()));
        *entry.or_insert_with_key(|(_, inputs)| self.dag.push(kind, inputs.iter().copied()))
    }

    /// The gate that this one negates, if it is a NOT.
    fn negated(&self, gate: u32) -> Option<u32> {
        let operand = self.dag.inputs_of(gate).next();
        operand.filter(|_| self.dag.kind(gate) == Kind::Not)
    }

    fn gate(&mut self, kind: Kind, inputs: Vec<u32>) -> u32 {
        match kind {
            Kind::Not if inputs[0] == self.zero => self.one,
            Kind::Not if inputs[0] == self.one => self.zero,
            Kind::Not => match self.negated(inputs[0]) {
                Some(original) => original,
                None => self.shared(kind, inputs),
            },
            Kind::And => self.junction(kind, inputs, self.one, self.zero),
            Kind::Or => self.junction(kind, inputs, self.zero, self.one),
            Kind::Majority => self.majority(inputs),
            Kind::FreeGroup | Kind::Input => self.shared(kind, inputs),
        }
    }

    /// An AND or an OR. The constant `neutral` changes nothing in it, and `decisive` settles its value.
    fn junction(&mut self, kind: Kind, mut inputs: Vec<u32>, neutral: u32, decisive: u32) -> u32 {
        inputs.retain(|&input| input != neutral);
        inputs.sort_unstable();
        inputs.dedup();
        let reads = |gate: u32| inputs.binary_search(&gate).is_ok();
        if reads(decisive) || inputs.iter().filter_map(|&x| self.negated(x)).any(reads) {
            return decisive;
        }
        match inputs[..] {
            [] => neutral,
            [only] => only,
            _ => self.shared(kind, inputs),
        }
    }

    fn majority(&mut self, mut inputs: Vec<u32>) -> u32 {
        let ones = inputs.iter().filter(|&&input| input == self.one).count();
        let needed = (inputs.len() / 2 + 1).saturating_sub(ones);
        inputs.retain(|&input| input != self.zero && input != self.one);
        let len = inputs.len();
        match needed {
            0 => self.one,
            _ if needed > len => self.zero,
            1 => self.gate(Kind::Or, inputs),
            _ if needed == len => self.gate(Kind::And, inputs),
            _ => {
                inputs.sort_unstable();
                // The fewest constants that make `needed` of the inputs a majority.
                inputs.resize(len.max(2 * needed - 2), self.zero);
                let ones = (len + 1).saturating_sub(2 * needed);
                inputs.resize(inputs.len() + ones, self.one);
                self.shared(Kind::Majority, inputs)
            }
        }
    }
}

impl Dag {
    /// An equivalent DAG with constants folded, equal gates shared and dead gates dropped.
    pub fn simplified(&self) -> Dag {
        let mut simplifier = Simplifier::new(self.inputs);
        let outputs =
            self.translate(|gate, inputs| simplifier.gate(self.kind(gate), inputs.collect()));
        drop(simplifier.known);
        Dag {
            outputs,
            ..simplifier.dag
        }
        .pruned()
    }

    fn pruned(&self) -> Dag {
        let mut live = vec![false; self.graph.node_count()];
        for &output in &self.outputs {
            live[output as usize] = true;
        }
        for gate in self.numbers().rev() {
            if live[gate as usize] {
                self.inputs_of(gate).for_each(|x| live[x as usize] = true);
            }
        }
        let mut dag = Dag::of_inputs(self.inputs);
        // Only dead gates read a dead one, so its new number is never used.
        const DROPPED: u32 = u32::MAX;
        dag.outputs = self.translate(|gate, inputs| {
            if live[gate as usize] {
                dag.push(self.kind(gate), inputs)
            } else {
                DROPPED
            }
        });
        dag
    }

    /// Gives each gate a new number, from the new numbers of its inputs; returns the outputs'.
    fn translate(
        &self,
        mut renumber: impl FnMut(u32, &mut dyn Iterator<Item = u32>) -> u32,
    ) -> Vec<u32> {
        let mut new: Vec<u32> = (0..self.inputs).collect();
        for gate in self.numbers() {
            let number = renumber(gate, &mut self.inputs_of(gate).map(|x| new[x as usize]));
            new.push(number);
        }
        self.outputs.iter().map(|&x| new[x as usize]).collect()
    }
}

#[cfg(test)]
mod tests {
    use crate::formula::{Array, all, build, output};
    use crate::samples::{random_circuits, truth_tables};
    use crate::{Dag, Kind};

    #[test]
    fn outputs_stay_the_same_and_nothing_grows() {
        for circuit in random_circuits(300) {
            let dag = Dag::new(&circuit).unwrap();
            let small = dag.simplified();
            assert_eq!(truth_tables(&small), truth_tables(&dag));
            assert!(small.gate_count() <= dag.gate_count());
            assert!(small.wire_count() <= dag.wire_count());
            assert_eq!(small.simplified().wire_count(), small.wire_count());
        }
    }

    #[test]
    fn equal_constant_and_dead_gates_go() {
        let circuit = build(6, |x| {
            let pairs = Array::new(4, |i| Array::new(4, |j| all([x.at(i), x.at(j)])));
            output("same", pairs.at(1).at(2) | pairs.at(2).at(1));
            output("input", pairs.at(3).at(3) | (x.at(0) & !x.at(0)));
        });
        let small = Dag::new(&circuit).unwrap().simplified();
        assert_eq!((small.gate_count(), small.kind(6)), (1, Kind::And));
        assert_eq!(small.outputs, [6, 3]);
    }
}
