//! The fast simulator, which works from the families and never builds the gate-level DAG.
//!
//! A circuit is first lowered to a [`plan`]. Two engines run that: [`boxes`] needs next to no
//! preparation and copes with billions of gates, and the [`tape`] is several times faster on small
//! circuits once it is compiled. Both give every wire the value that gate-by-gate evaluation does.

mod boxes;
mod machine;
mod plan;
mod tape;
#[cfg(test)]
mod tests;

use std::io;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, OnceLock};

use bitvec::prelude::BitVec;
use rayon::prelude::*;

use self::boxes::{Boxes, GateWidth, Stop, WorkSizes};
pub use self::machine::InstructionSet;
use self::plan::{Node, Plan};
use self::tape::Tape;
pub use self::tape::Warning;
use crate::model::FAN_IN_BITS;
use crate::{BitTable, Circuit, Family, Kind, Port, Readout};

/// Turns estimated cycles into seconds. It is below a real clock rate, because the estimates leave
/// out cache misses.
const CYCLES_PER_SECOND: f64 = 2e9;

/// A circuit with more [`tape::work`] than this gets no tape, which would take seconds and gigabytes
/// to compile.
const MOST_TAPE_WORK: f64 = 2e7;
/// For each unit of that work, an estimate of the cycles to unroll, pack and compile it.
const COMPILE_CYCLES: f64 = 300.0;
/// For each unit, an estimate of the bytes that the networks and the code take while that is done.
const COMPILE_BYTES: f64 = 100.0;
/// For each unit, an estimate of the cycles to run it on [`TAPE_LANES`] rows. It is below 1, since
/// packing leaves fewer gates than there are units.
const TAPE_CYCLES: f64 = 0.6;
/// The lanes of a register of AVX-512.
const TAPE_LANES: usize = 512;

/// Up to so many rows get a byte for each gate. Two batches of bytes take less time than one of
/// words, and three about as much.
const MOST_ROWS_IN_BYTES: usize = 16;

/// In a plan of fewer gates, bytes would save less time than it takes to schedule a second width.
const LEAST_GATES_FOR_BYTES: f64 = 2e7;

/// The inputs of a free-group gate are listed, a word each. With this many bits in their number,
/// the list takes up to 512 MB.
const ORACLE_FAN_IN_BITS: u64 = 26;

/// Which engine runs a circuit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// The box engine, until the inputs so far would have paid for compiling the tape.
    #[default]
    Automatic,
    /// Loops over the families' boxes, 8 or 64 inputs at a time.
    Boxes,
    /// A straight-line program, unless the circuit is too large or has an oracle. It is machine
    /// code where there is a back end and the system allows it, unless the environment variable
    /// `BRITTON_NO_MACHINE_CODE` forbids it. Otherwise it is interpreted.
    Tape,
    /// Like [`Engine::Tape`], but never machine code.
    Interpreter,
}

/// The engine that has in fact run, which need not be the [`Engine`] that was asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EngineUsed {
    /// The box engine.
    Boxes,
    /// The tape, as machine code.
    MachineCode,
    /// The tape, in the interpreter.
    Interpreter,
}

/// How to simulate. No setting changes a value.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// Whether the probes are reported, after the outputs.
    pub probes: bool,
    /// The engine.
    pub engine: Engine,
    /// The vector instructions.
    pub instructions: InstructionSet,
    /// Bytes that the simulator tries to stay within, by using fewer threads, or no tape.
    pub memory: Option<u64>,
}

/// A circuit, prepared for any number of inputs. It is laid out for the rayon pool that makes it.
///
/// ```
/// use britton_gates::formula::{at_least, build, output};
/// use britton_gates::{BitTable, Settings, Simulator};
///
/// let circuit = build(5, |x| output("most", at_least(3, x)));
/// let simulator = Simulator::new(&circuit, Settings::default());
/// let mut inputs = BitTable::new(5);
/// inputs.push_zeros()[0] = 0b10110;
/// inputs.push_zeros()[0] = 0b00011;
/// let outputs = simulator.run(&inputs)?;
/// assert!(outputs.get(0, 0) && !outputs.get(1, 0));
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Simulator {
    settings: Settings,
    threads: usize,
    /// The number of bits in a row of results.
    width: usize,
    /// Whether some gate has more inputs than can be counted or listed.
    too_wide: bool,
    plan: Plan,
    sizes: WorkSizes,
    /// Whether the plan has [`LEAST_GATES_FOR_BYTES`].
    is_large: bool,
    /// The box engine with a byte for each gate, and with a word. Each is made when it is first needed.
    on_bytes: OnceLock<Boxes>,
    on_words: OnceLock<Boxes>,
    tape: OnceLock<Tape>,
    tape_work: OnceLock<f64>,
    warning: Mutex<Option<Warning>>,
    last_engine: Mutex<Option<EngineUsed>>,
    /// The batches that the box engine has been asked for.
    batches: AtomicU64,
}

