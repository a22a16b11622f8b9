//! Loops over tiles, so that large nodes are never stored whole.
//!
//! Nodes are *aligned* along a pair of axes if gate `i` of one reads only gates `i` of the other.
//! A group of aligned nodes can be run a few values of `i` at a time; a node that is read only
//! within the group then needs room for one tile, and tends to stay in the cache. Groups grow
//! around the largest nodes, their *seeds*, and nest: first the merge, say, and within it the ring.

use std::iter::{repeat, repeat_n};

use super::axes::Stage;
use crate::Atom;

/// The shortest tile along an axis that is also a vector axis.
const VECTOR_TILE: i64 = 128;

pub(super) enum Step {
    Stage(usize),
    Loop(Loop),
}

pub(super) struct Loop {
    pub extent: i64,
    /// The depth of an enclosing loop over the same axes, whose tile this one divides further.
    pub within: Option<usize>,
    pub tile: i64,
    pub body: Vec<Step>,
}

/// A stage that another reads.
struct Edge {
    other: usize,
    /// The pairs of aligned axes, this stage's first.
    aligned: Vec<(usize, usize)>,
}

/// Where a stage runs relative to a loop. One inside it has the axis that the loop runs along.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Before,
    Inside(usize),
    After,
}

pub(super) struct Tiler<'a> {
    stages: &'a [Stage],
    /// The size, in gates, that a node's tile should not exceed.
    target: f64,
    reads: Vec<Vec<Edge>>,
    readers: Vec<Vec<Edge>>,
    /// For each stage, the axis and the tile of each loop around it, outermost first.
    pub loops: Vec<Vec<(usize, i64)>>,
}

/// A way to split a list of stages around one loop.
struct Group {
    /// The sides of the stages from this position on. Earlier ones are before, and later ones after.
    first: usize,
    sides: Vec<Side>,
    extent: i64,
    within: Option<usize>,
    tile: i64,
    /// The number of gates that need not be stored at once, thanks to the loop.
    saving: f64,
}

