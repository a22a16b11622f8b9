//! The choice of each node's vector axis, which is also the axis that it is stored along.
//!
//! A good one is long, and the node's factors are constant or consecutive along it. That depends on
//! the choices of the nodes that it reads, so a rough model of the cost is minimised node by node.
//! A scattered factor that is read many times is first copied into a node of the right layout.

use std::collections::HashMap;

use super::route::bends;
use crate::simulate::plan::{
    Node, Operation, Plan, Term, depends, index, literal, mentions, renumber, split,
};
use crate::simulate::sweep::{STRIP, Sweep, coefficient};
use crate::{Expr, Source};

// Costs are in processor cycles. These two are for each strip or piece:
const LOOKUP: f64 = 60.0;
const PIECE: f64 = 70.0;
// and these for each word:
const CONSECUTIVE: f64 = 0.35;
const SHORT: f64 = 3.0;
const STRIDED: f64 = 2.5;

/// The gates times wires up to which a node takes less time to run than to think about.
const SMALL: f64 = 400.0;

/// A node with its order of evaluation.
pub(super) struct Stage {
    pub node: Node,
    pub sweep: Sweep,
    /// An estimate, in cycles.
    pub cost: f64,
}

struct Model<'a> {
    nodes: &'a [Node],
    vectors: Vec<Option<usize>>,
}

impl Model<'_> {
    /// The cost of bringing one word of a factor into a row; 0 if it lies in one already.
    fn scatter(&self, source: &Source, axis: usize, len: f64) -> f64 {
        match source {
            Source::Constant(_) => 0.0,
            Source::Choice(test, yes, no) => {
                let sides = self
                    .scatter(yes, axis, len)
                    .max(self.scatter(no, axis, len));
                match mentions(test, axis) {
                    true => sides.max(CONSECUTIVE) + PIECE * (2.0 / len + bends(test, axis, 1)),
                    false => sides,
                }
            }
            Source::Gate(read, index) => {
                let stored = self.vectors[split(*read).0];
                let strided = index.iter().enumerate().any(|(at, x)| {
                    mentions(x, axis)
                        && (Some(at) != stored || !matches!(coefficient(x, axis), 0 | 1))
                });
                let pieces = index.iter().map(|x| bends(x, axis, 1)).fold(0.0, f64::max);
                match (strided, pieces > 0.0) {
                    (false, false) => 0.0,
                    (false, true) => CONSECUTIVE + PIECE * (1.0 / len + pieces),
                    (true, _) => STRIDED + PIECE * (1.0 / len + pieces),
                }
            }
        }
    }

    /// The size of a copy of the factor, if one would pay.
    fn copy_size(&self, factor: &Source, extents: &[i64], reads: f64) -> Option<f64> {
        let used = (0..extents.len()).filter(|&at| depends(factor, at));
        let size: f64 = used.map(|at| extents[at] as f64).product();
        let mut largest: f64 = 4096.0;
        factor
            .for_each_read(&mut |read, _| largest = largest.max(self.nodes[split(read).0].gates()));
        (size >= 1.0 && 2.0 * size <= reads && size <= 4.0 * largest).then_some(size)
    }

    fn cost(&self, node: &Node, sweep: &Sweep) -> f64 {
        let len = strip(node, sweep);
        let each = match sweep.vector {
            None => 0.6 * LOOKUP,
            Some(_) => LOOKUP / len + if len < 8.0 { SHORT } else { CONSECUTIVE },
        };
        let weight = match node.operation {
            Operation::Or | Operation::Input => 1.0,
            Operation::Count(_) => 2.0,
            Operation::FreeGroup => 4.0,
        };
        let mut cost = 200.0 + weight * each * node.gates();
        for (term, reads) in sweep.reads(node) {
            // Within a run along the last span, addresses only move by a step.
            let run = term.width(&node.shape).clamp(1.0, 3.0);
            cost += reads * weight * (each - 0.4 * LOOKUP / len * (1.0 - 1.0 / run));
            for factor in &term.factors {
                let scatter = sweep
                    .vector
                    .map_or(0.0, |axis| self.scatter(factor, axis, len));
                if scatter > 0.0 {
                    let copy = self.copy_size(factor, &term.extents(&node.shape), reads);
                    cost += copy.map_or(reads * scatter, |size| size * (scatter + 2.0 * each));
                }
            }
        }
        cost
    }
}