/// Whether a gate of the family has more inputs than can be counted or listed.
fn is_too_wide(family: &Family) -> bool {
    match family.kind {
        Kind::Majority => family.largest_fan_in().bits() > FAN_IN_BITS,
        Kind::FreeGroup => family.largest_fan_in().bits() > ORACLE_FAN_IN_BITS,
        _ => false,
    }
}

impl Simulator {
    /// Plans the simulation. This touches no gate and allocates next to nothing, so a circuit of
    /// any size can be asked for its [`memory`](Self::memory) and [`seconds`](Self::seconds).
    pub fn new(circuit: &Circuit, settings: Settings) -> Simulator {
        Simulator::with_sizes(circuit, settings, WorkSizes::default())
    }

    fn with_sizes(circuit: &Circuit, settings: Settings, sizes: WorkSizes) -> Simulator {
        let ports: Vec<&Port> = circuit.ports(settings.probes).collect();
        let plan = Plan::new(circuit, &ports);
        let gates: f64 = plan.nodes.iter().map(Node::gates).sum();
        Simulator {
            settings,
            threads: rayon::current_num_threads(),
            width: ports
                .iter()
                .map(|port| port.len())
                .fold(0, usize::saturating_add),
            sizes,
            is_large: gates >= LEAST_GATES_FOR_BYTES,
            on_bytes: OnceLock::new(),
            on_words: OnceLock::new(),
            too_wide: circuit.families().iter().any(is_too_wide),
            tape: OnceLock::new(),
            tape_work: OnceLock::new(),
            warning: Mutex::default(),
            last_engine: Mutex::default(),
            plan,
            batches: AtomicU64::new(0),
        }
    }

    /// The number of bits in a row of inputs.
    pub fn inputs(&self) -> usize {
        self.plan.inputs()
    }

    fn memory_limit(&self) -> u64 {
        self.settings.memory.unwrap_or(u64::MAX)
    }

    fn boxes(&self, width: GateWidth) -> &Boxes {
        let boxes = match width {
            GateWidth::Byte => &self.on_bytes,
            GateWidth::Word => &self.on_words,
        };
        let limit = self.memory_limit();
        boxes.get_or_init(|| Boxes::new(&self.plan, width, self.threads, limit, self.sizes))
    }

    /// The box engine for so many rows. Bytes take less room, so they also stand in for words that
    /// would pass the limit on memory.
    fn boxes_for(&self, rows: usize) -> &Boxes {
        if let Some(width) = self.sizes.width {
            return self.boxes(width);
        }
        if self.is_large && rows <= MOST_ROWS_IN_BYTES {
            return self.boxes(GateWidth::Byte);
        }
        let on_words = self.boxes(GateWidth::Word);
        if on_words.schedule.memory() <= self.memory_limit() {
            on_words
        } else {
            self.boxes(GateWidth::Byte)
        }
    }

    /// The most rows that take no more time or memory than these do. It is a multiple of 8.
    pub fn rows_at_same_cost(&self, rows: usize) -> usize {
        rows.next_multiple_of(self.boxes_for(rows).schedule.width.lanes())
    }

    /// The [`tape::work`], unless it is too much.
    fn tape_work(&self) -> Option<f64> {
        let work = *self.tape_work.get_or_init(|| tape::work(&self.plan));
        (work <= MOST_TAPE_WORK).then_some(work)
    }

    /// The tape's work, if the next rows are to go to that engine.
    fn tape_for(&self, rows: usize) -> Option<f64> {
        match self.settings.engine {
            Engine::Boxes => None,
            Engine::Automatic if self.tape.get().is_none() => self.tape_worth_making(rows),
            Engine::Automatic | Engine::Tape | Engine::Interpreter => self.tape_work(),
        }
    }

    /// The tape's work, if the rows so far and these would pay for compiling it, and there is room.
    fn tape_worth_making(&self, rows: usize) -> Option<f64> {
        let boxes = &self.boxes_for(rows).schedule;
        let batches = boxes.batches(rows) as u64 + self.batches.load(Ordering::Relaxed);
        // A single batch never pays, so it is spared the time to find the work.
        if batches <= 1 {
            return None;
        }
        let work = self.tape_work()?;
        // Compiling takes one thread, and the box engine has them all.
        let pays = batches as f64 * boxes.cycles > COMPILE_CYCLES * work * self.threads as f64;
        let bytes = COMPILE_BYTES * work + boxes.memory() as f64 * boxes.batches_at_once as f64;
        let fits = bytes <= self.memory_limit() as f64;
        (pays && fits).then_some(work)
    }

    /// An estimate of the bytes that this many rows take, the tables themselves aside.
    pub fn memory(&self, rows: usize) -> u64 {
        if self.too_wide {
            return u64::MAX;
        }
        let schedule = &self.boxes_for(rows).schedule;
        let arenas = schedule.batches(rows).clamp(1, schedule.batches_at_once);
        let boxes = schedule.memory().saturating_mul(arenas as u64);
        let tape = COMPILE_BYTES * self.tape_for(rows).unwrap_or(0.0);
        boxes.saturating_add(tape as u64)
    }

