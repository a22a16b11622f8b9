//! A circuit made ready to take inputs. Its memory and time are estimated first, and one that would
//! pass a limit is refused before any gate is touched.

use std::sync::OnceLock;

use bitvec::vec::BitVec;
use britton_gates::{BitTable, Dag, Simulator};

use crate::encoding::{Outputs, Question, Reading};
use crate::error::{Error, Message, Result, Term, message};
use crate::system::figures::{approximate, bytes, duration};
use crate::{Circuit, Settings, limits};

/// The inputs that the explicit DAG takes at once.
const EXPLICIT_LANES: usize = 64;

/// The most inputs in one batch of the fast simulator. Its memory is about in proportion to them.
const MOST_LANES: usize = 64;

/// About how many wires the explicit DAG reads in a second.
const EXPLICIT_WIRES_A_SECOND: f64 = 2e8;

/// The bytes that the explicit DAG takes, besides its own, for each wire of an output or a probe.
const EXPLICIT_BYTES_A_RESULT: f64 = 32.0;

/// More gates than the fast simulator evaluates in a second, on one core.
const MOST_GATES_A_SECOND: f64 = 5e10;

/// A simulation that is expected to take longer is a task for the observer.
const NOTICEABLE_SECONDS: f64 = 2.0;

/// A simulation that is expected to take no longer than this may stay on one thread. For a longer one,
/// encoding and printing are small beside the gates, so all threads can share the gates instead.
const QUICK_SECONDS: f64 = 0.1;

pub(crate) struct Evaluator {
    engine: Engine,
    /// Whether the results hold the probes after the outputs.
    has_probes: bool,
    /// The estimated bytes that it holds once it has run.
    memory: f64,
    /// Whether the limit on memory lets each thread run it by itself.
    fits_each_thread: bool,
}

enum Engine {
    Fast(Box<Simulator>),
    Explicit {
        /// It is built at its first run, once a runner has made room for it.
        dag: OnceLock<Result<Dag>>,
        /// The estimated time for [`EXPLICIT_LANES`] inputs.
        seconds: f64,
    },
}

/// The limits of some settings, as they apply to one circuit.
struct Limits<'a> {
    circuit: &'a Circuit,
    settings: &'a Settings,
    work: Work,
}

/// What a circuit is wanted for. A refusal names it.
#[derive(Clone, Copy)]
enum Work {
    Simulation,
    /// The DAG itself is handed out, so no cheaper evaluator can stand in for it.
    Dag,
}

impl Limits<'_> {
    fn check_memory(&self, memory: f64) -> Result<()> {
        match self.settings.memory_limit() {
            Some(limit) if memory > limit as f64 => {
                // The simulator's estimate stops at the largest number that it can hold.
                let is_capped = memory >= u64::MAX as f64;
                let roughly = if is_capped { "more than" } else { "about" };
                let need = format!("{roughly} {} of memory", bytes(memory));
                let limit = message!("{}; {} sets it", bytes(limit as f64), Term::Memory);
                Err(self.refusal(&need, limit))
            }
            _ => Ok(()),
        }
    }

    /// `roughly` says how the true time relates to these seconds.
    fn check_time(&self, roughly: &str, seconds: f64) -> Result<()> {
        match self.settings.time_limit() {
            Some(limit) if seconds > limit => {
                let need = format!("{roughly} {}", duration(seconds));
                Err(self.refusal(&need, duration(limit).into()))
            }
            _ => Ok(()),
        }
    }

    fn refusal(&self, need: &str, limit: Message) -> Error {
        let (doing, advice) = match self.work {
            Work::Simulation => ("simulating", self.cheaper_way()),
            Work::Dag => ("the DAG of", None),
        };
        let refusal = message!(
            "{} {} would take {}, and the limit is {}; {} overrides it",
            doing,
            self.circuit,
            need,
            limit,
            Term::Force
        );
        Error::limit(match advice {
            Some(advice) => message!("{}, {}", refusal, advice),
            None => refusal,
        })
    }

    /// How the same answers can be had for less, if they can.
    fn cheaper_way(&self) -> Option<Message> {
        let spec = self.circuit.spec();
        if self.settings.explicit {
            Some(message!("without {} it takes far less", Term::Explicit))
        } else if !spec.is_about_words() {
            None
        } else if spec.can_shrink() {
            Some(message!(
                "a lower {} gives a smaller circuit, and {} needs none",
                Term::Nodes,
                spec.solver()
            ))
        } else {
            Some(message!("and {} needs no circuit", spec.solver()))
        }
    }
}

