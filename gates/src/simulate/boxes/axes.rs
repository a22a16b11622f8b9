//! The choice of each node's vector axis, which is also the axis that it is stored along.
//!
//! A good one is long, and the node's factors are constant or consecutive along it. That depends on
//! the choices of the nodes that it reads, so a [model of the cost](super::cost) is minimised node by node.
//! A scattered factor that is read many times is first copied into a node of the right layout.

use std::collections::HashMap;
use std::sync::Arc;

use super::cost::Candidate;
use super::route::SHORTEST_STRIP;
use crate::simulate::plan::{Node, Plan, depends, index, literal, renumber, split};
use crate::simulate::sweep::Sweep;
use crate::{Expr, Source};

/// A node with no more inputs than this, over all its gates, is computed gate by gate: comparing
/// other ways would take longer than running it.
const SMALL: f64 = 400.0;

/// A node with its order of evaluation.
pub(super) struct Stage {
    pub node: Node,
    pub sweep: Sweep,
    /// An estimate, in cycles.
    pub cost: f64,
}

/// The source, but 0 wherever it would leave the box of a node.
fn guarded(source: &Source, shape: &[i64], nodes: &[Node]) -> Source {
    source.map_leaves(&mut |leaf| {
        let Source::Gate(read, index) = leaf else {
            return leaf.clone();
        };
        let sides = index.iter().zip(&nodes[split(*read).0].shape);
        sides
            .flat_map(|(x, len)| [x.clone(), Expr::from(len - 1) - x.clone()])
            .filter(|claim| claim.range(&|axis| shape[axis as usize]).0 < 0)
            .fold(leaf.clone(), |inner, claim| {
                Source::choice(claim, inner, Source::Constant(false))
            })
    })
}

/// The ways to run a node that are worth comparing.
fn candidates(node: &Node, nodes: &[Node]) -> Vec<Candidate> {
    let width: f64 = node.terms.iter().map(|term| term.width(&node.shape)).sum();
    let axes = (0..node.shape.len()).rev().filter(|&axis| {
        node.gates() * width > SMALL
            && node.shape[axis] >= SHORTEST_STRIP
            && Sweep::allows(node, axis)
    });
    let vectors = axes.map(Some).chain([None]);
    vectors
        .map(|vector| Candidate::new(node, vector, nodes))
        .collect()
}

/// The candidate of least cost for each node, and its vector axis.
fn choose(nodes: &[Node]) -> (Vec<Candidate>, Vec<Option<usize>>) {
    let mut readers = vec![Vec::new(); nodes.len()];
    for (id, node) in nodes.iter().enumerate() {
        node.for_each_read(&mut |read, _| {
            if readers[read].last() != Some(&id) {
                readers[read].push(id);
            }
        });
    }
    let options: Vec<_> = nodes.iter().map(|node| candidates(node, nodes)).collect();
    let (mut chosen, mut vectors) = (vec![0; nodes.len()], vec![None; nodes.len()]);
    // The first pass looks only at what each node reads. Two more, one in each direction, add the
    // cost of its readers.
    let forwards = (0..nodes.len()).map(|id| (id, false));
    let again = (0..nodes.len())
        .rev()
        .chain(0..nodes.len())
        .map(|id| (id, true));
    for (id, with_readers) in forwards.chain(again) {
        let mut best = (f64::INFINITY, 0);
        for (number, option) in options[id].iter().enumerate() {
            vectors[id] = option.sweep.vector;
            let mut cost = option.cost(&vectors);
            for &reader in readers[id].iter().filter(|_| with_readers) {
                cost += options[reader][chosen[reader]].cost(&vectors);
            }
            if cost < best.0 {
                best = (cost, number);
            }
        }
        chosen[id] = best.1;
        vectors[id] = options[id][best.1].sweep.vector;
    }
    let pairs = options.into_iter().zip(chosen);
    (
        pairs
            .map(|(mut options, at)| options.swap_remove(at))
            .collect(),
        vectors,
    )
}

/// The plan's nodes and the copies that they need, in topological order, and the ports' stages.
pub(super) fn stages(plan: &Plan) -> (Vec<Stage>, Vec<usize>) {
    let (chosen, vectors) = choose(&plan.nodes);
    let (mut stages, mut numbers) = (Vec::<Stage>::new(), Vec::new());
    let mut copies = HashMap::new();
    for (node, candidate) in plan.nodes.iter().zip(chosen) {
        let mut cost = candidate.cost(&vectors);
        let Candidate {
            mut sweep, factors, ..
        } = candidate;
        for (number, term) in sweep.kept.iter_mut().chain(&mut sweep.fresh).enumerate() {
            let extents = term.extents(&node.shape);
            for (which, factor) in Arc::make_mut(&mut term.factors).iter_mut().enumerate() {
                let model = factors.iter().find(|model| model.place == (number, which));
                let copy_cost = model.and_then(|model| model.copy_cost(&vectors));
                let Some((axis, copy_cost)) = sweep.vector.zip(copy_cost) else {
                    renumber(factor, &numbers);
                    continue;
                };
                cost -= copy_cost;
                let used: Vec<usize> = (0..extents.len())
                    .filter(|&at| depends(factor, at))
                    .collect();
                let local = |at: usize| used.iter().position(|&other| other == at);
                let shape: Vec<i64> = used.iter().map(|&at| extents[at]).collect();
                let source = factor.substitute(&|at| local(at as usize).map(index), &|at| {
                    shape[at as usize]
                });
                let mut source = guarded(&source, &shape, &plan.nodes);
                renumber(&mut source, &numbers);
                let copy = *copies
                    .entry((shape, source, local(axis)))
                    .or_insert_with_key(|key| {
                        let node = Node::copy(key.0.clone(), key.1.clone());
                        let (sweep, cost) = (Sweep::new(&node, key.2), copy_cost);
                        stages.push(Stage { node, sweep, cost });
                        stages.len() - 1
                    });
                *factor = Source::Gate(literal(copy, false), used.into_iter().map(index).collect());
            }
        }
        let node = Node {
            operation: node.operation.clone(),
            shape: node.shape.clone(),
            triangle: node.triangle,
            terms: sweep.kept.iter().chain(&sweep.fresh).cloned().collect(),
        };
        numbers.push(stages.len());
        stages.push(Stage { node, sweep, cost });
    }
    (stages, numbers.split_off(plan.first_port()))
}
