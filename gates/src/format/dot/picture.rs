//! The boxes and arrows in the picture of the blocks, before they are laid out.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use petgraph::Direction::Incoming;
use petgraph::algo::{has_path_connecting, toposort};
use petgraph::graph::{DiGraph, NodeIndex};

use super::Place;
use crate::Circuit;

/// A box of the picture.
pub struct Part<'a> {
    /// Its name in the file.
    pub id: String,
    pub level: u32,
    pub content: Content<'a>,
}

pub enum Content<'a> {
    /// So many inputs.
    Inputs(u64),
    /// Some families of one block on one level.
    Block {
        name: &'a str,
        /// Which box of its block and level this is, from 1.
        number: usize,
        gates: BigUint,
    },
    /// The port with this name.
    Output(&'a str),
}

/// A DAG with an arrow from each box to those that read it.
pub struct Picture<'a> {
    pub graph: DiGraph<Part<'a>, ()>,
}

impl<'a> Picture<'a> {
    /// Sorts a circuit's families into boxes.
    pub fn new(circuit: &'a Circuit) -> Picture<'a> {
        let mut picture = Picture {
            graph: DiGraph::new(),
        };
        let inputs = picture.graph.add_node(Part {
            id: "inputs".to_owned(),
            level: 0,
            content: Content::Inputs(circuit.inputs()),
        });
        // The box of each family. The two constants have none.
        let mut boxes = vec![Some(inputs), None, None];
        let families = circuit.graph();
        for family in families.node_indices().skip(boxes.len()) {
            let reads = families.neighbors_directed(family, Incoming);
            let sources: BTreeSet<_> = reads.filter_map(|read| boxes[read.index()]).collect();
            let at = picture.box_for(Place::of(families[family]), &sources);
            if let Content::Block { gates, .. } = &mut picture.graph[at].content {
                *gates += families[family].gates();
            }
            for source in sources.into_iter().filter(|&source| source != at) {
                picture.graph.update_edge(source, at, ());
            }
            boxes.push(Some(at));
        }
        picture.add_outputs(circuit, &boxes);
        picture
    }

    /// The box for a family that reads these boxes: the first of its place in which it closes no cycle,
    /// or else a new one. So a block that feeds another and then reads it gets a second box.
    fn box_for(&mut self, place: Place<'a>, sources: &BTreeSet<NodeIndex>) -> NodeIndex {
        let graph = &self.graph;
        let is_of_place = |&at: &NodeIndex| {
            graph[at].level == place.level
                && matches!(graph[at].content, Content::Block { name, .. } if name == place.block)
        };
        let may_read = |at, source| {
            at == source
                || graph.contains_edge(source, at)
                || !has_path_connecting(graph, at, source, None)
        };
        let existing: Vec<_> = graph.node_indices().filter(is_of_place).collect();
        let closes_no_cycle =
            |&&at: &&NodeIndex| sources.iter().all(|&source| may_read(at, source));
        if let Some(&at) = existing.iter().find(closes_no_cycle) {
            return at;
        }
        self.graph.add_node(Part {
            id: format!("b{}", self.graph.node_count() - 1),
            level: place.level,
            content: Content::Block {
                name: place.block,
                number: existing.len() + 1,
                gates: BigUint::ZERO,
            },
        })
    }

    /// Adds a box for each output, on the highest level. `boxes` has the box of each family.
    fn add_outputs(&mut self, circuit: &'a Circuit, boxes: &[Option<NodeIndex>]) {
        let level = self.highest_level();
        for (j, output) in circuit.outputs().iter().enumerate() {
            let at = self.graph.add_node(Part {
                id: format!("y{j}"),
                level,
                content: Content::Output(&output.name),
            });
            output.source.for_each_read(&mut |read, _| {
                if let Some(source) = boxes[read as usize] {
                    self.graph.update_edge(source, at, ());
                }
            });
        }
    }

    pub fn highest_level(&self) -> u32 {
        let levels = self.graph.node_weights().map(|part| part.level);
        levels.max().unwrap_or(0)
    }

    /// The boxes by level, and within a level by the longest path that ends in them. Outputs come last.
    pub fn reading_order(&self) -> Vec<NodeIndex> {
        let graph = &self.graph;
        let mut order = toposort(graph, None).expect("no box closes a cycle");
        let mut depths = vec![0; order.len()];
        for &at in &order {
            let sources = graph.neighbors_directed(at, Incoming);
            depths[at.index()] = sources
                .map(|source| depths[source.index()] + 1)
                .max()
                .unwrap_or(0);
        }
        let is_output = |at: NodeIndex| matches!(graph[at].content, Content::Output(_));
        order.sort_by_key(|&at| (graph[at].level, is_output(at), depths[at.index()], at));
        order
    }

    /// Whether one box reads the other, and no longer path joins them.
    pub fn is_direct(&self, from: NodeIndex, to: NodeIndex) -> bool {
        let mut others = self.graph.neighbors(from).filter(|&other| other != to);
        self.graph.contains_edge(from, to)
            && !others.any(|other| has_path_connecting(&self.graph, other, to, None))
    }
}
