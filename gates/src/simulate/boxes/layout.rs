//! Where each stage is stored, settled before anything runs, so that the memory needed is known.
//!
//! The top level and the body of each loop have a *frame*. A stage lives in the innermost frame
//! that holds all its readers, from the step that writes it to the last that reads it; then its
//! room is used again. A loop has one frame for each thread that works on it.

use super::arena::VECTOR;
use super::axes::Stage;
use super::tiles::{Loop, Step};

#[derive(Clone, Default)]
pub(super) struct Place {
    /// How many loops are around the stage's frame.
    pub depth: usize,
    pub offset: u64,
    pub strides: Vec<i64>,
}

/// A step, with its room.
pub(super) enum Task {
    Stage(usize),
    Loop {
        extent: i64,
        within: Option<usize>,
        tile: i64,
        workers: usize,
        /// Where in the enclosing frame the workers' frames start.
        offset: u64,
        frame: u64,
        body: Vec<Task>,
    },
}

pub(super) struct Layout<'a> {
    stages: &'a [Stage],
    loops: &'a [Vec<(usize, i64)>],
    /// The stages in the order in which they first run.
    sequence: Vec<usize>,
    /// For each stage, the position of its last reader in that order.
    last_use: Vec<usize>,
    /// How far `frame` has come in that order.
    position: usize,
    pub places: Vec<Place>,
}

fn flatten(steps: &[Step], sequence: &mut Vec<usize>) {
    for step in steps {
        match step {
            Step::Stage(id) => sequence.push(*id),
            Step::Loop(inner) => flatten(&inner.body, sequence),
        }
    }
}

fn count(step: &Step) -> usize {
    match step {
        Step::Stage(_) => 1,
        Step::Loop(inner) => inner.body.iter().map(count).sum(),
    }
}

/// The used parts of a frame: start, end and the position of the last use, in ascending order.
#[derive(Default)]
struct Frame {
    used: Vec<(u64, u64, usize)>,
    size: u64,
}

impl Frame {
    fn take(&mut self, words: u64, until: usize) -> u64 {
        let words = words.saturating_add(VECTOR as u64 - 1) / VECTOR as u64 * VECTOR as u64;
        let (mut start, mut at) = (0u64, 0);
        while at < self.used.len() && self.used[at].0 - start < words {
            start = self.used[at].1;
            at += 1;
        }
        let end = start.saturating_add(words);
        self.used.insert(at, (start, end, until));
        self.size = self.size.max(end);
        start
    }
}

impl<'a> Layout<'a> {
    /// The inputs and the `ports` are stored whole, and the latter to the end.
    pub fn new(
        stages: &'a [Stage],
        loops: &'a [Vec<(usize, i64)>],
        steps: &[Step],
        ports: &[usize],
    ) -> Layout<'a> {
        let (mut sequence, mut last_use) = (Vec::new(), vec![0; stages.len()]);
        flatten(steps, &mut sequence);
        for (position, &id) in sequence.iter().enumerate() {
            last_use[id] = position;
            stages[id]
                .node
                .for_each_read(&mut |read, _| last_use[read] = position);
        }
        ports.iter().for_each(|&port| last_use[port] = usize::MAX);
        Layout {
            stages,
            loops,
            sequence,
            last_use,
            position: 0,
            places: vec![Place::default(); stages.len()],
        }
    }

    /// Gives a stage its strides, for a frame within `depth` loops, and returns its size.
    fn shape(&mut self, id: usize, depth: usize) -> u64 {
        let Stage { node, sweep, .. } = &self.stages[id];
        let mut shape = node.shape.clone();
        for &(axis, tile) in &self.loops[id][..depth] {
            shape[axis] = shape[axis].min(tile);
        }
        let (mut strides, mut size) = (vec![0; shape.len()], 1i64);
        let others = sweep
            .order
            .iter()
            .rev()
            .filter(|&&axis| Some(axis) != sweep.vector);
        for &axis in sweep.vector.iter().chain(others) {
            strides[axis] = size;
            size = size.saturating_mul(shape[axis]);
            if Some(axis) == sweep.vector && size > 2 * VECTOR as i64 {
                // Strips start at a cache line, and an odd number of lines apart if they are long.
                let lines = (size - 1) / VECTOR as i64 + 1;
                size = (lines | i64::from(lines >= 16)).saturating_mul(VECTOR as i64);
            }
        }
        self.places[id] = Place {
            depth,
            offset: 0,
            strides,
        };
        size as u64
    }

    /// Lays out the frame of `steps`, which lie within `depth` loops and have `threads` threads.
    /// Returns their tasks and the size of the frame.
    pub fn frame(&mut self, steps: &[Step], depth: usize, threads: usize) -> (Vec<Task>, u64) {
        let end = self.position + steps.iter().map(count).sum::<usize>();
        let (mut frame, mut tasks) = (Frame::default(), Vec::new());
        for step in steps {
            let (start, next) = (self.position, self.position + count(step));
            frame.used.retain(|part| part.2 >= start);
            for position in start..next {
                let id = self.sequence[position];
                let until = self.last_use[id];
                let outlives_step = until >= next || matches!(step, Step::Stage(_));
                if outlives_step && (until < end || depth == 0) {
                    let words = self.shape(id, depth);
                    self.places[id].offset = frame.take(words, until);
                }
            }
            tasks.push(match step {
                Step::Stage(id) => Task::Stage(*id),
                Step::Loop(Loop {
                    extent,
                    within,
                    tile,
                    body,
                }) => {
                    let workers = threads.min(((extent - 1) / tile + 1) as usize);
                    let (body, size) = self.frame(body, depth + 1, threads / workers);
                    Task::Loop {
                        extent: *extent,
                        within: *within,
                        tile: *tile,
                        workers,
                        offset: frame.take(size.saturating_mul(workers as u64), start),
                        frame: size,
                        body,
                    }
                }
            });
            self.position = next;
        }
        (tasks, frame.size)
    }
}
