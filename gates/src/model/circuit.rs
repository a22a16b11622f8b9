//! A whole circuit: the DAG of families, and the wires that can be read from outside.

use std::collections::{BTreeMap, BTreeSet};

use bitvec::prelude::{BitSlice, BitVec};
use petgraph::graph::{DiGraph, NodeIndex};

use crate::model::bounds::Facts;
use crate::{Family, FamilyId, Kind, Source};

/// A named box of wires, numbered with the last axis fastest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Port {
    /// What the wires carry.
    pub name: String,
    /// The length of each axis; a length may be 0.
    pub shape: Vec<i64>,
    /// A function of the axes.
    pub source: Source,
}

impl Port {
    /// The number of wires, or `usize::MAX` if there are more.
    pub fn len(&self) -> usize {
        let sides = self
            .shape
            .iter()
            .map(|&len| usize::try_from(len).unwrap_or(usize::MAX));
        sides.fold(1, usize::saturating_mul)
    }

    /// Whether there is no wire.
    pub fn is_empty(&self) -> bool {
        self.shape.contains(&0)
    }
}

/// A circuit. Its families are in topological order, and the first three are always the inputs
/// and the two constants.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Circuit {
    pub(crate) families: Vec<Family>,
    pub(crate) outputs: Vec<Port>,
    pub(crate) probes: Vec<Port>,
}

impl Circuit {
    /// The family of the inputs, which has one axis.
    pub const INPUTS: FamilyId = 0;
    /// The family of the constant 0, an OR of nothing.
    pub const ZERO: FamilyId = 1;
    /// The family of the constant 1, an AND of nothing.
    pub const ONE: FamilyId = 2;

    /// The inputs and the two constants, with which every circuit starts.
    pub(crate) fn fixed_families(inputs: i64) -> Vec<Family> {
        let fixed = |kind, shape, block: &str| Family {
            kind,
            shape,
            triangle: None,
            rules: Vec::new(),
            level: 0,
            block: block.to_owned(),
        };
        vec![
            fixed(Kind::Input, vec![inputs], "inputs"),
            fixed(Kind::Or, Vec::new(), "constants"),
            fixed(Kind::And, Vec::new(), "constants"),
        ]
    }

    /// The families, indexed by [`FamilyId`].
    pub fn families(&self) -> &[Family] {
        &self.families
    }

    /// How many inputs there are.
    pub fn inputs(&self) -> u64 {
        self.families[Self::INPUTS as usize].shape[0] as u64
    }

    /// The outputs: the wires of the first port, then those of the second, and so on.
    pub fn outputs(&self) -> &[Port] {
        &self.outputs
    }

    /// Inner wires that a simulation can report on request.
    pub fn probes(&self) -> &[Port] {
        &self.probes
    }

    /// The circuit with one more probe for each family, so that evaluators can be compared on every
    /// gate. Outside a family's triangle the probe is 0.
    pub fn probed_everywhere(mut self) -> Circuit {
        for (id, family) in (0..).zip(&self.families) {
            let source = Source::Gate(id, family.axes());
            self.probes.push(Port {
                name: format!("family {id}"),
                shape: family.shape.clone(),
                source: Facts::of_box(&family.shape).confine(&source, &self.families),
            });
        }
        self
    }

    /// The outputs, and then the probes if they are wanted.
    pub(crate) fn ports(&self, probes: bool) -> impl Iterator<Item = &Port> {
        self.outputs
            .iter()
            .chain(self.probes.iter().filter(move |_| probes))
    }

    /// The DAG of families. Node `i` is family `i`, with an edge from each family that it reads.
    pub fn graph(&self) -> DiGraph<&Family, ()> {
        let mut graph = DiGraph::new();
        for family in &self.families {
            let node = graph.add_node(family);
            let mut reads = BTreeSet::new();
            for rule in &family.rules {
                rule.source
                    .for_each_family(&mut |read| reads.extend([read]));
            }
            for read in reads {
                graph.add_edge(NodeIndex::new(read as usize), node, ());
            }
        }
        graph
    }

    /// For each family, whether it is one of the first three or some port depends on it.
    fn needed_families(&self) -> Vec<bool> {
        let mut needed = vec![false; self.families.len()];
        needed[..=Circuit::ONE as usize].fill(true);
        let keep = |source: &Source, needed: &mut [bool]| {
            source.for_each_family(&mut |read| needed[read as usize] = true);
        };
        for port in self.ports(true) {
            keep(&port.source, &mut needed);
        }
        for (id, family) in self.families.iter().enumerate().rev() {
            if needed[id] {
                for rule in &family.rules {
                    keep(&rule.source, &mut needed);
                }
            }
        }
        needed
    }

    /// Drops the families that no port depends on.
    pub(crate) fn pruned(mut self) -> Circuit {
        let needed = self.needed_families();
        let mut flags = needed.iter();
        self.families.retain(|_| flags.next() == Some(&true));

        let kept: Vec<usize> = (0..needed.len()).filter(|&id| needed[id]).collect();
        for rule in self
            .families
            .iter_mut()
            .flat_map(|family| &mut family.rules)
        {
            renumber(&mut rule.source, &kept);
        }
        for port in self.outputs.iter_mut().chain(&mut self.probes) {
            renumber(&mut port.source, &kept);
        }
        self
    }
}

/// Replaces each family by its position among those that are kept.
fn renumber(source: &mut Source, kept: &[usize]) {
    match source {
        Source::Constant(_) => {}
        Source::Gate(id, _) => *id = kept.partition_point(|&x| x < *id as usize) as FamilyId,
        Source::Choice(_, yes, no) => {
            renumber(yes, kept);
            renumber(no, kept);
        }
    }
}

/// The values that some ports took on one input.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Readout {
    ports: BTreeMap<String, PortValues>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct PortValues {
    shape: Vec<i64>,
    bits: BitVec,
}

impl Readout {
    /// Records the wires of a port.
    pub fn insert(&mut self, port: &Port, bits: BitVec) {
        let shape = port.shape.clone();
        self.ports
            .insert(port.name.clone(), PortValues { shape, bits });
    }

    /// The shape and the wires of the port with this name.
    pub fn get(&self, name: &str) -> Option<(&[i64], &BitSlice)> {
        let values = self.ports.get(name)?;
        Some((&values.shape, &values.bits))
    }
}
