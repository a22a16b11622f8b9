//! The engine for large circuits and few inputs: 64 lanes, and vectors along the nodes' own axes.
//!
//! Preparing it takes time in proportion to the number of families, not of gates.

mod accumulators;
mod arena;
mod axes;
mod cost;
mod count;
mod cursor;
#[cfg(debug_assertions)]
mod footprint;
mod inputs;
mod kernel;
mod layout;
mod route;
mod tiles;

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicI64, Ordering};

use smallvec::SmallVec;

use self::accumulators::{PITCH, SCRATCH};
use self::arena::{Arena, View};
use self::axes::Stage;
use self::cursor::Workspace;
use self::kernel::{Kernel, Target};
use self::layout::{Layout, Place, Task};
use self::tiles::Tiler;
use super::plan::Plan;
use super::table::{read_columns, write_columns};
use super::{IdleMemory, InstructionSet, Stop};

/// A larger arena goes back to the system after each batch, so that idle simulators cost little.
const KEPT_WORDS: u64 = 1 << 21;

/// The sizes at which work is divided. Tests lower them, so that small circuits take every path.
#[derive(Clone, Copy, Debug)]
pub(super) struct WorkSizes {
    /// The number of gates that a tile of one node should not exceed.
    pub tile: f64,
    /// A stage of more cycles than this is divided among the threads.
    pub stage: f64,
    /// In a circuit of more cycles than this, all threads work on one batch. In a smaller one, each
    /// takes a batch of its own.
    pub circuit: f64,
}

impl Default for WorkSizes {
    fn default() -> WorkSizes {
        WorkSizes {
            tile: 16384.0,
            stage: 3e5,
            circuit: 5e7,
        }
    }
}

pub(super) struct Boxes {
    stages: Vec<Stage>,
    ports: Vec<usize>,
    loops: Vec<Vec<(usize, i64)>>,
    places: Vec<Place>,
    tasks: Vec<Task>,
    /// For each stage, those that it reads.
    reads: Vec<Vec<usize>>,
    /// The size of an arena.
    words: u64,
    sizes: WorkSizes,
    /// The threads that work on one batch.
    threads: usize,
    /// The batches that may run side by side.
    pub at_once: usize,
    /// An estimate for one batch on one thread.
    pub cycles: f64,
    /// Made on the first run, since addresses may overflow in a circuit that is too large to run.
    kernels: OnceLock<Vec<Kernel>>,
    idle: IdleMemory<Arena>,
}

impl Boxes {
    pub fn new(plan: &Plan, threads: usize, memory: u64, sizes: WorkSizes) -> Boxes {
        let (stages, ports) = axes::stages(plan);
        let cycles: f64 = stages.iter().map(|stage| stage.cost).sum();
        let mut tiler = Tiler::new(&stages, sizes.tile);
        let steps = tiler.steps(&(0..stages.len()).collect::<Vec<_>>());
        let (reads, loops) = (tiler.reads(), tiler.loops);
        let lay_out = |threads: usize| {
            let mut layout = Layout::new(&stages, &loops, &steps, &ports);
            let (tasks, frame) = layout.frame(&steps, 0, threads);
            (
                layout.places,
                tasks,
                frame.saturating_add((PITCH + threads * SCRATCH) as u64),
            )
        };
        let fits = |words: u64, copies: usize| words.saturating_mul(8 * copies as u64) <= memory;
        let apart = cycles <= sizes.circuit && fits(lay_out(1).2, threads);
        let (mut threads, at_once) = if apart { (1, threads) } else { (threads, 1) };
        let (places, tasks, words) = loop {
            match lay_out(threads) {
                (.., words) if threads > 1 && !fits(words, 1) => threads /= 2,
                layout => break layout,
            }
        };
        Boxes {
            reads,
            places,
            stages,
            ports,
            loops,
            tasks,
            words,
            sizes,
            threads,
            at_once,
            cycles,
            kernels: OnceLock::new(),
            idle: IdleMemory::default(),
        }
    }

    /// The bytes that one batch takes.
    pub fn memory(&self) -> u64 {
        self.words.saturating_mul(8)
    }

