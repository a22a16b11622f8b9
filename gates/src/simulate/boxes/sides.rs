//! Decides which stages run before a loop over tiles, which inside it, and which after it.
//!
//! A stage inside the loop sees only the current tile of the others inside. So each of its reads
//! must be aligned, or be of a stage that was complete before the loop began.

use super::alignment::StageGraph;

/// If a stage reads another in a way that is not aligned, only one of the two can be in the loop.
/// The reader gets the place if it has this many times the gates of the other.
const MUCH_LARGER: f64 = 50.0;

/// Where a stage runs relative to a loop.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Before,
    /// The loop runs along this axis of the stage.
    Inside {
        axis: usize,
    },
    After,
}

impl Side {
    pub fn is_inside(self) -> bool {
        matches!(self, Side::Inside { .. })
    }
}

/// Some stages, of which a loop is to hold as many as it can. A stage is known here by its position
/// in `stages`.
pub struct Contenders<'a> {
    pub graph: &'a StageGraph,
    /// The stages' numbers, in ascending order.
    pub stages: &'a [usize],
    /// For each, the axis that the loop would run along. A stage without one cannot be inside.
    pub axes: &'a [Option<usize>],
    /// The position of the stage that the loop is made for.
    pub seed: usize,
    /// The gates of the stage with a given number.
    pub size: &'a dyn Fn(usize) -> f64,
}

/// A read of one contender by another.
struct Read {
    position: usize,
    /// Whether it is aligned along the axes that the loop would run along.
    is_aligned: bool,
}

impl Contenders<'_> {
    /// The side of each stage.
    pub fn sides(&self) -> Vec<Side> {
        let mut sides = self.earliest_sides(&self.needed_whole());
        let in_loop = self.connected_with_seed(&sides);
        self.place_the_rest(&in_loop, &mut sides);
        sides
    }

    fn position(&self, stage: usize) -> Option<usize> {
        self.stages.binary_search(&stage).ok()
    }

    fn reads(&self, reader: usize) -> impl Iterator<Item = Read> {
        self.graph.reads[self.stages[reader]]
            .iter()
            .filter_map(move |edge| {
                let position = self.position(edge.other)?;
                let axes = self.axes[reader].zip(self.axes[position]);
                let is_aligned = axes.is_some_and(|(own, other)| edge.aligns(own, other));
                Some(Read {
                    position,
                    is_aligned,
                })
            })
    }

    /// For each stage, whether it is the seed or reads it, directly or through others.
    fn depends_on_seed(&self) -> Vec<bool> {
        let mut depends = vec![false; self.stages.len()];
        depends[self.seed] = true;
        for at in self.seed + 1..self.stages.len() {
            depends[at] = self.reads(at).any(|read| depends[read.position]);
        }
        depends
    }

    /// For each stage, whether it has to be complete before the loop begins.
    ///
    /// That is so if its values reach the seed through a read that is not aligned. It is also so for a
    /// small stage that would keep a much larger one out of the loop, and for all that these read.
    fn needed_whole(&self) -> Vec<bool> {
        let depends_on_seed = self.depends_on_seed();
        let size = |at: usize| (self.size)(self.stages[at]);
        let gives_way = |at: usize, reader: usize| {
            self.axes[reader].is_some()
                && !depends_on_seed[at]
                && MUCH_LARGER * size(at) < size(reader)
        };
        let mut feeds_seed = vec![false; self.stages.len()];
        feeds_seed[self.seed] = true;
        let mut needed_whole = vec![false; self.stages.len()];
        for reader in (0..self.stages.len()).rev() {
            for Read {
                position,
                is_aligned,
            } in self.reads(reader)
            {
                feeds_seed[position] |= feeds_seed[reader];
                let is_in_the_way =
                    !is_aligned && (feeds_seed[reader] || gives_way(position, reader));
                needed_whole[position] |= needed_whole[reader] || is_in_the_way;
            }
        }
        needed_whole
    }

    /// Puts each stage inside the loop if it can be there, and otherwise as early as its reads allow.
    fn earliest_sides(&self, needed_whole: &[bool]) -> Vec<Side> {
        let mut sides = Vec::with_capacity(self.stages.len());
        for (at, axis) in self.axes.iter().enumerate() {
            let must_wait = self.reads(at).any(|read| match sides[read.position] {
                Side::Before => false,
                Side::Inside { .. } => !read.is_aligned,
                Side::After => true,
            });
            sides.push(match *axis {
                _ if must_wait => Side::After,
                Some(axis) if !needed_whole[at] => Side::Inside { axis },
                _ => Side::Before,
            });
        }
        sides
    }

    /// For each stage, whether a path of stages inside the loop joins it with the seed. The others
    /// would gain nothing from this loop.
    fn connected_with_seed(&self, sides: &[Side]) -> Vec<bool> {
        let mut connected = vec![false; self.stages.len()];
        let mut pending = vec![self.seed];
        while let Some(at) = pending.pop() {
            if sides[at].is_inside() && !connected[at] {
                connected[at] = true;
                let neighbours = self.graph.neighbours(self.stages[at]);
                pending.extend(neighbours.filter_map(|edge| self.position(edge.other)));
            }
        }
        connected
    }

    /// Places the stages that are not in the loop and need not wait for it. They stay on their side
    /// of the seed, so that nothing is stored for longer than before, unless the loop needs them.
    fn place_the_rest(&self, in_loop: &[bool], sides: &mut [Side]) {
        let mut needed = in_loop.to_vec();
        for at in (0..self.stages.len()).rev() {
            if needed[at] {
                for read in self.reads(at) {
                    needed[read.position] = true;
                }
            }
            if !in_loop[at] && sides[at] != Side::After {
                let goes_before = needed[at] || at < self.seed;
                sides[at] = if goes_before {
                    Side::Before
                } else {
                    Side::After
                };
            }
        }
    }
}
