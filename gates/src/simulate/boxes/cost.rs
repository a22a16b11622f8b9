//! A rough model of the cycles that a node takes, given the axes that nodes are stored along.

use smallvec::SmallVec;

use super::route::{SHORTEST_STRIP, bends};
use crate::Source;
use crate::simulate::plan::{Node, Operation, depends, mentions, split};
use crate::simulate::sweep::{STRIP, Sweep, coefficient};

// The cycles for each strip: to store it, to find an input, and to copy a piece of a scattered one.
const STORE: f64 = 50.0;
const INPUT: f64 = 22.0;
const PIECE: f64 = 40.0;
// For each word of a strip: consecutive, or not.
const CONSECUTIVE: f64 = 0.2;
const STRIDED: f64 = 2.5;
// For a gate that is computed alone: to store it, and to read an input.
const SINGLE_STORE: f64 = 16.0;
const SINGLE_INPUT: f64 = 9.0;
/// For each node, whatever its size.
const SETUP: f64 = 3000.0;

/// A copy of more gates than this leaves the cache, and each of its words costs `UNCACHED`.
const CACHED: f64 = 2e5;
const UNCACHED: f64 = 8.0;

/// What it costs to bring one word of a factor into a row.
#[derive(Default)]
pub(super) struct Gather {
    /// The cost if each node that it reads is stored along the right axis. It is 0 for a factor
    /// that then lies in a row already.
    least: f64,
    /// For some of those nodes: their number, the right axis, and the cost with any other.
    strided: SmallVec<[(usize, usize, f64); 2]>,
}

impl Gather {
    /// For strips of `len` gates along an axis.
    pub fn new(factor: &Source, axis: usize, len: f64) -> Gather {
        let mut gather = Gather::default();
        gather.add(factor, axis, len, 0.0);
        gather
    }

    /// `tests` is the cost of the choices that lead to this source.
    fn add(&mut self, source: &Source, axis: usize, len: f64, mut tests: f64) {
        match source {
            Source::Constant(_) => {}
            Source::Choice(test, yes, no) => {
                if mentions(test, axis) {
                    tests += PIECE * (2.0 / len + bends(test, axis, 1));
                    self.least = self.least.max(tests + CONSECUTIVE);
                }
                self.add(yes, axis, len, tests);
                self.add(no, axis, len, tests);
            }
            Source::Gate(read, index) => {
                let mut moving = index.iter().enumerate().filter(|x| mentions(x.1, axis));
                let Some((along, x)) = moving.next() else {
                    return;
                };
                let pieces = index.iter().map(|x| bends(x, axis, 1)).fold(0.0, f64::max);
                let base = tests + PIECE * (1.0 / len + pieces);
                if moving.next().is_some() || !matches!(coefficient(x, axis), 0 | 1) {
                    self.least = self.least.max(base + STRIDED);
                    return;
                }
                if pieces > 0.0 {
                    self.least = self.least.max(base + CONSECUTIVE);
                }
                self.strided.push((split(*read).0, along, base + STRIDED));
            }
        }
    }

    /// `vectors` has the axis that each node is stored along.
    pub fn cost(&self, vectors: &[Option<usize>]) -> f64 {
        let strided = self
            .strided
            .iter()
            .filter(|read| vectors[read.0] != Some(read.1));
        strided.fold(self.least, |most, read| most.max(read.2))
    }
}

/// A factor that changes along the strips.
pub(super) struct Factor {
    /// The number of its term in the sweep, and its own number in that.
    pub place: (usize, usize),
    gather: Gather,
    reads: f64,
    /// If it is better copied once than gathered for each read: the gates of the copy, and their
    /// cost apart from gathering.
    copy: Option<(f64, f64)>,
}

impl Factor {
    /// The cost of the copy, if the factor is to be copied.
    pub fn copy_cost(&self, vectors: &[Option<usize>]) -> Option<f64> {
        let ((size, rest), gather) = (self.copy?, self.gather.cost(vectors));
        (gather > 0.0).then_some(size * gather + rest)
    }

    /// The cost of gathering the factor, or of copying it.
    fn cost(&self, vectors: &[Option<usize>]) -> f64 {
        let gathered = || self.reads * self.gather.cost(vectors);
        self.copy_cost(vectors).unwrap_or_else(gathered)
    }
}

/// One way to run a node.
pub(super) struct Candidate {
    pub sweep: Sweep,
    /// The cost if no factor is scattered.
    fixed: f64,
    pub factors: Vec<Factor>,
}

/// The usual length of a node's strips.
fn strip(node: &Node, axis: usize) -> f64 {
    let cut = node.triangle.is_some_and(|cut| cut.has_axis(axis));
    (node.shape[axis] as f64 * if cut { 0.55 } else { 1.0 }).clamp(1.0, STRIP as f64)
}

/// The size of a copy of a factor, if one would pay.
fn copy_size(factor: &Source, extents: &[i64], reads: f64, nodes: &[Node]) -> Option<f64> {
    let used = (0..extents.len()).filter(|&at| depends(factor, at));
    let size: f64 = used.map(|at| extents[at] as f64).product();
    let mut largest: f64 = 4096.0;
    factor.for_each_read(&mut |read, _| largest = largest.max(nodes[split(read).0].gates()));
    (size >= 1.0 && 2.0 * size <= reads && size <= 4.0 * largest).then_some(size)
}

impl Candidate {
    pub fn new(node: &Node, vector: Option<usize>, nodes: &[Node]) -> Candidate {
        let sweep = Sweep::new(node, vector);
        let strips = vector.filter(|&axis| node.shape[axis] >= SHORTEST_STRIP);
        let strips = strips.map(|axis| (axis, strip(node, axis)));
        let (store, input) = strips.map_or((SINGLE_STORE, SINGLE_INPUT), |(_, len)| {
            (STORE / len + CONSECUTIVE, INPUT / len + CONSECUTIVE)
        });
        let (mut fixed, mut factors) = (SETUP + store * node.gates(), Vec::new());
        for (number, (term, reads)) in sweep.reads(node).enumerate() {
            let weight = match &node.operation {
                Operation::Or | Operation::Input => 1.0,
                // A comparison takes one pass, and any other count about one for each input.
                Operation::Count(_) if term.spans.iter().all(|span| span.weight > 1) => 1.0,
                Operation::Count(_) => 2.0,
                Operation::FreeGroup => 16.0,
            };
            fixed += reads * weight * input;
            let Some((axis, len)) = strips else {
                continue;
            };
            for (which, factor) in term.factors.iter().enumerate() {
                let gather = Gather::new(factor, axis, len);
                if gather.least > 0.0 || !gather.strided.is_empty() {
                    let size = copy_size(factor, &term.extents(&node.shape), reads, nodes);
                    let each = |size| store + input + if size > CACHED { UNCACHED } else { 0.0 };
                    factors.push(Factor {
                        place: (number, which),
                        gather,
                        reads,
                        copy: size.map(|size| (size, SETUP + size * each(size))),
                    });
                }
            }
        }
        Candidate {
            sweep,
            fixed,
            factors,
        }
    }

    /// The cycles, those of copies included.
    pub fn cost(&self, vectors: &[Option<usize>]) -> f64 {
        let factors = self.factors.iter().map(|factor| factor.cost(vectors));
        self.fixed + factors.sum::<f64>()
    }
}
