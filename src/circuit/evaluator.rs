//! A circuit made ready to take inputs. Its memory and time are estimated first, and one that would
//! pass a limit is refused before any gate is touched.

use std::sync::OnceLock;

use britton_gates::{BitTable, Dag, Simulator};

use crate::encoding::{Decoded, Outputs, Question, Reading};
use crate::error::{Error, Result, Term, message};
use crate::system::figures::{approximate, bytes, duration};
use crate::{Circuit, Settings, limits};

/// Inputs that the plain evaluator takes at once, and the wires that it reads in a second.
const EXPLICIT_LANES: usize = 64;
const EXPLICIT_SPEED: f64 = 2e8;

/// More gates than the fast simulator evaluates in a second, on one core.
const BEST_SPEED: f64 = 1e10;

/// A simulation that is expected to take longer is a task for the observer.
const NOTICEABLE_SECONDS: f64 = 2.0;

enum Engine {
    Fast(Box<Simulator>),
    /// The DAG is built at its first run, once a runner has made room for it.
    Explicit {
        dag: OnceLock<Result<Dag>>,
        wires: f64,
    },
}

pub(crate) struct Evaluator {
    engine: Engine,
    /// Whether the results hold the probes after the outputs.
    pub(crate) has_probes: bool,
    /// The estimated bytes that it holds once it has run.
    pub(crate) memory: f64,
}

/// `roughly` says how the time relates to its estimate.
fn check_limits(
    circuit: &Circuit,
    settings: &Settings,
    memory: f64,
    (roughly, seconds): (&str, f64),
) -> Result<()> {
    let (need, limit) = match (settings.memory_limit(), settings.time_limit()) {
        (Some(limit), _) if memory > limit as f64 => {
            let roughly = if memory < u64::MAX as f64 {
                "about"
            } else {
                "more than"
            };
            (
                format!("{roughly} {} of memory", bytes(memory)),
                message!("{}; {} sets it", bytes(limit as f64), Term::Memory),
            )
        }
        (_, Some(limit)) if seconds > limit => (
            format!("{roughly} {}", duration(seconds)),
            duration(limit).into(),
        ),
        _ => return Ok(()),
    };
    let advice = if settings.explicit {
        message!("without {} it takes far less", Term::Explicit)
    } else if circuit.spec().can_shrink() {
        message!(
            "a lower {} gives a smaller circuit, and {} needs none",
            Term::Nodes,
            Term::Solver
        )
    } else {
        message!("and {} needs no circuit", Term::Solver)
    };
    Err(Error::limit(message!(
        "simulating {} would take {}, and the limit is {}; {} overrides it, {}",
        circuit,
        need,
        limit,
        Term::Force,
        advice
    )))
}

impl Evaluator {
    /// Prepares a circuit for the current threads, or says which limit it passes.
    pub(crate) fn new(circuit: &Circuit, reading: Reading, settings: &Settings) -> Result<Self> {
        let (families, has_probes) = (circuit.families(), reading == Reading::Levels);
        let check = |memory, time| check_limits(circuit, settings, memory, time);
        let (engine, memory) = if settings.explicit {
            let (gates, wires) = (circuit.gates() + circuit.inputs(), circuit.wires());
            let ports = families.outputs().iter().chain(families.probes());
            let read: f64 = ports.map(|port| port.len() as f64).sum();
            let memory = 32.0 * read + approximate(&Dag::memory(&gates, &wires));
            check(memory, ("about", approximate(&wires) / EXPLICIT_SPEED))?;
            let (dag, wires) = (OnceLock::new(), approximate(&wires));
            (Engine::Explicit { dag, wires }, memory)
        } else {
            // Laying out a hopeless simulation would only delay the refusal.
            check(0.0, ("more than", circuit.approximate_gates() / BEST_SPEED))?;
            let limit = settings.memory_limit();
            let settings = britton_gates::Settings {
                probes: has_probes,
                memory: limit,
                ..Default::default()
            };
            let simulator = Box::new(Simulator::new(families, settings));
            let memory = simulator.memory(1) as f64;
            check(memory, ("about", simulator.seconds(1)))?;
            // Each thread may hold a copy, as far as the limit allows.
            let copies = memory * rayon::current_num_threads() as f64;
            (
                Engine::Fast(simulator),
                copies.min(limit.unwrap_or(u64::MAX) as f64),
            )
        };
        Ok(Self {
            engine,
            has_probes,
            memory,
        })
    }

    /// A rough estimate of the time that this many inputs take on one thread.
    pub(crate) fn seconds(&self, rows: usize) -> f64 {
        match &self.engine {
            Engine::Fast(simulator) => simulator.seconds(rows),
            Engine::Explicit { wires, .. } => {
                rows.div_ceil(EXPLICIT_LANES) as f64 * wires / EXPLICIT_SPEED
            }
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
        let (rows, threads) = (inputs.len(), rayon::current_num_threads());
        let seconds = self.seconds(rows) / threads as f64;
        if seconds > limits::QUIET_SECONDS {
            let (plural, time) = (if rows == 1 { "" } else { "s" }, duration(seconds));
            let note = format!("simulating {rows} input{plural} will take about {time}");
            settings.observer().note(&note);
        }
        let _task = (seconds > NOTICEABLE_SECONDS).then(|| {
            settings.task(
                &format!("simulating, for about {}", duration(seconds)),
                None,
            )
        });
        match &self.engine {
            Engine::Fast(simulator) => {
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
            Engine::Explicit { dag, .. } => {
                let build =
                    || Dag::new(circuit.families()).map_err(|x| Error::limit(x.to_string()));
                let dag = dag.get_or_init(build).as_ref().map_err(Error::clone)?;
                Ok(dag.run(circuit.families(), self.has_probes, inputs))
            }
        }
    }

    /// Sends the questions through the circuit, which must cover their sizes.
    pub(crate) fn ask<Q: Question>(
        &self,
        circuit: &Circuit,
        questions: &[&Q],
        reading: Reading,
        settings: &Settings,
    ) -> Result<Vec<Result<Decoded>>> {
        let (size, mut inputs) = (
            circuit.input_size(),
            BitTable::new(circuit.inputs() as usize),
        );
        questions.iter().for_each(|x| x.encode(size, &mut inputs));
        let outputs = Outputs {
            families: circuit.families(),
            group: circuit.spec().group,
            reading,
            table: self.run(circuit, &inputs, settings)?,
        };
        Ok(Q::decode(questions, &outputs))
    }

    /// The outputs on rows of bits.
    pub(crate) fn evaluate(
        &self,
        circuit: &Circuit,
        rows: &[impl AsRef<[bool]>],
        settings: &Settings,
    ) -> Result<Vec<Vec<bool>>> {
        let mut inputs = BitTable::new(circuit.inputs() as usize);
        for (number, row) in (1..).zip(rows.iter().map(AsRef::as_ref)) {
            let (given, wanted) = (row.len(), inputs.width());
            if given != wanted {
                let message =
                    format!("row {number} has {given} bits, and {circuit} takes {wanted}");
                return Err(Error::new(message));
            }
            inputs.push(&row.iter().collect::<bitvec::vec::BitVec>());
        }
        let outputs = self.run(circuit, &inputs, settings)?;
        let row = |row| {
            (0..outputs.width())
                .map(|at| outputs.get(row, at))
                .collect()
        };
        Ok((0..rows.len()).map(row).collect())
    }
}
