//! Which size of circuit a question goes through.
//!
//! A circuit's cost grows with about the cube of its length, so only sizes within one doubling, a
//! *class*, share a circuit.

use super::budget::{Failures, Tentative};
use super::cache::CircuitCache;
use super::job::Job;
use super::prepared::PreparedCircuit;
use crate::circuit::Problem;
use crate::encoding::InputSize;
use crate::error::Result;

/// Circuits up to this size are all alike in cost, and form the lowest class.
const LOWEST_CLASS: InputSize = InputSize {
    length: 8,
    nodes: 16,
};

/// After the first circuit of a class, its sizes go up in so many steps. A long stream of questions
/// therefore needs only a few circuits.
const STEPS_IN_A_CLASS: u64 = 8;

/// The class of a size, which is named by the largest size in it.
#[inline]
pub(super) fn class(size: InputSize) -> InputSize {
    let next_doubling = |amount: u64, lowest: u64| match amount {
        0 => 0,
        _ => amount.max(lowest).next_power_of_two(),
    };
    InputSize {
        length: next_doubling(size.length, LOWEST_CLASS.length),
        nodes: next_doubling(size.nodes, LOWEST_CLASS.nodes),
    }
}

/// The least of the steps of its class that covers this size.
fn next_step(size: InputSize) -> InputSize {
    let round_up = |amount: u64, top: u64| amount.next_multiple_of((top / STEPS_IN_A_CLASS).max(1));
    let top = class(size);
    InputSize {
        length: round_up(size.length, top.length),
        nodes: round_up(size.nodes, top.nodes),
    }
}

/// What one question needs of a circuit.
pub(super) struct Request {
    /// The word that the circuit must be compiled for, if any.
    pub(super) fixed_word: Option<String>,
    pub(super) size: InputSize,
    pub(super) failures: Failures,
}

/// The circuit that has been chosen for a request.
pub(super) struct Choice {
    pub(super) prepared: PreparedCircuit,
    pub(super) tentative: Tentative,
}

/// A circuit for the request that also takes the other questions of its class, up to the size
/// `largest`. If that passes a limit, a circuit for the request alone, whose refusal is the error.
pub(super) fn choose(
    cache: &mut CircuitCache,
    job: &Job,
    request: &Request,
    largest: InputSize,
) -> Result<Choice> {
    cache.settings().check_cancelled()?;
    let mut job = job.clone();
    if let Some(word) = &request.fixed_word {
        job.spec.problem = Problem::ConjugateTo(word.clone());
    }

    let in_use = sizes_in_class(cache, &job, request);
    let for_all = match first_covering(&in_use, largest) {
        Some(size) => size,
        None if in_use.is_empty() => largest,
        None => next_step(largest),
    };
    let for_request = in_use.into_iter().filter(|x| x.covers(request.size)).min();

    for size in [for_all].into_iter().chain(for_request) {
        if let Ok(choice) = choose_of_size(cache, &job, size, request.failures) {
            return Ok(choice);
        }
    }
    choose_of_size(cache, &job, request.size, request.failures)
}

/// What [`choose`] would give, if that circuit is ready to run.
///
/// It would give the same after any other circuits had come into use, since it prefers the earliest.
/// So a thread may ask this before the questions ahead of its own are answered. That does not hold
/// for the circuits of fixed words, which the cache may drop.
pub(super) fn choose_ready(
    cache: &mut CircuitCache,
    job: &Job,
    request: &Request,
    largest: InputSize,
) -> Option<Choice> {
    if request.fixed_word.is_some() {
        return None;
    }
    let size = first_covering(&sizes_in_class(cache, job, request), largest)?;
    ready_of_size(cache, job, size, request.failures)
}

/// The sizes in use that are of the request's class, in the order of their first use.
fn sizes_in_class(cache: &CircuitCache, job: &Job, request: &Request) -> Vec<InputSize> {
    let mut sizes = cache.sizes_in_use(&job.spec.problem);
    sizes.retain(|&size| class(size) == class(request.size));
    sizes
}

/// A class gets a further size only when none covers a pass, so for letters this is also the least.
fn first_covering(sizes: &[InputSize], needed: InputSize) -> Option<InputSize> {
    sizes.iter().copied().find(|size| size.covers(needed))
}

/// If the job has only one size of circuit, fails unless its first attempt is within the limits.
pub(super) fn prepare_only_size(cache: &mut CircuitCache, job: &Job) -> Result<()> {
    let Some(size) = job.input_spec().only_size() else {
        return Ok(());
    };
    if ready_of_size(cache, job, size, Failures::default()).is_some() {
        return Ok(());
    }
    let settings = cache.settings().clone();
    settings.on_threads(|| choose_of_size(cache, job, size, Failures::default()).map(drop))
}

fn choose_of_size(
    cache: &mut CircuitCache,
    job: &Job,
    size: InputSize,
    failures: Failures,
) -> Result<Choice> {
    let attempt = job.attempt(cache, size, failures)?;
    Ok(Choice {
        prepared: cache.prepare(&attempt.spec, job.reading)?,
        tentative: attempt.tentative,
    })
}

fn ready_of_size(
    cache: &mut CircuitCache,
    job: &Job,
    size: InputSize,
    failures: Failures,
) -> Option<Choice> {
    let attempt = job.attempt(cache, size, failures).ok()?;
    Some(Choice {
        prepared: cache.ready(&attempt.spec, job.reading)?,
        tentative: attempt.tentative,
    })
}
