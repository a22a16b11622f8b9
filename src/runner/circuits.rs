//! Which circuit a question goes through, and the circuits that have been built so far.
//!
//! A circuit's cost grows with about the cube of its length, so only sizes within one doubling, a
//! *class*, share a circuit. The exact circuit is soon far larger than any real word needs. A
//! budgeted one is never wrong, so the first *attempt* has a small budget, and each further one
//! twice as much.

use std::sync::Arc;

use crate::circuit::{Evaluator, Problem};
use crate::encoding::{InputSize, InputSpec, Reading};
use crate::error::Result;
use crate::{Circuit, Settings, Spec};

/// Circuits up to this size are all alike in cost.
const SMALL: InputSize = InputSize {
    length: 8,
    nodes: 16,
};

/// Above this length the first budget is tried without a look at the exact circuit.
const LONG: u64 = 512;

/// Reduction by the free-group gate takes n⁶ wires, so longer words are reduced without it.
const ORACLE_REDUCES: u64 = 24;

/// The circuits that are kept. Only a stream of many different fixed words needs more.
const KEPT: usize = 256;

/// The largest size in the class of this one.
pub(crate) fn class(size: InputSize) -> InputSize {
    let doubling = |x: u64, least: u64| {
        if x == 0 {
            0
        } else {
            x.max(least).next_power_of_two()
        }
    };
    InputSize {
        length: doubling(size.length, SMALL.length),
        nodes: doubling(size.nodes, SMALL.nodes),
    }
}

/// What one call asks of the runner.
#[derive(Clone)]
pub(crate) struct Job {
    /// The circuits, with whatever follows the questions left open.
    pub(crate) spec: Spec,
    pub(crate) reading: Reading,
    /// Whether no budgets are tried first.
    pub(crate) exact: bool,
}

impl Job {
    pub(crate) fn input_spec(&self) -> InputSpec {
        self.spec.input_spec(self.exact)
    }

    /// The spec with its open sizes filled in.
    fn sized(&self, size: InputSize) -> Spec {
        let mut spec = self.spec.clone();
        spec.length.get_or_insert(size.length);
        if spec.is_solitar() {
            spec.nodes.get_or_insert(size.nodes);
        } else if size.nodes > 0 {
            spec.towers.get_or_insert(size.nodes);
        }
        spec
    }
}

/// A circuit that is ready to run.
pub(crate) struct Choice {
    pub(crate) circuit: Circuit,
    pub(crate) evaluator: Arc<Evaluator>,
    /// Whether no larger budget follows.
    pub(crate) is_last: bool,
}

struct Built {
    circuit: Circuit,
    /// An error says which limit the circuit passes.
    evaluator: Option<Result<Arc<Evaluator>>>,
    is_announced: bool,
}

pub(crate) struct Circuits {
    pub(crate) settings: Settings,
    /// Whether the first circuit is the only one.
    is_given: bool,
    /// The one that was used last is last.
    built: Vec<Built>,
    /// The gates up to which the exact circuit is taken without trying a budget.
    pub(crate) quick_gates: f64,
    /// The first budget for so many letters.
    pub(crate) first_budget: fn(u64) -> u64,
}

impl Built {
    fn new(circuit: Circuit) -> Self {
        Self {
            circuit,
            evaluator: None,
            is_announced: false,
        }
    }
}

impl Circuits {
    pub(crate) fn new(given: Option<Circuit>, settings: Settings) -> Self {
        Self {
            settings,
            is_given: given.is_some(),
            built: given.into_iter().map(Built::new).collect(),
            quick_gates: 3e7,
            // Room for about six chains, each with its guards. Half as many would save only a quarter
            // of the time, and leave many hard words for a second pass.
            first_budget: |n| (6 * u64::from(n.max(16).ilog2())).next_multiple_of(8),
        }
    }

    pub(crate) fn given(&self) -> Option<&Circuit> {
        self.is_given.then(|| &self.built[0].circuit)
    }

    /// The circuit of a spec, which is built unless it has been.
    fn build(&mut self, spec: &Spec) -> Result<&mut Built> {
        let is_wanted = |built: &Built| self.is_given || built.circuit.spec() == spec;
        let built = match self.built.iter().rposition(is_wanted) {
            Some(at) => self.built.remove(at),
            None => Built::new(
                self.settings
                    .check_cancelled()
                    .and_then(|()| spec.build())?,
            ),
        };
        self.built.drain(..self.built.len().saturating_sub(KEPT));
        Ok(self.built.push_mut(built))
    }

