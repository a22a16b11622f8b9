//! Loops over tiles, so that large stages are never stored whole.
//!
//! Stages that are [aligned](super::alignment) along an axis can be run a *tile* at a time: a few
//! values of that axis, through all the stages. One that is read only within such a loop then needs
//! room for one tile, and tends to stay in the cache.
//!
//! Each loop is grown around a large stage, its *seed*. The stages before, inside and after the loop
//! are then treated in the same way, so loops nest: first over the merges, say, and within that over
//! the rings. The numbers here are rules of thumb. They affect time and memory, never a value.

use std::collections::VecDeque;

use super::alignment::StageGraph;
use super::arena::GateWidth;
use super::sides::{Contenders, Side};
use super::stage::Stage;

/// A stage is a seed only if it has more gates than this many tiles should have.
const LEAST_TILES_IN_SEED: f64 = 2.0;
/// A loop is made only if it saves the room of more than this share of its seed's gates.
const LEAST_SAVING: f64 = 0.2;
/// A tile along a vector axis is a multiple of so many gates, since it cuts the strips to its own
/// length. A strip of bytes needs more of them to be worth starting.
const VECTOR_TILE_OF_WORDS: i64 = 128;
const VECTOR_TILE_OF_BYTES: i64 = 512;
/// Shorter strips cost time even so. A saving along a vector axis therefore counts only by this
/// share, and another axis wins if it saves nearly as much.
const VECTOR_AXIS_DISCOUNT: f64 = 0.6;
/// The room that the current tile still takes is charged by this share only, since a later loop can
/// cut that tile further.
const CHARGE_FOR_TILE: f64 = 0.5;
/// A stage may have its strips cut short by a loop only if the seed costs this many times as much.
const MUCH_DEARER: f64 = 200.0;

/// One thing to run: the stage with this number, or a loop around further steps.
pub enum Step {
    Stage(usize),
    Loop { tiles: Tiles, body: Vec<Step> },
}

/// What a loop runs over.
#[derive(Clone, Copy)]
pub struct Tiles {
    /// The length of the range that is cut into tiles.
    pub extent: i64,
    /// The length of a tile.
    pub len: i64,
    /// The depth of an enclosing loop along the same axes, if this one divides its tile further.
    pub within: Option<usize>,
}

impl Tiles {
    pub fn count(&self) -> i64 {
        (self.extent - 1) / self.len + 1
    }
}

/// A loop, as one of the stages inside it sees it.
#[derive(Clone, Copy)]
pub struct TiledAxis {
    pub axis: usize,
    /// The length of a tile.
    pub len: i64,
}

/// The depth of the innermost of some nested loops that runs along an axis.
pub fn innermost_along(loops: &[TiledAxis], axis: usize) -> Option<usize> {
    loops.iter().rposition(|tiled| tiled.axis == axis)
}

/// The order in which the stages run.
pub struct Tiling {
    pub steps: Vec<Step>,
    /// For each stage, the loops around it, outermost first.
    pub loops: Vec<Vec<TiledAxis>>,
}

impl Tiling {
    /// `tile_bytes` is the room that a tile of one stage should not exceed.
    pub fn new(stages: &[Stage], graph: &StageGraph, width: GateWidth, tile_bytes: f64) -> Tiling {
        let mut tiler = Tiler {
            stages,
            graph,
            tile_gates: tile_bytes / width.bytes() as f64,
            vector_tile: match width {
                GateWidth::Byte => VECTOR_TILE_OF_BYTES,
                GateWidth::Word => VECTOR_TILE_OF_WORDS,
            },
            loops: vec![Vec::new(); stages.len()],
        };
        let all: Vec<usize> = (0..stages.len()).collect();
        let steps = tiler.steps(&all, f64::INFINITY);
        Tiling {
            steps,
            loops: tiler.loops,
        }
    }
}

/// A stage, and the axis along which a loop is to be grown around it.
#[derive(Clone, Copy)]
struct Seed {
    /// Where it stands in the list at hand.
    position: usize,
    /// Its number among all stages.
    stage: usize,
    axis: usize,
}

/// A loop that could be made in a list of stages.
struct Proposal {
    /// One for each stage of the list.
    sides: Vec<Side>,
    tiles: Tiles,
    /// Roughly the number of gates that need not be stored at once, thanks to the loop.
    saving: f64,
}

