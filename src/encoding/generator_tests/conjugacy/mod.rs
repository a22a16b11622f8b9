//! The circuits of Theorem C against the sequential solver, with which they share no code but the
//! sorting of a fixed element.

mod capacities;
mod fixed;
mod pairs;
mod words;

use britton_circuits::{ConjugacyPlan, Fixed, Request, encode_word};
use britton_gates::{Circuit, evaluate};
use britton_groups::conjugacy::{Conjugacy, conjugacy};

use crate::{Group, Word};

/// Which circuit a test uses.
#[derive(Clone, Copy, Debug)]
struct Setup {
    group: Group,
    n: usize,
    nodes: Option<u64>,
    general: bool,
}

/// The outputs of a circuit on one input. One that the circuit lacks is false.
struct Flags {
    conjugate: bool,
    unknown: bool,
    out_of_nodes: bool,
}

impl Setup {
    fn exact(p: i64, q: i64, n: usize) -> Setup {
        Setup {
            group: Group::baumslag(p, q).unwrap(),
            n,
            nodes: None,
            general: false,
        }
    }

    fn general(self) -> Setup {
        Setup {
            general: true,
            ..self
        }
    }

    fn budget(self, nodes: u64) -> Setup {
        Setup {
            nodes: Some(nodes),
            ..self
        }
    }

    fn word(self, text: &str) -> Word {
        self.group.parse(&format!("1 {text}")).unwrap()
    }

    fn build(self, fixed: Option<Fixed>) -> Circuit {
        let request = Request {
            group: britton_circuits::Group::new(self.group.p(), self.group.q()).unwrap(),
            n: self.n as u64,
            nodes: self.nodes,
            rings: None,
            general: self.general,
        };
        let circuit = ConjugacyPlan::new(request, fixed).unwrap().build();
        circuit.check().unwrap();
        circuit
    }

    /// The outputs for each list of input words.
    fn outputs<const K: usize>(self, circuit: &Circuit, rows: &[[String; K]]) -> Vec<Flags> {
        let encode = |text: &String| encode_word(&self.word(text).codes().unwrap(), self.n);
        let inputs: Vec<_> = rows
            .iter()
            .map(|row| row.iter().flat_map(encode).collect())
            .collect();
        let read = |readout: britton_gates::Readout| {
            let flag = |name| readout.get(name).is_some_and(|(_, wires)| wires[0]);
            Flags {
                conjugate: flag("conjugate"),
                unknown: flag("unknown"),
                out_of_nodes: flag("out-of-nodes"),
            }
        };
        evaluate(circuit, &inputs).into_iter().map(read).collect()
    }

    /// The solver's verdict, if it has one.
    fn expected(self, u: &str, v: &str) -> Option<bool> {
        match conjugacy(self.group.inner, &self.word(u).inner, &self.word(v).inner).unwrap() {
            Conjugacy::Conjugate(_) => Some(true),
            Conjugacy::NotConjugate => Some(false),
            Conjugacy::Unknown(_) => None,
        }
    }
}