    /// Computes the ports, `width` wires in all, for up to 64 rows of inputs.
    pub fn run(
        &self,
        instructions: InstructionSet,
        inputs: &[u64],
        outputs: &mut [u64],
        width: usize,
        stop: &Stop,
    ) -> std::io::Result<()> {
        let words = usize::try_from(self.words).unwrap_or(usize::MAX);
        let mut arena = self.idle.take().map_or_else(|| Arena::new(words), Ok)?;
        let view = arena.view(instructions);
        let kernels = self.kernels.get_or_init(|| {
            let strides = |id: usize| &self.places[id].strides[..];
            let stages = self.stages.iter();
            stages
                .map(|stage| Kernel::new(&stage.node, &stage.sweep, &strides))
                .collect()
        });

        let frame = PITCH + self.threads * SCRATCH;
        let start = |id: usize| frame + self.places[id].offset as usize;
        let count = self.stages[0].node.shape[0] as usize;
        read_columns(inputs, count, |input, lanes| {
            view.set(start(0) + input, lanes)
        });
        let stopped = AtomicBool::new(false);
        let mut worker = Worker {
            stop,
            stopped: &stopped,
            engine: self,
            kernels,
            threads: 0..self.threads,
            frames: vec![frame as i64],
            tiles: Vec::new(),
            origins: vec![0; self.stages.len()],
        };
        worker.run(view, &self.tasks);
        if stopped.load(Ordering::Relaxed) {
            return Err(std::io::ErrorKind::Interrupted.into());
        }
        let mut addresses = self.ports.iter().flat_map(|&port| {
            let (shape, strides) = (&self.stages[port].node.shape, &self.places[port].strides);
            (0..shape.iter().product()).map(move |mut number: i64| {
                let mut address = start(port);
                for (len, stride) in shape.iter().zip(strides).rev() {
                    address += (number % len * stride) as usize;
                    number /= len;
                }
                address
            })
        });
        write_columns(outputs, width, |_| {
            addresses.next().map_or(0, |at| view.get(at))
        });
        if self.words <= KEPT_WORDS {
            self.idle.put(arena);
        }
        Ok(())
    }
}

/// One thread's position in the loops.
#[derive(Clone)]
struct Worker<'a> {
    engine: &'a Boxes,
    stop: &'a Stop<'a>,
    /// Whether `stop` has ever returned true.
    stopped: &'a AtomicBool,
    kernels: &'a [Kernel],
    /// The threads, and so the scratch rows, that it may use.
    threads: Range<usize>,
    /// The address of the top frame, and then that of each loop's.
    frames: Vec<i64>,
    tiles: Vec<Range<i64>>,
    origins: Vec<i64>,
}