/// Puts loops around stages. Its methods take a `list` of the stages' numbers, always in ascending
/// order. An `id` is such a number, and a `position` is a place in that list.
struct Tiler<'a> {
    stages: &'a [Stage],
    graph: &'a StageGraph,
    tile_gates: f64,
    /// The gates of the shortest tile along a vector axis.
    vector_tile: i64,
    /// For each stage, the loops that have been put around it so far.
    loops: Vec<Vec<TiledAxis>>,
}

impl Tiler<'_> {
    /// The steps that compute the listed stages. Those of more gates than `size_limit` have been
    /// tried as seeds already.
    fn steps(&mut self, list: &[usize], size_limit: f64) -> Vec<Step> {
        for position in self.seeds(list, size_limit) {
            let size = self.size(list[position]);
            if let Some(proposal) = self.best_loop(list, position)
                && proposal.saving > LEAST_SAVING * size
            {
                return self.steps_with_loop(list, &proposal, size);
            }
        }
        list.iter().copied().map(Step::Stage).collect()
    }

    /// Makes a loop, and looks for further ones before, inside and after it.
    fn steps_with_loop(
        &mut self,
        list: &[usize],
        proposal: &Proposal,
        seed_size: f64,
    ) -> Vec<Step> {
        let tiles = proposal.tiles;
        let mut before = Vec::new();
        let mut inside = Vec::new();
        let mut after = Vec::new();
        for (&id, side) in list.iter().zip(&proposal.sides) {
            match *side {
                Side::Before => before.push(id),
                Side::After => after.push(id),
                Side::Inside { axis } => {
                    self.loops[id].push(TiledAxis {
                        axis,
                        len: tiles.len,
                    });
                    inside.push(id);
                }
            }
        }
        let mut steps = self.steps(&before, seed_size);
        let body = self.steps(&inside, f64::INFINITY);
        steps.push(Step::Loop { tiles, body });
        steps.extend(self.steps(&after, seed_size));
        steps
    }

    /// The positions of the stages that are worth trying as seeds, the largest first.
    fn seeds(&self, list: &[usize], size_limit: f64) -> Vec<usize> {
        let sizes: Vec<f64> = list.iter().map(|&id| self.size(id)).collect();
        let least = LEAST_TILES_IN_SEED * self.tile_gates;
        let is_seed = |&at: &usize| sizes[at] > least && sizes[at] <= size_limit;
        let mut seeds: Vec<usize> = (0..list.len()).filter(is_seed).collect();
        seeds.sort_by(|&a, &b| sizes[b].total_cmp(&sizes[a]));
        seeds
    }

    /// Of the loops along the axes of one stage, that which saves most; in a tie, along the first axis.
    fn best_loop(&self, list: &[usize], position: usize) -> Option<Proposal> {
        let stage = list[position];
        let seed_along = |axis| Seed {
            position,
            stage,
            axis,
        };
        // Of equal maxima the last is taken, so the axes run backwards.
        let axes = (0..self.stages[stage].node.shape.len()).rev();
        axes.filter(|&axis| self.can_tile(stage, axis))
            .map(|axis| self.propose(list, seed_along(axis)))
            .max_by(|a, b| a.saving.total_cmp(&b.saving))
    }

    fn propose(&self, list: &[usize], seed: Seed) -> Proposal {
        let sides = self.sides(list, seed);
        let tiles = self.choose_tiles(list, &sides, seed);
        let saving = self.saving(list, &sides, tiles, seed);
        Proposal {
            sides,
            tiles,
            saving,
        }
    }

    /// Where each stage runs relative to the largest loop around the seed.
    fn sides(&self, list: &[usize], seed: Seed) -> Vec<Side> {
        // Stages before the first aligned one, or after the last, need no closer look.
        let axes = self.aligned_axes(list, seed);
        let first = axes
            .iter()
            .position(Option::is_some)
            .unwrap_or(seed.position);
        let last = axes
            .iter()
            .rposition(Option::is_some)
            .unwrap_or(seed.position);
        let contenders = Contenders {
            graph: self.graph,
            stages: &list[first..=last],
            axes: &axes[first..=last],
            seed: seed.position - first,
            size: &|id| self.size(id),
        };
        let mut sides = vec![Side::Before; first];
        sides.extend(contenders.sides());
        sides.resize(list.len(), Side::After);
        sides
    }

    /// For each stage, the axis that is aligned with the seed's, directly or through other stages.
    fn aligned_axes(&self, list: &[usize], seed: Seed) -> Vec<Option<usize>> {
        let mut axes = vec![None; list.len()];
        axes[seed.position] = Some(seed.axis);
        let mut queue = VecDeque::from([(seed.stage, seed.axis)]);
        while let Some((id, axis)) = queue.pop_front() {
            for edge in self.graph.neighbours(id) {
                if let Some(other_axis) = edge.axis_aligned_with(axis)
                    && let Ok(position) = list.binary_search(&edge.other)
                    && axes[position].is_none()
                    && self.may_join(edge.other, other_axis, seed)
                {
                    axes[position] = Some(other_axis);
                    queue.push_back((edge.other, other_axis));
                }
            }
        }
        axes
    }

    /// Whether a stage may be in the seed's loop, if that runs along this axis of the stage.
    fn may_join(&self, id: usize, axis: usize, seed: Seed) -> bool {
        // Tiles are long along the seed's vector axis, and may be very short along any other.
        let gets_short_strips =
            self.is_vector_axis(id, axis) && !self.is_vector_axis(seed.stage, seed.axis);
        let is_cheap = MUCH_DEARER * self.stages[id].cost < self.stages[seed.stage].cost;
        self.can_tile(id, axis)
            && self.enclosing_loop(id, axis) == self.enclosing_loop(seed.stage, seed.axis)
            && (!gets_short_strips || is_cheap)
    }

    /// The longest tiles in which no stage exceeds `tile_gates`, as far as the strips allow.
    fn choose_tiles(&self, list: &[usize], sides: &[Side], seed: Seed) -> Tiles {
        let mut extent = 1;
        let mut most_gates_for_one_index = 1.0f64;
        for (&id, side) in list.iter().zip(sides) {
            if let Side::Inside { axis } = *side {
                let len = self.axis_len(id, axis);
                extent = extent.max(len);
                most_gates_for_one_index = most_gates_for_one_index.max(self.size(id) / len as f64);
            }
        }
        let mut len = ((self.tile_gates / most_gates_for_one_index) as i64).clamp(1, extent);
        if self.is_vector_axis(seed.stage, seed.axis) {
            let unit = self.vector_tile.min(self.tile_gates as i64).max(1);
            len = (len / unit).max(1) * unit;
        }
        Tiles {
            extent,
            len,
            within: self.enclosing_loop(seed.stage, seed.axis),
        }
    }

    /// What a loop saves on the stages that are read only inside it.
    fn saving(&self, list: &[usize], sides: &[Side], tiles: Tiles, seed: Seed) -> f64 {
        if tiles.count() == 1 {
            return 0.0;
        }
        let is_inside = |id| {
            list.binary_search(&id)
                .is_ok_and(|at| sides[at].is_inside())
        };
        let mut local_gates = 0.0;
        for (&id, side) in list.iter().zip(sides) {
            if side.is_inside()
                && self.graph.readers[id]
                    .iter()
                    .all(|edge| is_inside(edge.other))
            {
                local_gates += self.size(id);
            }
        }
        if self.is_vector_axis(seed.stage, seed.axis) {
            local_gates *= VECTOR_AXIS_DISCOUNT;
        }
        local_gates * (1.0 - CHARGE_FOR_TILE * tiles.len as f64 / tiles.extent as f64)
    }

    /// Whether a loop may run along an axis of a stage. The inputs are always stored whole, and gates
    /// that share their work must run together.
    fn can_tile(&self, id: usize, axis: usize) -> bool {
        let is_inputs = id == 0;
        !is_inputs && self.axis_len(id, axis) > 1 && !self.stages[id].sweep.inner().contains(&axis)
    }

    fn is_vector_axis(&self, id: usize, axis: usize) -> bool {
        self.stages[id].sweep.vector == Some(axis)
    }

    /// The depth of the innermost loop so far that runs along an axis of a stage.
    fn enclosing_loop(&self, id: usize, axis: usize) -> Option<usize> {
        innermost_along(&self.loops[id], axis)
    }

    /// The length of an axis in one pass through the loops that are around the stage so far.
    fn axis_len(&self, id: usize, axis: usize) -> i64 {
        let whole = self.stages[id].node.shape[axis];
        match self.enclosing_loop(id, axis) {
            Some(depth) => whole.min(self.loops[id][depth].len),
            None => whole,
        }
    }

    /// The gates of a stage in one pass through the loops that are around it so far.
    fn size(&self, id: usize) -> f64 {
        let node = &self.stages[id].node;
        node.gates() * node.share_of_box(|axis| self.axis_len(id, axis))
    }
}
