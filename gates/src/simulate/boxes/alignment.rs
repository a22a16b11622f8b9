//! Which stages read which, and along which axes they can share a loop.
//!
//! Two stages are *aligned* along a pair of axes if gates with index `i` on the reader's axis read
//! only gates with index `i` on the other's.

use super::stage::Stage;
use crate::simulate::plan::Node;
use crate::{Atom, Expr};

/// An axis of one stage, and an axis of a neighbour that is aligned with it.
#[derive(Clone, Copy, PartialEq)]
struct AxisPair {
    own: usize,
    other: usize,
}

/// The tie from one stage to a neighbour that it reads, or that reads it.
pub struct Edge {
    pub other: usize,
    aligned: Vec<AxisPair>,
}

impl Edge {
    /// An axis of the neighbour that is aligned with this one, if it has one.
    pub fn axis_aligned_with(&self, own: usize) -> Option<usize> {
        let pair = self.aligned.iter().find(|pair| pair.own == own)?;
        Some(pair.other)
    }

    pub fn aligns(&self, own: usize, other: usize) -> bool {
        self.aligned.contains(&AxisPair { own, other })
    }

    /// The same tie as the neighbour sees it. `own` is the stage that has this edge.
    fn reversed(&self, own: usize) -> Edge {
        let swapped = |pair: &AxisPair| AxisPair {
            own: pair.other,
            other: pair.own,
        };
        Edge {
            other: own,
            aligned: self.aligned.iter().map(swapped).collect(),
        }
    }
}

/// The edges of every stage.
pub struct StageGraph {
    pub reads: Vec<Vec<Edge>>,
    pub readers: Vec<Vec<Edge>>,
}

impl StageGraph {
    pub fn new(stages: &[Stage]) -> StageGraph {
        let reads: Vec<Vec<Edge>> = stages.iter().map(|stage| edges(&stage.node)).collect();
        let mut readers: Vec<Vec<Edge>> = stages.iter().map(|_| Vec::new()).collect();
        for (id, edges) in reads.iter().enumerate() {
            for edge in edges {
                readers[edge.other].push(edge.reversed(id));
            }
        }
        StageGraph { reads, readers }
    }

    /// The edges of a stage in both directions.
    pub fn neighbours(&self, id: usize) -> impl Iterator<Item = &Edge> {
        self.reads[id].iter().chain(&self.readers[id])
    }

    /// For each stage, the numbers of those that it reads.
    pub fn read_stages(&self) -> Vec<Vec<usize>> {
        let others = |edges: &Vec<Edge>| edges.iter().map(|edge| edge.other).collect();
        self.reads.iter().map(others).collect()
    }
}

/// One edge for each stage that a node reads. Axes are aligned only if they are so in every read.
fn edges(node: &Node) -> Vec<Edge> {
    let mut edges: Vec<Edge> = Vec::new();
    node.for_each_read(&mut |other, index| {
        let aligned = aligned_in_read(node, index);
        match edges.iter_mut().find(|edge| edge.other == other) {
            Some(edge) => edge.aligned.retain(|pair| aligned.contains(pair)),
            None => edges.push(Edge { other, aligned }),
        }
    });
    edges
}

/// The pairs of axes for which a read simply passes on the index of one of the node's axes.
fn aligned_in_read(node: &Node, index: &[Expr]) -> Vec<AxisPair> {
    let pair = |(other, x): (usize, &Expr)| {
        let [(Atom::Index(own), 1)] = x.terms[..] else {
            return None;
        };
        let own = own as usize;
        (x.constant == 0 && own < node.shape.len()).then_some(AxisPair { own, other })
    };
    index.iter().enumerate().filter_map(pair).collect()
}