impl Worker<'_> {
    fn should_stop(&self) -> bool {
        if (self.stop)() {
            self.stopped.store(true, Ordering::Relaxed);
        }
        self.stopped.load(Ordering::Relaxed)
    }

    /// Shares the tiles of a range among workers. `work` gets a worker, its view and its number,
    /// and a tile.
    #[allow(unsafe_code)]
    fn fork(
        &mut self,
        view: View,
        workers: usize,
        range: Range<i64>,
        tile: i64,
        work: impl Fn(&mut Worker, View, usize, Range<i64>) + Sync,
    ) {
        // Each worker starts on a tile of its own, and then takes whichever is next. So even a
        // small circuit gives the check of `View::fork` the work of several workers to compare.
        let start_of = |number: usize| range.start + number as i64 * tile;
        let next = AtomicI64::new(start_of(workers));
        let serve = |worker: &mut Worker, view: View, number| {
            let mut start = start_of(number);
            while start < range.end && !worker.should_stop() {
                work(worker, view, number, start..range.end.min(start + tile));
                start = next.fetch_add(tile, Ordering::Relaxed);
            }
        };
        if workers == 1 {
            return serve(self, view, 0);
        }
        let share = self.threads.len() / workers;
        let on_own_threads = |number: usize, view: View| {
            let first = self.threads.start + number * share;
            let mut worker = Worker {
                threads: first..first + share,
                ..self.clone()
            };
            serve(&mut worker, view, number);
        };
        // SAFETY: the workers have different threads, and so different scratch rows, and the layout
        // gives each a frame of its own. Of a stage outside those frames a worker writes only its
        // tiles. It reads other tiles only of stages that were complete before the fork, because
        // the stages within a loop are aligned (see `tiles`).
        unsafe { view.fork(workers, on_own_threads) }
    }

    fn run(&mut self, view: View, tasks: &[Task]) {
        for task in tasks {
            if self.tiles.is_empty() && self.should_stop() {
                return;
            }
            match task {
                Task::Stage(id) => self.stage(view, *id),
                Task::Loop {
                    extent,
                    within,
                    tile,
                    workers,
                    offset,
                    frame,
                    body,
                } => {
                    let first = self.frames[self.tiles.len()] + *offset as i64;
                    let range = within.map_or(0..*extent, |depth| self.tiles[depth].clone());
                    self.fork(
                        view,
                        *workers,
                        range,
                        *tile,
                        |worker, view, number, tile| {
                            worker.frames.push(first + number as i64 * *frame as i64);
                            worker.tiles.push(tile);
                            worker.run(view, body);
                            worker.frames.pop();
                            worker.tiles.pop();
                        },
                    );
                }
            }
        }
    }

    /// Finds the address that a stage's gate at indices 0 would have, given the current tiles.
    fn locate(&mut self, id: usize) {
        let place = &self.engine.places[id];
        let loops = &self.engine.loops[id][..place.depth];
        let start = |axis| {
            loops
                .iter()
                .rposition(|outer| outer.0 == axis)
                .map_or(0, |depth| self.tiles[depth].start)
        };
        let strides = place.strides.iter().enumerate();
        let skipped: i64 = strides.map(|(axis, stride)| start(axis) * stride).sum();
        self.origins[id] = self.frames[place.depth] + place.offset as i64 - skipped;
    }

    /// Computes the current tile of a stage, on several threads if it is large.
    fn stage(&mut self, view: View, id: usize) {
        let Stage { node, sweep, cost } = &self.engine.stages[id];
        let mut ranges: SmallVec<[_; 8]> = node.shape.iter().map(|&len| 0..len).collect();
        for (&(axis, _), tile) in self.engine.loops[id].iter().zip(&self.tiles) {
            ranges[axis] = tile.start..tile.end.min(node.shape[axis]);
        }
        if ranges.iter().any(Range::is_empty) {
            return;
        }
        self.locate(id);
        self.engine.reads[id]
            .iter()
            .for_each(|&read| self.locate(read));

        let threads = self.threads.len();
        let len = |axis: usize| ranges[axis].end - ranges[axis].start;
        let shares = node
            .shape
            .iter()
            .enumerate()
            .map(|(axis, &whole)| len(axis) as f64 / whole as f64);
        let cost = cost * shares.product::<f64>();
        let mut axes = sweep.order[..sweep.independent].iter().copied();
        match axes.find(|&axis| len(axis) >= 2 * threads as i64) {
            Some(axis) if threads > 1 && cost > self.engine.sizes.stage => {
                let pieces = if Some(axis) == sweep.vector { 1 } else { 8 } * threads as i64;
                let tile = (len(axis) - 1) / pieces + 1;
                self.fork(
                    view,
                    threads,
                    ranges[axis].clone(),
                    tile,
                    |worker, view, _, part| {
                        let mut ranges = ranges.clone();
                        ranges[axis] = part;
                        worker.compute(view, id, &ranges);
                    },
                );
            }
            _ => self.compute(view, id, &ranges),
        }
    }

    fn compute(&self, view: View, id: usize, ranges: &[Range<i64>]) {
        let Stage { node, sweep, .. } = &self.engine.stages[id];
        let space = Workspace {
            view,
            origins: &self.origins,
            scratch: PITCH + self.threads.start * SCRATCH,
        };
        let (origin, strides) = (self.origins[id], &self.engine.places[id].strides);
        self.kernels[id].run((node, sweep), &space, ranges, Target { origin, strides });
    }
}