impl<'a> Tiler<'a> {
    pub fn new(stages: &'a [Stage], target: f64) -> Tiler<'a> {
        let mut readers: Vec<Vec<Edge>> = stages.iter().map(|_| Vec::new()).collect();
        let mut reads = Vec::new();
        for (id, stage) in stages.iter().enumerate() {
            let mut edges: Vec<Edge> = Vec::new();
            stage.node.for_each_read(&mut |other, index| {
                let pairs = index
                    .iter()
                    .enumerate()
                    .filter_map(|(at, x)| match x.terms[..] {
                        [(Atom::Index(axis), 1)] if x.constant == 0 => Some((axis as usize, at)),
                        _ => None,
                    });
                let aligned: Vec<_> = pairs
                    .filter(|pair| pair.0 < stage.node.shape.len())
                    .collect();
                match edges.iter_mut().find(|edge| edge.other == other) {
                    Some(edge) => edge.aligned.retain(|pair| aligned.contains(pair)),
                    None => edges.push(Edge { other, aligned }),
                }
            });
            for edge in &edges {
                let aligned = edge.aligned.iter().map(|&(a, b)| (b, a)).collect();
                readers[edge.other].push(Edge { other: id, aligned });
            }
            reads.push(edges);
        }
        Tiler {
            stages,
            target,
            reads,
            readers,
            loops: vec![Vec::new(); stages.len()],
        }
    }

    /// For each stage, those that it reads.
    pub fn reads(&self) -> Vec<Vec<usize>> {
        let others = |edges: &Vec<Edge>| edges.iter().map(|edge| edge.other).collect();
        self.reads.iter().map(others).collect()
    }

    /// The depth of the innermost loop over an axis of a stage.
    fn within(&self, id: usize, axis: usize) -> Option<usize> {
        self.loops[id].iter().rposition(|outer| outer.0 == axis)
    }

    /// The length of an axis in one pass through the loops around the stage.
    fn side(&self, id: usize, axis: usize) -> i64 {
        let len = self.stages[id].node.shape[axis];
        self.within(id, axis)
            .map_or(len, |depth| len.min(self.loops[id][depth].1))
    }

    /// The gates of a stage in one such pass.
    fn size(&self, id: usize) -> f64 {
        let node = &self.stages[id].node;
        let shares = node
            .shape
            .iter()
            .enumerate()
            .map(|(axis, &len)| self.side(id, axis) as f64 / len as f64);
        node.gates() * shares.product::<f64>()
    }

    fn can_tile(&self, id: usize, axis: usize) -> bool {
        id != 0 && self.side(id, axis) > 1 && !self.stages[id].sweep.inner().contains(&axis)
    }

    /// The axis of each stage that is aligned, through others, with that of the seed.
    fn aligned_axes(&self, list: &[usize], seed: usize, axis: usize) -> Vec<Option<usize>> {
        let along_strips = |id: usize, axis| self.stages[id].sweep.vector == Some(axis);
        let long_tiles = along_strips(list[seed], axis);
        let within = self.within(list[seed], axis);
        let mut axes = vec![None; list.len()];
        axes[seed] = Some(axis);
        let mut queue = std::collections::VecDeque::from([(list[seed], axis)]);
        while let Some((id, axis)) = queue.pop_front() {
            for edge in self.reads[id].iter().chain(&self.readers[id]) {
                let pair = edge.aligned.iter().find(|pair| pair.0 == axis);
                if let (Some(&(_, axis)), Ok(at)) = (pair, list.binary_search(&edge.other))
                    && axes[at].is_none()
                    && self.can_tile(edge.other, axis)
                    && self.within(edge.other, axis) == within
                    // A short tile along the vector axis makes short strips, so only a stage that costs far
                    // less than the seed may join on that axis.
                    && (long_tiles
                        || !along_strips(edge.other, axis)
                        || 200.0 * self.stages[edge.other].cost < self.stages[list[seed]].cost)
                {
                    axes[at] = Some(axis);
                    queue.push_back((edge.other, axis));
                }
            }
        }
        axes
    }

    /// The largest group around `list[seed]` that no path leaves and enters again.
    fn group(&self, list: &[usize], seed: usize, axis: usize) -> Group {
        // Stages before the first aligned one, or after the last, need no closer look.
        let axes = self.aligned_axes(list, seed, axis);
        let first = axes.iter().position(Option::is_some).unwrap_or(seed);
        let last = axes.iter().rposition(Option::is_some).unwrap_or(seed);
        let (list, axes, seed) = (&list[first..=last], &axes[first..=last], seed - first);
        let reads = |at: usize| {
            self.reads[list[at]].iter().filter_map(move |edge| {
                let other = list.binary_search(&edge.other).ok()?;
                let pair = axes[at].zip(axes[other]);
                Some((other, pair.is_some_and(|pair| edge.aligned.contains(&pair))))
            })
        };
        let mut follows = vec![false; list.len()];
        for at in seed..list.len() {
            follows[at] = at == seed || reads(at).any(|(other, _)| follows[other]);
        }
        // What reaches the seed through an edge that is not aligned has to be complete first. So
        // has a small stage that would otherwise keep a much larger one out of the loop.
        let (mut feeds, mut early) = (vec![false; list.len()], vec![false; list.len()]);
        feeds[seed] = true;
        for at in (0..list.len()).rev() {
            let is_small = |other: usize| {
                !follows[other] && 50.0 * self.size(list[other]) < self.size(list[at])
            };
            for (other, aligned) in reads(at) {
                feeds[other] |= feeds[at];
                let blocks = !aligned && (feeds[at] || axes[at].is_some() && is_small(other));
                early[other] |= early[at] || blocks;
            }
        }
        let mut sides = Vec::with_capacity(list.len());
        for at in 0..list.len() {
            let late = reads(at).any(|(other, aligned)| match sides[other] {
                Side::Before => false,
                Side::Inside(_) => !aligned,
                Side::After => true,
            });
            sides.push(match axes[at] {
                _ if late => Side::After,
                Some(axis) if !early[at] => Side::Inside(axis),
                _ => Side::Before,
            });
        }
        // Keep what is connected with the seed; the rest is independent of it.
        let mut joined = vec![false; list.len()];
        let mut stack = vec![seed];
        while let Some(at) = stack.pop() {
            if matches!(sides[at], Side::Inside(_)) && !std::mem::replace(&mut joined[at], true) {
                let edges = self.reads[list[at]].iter().chain(&self.readers[list[at]]);
                stack.extend(edges.filter_map(|edge| list.binary_search(&edge.other).ok()));
            }
        }
        // Of that rest, later stages wait unless the group needs them.
        let mut needed = joined.clone();
        for at in (0..list.len()).rev() {
            if needed[at] {
                reads(at).for_each(|(other, _)| needed[other] = true);
            }
            if !joined[at] && sides[at] != Side::After {
                sides[at] = if needed[at] || at < seed {
                    Side::Before
                } else {
                    Side::After
                };
            }
        }
        self.measure(list, (first, sides), list[seed], axis)
    }

    /// Chooses the tile of a group, and estimates what the group saves.
    fn measure(
        &self,
        list: &[usize],
        (first, sides): (usize, Vec<Side>),
        seed: usize,
        axis: usize,
    ) -> Group {
        let long_tiles = self.stages[seed].sweep.vector == Some(axis);
        let inside = |id| {
            list.binary_search(&id)
                .is_ok_and(|at| matches!(sides[at], Side::Inside(_)))
        };
        let (mut extent, mut slice, mut local) = (1, 1.0f64, 0.0);
        for (&id, side) in list.iter().zip(&sides) {
            if let Side::Inside(axis) = *side {
                let len = self.side(id, axis);
                extent = extent.max(len);
                slice = slice.max(self.size(id) / len as f64);
                if self.readers[id].iter().all(|edge| inside(edge.other)) {
                    local += self.size(id);
                }
            }
        }
        let mut tile = ((self.target / slice) as i64).clamp(1, extent);
        if long_tiles {
            let least = VECTOR_TILE.min(self.target as i64).max(1);
            tile = (tile / least).max(1) * least;
            // Shorter strips cost time, so another axis is better if it saves nearly as much.
            local *= 0.6;
        }
        Group {
            first,
            sides,
            extent,
            within: self.within(seed, axis),
            tile,
            saving: if tile < extent {
                local * (1.0 - 0.5 * tile as f64 / extent as f64)
            } else {
                0.0
            },
        }
    }

    /// The steps that compute the listed stages, which are in ascending order.
    pub fn steps(&mut self, list: &[usize]) -> Vec<Step> {
        self.split(list, f64::INFINITY)
    }

    /// Like [`Tiler::steps`]. Stages of more gates than `limit` have been tried as seeds already.
    fn split(&mut self, list: &[usize], limit: f64) -> Vec<Step> {
        let sizes = list.iter().map(|&id| self.size(id)).enumerate();
        let mut seeds: Vec<_> = sizes
            .filter(|s| s.1 > 2.0 * self.target && s.1 <= limit)
            .collect();
        seeds.sort_by(|a, b| b.1.total_cmp(&a.1));
        for (seed, size) in seeds {
            let axes = (0..self.stages[list[seed]].node.shape.len()).rev();
            let groups = axes
                .filter(|&axis| self.can_tile(list[seed], axis))
                .map(|axis| self.group(list, seed, axis));
            let best = groups.max_by(|a, b| a.saving.total_cmp(&b.saving));
            let Some(group) = best.filter(|group| group.saving > 0.2 * size) else {
                continue;
            };
            let (mut before, mut inside, mut after) = (Vec::new(), Vec::new(), Vec::new());
            let sides = repeat_n(Side::Before, group.first).chain(group.sides);
            for (&id, side) in list.iter().zip(sides.chain(repeat(Side::After))) {
                match side {
                    Side::Before => before.push(id),
                    Side::After => after.push(id),
                    Side::Inside(axis) => {
                        self.loops[id].push((axis, group.tile));
                        inside.push(id);
                    }
                }
            }
            let mut steps = self.split(&before, size);
            steps.push(Step::Loop(Loop {
                extent: group.extent,
                within: group.within,
                tile: group.tile,
                body: self.steps(&inside),
            }));
            steps.extend(self.split(&after, size));
            return steps;
        }
        list.iter().copied().map(Step::Stage).collect()
    }
}
