//! The engine for large circuits and few inputs: 8 or 64 lanes, and vectors along the nodes' own axes.
//!
//! Preparing it takes time in proportion to the number of families, not of gates. The [`schedule`]
//! gives each node its [`axes`], puts loops over [`tiles`] around them, and makes the [`layout`] of
//! the [`arena`]. A [`worker`] then follows the schedule, and runs a [`kernel`] for each tile.

mod accumulators;
mod alignment;
mod arena;
mod axes;
mod bends;
mod chain;
mod cost;
mod count;
mod cursor;
mod inputs;
mod kernel;
mod layout;
mod oracle;
mod panel;
mod prepared;
mod route;
mod schedule;
mod sides;
mod stage;
mod tally;
mod tiles;
mod union;
mod worker;

use std::io;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use self::arena::Arena;
pub use self::arena::GateWidth;
use self::kernel::Kernel;
use self::schedule::Schedule;
pub use self::schedule::WorkSizes;
pub use self::worker::Stop;
use self::worker::Worker;
use super::machine::InstructionSet;
use super::machine::pages::IdleMemory;
use super::plan::Plan;
use crate::model::table::{read_columns, write_columns};

/// An arena of more bytes goes back to the system after each batch, so that idle simulators cost
/// little.
const LARGEST_KEPT_ARENA: u64 = 16 << 20;

pub struct Boxes {
    pub schedule: Schedule,
    /// Made on the first run, since addresses may overflow in a circuit that is too large to run.
    kernels: OnceLock<Vec<Kernel>>,
    idle: IdleMemory<Arena>,
}

impl Boxes {
    pub fn new(
        plan: &Plan,
        width: GateWidth,
        threads: usize,
        memory: u64,
        sizes: WorkSizes,
    ) -> Boxes {
        Boxes {
            schedule: Schedule::new(plan, width, threads, memory, sizes),
            kernels: OnceLock::new(),
            idle: IdleMemory::default(),
        }
    }

    fn kernels(&self) -> &[Kernel] {
        self.kernels.get_or_init(|| {
            let strides = |id: usize| &self.schedule.layout.places[id].strides[..];
            let stages = self.schedule.stages.iter();
            stages.map(|stage| Kernel::new(stage, &strides)).collect()
        })
    }

    /// Computes the ports, `wires` in all, for as many rows of inputs as a gate has lanes, or fewer.
    pub fn run(
        &self,
        instructions: InstructionSet,
        inputs: &[u64],
        outputs: &mut [u64],
        wires: usize,
        stop: &Stop,
    ) -> io::Result<()> {
        let schedule = &self.schedule;
        let bytes = usize::try_from(schedule.memory()).unwrap_or(usize::MAX);
        let mut arena = self.idle.take_or(|| Arena::new(bytes))?;
        let view = arena.view(instructions, schedule.width);

        let first_input = schedule.address_of(0);
        let input_count = schedule.stages[0].node.shape[0] as usize;
        read_columns(inputs, input_count, |input, lanes| {
            view.set(first_input + input * schedule.width.bytes(), lanes)
        });

        let stopped = AtomicBool::new(false);
        Worker::new(schedule, self.kernels(), stop, &stopped).run(view, &schedule.layout.tasks);
        if stopped.load(Ordering::Relaxed) {
            return Err(io::ErrorKind::Interrupted.into());
        }

        let mut addresses = schedule.port_addresses();
        write_columns(outputs, wires, |_| {
            addresses.next().map_or(0, |at| view.get(at))
        });
        if schedule.memory() <= LARGEST_KEPT_ARENA {
            self.idle.put(arena);
        }
        Ok(())
    }
}
