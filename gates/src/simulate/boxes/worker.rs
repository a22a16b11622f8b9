//! Runs the tasks of a schedule on one batch, and divides loops and large stages among threads.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicI64, Ordering};

use smallvec::SmallVec;

use super::accumulators::PANEL_START;
use super::arena::{GateWidth, View};
use super::cursor::Workspace;
use super::kernel::{Kernel, Target};
use super::layout::{LoopTask, Task, scratch_address};
use super::panel::Panel;
use super::schedule::Schedule;
use super::stage::Stage;
use super::tiles::innermost_along;

/// A stage is divided along the first axis that gives each thread at least so many indices.
const LEAST_INDICES_PER_THREAD: i64 = 2;

/// It is cut into so many parts for each thread, so that a thread that is done early finds more work.
/// Along the vector axis there is only one, since more would shorten the strips.
const PARTS_PER_THREAD: i64 = 8;

/// Tells whether a run should be given up.
pub type Stop<'a> = dyn Fn() -> bool + Sync + 'a;

/// One thread's position in the loops.
#[derive(Clone)]
pub struct Worker<'a> {
    schedule: &'a Schedule,
    /// One for each stage.
    kernels: &'a [Kernel],
    stop: &'a Stop<'a>,
    /// Whether `stop` has ever returned true.
    stopped: &'a AtomicBool,
    /// The threads, and so the scratch rows, that it may use.
    threads: Range<usize>,
    /// The address of the top frame, and then that of each loop's.
    frames: Vec<i64>,
    /// The current tile of each loop.
    tiles: Vec<Range<i64>>,
    /// For each stage, what [`Worker::locate`] last found.
    origins: Vec<i64>,
}

