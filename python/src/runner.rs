//! Questions through gates.

use std::process;
use std::sync::{Arc, Mutex};

use britton::{Answer, Check, Error, Mismatch, Notation, Observer, WordList};
use num_bigint::BigInt;
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::{PyList, PyString};

use crate::circuit::Circuit;
use crate::failure::{Failure, Outcome};
use crate::spec::Spec;
use crate::word::{Group, Word};
use crate::work::{Limits, Watcher, lock};

/// The words that are read and simulated together. Few enough to stay in the cache.
const BATCH: usize = 1 << 16;

#[derive(Clone)]
enum Source {
    Spec(britton::Spec),
    Circuit(britton::Circuit),
}

/// A runner between two calls, with the circuits that it has prepared.
struct Idle {
    runner: britton::Runner,
    watcher: Arc<Watcher>,
    /// Its threads exist only in this process.
    process: u32,
}

#[pyclass(frozen, module = "britton._native")]
pub struct Runner {
    source: Source,
    limits: Limits,
    /// A call takes the runner out, and one that finds none makes its own. So no call waits for
    /// another, nor for work that was interrupted.
    idle: Mutex<Option<Idle>>,
}

/// One entry of a list of words from Python.
pub enum Item {
    Text(PyBackedStr),
    Word(Arc<britton::Word>),
}

impl Item {
    pub fn new(object: Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(match object.cast_into::<PyString>() {
            Ok(text) => Self::Text(text.try_into()?),
            Err(other) => Self::Word(other.into_inner().cast::<Word>()?.get().0.clone()),
        })
    }

    pub fn text(&self) -> Option<&str> {
        match self {
            Item::Text(text) => Some(text),
            Item::Word(_) => None,
        }
    }

    pub fn word(&self) -> Option<&britton::Word> {
        match self {
            Item::Text(_) => None,
            Item::Word(word) => Some(word),
        }
    }

    /// `index` is its place among all items, which an error names.
    fn push_onto(&self, list: &mut WordList, index: usize) -> Outcome<()> {
        let refuse = |error, text| Failure::of_item(error, Some(index), text);
        match self {
            Item::Text(text) => list
                .push_text(text)
                .map_err(|error| refuse(error, Some(&**text))),
            Item::Word(word) => list
                .push((**word).clone())
                .map_err(|error| refuse(error, None)),
        }
    }
}

/// Reads each answer, or fails at one that is refused. The answers are those of the items from index
/// `first` on. One warning is given if some stay unknown because a larger budget would pass a limit.
fn read_answers<T>(
    answers: impl Iterator<Item = Result<Answer, Error>>,
    first: usize,
    watcher: &Watcher,
    read: impl Fn(Answer) -> T,
) -> impl Iterator<Item = Outcome<T>> {
    let mut has_warned = false;
    answers.zip(first..).map(move |(answer, index)| {
        let answer = answer.map_err(|error| Failure::of_item(error, Some(index), None))?;
        if let Some(limit) = answer.limit().filter(|_| !has_warned) {
            watcher.note(&format!("warning: item {index} stays unknown: {limit}"));
            has_warned = true;
        }
        Ok(read(answer))
    })
}

impl Runner {
    fn new(source: Source, limits: Limits) -> Self {
        let idle = Mutex::default();
        Self {
            source,
            limits,
            idle,
        }
    }

    pub fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut britton::Runner, &Watcher) -> Outcome<T> + Send + 'static,
    ) -> PyResult<T> {
        let idle = lock(&self.idle).take();
        let mut idle = match idle.filter(|idle| idle.process == process::id()) {
            Some(idle) => idle,
            None => self.start()?,
        };
        let (outcome, idle) = idle.watcher.clone().wait_for(py, move || {
            Ok((work(&mut idle.runner, &idle.watcher), idle))
        })?;
        // A runner remembers a refusal, which may not hold once more memory is free.
        *lock(&self.idle) = outcome.is_ok().then_some(idle);
        Ok(outcome?)
    }

    fn start(&self) -> Outcome<Idle> {
        let (settings, watcher) = self.limits.watched();
        let runner = match self.source.clone() {
            Source::Spec(spec) => britton::Runner::new(spec, settings)?,
            Source::Circuit(circuit) => britton::Runner::of_circuit(circuit, settings),
        };
        let process = process::id();
        Ok(Idle {
            runner,
            watcher,
            process,
        })
    }
}

#[pymethods]
impl Runner {
    #[staticmethod]
    fn of_spec(spec: &Spec, limits: Limits) -> Self {
        Self::new(Source::Spec(spec.0.clone()), limits)
    }

    #[staticmethod]
    fn of_circuit(circuit: &Circuit, limits: Limits) -> Self {
        Self::new(Source::Circuit(circuit.0.clone()), limits)
    }