fn needs_probes(reading: Reading) -> bool {
    reading == Reading::Levels
}

impl Evaluator {
    /// Prepares a circuit for the current threads, or says which limit it passes.
    pub(crate) fn new(circuit: &Circuit, reading: Reading, settings: &Settings) -> Result<Self> {
        let limits = Limits {
            circuit,
            settings,
            work: Work::Simulation,
        };
        if settings.explicit {
            Self::explicit(limits, needs_probes(reading))
        } else {
            Self::fast(limits, needs_probes(reading))
        }
    }

    /// Says which limit the explicit DAG passes, if any, without building it.
    pub(super) fn check_explicit(circuit: &Circuit, settings: &Settings) -> Result<()> {
        let limits = Limits {
            circuit,
            settings,
            work: Work::Dag,
        };
        let has_probes = false;
        Self::explicit(limits, has_probes).map(drop)
    }

    fn explicit(limits: Limits, has_probes: bool) -> Result<Self> {
        let circuit = limits.circuit;
        let families = circuit.families();
        let ports = families.outputs().iter().chain(families.probes());
        let results: f64 = ports.map(|port| port.len() as f64).sum();
        let vertices = circuit.gates() + circuit.inputs();
        let wires = circuit.wires();
        let memory =
            EXPLICIT_BYTES_A_RESULT * results + approximate(&Dag::memory(&vertices, &wires));
        let seconds = approximate(&wires) / EXPLICIT_WIRES_A_SECOND;

        limits.check_memory(memory)?;
        limits.check_time("about", seconds)?;
        let dag = OnceLock::new();
        Ok(Self {
            engine: Engine::Explicit { dag, seconds },
            has_probes,
            memory,
            fits_each_thread: false,
        })
    }

    fn fast(limits: Limits, has_probes: bool) -> Result<Self> {
        let circuit = limits.circuit;
        // This is found before the simulator takes any of the free memory.
        let memory_limit = limits.settings.memory_limit();
        // Laying out a hopeless simulation would only delay the refusal.
        let least_seconds = circuit.approximate_gates() / MOST_GATES_A_SECOND;
        limits.check_time("more than", least_seconds)?;

        let options = britton_gates::Settings {
            probes: has_probes,
            memory: memory_limit,
            ..Default::default()
        };
        let simulator = Box::new(Simulator::new(circuit.families(), options));
        let one_copy = simulator.memory(1) as f64;
        limits.check_memory(one_copy)?;
        limits.check_time("about", simulator.seconds(1))?;

        // More inputs may get more lanes, and each thread may hold a copy, as far as the limit allows.
        let widest_copy = one_copy * (MOST_LANES / simulator.rows_at_same_cost(1)) as f64;
        let all_copies = widest_copy * rayon::current_num_threads() as f64;
        let most_memory = memory_limit.unwrap_or(u64::MAX) as f64;
        Ok(Self {
            engine: Engine::Fast(simulator),
            has_probes,
            memory: all_copies.min(most_memory),
            fits_each_thread: all_copies <= most_memory,
        })
    }

    /// Whether it yields just the wires that this reading needs.
    pub(crate) fn suits(&self, reading: Reading) -> bool {
        self.has_probes == needs_probes(reading)
    }

    /// The estimated bytes that it holds once it has run.
    pub(crate) fn memory(&self) -> f64 {
        self.memory
    }

    /// A rough estimate of the time that this many inputs take on one thread.
    pub(crate) fn seconds(&self, rows: usize) -> f64 {
        match &self.engine {
            Engine::Fast(simulator) => simulator.seconds(rows),
            Engine::Explicit { seconds, .. } => rows.div_ceil(EXPLICIT_LANES) as f64 * seconds,
        }
    }

    /// Whether one thread runs this many inputs in a moment, while others do the same.
    pub(crate) fn is_quick(&self, rows: usize) -> bool {
        // Every estimate includes the time to compile the tape, even once that is done.
        let spent = match &self.engine {
            Engine::Fast(simulator) if simulator.tape_len().is_some() => simulator.seconds(0),
            _ => 0.0,
        };
        self.fits_each_thread && self.seconds(rows) - spent <= QUICK_SECONDS
    }

    /// The most inputs that take no more time than this many.
    pub(crate) fn rows_at_same_cost(&self, rows: usize) -> usize {
        match &self.engine {
            Engine::Fast(simulator) => simulator.rows_at_same_cost(rows),
            Engine::Explicit { .. } => rows.next_multiple_of(EXPLICIT_LANES),
        }
    }

