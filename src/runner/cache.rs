//! The circuits that a runner has built, and the evaluators that it keeps for them.

use std::sync::Arc;

use super::prepared::PreparedCircuit;
use crate::circuit::{Evaluator, Problem};
use crate::encoding::{InputSize, Reading};
use crate::error::Result;
use crate::{Circuit, Settings, Spec};

/// The circuits that are kept. Only a stream of many different fixed words needs more.
const KEPT_CIRCUITS: usize = 256;

pub(super) struct CircuitCache {
    settings: Settings,
    /// Whether the one entry was given, and so stands for every spec.
    is_given: bool,
    /// The one that was used last is last.
    entries: Vec<Entry>,
}

struct Entry {
    circuit: Circuit,
    /// An error says which limit the circuit passes.
    evaluator: Option<Result<Arc<Evaluator>>>,
    /// Whether it has been prepared, and not just built to count its gates.
    is_in_use: bool,
}

impl Entry {
    fn new(circuit: Circuit) -> Self {
        Self {
            circuit,
            evaluator: None,
            is_in_use: false,
        }
    }

    /// The evaluator is made unless one for this reading, or a refusal, has been kept.
    fn evaluator(&mut self, reading: Reading, settings: &Settings) -> Result<Arc<Evaluator>> {
        if matches!(&self.evaluator, Some(Ok(kept)) if !kept.suits(reading)) {
            self.evaluator = None;
        }
        let make = || Evaluator::new(&self.circuit, reading, settings).map(Arc::new);
        self.evaluator.get_or_insert_with(make).clone()
    }
}

impl CircuitCache {
    /// With a `given` circuit, no other is ever built.
    pub(super) fn new(given: Option<Circuit>, settings: Settings) -> Self {
        Self {
            settings,
            is_given: given.is_some(),
            entries: given.into_iter().map(Entry::new).collect(),
        }
    }

    pub(super) fn settings(&self) -> &Settings {
        &self.settings
    }

    pub(super) fn given(&self) -> Option<&Circuit> {
        self.is_given.then(|| &self.entries[0].circuit)
    }

    /// The sizes of the circuits for this problem that have been prepared.
    pub(super) fn sizes_in_use(&self, problem: &Problem) -> impl Iterator<Item = InputSize> {
        self.entries
            .iter()
            .filter(move |entry| entry.is_in_use && entry.circuit.spec().problem == *problem)
            .map(|entry| entry.circuit.input_size())
    }

    pub(super) fn approximate_gates(&mut self, spec: &Spec) -> Result<f64> {
        Ok(self.entry(spec)?.circuit.approximate_gates())
    }

    /// The circuit of a spec, ready to run, or the limit that it passes.
    pub(super) fn prepare(&mut self, spec: &Spec, reading: Reading) -> Result<PreparedCircuit> {
        let settings = self.settings.clone();
        let entry = self.entry(spec)?;
        let evaluator = entry.evaluator(reading, &settings)?;
        if !entry.is_in_use {
            entry.is_in_use = true;
            settings.observer().announce(&entry.circuit);
        }
        let circuit = entry.circuit.clone();
        self.release_memory();
        Ok(PreparedCircuit::new(circuit, evaluator, reading, settings))
    }

    /// The entry of a spec, which is built if there is none, and becomes the one used last.
    fn entry(&mut self, spec: &Spec) -> Result<&mut Entry> {
        let is_wanted = |entry: &Entry| self.is_given || entry.circuit.spec() == spec;
        let entry = match self.entries.iter().rposition(is_wanted) {
            Some(position) => self.entries.remove(position),
            None => {
                self.settings.check_cancelled()?;
                Entry::new(spec.build()?)
            }
        };
        let excess = self.entries.len().saturating_sub(KEPT_CIRCUITS);
        self.entries.drain(..excess);
        Ok(self.entries.push_mut(entry))
    }

    /// Drops the evaluators that were used longest ago, until the rest are within the limit.
    fn release_memory(&mut self) {
        let limit = self.settings.memory_limit().unwrap_or(u64::MAX) as f64;
        let mut held = 0.0;
        for entry in self.entries.iter_mut().rev() {
            if let Some(Ok(evaluator)) = &entry.evaluator {
                held += evaluator.memory();
                if held > limit {
                    entry.evaluator = None;
                }
            }
        }
    }
}
