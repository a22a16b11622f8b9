//! A circuit made ready to take inputs, for every command that simulates one. Its memory and time
//! are estimated first, and one that would pass a limit is refused before any gate is touched.

use britton_gates::{BitTable, Dag, Readout, Settings, Simulator};
use clap::Args;

use super::choice::Chosen;
use super::failure::{Failure, Outcome};
use super::figures::{approximate, bytes};
use super::progress;
use crate::limits;

/// Inputs that the plain evaluator takes at once, and the wires that it reads in a second.
const EXPLICIT_LANES: usize = 64;
const EXPLICIT_SPEED: f64 = 2e8;

/// More gates than the fast simulator evaluates in a second, on one core.
const BEST_SPEED: f64 = 1e9;

/// A simulation that is expected to take longer shows a clock.
const NOTICEABLE_SECONDS: f64 = 3.0;

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Simulation")]
pub(super) struct SimulationOptions {
    /// Build the gate-level DAG and evaluate it layer by layer: slow, and as plain as can be
    #[arg(long)]
    explicit: bool,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Go ahead even if the estimated memory or time passes its limit
    #[arg(long)]
    pub(super) force: bool,
}

enum Evaluator {
    Fast(Box<Simulator>),
    Explicit(Dag),
}

pub(super) struct Machine {
    pub(super) chosen: Chosen,
    evaluator: Evaluator,
    probes: bool,
}

/// A duration in a unit that suits it.
pub(super) fn duration(seconds: f64) -> String {
    match seconds {
        ..120.0 => format!("{seconds:.0} seconds"),
        ..7200.0 => format!("{:.0} minutes", seconds / 60.0),
        ..172_800.0 => format!("{:.0} hours", seconds / 3600.0),
        ..6e7 => format!("{:.0} days", seconds / 86_400.0),
        _ => format!("{:.1e} years", seconds / 3.156e7),
    }
}

impl SimulationOptions {
    /// Starts the threads. To be called once, before the first [`Self::prepare`].
    pub(super) fn start(&self) -> Outcome {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from));
        let started = pool.use_current_thread().build_global();
        started.map_err(|error| Failure::Failed(format!("cannot start the threads: {error}")))
    }

    /// `roughly` says how the time relates to the estimate.
    fn admit(&self, name: &str, memory: f64, roughly: &str, seconds: f64) -> Result<(), String> {
        let (need, limit) = if self.force {
            return Ok(());
        } else if memory > limits::SIMULATION_BYTES as f64 {
            let need = if memory < u64::MAX as f64 {
                "about"
            } else {
                "more than"
            };
            (
                format!("{need} {} of memory", bytes(memory)),
                bytes(limits::SIMULATION_BYTES as f64),
            )
        } else if seconds > limits::SIMULATION_SECONDS {
            (
                format!("{roughly} {}", duration(seconds)),
                duration(limits::SIMULATION_SECONDS),
            )
        } else {
            return Ok(());
        };
        let advice = if self.explicit {
            "without --explicit it takes far less"
        } else {
            "a lower --nodes gives a smaller circuit, and `solve` needs none"
        };
        Err(format!(
            "simulating {name} would take {need}, and the limit is {limit}; --force overrides it, \
             {advice}"
        ))
    }

    /// Prepares a circuit, or says which limit it passes. With `probes`, results hold those too.
    pub(super) fn prepare(&self, chosen: Chosen, probes: bool) -> Result<Machine, String> {
        let circuit = &chosen.circuit;
        let evaluator = if self.explicit {
            let size = circuit.size();
            let ports = circuit.outputs().iter().chain(circuit.probes());
            let read: f64 = ports.map(|port| port.len() as f64).sum();
            let memory = 32.0 * read
                + approximate(&Dag::memory(&(&size.gates + circuit.inputs()), &size.wires));
            self.admit(
                &chosen.name,
                memory,
                "about",
                approximate(&size.wires) / EXPLICIT_SPEED,
            )?;
            Evaluator::Explicit(Dag::new(circuit).map_err(|error| error.to_string())?)
        } else {
            // Laying out a hopeless simulation would only delay the refusal.
            self.admit(&chosen.name, 0.0, "more than", chosen.gates() / BEST_SPEED)?;
            let settings = Settings {
                probes,
                memory: (!self.force).then_some(limits::SIMULATION_BYTES),
                ..Settings::default()
            };
            let simulator = Simulator::new(circuit, settings);
            let (memory, seconds) = (simulator.memory(1) as f64, simulator.seconds(1));
            if let Err(reason) = self.admit(&chosen.name, memory, "about", seconds) {
                // Freeing a large layout takes a good part of a second; the refusal need not wait.
                drop(std::thread::Builder::new().spawn(move || drop((simulator, chosen))));
                return Err(reason);
            }
            Evaluator::Fast(Box::new(simulator))
        };
        Ok(Machine {
            chosen,
            evaluator,
            probes,
        })
    }
}

impl Machine {
    /// A table of no rows, as wide as the circuit's inputs.
    pub(super) fn table(&self) -> BitTable {
        BitTable::new(self.chosen.circuit.inputs() as usize)
    }

    /// A rough estimate of the time that this many inputs take on one thread.
    pub(super) fn seconds(&self, rows: usize) -> f64 {
        match &self.evaluator {
            Evaluator::Fast(simulator) => simulator.seconds(rows),
            Evaluator::Explicit(dag) => {
                rows.div_ceil(EXPLICIT_LANES) as f64 * dag.wire_count() as f64 / EXPLICIT_SPEED
            }
        }
    }

    /// For each row of inputs, a row with the wires of the outputs and then of any probes.
    pub(super) fn run(&self, inputs: &BitTable) -> Result<BitTable, Failure> {
        let (circuit, seconds) = (&self.chosen.circuit, self.seconds(inputs.len()));
        let _clock = (seconds > NOTICEABLE_SECONDS).then(|| {
            let estimate = duration(seconds / rayon::current_num_threads() as f64);
            progress::clock(format!("simulating, for about {estimate}"))
        });
        match &self.evaluator {
            Evaluator::Fast(simulator) => simulator.run(inputs).map_err(|error| {
                let need = bytes(simulator.memory(inputs.len()) as f64);
                Failure::Refused(format!(
                    "cannot get {need} of memory for the simulation: {error}"
                ))
            }),
            Evaluator::Explicit(dag) => Ok(dag.run(circuit, self.probes, inputs)),
        }
    }

    /// One row of the results, by port.
    pub(super) fn readout(&self, results: &BitTable, row: usize) -> Readout {
        results.readout(&self.chosen.circuit, row)
    }
}
