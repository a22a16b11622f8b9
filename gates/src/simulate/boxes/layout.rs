//! Where each stage is stored, settled before anything runs, so that the memory needed is known.
//!
//! The arena starts with a row of zeros, and then has the scratch rows of each thread. The rest is
//! divided into *frames*: one for the top level, and within it one for each worker of each loop. A
//! stage lives in the innermost frame that holds all its readers, from the step that writes it to
//! the last that reads it. Then its room is used again.

use super::accumulators::{PITCH, SCRATCH};
use super::arena::{GateWidth, LINE};
use super::axes::Stages;
use super::stage::Stage;
use super::tiles::{Step, Tiles, Tiling};

/// A strip of more bytes is padded, so that the next starts at a cache line.
const LONGEST_UNPADDED_STRIP: i64 = 2 * LINE as i64;

/// Strips of so many cache lines or more lie an odd number of lines apart. Otherwise the gates at
/// one place of successive strips would compete for the same few sets of the cache.
const LINES_OF_LONG_STRIP: i64 = 16;

/// The address of a thread's scratch rows.
pub fn scratch_address(thread: usize) -> usize {
    PITCH + thread * SCRATCH
}

/// Where a stage is stored.
#[derive(Clone, Default)]
pub struct Place {
    /// How many loops are around the stage's frame.
    pub depth: usize,
    /// Where in that frame it starts.
    pub offset: u64,
    /// For each axis, the bytes from one gate to the next.
    pub strides: Vec<i64>,
}

/// A step, with its room.
pub enum Task {
    Stage(usize),
    Loop(LoopTask),
}

pub struct LoopTask {
    pub tiles: Tiles,
    /// How many tiles are worked on at once.
    pub workers: usize,
    /// Where in the enclosing frame the workers' frames start.
    pub offset: u64,
    /// The size of each worker's frame.
    pub frame_bytes: u64,
    pub body: Vec<Task>,
}

pub struct Layout {
    /// The threads that work on one batch.
    pub threads: usize,
    /// One for each stage.
    pub places: Vec<Place>,
    pub tasks: Vec<Task>,
    /// The size of the arena.
    pub bytes: u64,
}

impl Layout {
    /// The inputs and the ports are stored whole, and the ports are kept to the end.
    pub fn new(stages: &Stages, tiling: &Tiling, width: GateWidth, threads: usize) -> Layout {
        let mut sequence = Vec::new();
        flatten(&tiling.steps, &mut sequence);
        let mut placer = Placer {
            stages: &stages.stages,
            width,
            tiling,
            last_use: last_uses(stages, &sequence),
            sequence,
            position: 0,
            places: vec![Place::default(); stages.stages.len()],
        };
        let mut frame = Frame::default();
        let tasks = placer.fill(&mut frame, &tiling.steps, 0, threads);
        Layout {
            threads,
            places: placer.places,
            tasks,
            bytes: frame.bytes.saturating_add(scratch_address(threads) as u64),
        }
    }

    /// The address of the top frame, which follows the scratch rows of the last thread.
    pub fn top_frame(&self) -> usize {
        scratch_address(self.threads)
    }
}

/// Appends the stages of some steps, in the order in which they first run.
fn flatten(steps: &[Step], sequence: &mut Vec<usize>) {
    for step in steps {
        match step {
            Step::Stage(id) => sequence.push(*id),
            Step::Loop { body, .. } => flatten(body, sequence),
        }
    }
}

fn stage_count(step: &Step) -> usize {
    match step {
        Step::Stage(_) => 1,
        Step::Loop { body, .. } => body.iter().map(stage_count).sum(),
    }
}

/// For each stage, the position of its last reader in the sequence.
fn last_uses(stages: &Stages, sequence: &[usize]) -> Vec<usize> {
    let mut last_use = vec![0; sequence.len()];
    for (position, &id) in sequence.iter().enumerate() {
        last_use[id] = position;
        let node = &stages.stages[id].node;
        node.for_each_read(&mut |read, _| last_use[read] = position);
    }
    for &port in &stages.ports {
        last_use[port] = usize::MAX;
    }
    last_use
}

/// A part of a frame that is in use.
struct Allocation {
    start: u64,
    end: u64,
    /// The position in the sequence after which it is free again.
    last_use: usize,
}

#[derive(Default)]
struct Frame {
    /// In ascending order.
    used: Vec<Allocation>,
    /// How far it has ever been used.
    bytes: u64,
}