    /// For each row of inputs, a row with the wires of the outputs and then of any probes.
    pub(crate) fn run(
        &self,
        circuit: &Circuit,
        inputs: &BitTable,
        settings: &Settings,
    ) -> Result<BitTable> {
        settings.check_cancelled()?;
        let _task = self.announce_if_long(inputs.len(), settings);
        match &self.engine {
            Engine::Fast(simulator) => simulate(simulator, inputs, settings),
            Engine::Explicit { dag, .. } => {
                let dag = dag.get_or_init(|| build_dag(circuit));
                let dag = dag.as_ref().map_err(Error::clone)?;
                Ok(dag.run(circuit.families(), self.has_probes, inputs))
            }
        }
    }

    /// Tells the observer of a long run. The task ends when the result is dropped.
    fn announce_if_long(&self, rows: usize, settings: &Settings) -> Option<impl Drop> {
        let seconds = self.seconds(rows) / rayon::current_num_threads() as f64;
        if seconds > limits::QUIET_SECONDS {
            let inputs = if rows == 1 { "input" } else { "inputs" };
            let time = duration(seconds);
            let note = format!("simulating {rows} {inputs} will take about {time}");
            settings.observer().note(&note);
        }
        (seconds > NOTICEABLE_SECONDS).then(|| {
            let what = format!("simulating, for about {}", duration(seconds));
            settings.task(&what, None)
        })
    }

    /// Sends the questions through the circuit, which must cover their sizes. Each gets a row.
    pub(crate) fn ask<'c, 'q, Q: Question + 'q>(
        &self,
        circuit: &'c Circuit,
        questions: impl Iterator<Item = &'q Q>,
        reading: Reading,
        settings: &Settings,
    ) -> Result<Outputs<'c>> {
        let size = circuit.input_size();
        let mut inputs = BitTable::new(circuit.inputs() as usize);
        questions.for_each(|question| question.encode(size, &mut inputs));
        let table = self.run(circuit, &inputs, settings)?;
        Ok(circuit.label_outputs(table, reading))
    }

    /// The outputs on rows of bits.
    pub(crate) fn evaluate(
        &self,
        circuit: &Circuit,
        rows: &[impl AsRef<[bool]>],
        settings: &Settings,
    ) -> Result<Vec<Vec<bool>>> {
        let inputs = table_of_rows(circuit, rows)?;
        Ok(rows_of_table(&self.run(circuit, &inputs, settings)?))
    }
}

pub(super) fn build_dag(circuit: &Circuit) -> Result<Dag> {
    Dag::new(circuit.families()).map_err(|error| Error::limit(error.to_string()))
}

/// Fails unless each row has a bit for each input of the circuit.
pub(super) fn table_of_rows(circuit: &Circuit, rows: &[impl AsRef<[bool]>]) -> Result<BitTable> {
    let mut inputs = BitTable::new(circuit.inputs() as usize);
    for (number, row) in (1..).zip(rows.iter().map(AsRef::as_ref)) {
        if row.len() != inputs.width() {
            return Err(Error::new(format!(
                "row {number} has {} bits, and {circuit} takes {}",
                row.len(),
                inputs.width()
            )));
        }
        inputs.push(&row.iter().collect::<BitVec>());
    }
    Ok(inputs)
}

pub(super) fn rows_of_table(table: &BitTable) -> Vec<Vec<bool>> {
    let bits_of = |row| (0..table.width()).map(|at| table.get(row, at)).collect();
    (0..table.len()).map(bits_of).collect()
}

/// Runs the fast simulator, which fails only if it is cancelled or gets no memory.
fn simulate(simulator: &Simulator, inputs: &BitTable, settings: &Settings) -> Result<BitTable> {
    let observer = settings.observer();
    let outputs = simulator.run_until(inputs, &|| observer.is_cancelled());
    if let Some(warning) = simulator.take_warning() {
        observer.note(&format!("warning: {warning}"));
    }
    outputs.or_else(|error| {
        settings.check_cancelled()?;
        let need = bytes(simulator.memory(inputs.len()) as f64);
        Err(Error::limit(format!(
            "cannot get {need} of memory for the simulation: {error}"
        )))
    })
}

impl Circuit {
    /// The rows that [`Evaluator::run`] has returned, with what it takes to decode them.
    pub(crate) fn label_outputs(&self, table: BitTable, reading: Reading) -> Outputs<'_> {
        Outputs {
            families: self.families(),
            group: self.spec().group,
            reading,
            table,
        }
    }
}
