//! The choice of each node's vector axis, which is also the axis that it is stored along.
//!
//! A good one is long, and the node's factors are constant or consecutive along it. That depends on
//! the choices of the nodes that it reads, so a [model of the cost](super::cost) is minimised node
//! by node. A scattered factor that is read many times is first copied into a node of the right
//! layout.

use std::collections::HashMap;
use std::sync::Arc;

use super::arena::GateWidth;
use super::cost::{Candidate, VectorAxes};
use super::stage::{SHORTEST_STRIP, Stage};
use crate::simulate::plan::sources::{Literal, depends, index, renumber};
use crate::simulate::plan::{Node, Plan, Sweep};
use crate::{Expr, Source};

/// A node with no more inputs than this, over all its gates, is computed gate by gate: comparing
/// other ways would take longer than running it.
const FEW_INPUTS: f64 = 400.0;

/// A plan's nodes and the copies that they need.
pub struct Stages {
    /// In topological order, starting with the inputs.
    pub stages: Vec<Stage>,
    /// The number of each port's stage.
    pub ports: Vec<usize>,
}

impl Stages {
    pub fn new(plan: &Plan, width: GateWidth) -> Stages {
        let mut search = Search::new(&plan.nodes, width);
        search.run();
        let mut builder = StageBuilder {
            nodes: &plan.nodes,
            vectors: &search.vectors,
            stages: Vec::new(),
            stage_of_node: Vec::new(),
            copies: HashMap::new(),
        };
        let choices = search.candidates.into_iter().zip(search.chosen);
        for (node, (mut candidates, chosen)) in plan.nodes.iter().zip(choices) {
            builder.add_node(node, candidates.swap_remove(chosen));
        }
        Stages {
            ports: builder.stage_of_node.split_off(plan.first_port()),
            stages: builder.stages,
        }
    }
}

/// The ways to run a node that are worth comparing.
fn candidates(node: &Node, nodes: &[Node], width: GateWidth) -> Vec<Candidate> {
    let fan_in: f64 = node.terms.iter().map(|term| term.width(&node.shape)).sum();
    let axes = (0..node.shape.len()).rev().filter(|&axis| {
        node.gates() * fan_in > FEW_INPUTS
            && node.shape[axis] >= SHORTEST_STRIP
            && Sweep::allows_vector(node, axis)
    });
    let vectors = axes.map(Some).chain([None]);
    vectors
        .map(|vector| Candidate::new(node, vector, nodes, width))
        .collect()
}

/// For each node, those that read it.
fn readers(nodes: &[Node]) -> Vec<Vec<usize>> {
    let mut readers = vec![Vec::new(); nodes.len()];
    for (id, node) in nodes.iter().enumerate() {
        node.for_each_read(&mut |read, _| {
            if readers[read].last() != Some(&id) {
                readers[read].push(id);
            }
        });
    }
    readers
}

/// The search for the cheapest candidate of each node.
struct Search<'a> {
    nodes: &'a [Node],
    candidates: Vec<Vec<Candidate>>,
    /// For each node, the number of its best candidate so far, and that candidate's vector axis.
    chosen: Vec<usize>,
    vectors: Vec<Option<usize>>,
}

impl<'a> Search<'a> {
    fn new(nodes: &'a [Node], width: GateWidth) -> Search<'a> {
        Search {
            nodes,
            candidates: nodes
                .iter()
                .map(|node| candidates(node, nodes, width))
                .collect(),
            chosen: vec![0; nodes.len()],
            vectors: vec![None; nodes.len()],
        }
    }

    /// The first pass looks only at what each node reads. Two more, one in each direction, add the
    /// cost of its readers.
    fn run(&mut self) {
        let ids = 0..self.nodes.len();
        for id in ids.clone() {
            self.choose(id, &[]);
        }
        let readers = readers(self.nodes);
        for id in ids.clone().rev().chain(ids) {
            self.choose(id, &readers[id]);
        }
    }

    /// Gives a node the candidate with which it and these readers cost least. No other node changes.
    fn choose(&mut self, id: usize, readers: &[usize]) {
        let mut best = 0;
        let mut least_cost = f64::INFINITY;
        for (number, candidate) in self.candidates[id].iter().enumerate() {
            self.vectors[id] = candidate.sweep.vector;
            let mut cost = candidate.cost(&self.vectors);
            for &reader in readers {
                cost += self.candidates[reader][self.chosen[reader]].cost(&self.vectors);
            }
            if cost < least_cost {
                best = number;
                least_cost = cost;
            }
        }
        self.chosen[id] = best;
        self.vectors[id] = self.candidates[id][best].sweep.vector;
    }
}

/// What a stage that copies a factor holds. Factors for which this is equal share the stage.
#[derive(PartialEq, Eq, Hash)]
struct Copied {
    shape: Vec<i64>,
    source: Source,
    vector: Option<usize>,
}

/// Turns nodes into stages, one after the other.
struct StageBuilder<'a> {
    nodes: &'a [Node],
    vectors: &'a VectorAxes,
    stages: Vec<Stage>,
    stage_of_node: Vec<usize>,
    /// The stage of each copy so far.
    copies: HashMap<Copied, usize>,
}

