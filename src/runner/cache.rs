//! The circuits that a runner has built, and the evaluators that it keeps for them.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::prepared::PreparedCircuit;
use crate::circuit::{Evaluator, Problem};
use crate::encoding::{InputSize, Reading};
use crate::error::Result;
use crate::{Circuit, Settings, Spec};

/// With more circuits than this, those for fixed words are dropped, since a stream can bring any
/// number of such words. All other circuits come in few sizes, and are kept.
const KEPT_CIRCUITS: usize = 256;

/// Clones share their circuits.
#[derive(Clone)]
pub(super) struct CircuitCache {
    settings: Settings,
    /// The circuit of the one entry, if it was given and so stands for every spec.
    given: Option<Circuit>,
    /// Nothing may use rayon while this is locked. A thread that waits in rayon takes on other work
    /// meanwhile, and that might need the lock.
    entries: Arc<Mutex<Entries>>,
}

struct Entries {
    /// The one that was used last is last.
    list: Vec<Entry>,
    /// How many have come into use.
    used: u64,
}

struct Entry {
    circuit: Circuit,
    /// An error says which limit the circuit passes.
    evaluator: Option<Result<Arc<Evaluator>>>,
    /// How many circuits came into use before it. `None` if it has never been prepared, as when it
    /// was only built to count its gates.
    rank: Option<u64>,
}

impl Entry {
    fn new(circuit: Circuit) -> Self {
        Self {
            circuit,
            evaluator: None,
            rank: None,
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

    fn has_fixed_word(&self) -> bool {
        matches!(self.circuit.spec().problem, Problem::ConjugateTo(_))
    }
}

impl CircuitCache {
    /// With a `given` circuit, no other is ever built.
    pub(super) fn new(given: Option<Circuit>, settings: Settings) -> Self {
        let list = given.iter().cloned().map(Entry::new).collect();
        Self {
            settings,
            given,
            entries: Arc::new(Mutex::new(Entries { list, used: 0 })),
        }
    }

    pub(super) fn settings(&self) -> &Settings {
        &self.settings
    }

    pub(super) fn given(&self) -> Option<&Circuit> {
        self.given.as_ref()
    }

    /// The sizes of the circuits for this problem that have been prepared, in the order of their
    /// first use.
    pub(super) fn sizes_in_use(&self, problem: &Problem) -> Vec<InputSize> {
        let entries = self.lock();
        let mut in_use: Vec<&Entry> = (entries.list.iter())
            .filter(|entry| entry.rank.is_some() && entry.circuit.spec().problem == *problem)
            .collect();
        in_use.sort_by_key(|entry| entry.rank);
        let sizes = in_use.iter().map(|entry| entry.circuit.input_size());
        sizes.collect()
    }

    pub(super) fn approximate_gates(&mut self, spec: &Spec) -> Result<f64> {
        let mut entries = self.lock();
        let entry = self.entry(&mut entries, spec)?;
        Ok(entry.circuit.approximate_gates())
    }

    /// The circuit of a spec, ready to run, or the limit that it passes.
    pub(super) fn prepare(&mut self, spec: &Spec, reading: Reading) -> Result<PreparedCircuit> {
        let settings = self.settings.clone();
        let mut entries = self.lock();
        let next_rank = entries.used;
        let entry = self.entry(&mut entries, spec)?;
        let evaluator = entry.evaluator(reading, &settings)?;
        let circuit = entry.circuit.clone();
        if entry.rank.is_none() {
            entry.rank = Some(next_rank);
            entries.used += 1;
            settings.observer().announce(&circuit);
        }
        entries.release_memory(&settings);
        Ok(PreparedCircuit::new(circuit, evaluator, reading, settings))
    }

    /// What [`Self::prepare`] would give, if that is there already. This changes nothing.
    pub(super) fn ready(&self, spec: &Spec, reading: Reading) -> Option<PreparedCircuit> {
        let entries = self.lock();
        let entry = &entries.list[self.position(&entries, spec)?];
        let evaluator = entry.evaluator.as_ref()?.as_ref().ok()?;
        evaluator.suits(reading).then(|| {
            let circuit = entry.circuit.clone();
            PreparedCircuit::new(circuit, evaluator.clone(), reading, self.settings.clone())
        })
    }

    fn lock(&self) -> MutexGuard<'_, Entries> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn position(&self, entries: &Entries, spec: &Spec) -> Option<usize> {
        let is_wanted = |entry: &Entry| self.given.is_some() || entry.circuit.spec() == spec;
        entries.list.iter().rposition(is_wanted)
    }

    /// The entry of a spec, which is built if there is none, and becomes the one used last.
    fn entry<'a>(&self, entries: &'a mut Entries, spec: &Spec) -> Result<&'a mut Entry> {
        let entry = match self.position(entries, spec) {
            Some(position) => entries.list.remove(position),
            None => {
                self.settings.check_cancelled()?;
                Entry::new(spec.build()?)
            }
        };
        if entries.list.len() > KEPT_CIRCUITS
            && let Some(oldest) = entries.list.iter().position(Entry::has_fixed_word)
        {
            entries.list.remove(oldest);
        }
        Ok(entries.list.push_mut(entry))
    }
}

impl Entries {
    /// Drops the evaluators that were used longest ago, until the rest are within the limit.
    fn release_memory(&mut self, settings: &Settings) {
        let limit = settings.memory_limit().unwrap_or(u64::MAX) as f64;
        let mut held = 0.0;
        for entry in self.list.iter_mut().rev() {
            if let Some(Ok(evaluator)) = &entry.evaluator {
                held += evaluator.memory();
                if held > limit {
                    entry.evaluator = None;
                }
            }
        }
    }
}