impl<'a> Worker<'a> {
    /// The worker that starts a batch, with all the threads.
    pub fn new(
        schedule: &'a Schedule,
        kernels: &'a [Kernel],
        stop: &'a Stop<'a>,
        stopped: &'a AtomicBool,
    ) -> Worker<'a> {
        Worker {
            schedule,
            kernels,
            stop,
            stopped,
            threads: 0..schedule.layout.threads,
            frames: vec![schedule.layout.top_frame() as i64],
            tiles: Vec::new(),
            origins: vec![0; schedule.stages.len()],
        }
    }

    pub fn run(&mut self, view: View, tasks: &[Task]) {
        for task in tasks {
            // Within a loop, it is enough to ask once for each tile.
            if self.tiles.is_empty() && self.should_stop() {
                return;
            }
            match task {
                Task::Stage(id) => self.run_stage(view, *id),
                Task::Loop(task) => self.run_loop(view, task),
            }
        }
    }

    fn should_stop(&self) -> bool {
        if (self.stop)() {
            self.stopped.store(true, Ordering::Relaxed);
        }
        self.stopped.load(Ordering::Relaxed)
    }

    /// Cuts a range into tiles of length `tile_len`, and shares them among workers. `work` gets a
    /// worker, its view and its number, and a tile.
    #[allow(unsafe_code)]
    fn fork(
        &mut self,
        view: View,
        workers: usize,
        range: Range<i64>,
        tile_len: i64,
        work: impl Fn(&mut Worker, View, usize, Range<i64>) + Sync,
    ) {
        // Each worker starts on a tile of its own, and then takes whichever is next. So even a
        // small circuit gives the check of `View::fork` the work of several workers to compare.
        let start_of = |number: usize| range.start + number as i64 * tile_len;
        let next = AtomicI64::new(start_of(workers));
        let take_tiles = |worker: &mut Worker, view: View, number| {
            let mut start = start_of(number);
            while start < range.end && !worker.should_stop() {
                work(worker, view, number, start..range.end.min(start + tile_len));
                start = next.fetch_add(tile_len, Ordering::Relaxed);
            }
        };
        if workers == 1 {
            return take_tiles(self, view, 0);
        }
        let share = self.threads.len() / workers;
        let on_own_threads = |number: usize, view: View| {
            let first = self.threads.start + number * share;
            let mut worker = Worker {
                threads: first..first + share,
                ..self.clone()
            };
            take_tiles(&mut worker, view, number);
        };
        // SAFETY: the workers have different threads, and so different scratch rows, and the layout
        // gives each a frame of its own. Of a stage outside those frames a worker writes only its
        // tiles. It reads other tiles only of stages that were complete before the fork, because
        // the stages within a loop are aligned (see `sides`). No pass writes beyond its rows, so two
        // workers may own neighbouring bytes.
        unsafe { view.fork(workers, on_own_threads) }
    }

    fn run_loop(&mut self, view: View, task: &LoopTask) {
        let first_frame = self.frames[self.tiles.len()] + task.offset as i64;
        let range = match task.tiles.within {
            Some(depth) => self.tiles[depth].clone(),
            None => 0..task.tiles.extent,
        };
        let run_body = |worker: &mut Worker, view: View, number: usize, tile| {
            worker
                .frames
                .push(first_frame + number as i64 * task.frame_bytes as i64);
            worker.tiles.push(tile);
            worker.run(view, &task.body);
            worker.frames.pop();
            worker.tiles.pop();
        };
        self.fork(view, task.workers, range, task.tiles.len, run_body);
    }

    /// Computes the current tile of a stage, on several threads if it is large.
    fn run_stage(&mut self, view: View, id: usize) {
        let stage = &self.schedule.stages[id];
        let shape = &stage.node.shape;
        let mut ranges: SmallVec<[_; 8]> = shape.iter().map(|&len| 0..len).collect();
        for (tiled, tile) in self.schedule.loops[id].iter().zip(&self.tiles) {
            ranges[tiled.axis] = tile.start..tile.end.min(shape[tiled.axis]);
        }
        if ranges.iter().any(Range::is_empty) {
            return;
        }
        self.locate(id);
        for &read in &self.schedule.reads[id] {
            self.locate(read);
        }

        let Some(axis) = self.axis_to_divide(stage, &ranges) else {
            return self.compute(view, id, &ranges);
        };
        let threads = self.threads.len();
        let parts_per_thread = if Some(axis) == stage.sweep.vector {
            1
        } else {
            PARTS_PER_THREAD
        };
        let range = ranges[axis].clone();
        let part_len = (range.end - range.start - 1) / (parts_per_thread * threads as i64) + 1;
        self.fork(view, threads, range, part_len, |worker, view, _, part| {
            let mut ranges = ranges.clone();
            ranges[axis] = part;
            worker.compute(view, id, &ranges);
        });
    }

    /// The axis along which the gates within `ranges` are shared among the threads, if that pays.
    fn axis_to_divide(&self, stage: &Stage, ranges: &[Range<i64>]) -> Option<usize> {
        let threads = self.threads.len() as i64;
        let len = |axis: usize| ranges[axis].end - ranges[axis].start;
        if threads == 1 || stage.cost * stage.node.share_of_box(len) <= self.schedule.sizes.stage {
            return None;
        }
        let mut axes = stage.sweep.independent().iter().copied();
        axes.find(|&axis| len(axis) >= LEAST_INDICES_PER_THREAD * threads)
    }

    /// Finds the address that a stage's gate at indices 0 would have, given the current tiles.
    fn locate(&mut self, id: usize) {
        let place = &self.schedule.layout.places[id];
        let loops = &self.schedule.loops[id][..place.depth];
        let tile_start =
            |axis| innermost_along(loops, axis).map_or(0, |depth| self.tiles[depth].start);
        let strides = place.strides.iter().enumerate();
        let skipped: i64 = strides
            .map(|(axis, stride)| tile_start(axis) * stride)
            .sum();
        self.origins[id] = self.frames[place.depth] + place.offset as i64 - skipped;
    }

    fn compute(&self, view: View, id: usize, ranges: &[Range<i64>]) {
        let stage = &self.schedule.stages[id];
        let scratch = scratch_address(self.threads.start);
        // A panel reads ahead, and in a triangle the next steps may lack some gates of this strip.
        let has_panel = view.width() == GateWidth::Byte && stage.node.triangle.is_none();
        let space = Workspace {
            view,
            origins: &self.origins,
            scratch,
            panel: has_panel.then(|| Panel::new(scratch + PANEL_START)),
        };
        let target = Target {
            origin: self.origins[id],
            strides: &self.schedule.layout.places[id].strides,
        };
        self.kernels[id].run(stage, &space, ranges, target);
    }
}
