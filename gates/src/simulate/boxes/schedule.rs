//! All that is settled before the box engine runs: the stages, their loops, the threads and the room.

use super::alignment::StageGraph;
use super::arena::GateWidth;
use super::axes::Stages;
use super::layout::Layout;
use super::stage::Stage;
use super::tiles::{TiledAxis, Tiling};
use crate::simulate::plan::Plan;

/// The sizes at which work is divided. Tests lower them, so that small circuits take every path.
#[derive(Clone, Copy, Debug)]
pub struct WorkSizes {
    /// The bytes that a tile of one stage should not exceed.
    pub tile: f64,
    /// A stage of more cycles than this is divided among the threads.
    pub stage: f64,
    /// In a circuit of more cycles than this, all threads work on one batch. In a smaller one, each
    /// takes a batch of its own.
    pub circuit: f64,
    /// The width of the gates, if it is not left to the simulator.
    pub width: Option<GateWidth>,
}

impl Default for WorkSizes {
    fn default() -> WorkSizes {
        WorkSizes {
            // The tiles of several stages then fit into the second-level cache.
            tile: 131072.0,
            // About 0.1 ms, which is well above the time to wake a thread.
            stage: 3e5,
            // About 25 ms, for which a single batch can wait.
            circuit: 5e7,
            width: None,
        }
    }
}

pub struct Schedule {
    pub width: GateWidth,
    pub stages: Vec<Stage>,
    /// The stage of each port.
    pub ports: Vec<usize>,
    /// For each stage, those that it reads.
    pub reads: Vec<Vec<usize>>,
    /// For each stage, the loops around it, outermost first.
    pub loops: Vec<Vec<TiledAxis>>,
    pub layout: Layout,
    pub sizes: WorkSizes,
    /// The batches that may run side by side.
    pub batches_at_once: usize,
    /// An estimate for one batch on one thread.
    pub cycles: f64,
}

impl Schedule {
    /// Uses fewer than `threads` threads if they would need more than `memory` bytes.
    pub fn new(
        plan: &Plan,
        width: GateWidth,
        threads: usize,
        memory: u64,
        sizes: WorkSizes,
    ) -> Schedule {
        let stages = Stages::new(plan, width);
        let cycles: f64 = stages.stages.iter().map(|stage| stage.cost).sum();
        let graph = StageGraph::new(&stages.stages);
        let tiling = Tiling::new(&stages.stages, &graph, width, sizes.tile);

        let lay_out = |threads| Layout::new(&stages, &tiling, width, threads);
        let fits =
            |layout: &Layout, arenas: usize| layout.bytes.saturating_mul(arenas as u64) <= memory;
        let shared_by_threads = || {
            let mut layout = lay_out(threads);
            while layout.threads > 1 && !fits(&layout, 1) {
                layout = lay_out(layout.threads / 2);
            }
            layout
        };
        let for_each_thread = (cycles <= sizes.circuit)
            .then(|| lay_out(1))
            .filter(|layout| fits(layout, threads));
        Schedule {
            width,
            batches_at_once: if for_each_thread.is_some() {
                threads
            } else {
                1
            },
            layout: for_each_thread.unwrap_or_else(shared_by_threads),
            reads: graph.read_stages(),
            loops: tiling.loops,
            stages: stages.stages,
            ports: stages.ports,
            sizes,
            cycles,
        }
    }

    /// The batches that so many rows make.
    pub fn batches(&self, rows: usize) -> usize {
        rows.div_ceil(self.width.lanes())
    }

    /// The bytes that one batch takes.
    pub fn memory(&self) -> u64 {
        self.layout.bytes
    }

    /// The address of a stage that is stored whole, as the inputs and the ports are.
    pub fn address_of(&self, id: usize) -> usize {
        self.layout.top_frame() + self.layout.places[id].offset as usize
    }

    /// The address of each wire of the ports, in order.
    pub fn port_addresses(&self) -> impl Iterator<Item = usize> {
        self.ports.iter().flat_map(move |&port| {
            let shape = &self.stages[port].node.shape;
            let strides = &self.layout.places[port].strides;
            let start = self.address_of(port);
            (0..shape.iter().product()).map(move |mut wire: i64| {
                let mut address = start;
                for (len, stride) in shape.iter().zip(strides).rev() {
                    address += (wire % len * stride) as usize;
                    wire /= len;
                }
                address
            })
        })
    }
}