impl StageBuilder<'_> {
    /// Appends the copies that a node needs, and then its own stage.
    fn add_node(&mut self, node: &Node, candidate: Candidate) {
        let mut cost = candidate.cost(self.vectors);
        let Candidate {
            mut sweep, moving, ..
        } = candidate;
        for (term_number, term) in sweep.kept.iter_mut().chain(&mut sweep.fresh).enumerate() {
            let extents = term.extents(&node.shape);
            for (factor_number, factor) in Arc::make_mut(&mut term.factors).iter_mut().enumerate() {
                let model = moving
                    .iter()
                    .find(|model| model.term == term_number && model.factor == factor_number);
                let copy_cost = model.and_then(|model| model.copy_cost(self.vectors));
                if let Some((axis, copy_cost)) = sweep.vector.zip(copy_cost) {
                    // The copy's stage bears that part of the cost.
                    cost -= copy_cost;
                    *factor = self.read_of_copy(factor, &extents, axis, copy_cost);
                } else {
                    renumber(factor, &self.stage_of_node);
                }
            }
        }
        let node = Node {
            operation: node.operation.clone(),
            shape: node.shape.clone(),
            triangle: node.triangle,
            terms: sweep.terms().cloned().collect(),
        };
        self.stage_of_node.push(self.stages.len());
        self.stages.push(Stage { node, sweep, cost });
    }

    /// A source that equals `factor`, but reads a copy in which the gates along `axis` are consecutive.
    /// The copy has one axis for each index that the factor uses.
    fn read_of_copy(&mut self, factor: &Source, extents: &[i64], axis: usize, cost: f64) -> Source {
        let used: Vec<usize> = (0..extents.len())
            .filter(|&at| depends(factor, at))
            .collect();
        let axis_of_copy = |at: usize| used.iter().position(|&other| other == at);
        let shape: Vec<i64> = used.iter().map(|&at| extents[at]).collect();
        let value = |at: u32| axis_of_copy(at as usize).map(index);
        let source = factor.substitute(&value, &|at| shape[at as usize]);
        // The copy is a whole box, so it also has gates that the factor's own node never reads.
        let mut source = guarded(&source, &shape, self.nodes);
        renumber(&mut source, &self.stage_of_node);

        let copied = Copied {
            shape,
            source,
            vector: axis_of_copy(axis),
        };
        let stage = *self.copies.entry(copied).or_insert_with_key(|copied| {
            let node = Node::copy(copied.shape.clone(), copied.source.clone());
            let sweep = Sweep::new(&node, copied.vector);
            self.stages.push(Stage { node, sweep, cost });
            self.stages.len() - 1
        });
        let copy = Literal {
            node: stage,
            negated: false,
        };
        copy.at(used.into_iter().map(index).collect())
    }
}

/// The source, but 0 wherever it would leave the box of a node. `shape` describes its indices.
fn guarded(source: &Source, shape: &[i64], nodes: &[Node]) -> Source {
    let may_be_negative = |test: &Expr| {
        let (low, _) = test.range(&|axis| shape[axis as usize]);
        low < 0
    };
    source.map_leaves(&mut |leaf| {
        let Source::Gate(code, index) = leaf else {
            return leaf.clone();
        };
        let sides = index.iter().zip(&nodes[Literal::decode(*code).node].shape);
        sides
            .flat_map(|(x, len)| [x.clone(), Expr::from(len - 1) - x.clone()])
            .filter(may_be_negative)
            .fold(leaf.clone(), |inner, test| {
                Source::choice(test, inner, Source::Constant(false))
            })
    })
}