    fn run(&self, group: &Group, words: Bound<'_, PyList>) -> PyResult<Vec<Option<bool>>> {
        let mut items = Vec::with_capacity(words.len());
        for word in &words {
            items.push(Item::new(word)?);
        }
        let empty = WordList::new(group.group, group.notation.clone()).map_err(Failure::from)?;
        // The items come back, because they are cheaper to release with the GIL.
        let (verdicts, _items) = self.ask(words.py(), move |runner, watcher| {
            // Bad options are refused even if there are no words.
            drop(runner.run_list(&empty)?);
            let mut verdicts = Vec::with_capacity(items.len());
            for batch in items.chunks(BATCH) {
                let first = verdicts.len();
                let mut list = empty.clone();
                let batch = batch.iter().take_while(|_| !watcher.is_cancelled());
                for (index, item) in (first..).zip(batch) {
                    item.push_onto(&mut list, index)?;
                }
                let answers = runner.run_list(&list)?;
                for verdict in read_answers(answers, first, watcher, |answer| answer.verdict()) {
                    verdicts.push(verdict?);
                }
            }
            Ok((verdicts, items))
        })?;
        Ok(verdicts)
    }

    fn reduce(&self, py: Python<'_>, words: Vec<PyRef<Word>>) -> PyResult<Vec<Option<Word>>> {
        let words: Vec<_> = words.iter().map(|word| (*word.0).clone()).collect();
        self.ask(py, move |runner, watcher| {
            let read = |answer: Answer| answer.word().cloned().map(Word::from);
            read_answers(runner.reduce(&words)?, 0, watcher, read).collect()
        })
    }

    fn run_pairs(
        &self,
        py: Python<'_>,
        pairs: Vec<[PyRef<Word>; 2]>,
    ) -> PyResult<Vec<Option<bool>>> {
        let pairs = pairs
            .into_iter()
            .map(|pair| pair.map(|word| (*word.0).clone()));
        let pairs: Vec<_> = pairs.collect();
        self.ask(py, move |runner, watcher| {
            read_answers(runner.run_pairs(&pairs)?, 0, watcher, |answer| {
                answer.verdict()
            })
            .collect()
        })
    }

    /// The bits of all rows, a byte each, both ways.
    fn evaluate(&self, py: Python<'_>, bits: PyBackedBytes, rows: usize) -> PyResult<Vec<u8>> {
        self.ask(py, move |runner, _| {
            let width = bits.len() / rows.max(1);
            let bits: Vec<bool> = bits.iter().map(|&bit| bit != 0).collect();
            let rows: Vec<_> = (0..rows).map(|row| &bits[row * width..][..width]).collect();
            let mut outputs = Vec::new();
            for batch in rows.chunks(BATCH) {
                outputs.extend(runner.evaluate(batch)?.into_iter().flatten().map(u8::from));
            }
            Ok(outputs)
        })
    }

    fn run_block(&self, py: Python<'_>, numbers: String) -> PyResult<Vec<(String, Vec<Value>)>> {
        self.ask(py, move |runner, _| {
            let results = runner.run_block(&numbers);
            let results = results.map_err(|error| Failure::of_item(error, None, Some(&numbers)))?;
            let read = |(name, texts): (String, Vec<String>)| {
                (name, texts.into_iter().map(Value::from).collect())
            };
            Ok(results.into_iter().map(read).collect())
        })
    }

    /// The counts, and what went wrong if the circuit is not right on all inputs.
    fn verify(
        &self,
        py: Python<'_>,
        group: &Group,
        count: u64,
        seed: u64,
    ) -> PyResult<(Counts, Option<String>)> {
        let notation = group.notation.clone();
        self.ask(py, move |runner, _| {
            let found = runner.verify(&Check::sample(count, seed))?;
            let counts = Counts {
                words: found.words,
                unknown: found.unknown,
                trivial: found.trivial,
            };
            let fault = found
                .mismatch
                .map(|mismatch| describe(&mismatch, &notation));
            Ok((counts, fault))
        })
    }
}

/// One value of a block's output. Python itself would refuse to read over 4,300 digits.
#[derive(IntoPyObject)]
enum Value {
    Decimal(BigInt),
    Other(String),
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        text.parse().map_or(Self::Other(text), Self::Decimal)
    }
}

/// What a check has counted, as the items of a dict.
#[derive(IntoPyObject)]
struct Counts {
    words: u64,
    unknown: u64,
    trivial: u64,
}

fn describe(mismatch: &Mismatch, notation: &Notation) -> String {
    match mismatch {
        Mismatch::Word(word) => format!("the word {}", notation.display(word)),
        Mismatch::Pair(pair) => {
            let [first, second] = pair.each_ref().map(|word| notation.display(word));
            format!("the pair {first} ~ {second}")
        }
        Mismatch::Numbers {
            numbers, output, ..
        } => format!("the numbers {numbers}, in its output {output}"),
        other => format!("{other:?}"),
    }
}
