//! The direct connection language: any gate's type and inputs, from its number alone.
//!
//! A gate's own name is its [`Address`]. Files need consecutive numbers instead: the inputs come
//! first, then the families in order, each with its last axis fastest.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::{Circuit, FamilyId, Rule, Source};

/// A gate or an input, named by its family and one index per axis.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Address {
    /// The family.
    pub family: FamilyId,
    /// The indices.
    pub index: Vec<i64>,
}

impl Source {
    /// The family that is read at `indices`. The indices within it replace those in `within`.
    pub(crate) fn locate(&self, indices: &[i64], within: &mut Vec<i64>) -> FamilyId {
        within.clear();
        match self.resolve(indices) {
            Source::Gate(family, index) => {
                within.extend(index.iter().map(|x| x.eval(indices)));
                *family
            }
            Source::Constant(true) => Circuit::ONE,
            _ => Circuit::ZERO,
        }
    }
}

impl Rule {
    /// The source of the rule's wire number `wire`, which must be below its fan-in.
    fn input(&self, gate: &[i64], mut wire: BigUint) -> Address {
        let mut indices = gate.to_vec();
        // The wires that share all span indices chosen so far.
        let mut wires = self.fan_in(gate);
        for span in &self.spans {
            wires /= span.copies_below(span.len.eval(gate));
            // Find the value of this span's index. With a weight, each value has more wires than the
            // one before, and the few values are tried in turn.
            let mut step = 0;
            if span.weight == 1 {
                step = (&wire / &wires).to_i64().expect("it is below a length");
                wire %= &wires;
            }
            while wire >= wires {
                wire -= &wires;
                wires *= span.weight;
                step += 1;
            }
            indices.push(step);
        }
        let mut index = Vec::new();
        let family = self.source.locate(&indices, &mut index);
        Address { family, index }
    }
}

/// Translates between addresses and consecutive numbers, at any size.
#[derive(Clone, Debug)]
pub struct Numbering<'a> {
    circuit: &'a Circuit,
    /// Each family's first number, and then the end of the last.
    pub(crate) starts: Vec<BigUint>,
}

impl<'a> Numbering<'a> {
    /// Takes time for the families only.
    pub fn new(circuit: &'a Circuit) -> Self {
        let mut starts = vec![BigUint::ZERO];
        for (id, family) in circuit.families.iter().enumerate() {
            starts.push(&starts[id] + family.gates());
        }
        Numbering { circuit, starts }
    }

    /// The number of inputs and gates together, which is the first number not in use.
    pub fn end(&self) -> &BigUint {
        &self.starts[self.circuit.families.len()]
    }

    /// The number of a family's first gate.
    pub fn first_of(&self, family: FamilyId) -> &BigUint {
        &self.starts[family as usize]
    }

    /// The gate or input with this number, if there is one.
    pub fn address(&self, number: &BigUint) -> Option<Address> {
        let id = self.starts.partition_point(|start| start <= number) - 1;
        let family = self.circuit.families.get(id)?;
        Some(Address {
            family: id as FamilyId,
            index: family.unrank(number - &self.starts[id]),
        })
    }

    /// The number of a gate that exists.
    pub fn number(&self, gate: &Address) -> BigUint {
        let id = gate.family as usize;
        self.circuit.families[id].rank::<BigUint>(&gate.index) + &self.starts[id]
    }

    /// The number of wires into a gate.
    pub fn fan_in(&self, gate: &Address) -> BigUint {
        self.circuit.families[gate.family as usize].fan_in(&gate.index)
    }

    /// Where a gate's input number `wire` comes from, counting from 0, if it has so many.
    pub fn input(&self, gate: &Address, wire: &BigUint) -> Option<Address> {
        let mut wire = wire.clone();
        for rule in &self.circuit.families[gate.family as usize].rules {
            let fan_in = rule.fan_in(&gate.index);
            if wire < fan_in {
                return Some(rule.input(&gate.index, wire));
            }
            wire -= fan_in;
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Dag;
    use crate::samples::{gates_by_enumeration, inputs_by_enumeration, random_circuits};

    #[test]
    fn queries_agree_with_enumeration_and_with_the_explicit_dag() {
        for circuit in random_circuits(60) {
            let numbering = Numbering::new(&circuit);
            let dag = Dag::new(&circuit).unwrap();
            let mut number = 0u32;
            for (family, gates) in (0..).zip(circuit.families()) {
                for index in gates_by_enumeration(gates) {
                    let expected = inputs_by_enumeration(gates, &index);
                    let gate = Address { family, index };
                    assert_eq!(numbering.address(&number.into()).as_ref(), Some(&gate));
                    assert_eq!(numbering.fan_in(&gate), expected.len().into());
                    assert_eq!(numbering.input(&gate, &expected.len().into()), None);
                    assert_eq!(dag.kind(number), gates.kind);
                    assert_eq!(dag.inputs_of(number).len(), expected.len());
                    let wires = expected.into_iter().zip(dag.inputs_of(number));
                    for (wire, ((family, index), source)) in wires.enumerate() {
                        let input = numbering.input(&gate, &wire.into()).unwrap();
                        assert_eq!(input, Address { family, index });
                        assert_eq!(numbering.number(&input), source.into());
                    }
                    number += 1;
                }
            }
            assert_eq!(numbering.end(), &number.into());
            assert_eq!(numbering.address(&number.into()), None);
        }
    }
}