    /// The circuit of a spec, ready to run, or the limit that it passes.
    pub(crate) fn prepare(
        &mut self,
        spec: &Spec,
        reading: Reading,
    ) -> Result<(Circuit, Arc<Evaluator>)> {
        let settings = self.settings.clone();
        let built = self.build(spec)?;
        let has_probes = reading == Reading::Levels;
        (built.evaluator).take_if(|x| x.as_ref().is_ok_and(|x| x.has_probes != has_probes));
        let new = || Evaluator::new(&built.circuit, reading, &settings).map(Arc::new);
        let evaluator = built.evaluator.get_or_insert_with(new).clone()?;
        if !std::mem::replace(&mut built.is_announced, true) {
            settings.observer().announce(&built.circuit);
        }
        let circuit = built.circuit.clone();
        self.release_memory();
        Ok((circuit, evaluator))
    }

    /// Drops the evaluators that were used longest ago, until the rest are within the limit.
    fn release_memory(&mut self) {
        let (limit, mut held) = (self.settings.memory_limit().unwrap_or(u64::MAX), 0.0);
        for built in self.built.iter_mut().rev() {
            if let Some(Ok(evaluator)) = &built.evaluator {
                held += evaluator.memory;
                built.evaluator.take_if(|_| held > limit as f64);
            }
        }
    }

    /// The circuit for an attempt at this size, and whether it is the last.
    fn with_budget(&mut self, job: &Job, size: InputSize, attempt: u32) -> Result<(Spec, bool)> {
        let mut spec = job.sized(size);
        let n = spec.length.unwrap_or(size.length);
        if spec.is_solitar() && job.reading == Reading::Word && !self.is_given {
            spec.expand_oracle |= n > ORACLE_REDUCES;
            let is_last = spec.result_nodes.is_some();
            spec.result_nodes
                .get_or_insert((n + size.nodes + 16) << attempt);
            return Ok((spec, is_last));
        }
        if self.is_given || job.exact || spec.nodes.is_some() {
            return Ok((spec, true));
        }
        let first = (spec.towers).map_or((self.first_budget)(n), |given| 2 * given + 24);
        let budgeted = spec.clone().with_nodes(first << attempt);
        if spec.towers.is_some() || (attempt == 0 && n > LONG) {
            return Ok((budgeted, false));
        }
        let exact = self.build(&spec)?.circuit.approximate_gates();
        let is_last = exact <= self.quick_gates
            || exact <= 1.5 * self.build(&budgeted)?.circuit.approximate_gates();
        Ok((if is_last { spec } else { budgeted }, is_last))
    }

    pub(crate) fn of_size(&mut self, job: &Job, size: InputSize, attempt: u32) -> Result<Choice> {
        let (spec, is_last) = self.with_budget(job, size, attempt)?;
        let (circuit, evaluator) = self.prepare(&spec, job.reading)?;
        Ok(Choice {
            circuit,
            evaluator,
            is_last,
        })
    }

    /// If the job has only one size of circuit, fails unless its first attempt is within the limits.
    pub(crate) fn prepare_only_size(&mut self, job: &Job) -> Result<()> {
        let (settings, Some(size)) = (self.settings.clone(), job.input_spec().only_size()) else {
            return Ok(());
        };
        settings.on_threads(|| self.of_size(job, size, 0).map(drop))
    }

    /// A circuit for questions of one class, up to the size `largest`. If that passes a limit, a
    /// circuit for the `first` of them, whose own refusal is the error.
    pub(crate) fn choose(
        &mut self,
        job: &Job,
        fixed_word: Option<&str>,
        [first, largest]: [InputSize; 2],
        attempt: u32,
    ) -> Result<Choice> {
        let mut job = job.clone();
        if let Some(word) = fixed_word {
            job.spec.problem = Problem::ConjugateTo(word.to_owned());
        }
        let top = class(first);
        let used = self.built.iter().filter(|built| built.is_announced);
        let used = used.filter(|built| built.circuit.spec().problem == job.spec.problem);
        let used = used.map(|built| built.circuit.input_size());
        let used: Vec<InputSize> = used.filter(|&size| class(size) == top).collect();
        let covering = |wanted| used.iter().copied().filter(|x| x.covers(wanted)).min();
        // After the first circuit of a class, sizes go by eighths of it, so a stream needs only a few.
        let round = |x: u64, top: u64| x.next_multiple_of((top / 8).max(1));
        let rounded = (!used.is_empty()).then(|| InputSize {
            length: round(largest.length, top.length),
            nodes: round(largest.nodes, top.nodes),
        });
        let for_all = covering(largest).or(rounded).unwrap_or(largest);
        let mut sizes = [for_all].into_iter().chain(covering(first));
        let found = sizes.find_map(|size| self.of_size(&job, size, attempt).ok());
        found.map_or_else(|| self.of_size(&job, first, attempt), Ok)
    }
}