/// The usual length of a node's strips.
fn strip(node: &Node, sweep: &Sweep) -> f64 {
    let Some(axis) = sweep.vector else {
        return 1.0;
    };
    let cut = node
        .triangle
        .is_some_and(|t| [t.row, t.column].contains(&(axis as u32)));
    (node.shape[axis] as f64 * if cut { 0.55 } else { 1.0 }).clamp(1.0, STRIP as f64)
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

/// The sweep of least cost for each node.
fn choose(model: &mut Model) -> Vec<Sweep> {
    let nodes = model.nodes;
    let mut readers = vec![Vec::new(); nodes.len()];
    let mut options: Vec<Vec<Sweep>> = Vec::new();
    for (id, node) in nodes.iter().enumerate() {
        node.for_each_read(&mut |read, _| {
            if readers[read].last() != Some(&id) {
                readers[read].push(id);
            }
        });
        let axes = (0..node.shape.len()).rev();
        let axes = axes.filter(|&axis| node.shape[axis] > 1 && Sweep::allows(node, axis));
        let mut vectors: Vec<_> = axes.map(Some).chain([None]).collect();
        let width: f64 = node.terms.iter().map(|term| term.width(&node.shape)).sum();
        if node.gates() * width <= SMALL {
            vectors = vec![None];
        }
        let vectors = vectors.into_iter();
        options.push(vectors.map(|vector| Sweep::new(node, vector)).collect());
    }
    let mut chosen = vec![0; nodes.len()];
    // First each node suits those before it; then it also heeds its readers, back and forth.
    let forwards = (0..nodes.len()).map(|id| (id, false));
    // In a circuit that no machine will run, that would only delay the refusal.
    let runnable = nodes.iter().map(Node::gates).sum::<f64>() < 1e12;
    let again = (0..nodes.len())
        .rev()
        .chain(0..nodes.len())
        .map(|id| (id, true));
    for (id, heed) in
        forwards.chain(again.filter(|&(id, _)| runnable && nodes[id].gates() > 5.0 * SMALL))
    {
        let mut best = (f64::INFINITY, 0);
        for (option, sweep) in options[id]
            .iter()
            .enumerate()
            .filter(|_| options[id].len() > 1)
        {
            model.vectors[id] = sweep.vector;
            let mut cost = model.cost(&nodes[id], sweep);
            for &reader in readers[id].iter().filter(|_| heed) {
                cost += model.cost(&nodes[reader], &options[reader][chosen[reader]]);
            }
            if cost < best.0 {
                best = (cost, option);
            }
        }
        chosen[id] = best.1;
        model.vectors[id] = options[id][best.1].vector;
    }
    let pairs = options.into_iter().zip(chosen);
    pairs
        .map(|(mut options, at)| options.swap_remove(at))
        .collect()
}

/// The plan's nodes and the copies that they need, in topological order, and the ports' stages.
pub(super) fn stages(plan: &Plan) -> (Vec<Stage>, Vec<usize>) {
    let mut model = Model {
        nodes: &plan.nodes,
        vectors: vec![None; plan.nodes.len()],
    };
    let sweeps = choose(&mut model);
    let (mut stages, mut numbers) = (Vec::<Stage>::new(), Vec::new());
    let mut copies = HashMap::new();
    for (node, mut sweep) in plan.nodes.iter().zip(sweeps) {
        let cost = model.cost(node, &sweep);
        let reads: Vec<f64> = sweep.reads(node).map(|term| term.1).collect();
        let (vector, len) = (sweep.vector, strip(node, &sweep));
        for (term, reads) in sweep.kept.iter_mut().chain(&mut sweep.fresh).zip(reads) {
            let extents = Term::extents(term, &node.shape);
            for factor in &mut term.factors {
                let axis = vector.filter(|&axis| {
                    model.scatter(factor, axis, len) > 0.0
                        && model.copy_size(factor, &extents, reads).is_some()
                });
                let Some(axis) = axis else {
                    renumber(factor, &numbers);
                    continue;
                };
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
                        let (sweep, cost) = (Sweep::new(&node, key.2), 2.0 * node.gates());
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