    /// A rough estimate of the time that this many rows take on one thread. It does not
    /// depend on the speed of the machine.
    pub fn seconds(&self, rows: usize) -> f64 {
        let cycles = match self.tape_for(rows) {
            Some(work) => work * (COMPILE_CYCLES + rows.div_ceil(TAPE_LANES) as f64 * TAPE_CYCLES),
            None => {
                let schedule = &self.boxes_for(rows).schedule;
                schedule.batches(rows) as f64 * schedule.cycles
            }
        };
        cycles / CYCLES_PER_SECOND
    }

    /// The number of instructions on the tape, once that is compiled.
    pub fn tape_len(&self) -> Option<usize> {
        self.tape.get().map(Tape::len)
    }

    /// A warning from an earlier [`run`](Self::run), if there is one that has not been taken yet.
    pub fn take_warning(&self) -> Option<Warning> {
        self.warning.lock().ok()?.take()
    }

    /// The engine of the latest [`run`](Self::run), if there has been one.
    pub fn last_engine(&self) -> Option<EngineUsed> {
        *self.last_engine.lock().ok()?
    }

    fn note_engine(&self, engine: EngineUsed) {
        if let Ok(mut last) = self.last_engine.lock() {
            *last = Some(engine);
        }
    }

    /// The tape, which is made when it is first needed.
    fn tape(&self) -> &Tape {
        self.tape.get_or_init(|| {
            let native = self.settings.engine != Engine::Interpreter;
            let (tape, warning) = Tape::new(&self.plan, self.settings.instructions, native);
            if let Ok(mut slot) = self.warning.lock() {
                *slot = warning;
            }
            tape
        })
    }

    /// For each row of inputs, the wires of the outputs, and then of the probes if they are wanted.
    ///
    /// # Errors
    ///
    /// If the system refuses the memory.
    ///
    /// # Panics
    ///
    /// If the table is not as wide as the circuit's inputs.
    pub fn run(&self, inputs: &BitTable) -> io::Result<BitTable> {
        self.run_until(inputs, &|| false)
    }

    /// Like [`run`](Self::run), but fails with [`io::ErrorKind::Interrupted`] once `stop` returns
    /// true. That is called from all threads, between families, tiles and batches, so it must be quick.
    pub fn run_until(&self, inputs: &BitTable, stop: &Stop) -> io::Result<BitTable> {
        assert_eq!(inputs.width(), self.inputs(), "inputs of the wrong width");
        if self.memory(inputs.len()) > isize::MAX as u64 {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        let mut outputs = BitTable::zeros(self.width, inputs.len());
        if !inputs.is_empty() && self.tape_for(inputs.len()).is_some() {
            self.run_tape(inputs, &mut outputs, stop)?;
        } else {
            self.run_boxes(inputs, &mut outputs, stop)?;
        }
        Ok(outputs)
    }

    fn run_tape(&self, inputs: &BitTable, outputs: &mut BitTable, stop: &Stop) -> io::Result<()> {
        let tape = self.tape();
        self.note_engine(match tape {
            Tape::Native(_) => EngineUsed::MachineCode,
            Tape::Interpreted(..) => EngineUsed::Interpreter,
        });
        let batches = inputs.batches(outputs, tape.lanes());
        batches.into_par_iter().try_for_each(|(from, to)| {
            if stop() {
                return Err(io::ErrorKind::Interrupted.into());
            }
            tape.run(from, to)
        })
    }

    fn run_boxes(&self, inputs: &BitTable, outputs: &mut BitTable, stop: &Stop) -> io::Result<()> {
        self.note_engine(EngineUsed::Boxes);
        let boxes = self.boxes_for(inputs.len());
        let batches = inputs.batches(outputs, boxes.schedule.width.lanes());
        self.batches
            .fetch_add(batches.len() as u64, Ordering::Relaxed);
        let instructions = self.settings.instructions;
        let run = |(from, to)| boxes.run(instructions, from, to, self.width, stop);
        if boxes.schedule.batches_at_once > 1 && batches.len() > 1 {
            batches.into_par_iter().try_for_each(run)
        } else {
            batches.into_iter().try_for_each(run)
        }
    }
}

/// The outputs and the probes of a circuit on each input. Missing input bits are 0.
///
/// # Panics
///
/// If the system refuses the memory; [`Simulator`] can tell beforehand.
pub fn evaluate(circuit: &Circuit, inputs: &[BitVec]) -> Vec<Readout> {
    let settings = Settings {
        probes: true,
        ..Settings::default()
    };
    let simulator = Simulator::new(circuit, settings);
    let mut table = BitTable::new(simulator.inputs());
    for bits in inputs {
        table.push(bits);
    }
    let results = simulator.run(&table).expect("no memory for the simulation");
    (0..inputs.len())
        .map(|row| results.readout(circuit, row))
        .collect()
}
