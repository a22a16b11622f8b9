//! The checks of the circuits for conjugacy, for tower exponents and of the blocks.
//!
//! Their inputs are *cases*, each of which is made from its number alone. So a shard costs only its
//! own cases, and these can be made and judged on all threads.

use std::ops::Range;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::{Check, Mismatch, Verification, blocks, pairs, towers};
use crate::circuit::{Evaluator, Problem};
use crate::encoding::{Question, Reading};
use crate::error::{Error, ErrorKind, Result};
use crate::{Circuit, Runner, Settings, Spec};

/// The input wires, in all, of the cases of one round.
const ROUND_WIRES: u64 = 1 << 21;

/// The least and the most cases of a round.
const ROUND_CASES: (u64, u64) = (64, 1 << 14);

/// About what it takes to make a case and to find its right answer.
const SECONDS_A_CASE: f64 = 2e-5;

/// What one case has shown.
pub(super) enum Finding {
    /// The circuit is right. A block's outputs count as `false`.
    Right(bool),
    /// The circuit or the solver has no answer.
    Open,
    Wrong(Box<Mismatch>),
}

impl Finding {
    pub(super) fn of_verdicts(
        circuit: Option<bool>,
        solver: impl FnOnce() -> Result<Option<bool>>,
        mismatch: impl FnOnce() -> Mismatch,
    ) -> Result<Finding> {
        let Some(circuit) = circuit else {
            return Ok(Finding::Open);
        };
        Ok(match solver()? {
            None => Finding::Open,
            Some(solver) if solver == circuit => Finding::Right(solver),
            Some(_) => Finding::Wrong(Box::new(mismatch())),
        })
    }
}

/// The circuit that is checked, ready to run.
pub(super) struct Subject<'a> {
    pub(super) circuit: &'a Circuit,
    pub(super) evaluator: &'a Evaluator,
    pub(super) settings: &'a Settings,
}

impl Subject<'_> {
    pub(super) fn verdicts<Q: Question>(&self, questions: &[Q]) -> Result<Vec<Option<bool>>> {
        let questions: Vec<&Q> = questions.iter().collect();
        let answers =
            (self.evaluator).ask(self.circuit, &questions, Reading::Verdict, self.settings)?;
        answers.into_iter().map(|x| Ok(x?.verdict)).collect()
    }
}

pub(super) trait Cases {
    /// How many there are if all are listed. None if they are samples, which never end.
    fn listed(&self) -> Option<u64>;

    /// A finding for each of these cases.
    fn check(&self, numbers: Range<u64>, subject: &Subject) -> Result<Vec<Finding>>;
}

/// The random numbers from which one sample is made.
pub(super) fn random(seed: u64, case: u64) -> ChaCha8Rng {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    random.set_stream(case);
    random
}

pub(super) fn too_many_to_list() -> Error {
    Error::limit("this circuit has too many inputs to list them all; check a sample")
}

/// The number of lists of `len` choices among so many `options`.
pub(super) fn count_lists(options: usize, len: usize) -> Result<u64> {
    let lists = u32::try_from(len)
        .ok()
        .and_then(|len| (options as u64).checked_pow(len));
    lists.ok_or_else(too_many_to_list)
}

/// The list with this number. Its first choice runs fastest.
pub(super) fn nth_list<T>(options: &[T], len: usize, mut number: u64) -> impl Iterator<Item = &T> {
    (0..len).map(move |_| {
        let choice = &options[(number % options.len() as u64) as usize];
        number /= options.len() as u64;
        choice
    })
}

/// The cases for a circuit, as samples if there is a seed. None for one that takes plain words.
pub(super) fn of_spec(spec: &Spec, seed: Option<u64>) -> Result<Option<Box<dyn Cases>>> {
    let n = || (spec.length).ok_or_else(|| Error::new(format!("{spec} needs a length")));
    let group = spec.group;
    Ok(Some(match (&spec.problem, spec.towers) {
        (Problem::Conjugacy, _) => Box::new(pairs::Pairs::new(group, n()?, None, seed)?),
        (Problem::ConjugateTo(word), _) => Box::new(pairs::Pairs::new(
            group,
            n()?,
            Some(group.parse(word)?),
            seed,
        )?),
        (Problem::Words, Some(nodes)) => Box::new(towers::Towers::new(group, n()?, nodes, seed)?),
        (Problem::Block(block), _) => {
            blocks::cases(block.0, group, spec.block_size(n()?), spec.nodes, seed)?
        }
        (Problem::Formula(_), _) => {
            return Err(Error::new(format!(
                "there is nothing to check {spec} against"
            )));
        }
        (Problem::Words, None) => return Ok(None),
    }))
}

impl Runner {
    pub(super) fn verify_cases(
        &mut self,
        cases: &dyn Cases,
        check: &Check,
    ) -> Result<Verification> {
        let settings = &self.circuits.settings.clone();
        let total = cases.listed().or(check.sample.map(|(count, _)| count));
        let total = total.expect("cases are listed unless they are sampled");
        let numbers = check.numbers(total)?;
        let job = self.job(Reading::Verdict, true)?;
        let (circuit, evaluator) = self.circuits.prepare(&job.spec, Reading::Verdict)?;
        let left = numbers.end - numbers.start;
        let seconds = evaluator.seconds(left as usize) + SECONDS_A_CASE * left as f64;
        self.check_time(&format!("{left} inputs"), [0.0, seconds], false)?;
        let subject = Subject {
            circuit: &circuit,
            evaluator: &evaluator,
            settings,
        };
        let round = (ROUND_WIRES / circuit.inputs()).clamp(ROUND_CASES.0, ROUND_CASES.1);
        let _task = settings.task("inputs", Some(left));
        let mut found = Verification {
            left,
            ..Verification::default()
        };
        while found.left > 0 {
            let first = numbers.start + found.words;
            let findings = match cases.check(first..first + round.min(found.left), &subject) {
                Err(error) if error.kind() == ErrorKind::Cancelled => break,
                findings => findings?,
            };
            for finding in findings {
                match finding {
                    Finding::Right(verdict) => found.trivial += u64::from(verdict),
                    Finding::Open => found.unknown += 1,
                    Finding::Wrong(mismatch) => {
                        found.mismatch = Some(match *mismatch {
                            Mismatch::Word(word) => self.mismatch(&job, &word),
                            other => other,
                        });
                        return Ok(found);
                    }
                }
                (found.words, found.left) = (found.words + 1, found.left - 1);
            }
            settings.observer().advance(found.words);
        }
        Ok(found)
    }
}