impl Frame {
    /// Takes whole cache lines from the first gap that is large enough, and returns their offset.
    fn allocate(&mut self, bytes: u64, last_use: usize) -> u64 {
        let line = LINE as u64;
        let bytes = bytes.saturating_add(line - 1) / line * line;
        let mut start = 0u64;
        let mut next = 0;
        while next < self.used.len() && self.used[next].start - start < bytes {
            start = self.used[next].end;
            next += 1;
        }
        let end = start.saturating_add(bytes);
        self.used.insert(
            next,
            Allocation {
                start,
                end,
                last_use,
            },
        );
        self.bytes = self.bytes.max(end);
        start
    }

    fn free_before(&mut self, position: usize) {
        self.used
            .retain(|allocation| allocation.last_use >= position);
    }
}

/// The bytes from one strip to the next, for strips of so many bytes.
fn padded_strip(len: i64) -> i64 {
    if len <= LONGEST_UNPADDED_STRIP {
        return len;
    }
    let mut lines = (len - 1) / LINE as i64 + 1;
    if lines >= LINES_OF_LONG_STRIP && lines % 2 == 0 {
        lines += 1;
    }
    lines.saturating_mul(LINE as i64)
}

/// Goes through the steps in the order in which they run, and gives each stage its place.
struct Placer<'a> {
    stages: &'a [Stage],
    width: GateWidth,
    tiling: &'a Tiling,
    /// The stages in the order in which they first run.
    sequence: Vec<usize>,
    /// For each stage, the position of its last reader in that order.
    last_use: Vec<usize>,
    /// The position of the first stage of the step at hand.
    position: usize,
    places: Vec<Place>,
}

impl Placer<'_> {
    /// Lays out the frame of `steps`, which lie within `depth` loops and have `threads` threads.
    fn fill(
        &mut self,
        frame: &mut Frame,
        steps: &[Step],
        depth: usize,
        threads: usize,
    ) -> Vec<Task> {
        let frame_end = self.position + steps.iter().map(stage_count).sum::<usize>();
        let mut tasks = Vec::new();
        for step in steps {
            let step_end = self.position + stage_count(step);
            frame.free_before(self.position);
            for position in self.position..step_end {
                let id = self.sequence[position];
                let fits_inner_frame =
                    matches!(step, Step::Loop { .. }) && self.last_use[id] < step_end;
                let needs_outer_frame = depth > 0 && self.last_use[id] >= frame_end;
                if !fits_inner_frame && !needs_outer_frame {
                    self.place(frame, id, depth);
                }
            }
            tasks.push(match step {
                Step::Stage(id) => Task::Stage(*id),
                Step::Loop { tiles, body } => {
                    Task::Loop(self.place_loop(frame, *tiles, body, depth, threads))
                }
            });
            self.position = step_end;
        }
        tasks
    }

    /// Lays out the frame of a loop's body, and takes room for one copy of it for each worker.
    fn place_loop(
        &mut self,
        frame: &mut Frame,
        tiles: Tiles,
        body: &[Step],
        depth: usize,
        threads: usize,
    ) -> LoopTask {
        let start = self.position;
        let workers = threads.min(tiles.count() as usize);
        let mut inner = Frame::default();
        let body = self.fill(&mut inner, body, depth + 1, threads / workers);
        LoopTask {
            tiles,
            workers,
            offset: frame.allocate(inner.bytes.saturating_mul(workers as u64), start),
            frame_bytes: inner.bytes,
            body,
        }
    }

    /// Stores a stage in a frame within `depth` loops: one tile of those, with the vector axis fastest.
    fn place(&mut self, frame: &mut Frame, id: usize, depth: usize) {
        let Stage { node, sweep, .. } = &self.stages[id];
        let mut shape = node.shape.clone();
        for tiled in &self.tiling.loops[id][..depth] {
            shape[tiled.axis] = shape[tiled.axis].min(tiled.len);
        }
        let mut strides = vec![0; shape.len()];
        let mut bytes = self.width.bytes() as i64;
        if let Some(axis) = sweep.vector {
            strides[axis] = bytes;
            bytes = padded_strip(bytes.saturating_mul(shape[axis]));
        }
        for &axis in sweep.order.iter().rev() {
            if Some(axis) != sweep.vector {
                strides[axis] = bytes;
                bytes = bytes.saturating_mul(shape[axis]);
            }
        }
        // A size that has saturated stands for more than any memory.
        let room = if bytes == i64::MAX {
            u64::MAX
        } else {
            bytes as u64
        };
        let offset = frame.allocate(room, self.last_use[id]);
        self.places[id] = Place {
            depth,
            offset,
            strides,
        };
    }
}
