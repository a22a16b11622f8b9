//! The one scheduler. It works in *passes*, each of which sends some questions through one circuit.
//!
//! A pass is always made for the first open question, so that answers come in order and none waits
//! for a slower one behind it. Two kinds of question go along:
//!
//! - Its *peers* need the same class of circuit and the same budget. They share its fate: an answer,
//!   a larger budget next time, or a refusal.
//! - *Fillers* are any other questions that fit the circuit. The simulator computes 8 or 64 rows of
//!   inputs in the time of one, so they fill up its last batch at no cost.

use std::collections::VecDeque;

use super::answer::Answer;
use super::budget::Failures;
use super::cache::CircuitCache;
use super::choice::{Choice, Request, choose, choose_ready, class};
use super::job::Job;
use crate::Circuit;
use crate::encoding::{Budget, InputSize, Question, Reading, WordQuestion, WordRef};
use crate::error::{Error, ErrorKind, Result};
use crate::system::threads;

/// The most rows of inputs that are simulated together, in the time of one.
const LANES: usize = 64;

/// The most peers in a pass. More would delay the first answer.
const MOST_PEERS: usize = 1024;

/// Verdicts on up to so many plain letters come so quickly that a pass may have far more peers.
const SHORT_WORD: u64 = 128;
const MOST_PEERS_OF_A_SHORT_WORD: usize = 1 << 16;

/// A pass has fewer peers if their inputs and outputs would have more bits than this.
const MOST_BITS_IN_A_PASS: u64 = 1 << 30;

/// The answers to some questions, in order. Each call of `next` does only the work that it needs.
pub(crate) struct Schedule<'a, Q> {
    cache: &'a mut CircuitCache,
    job: Job,
    /// One for each question whose answer has not been handed out.
    slots: VecDeque<Slot<Q>>,
}

/// The first open question and its peers. Questions are named by their positions in `slots`, and the
/// first is one of its own peers.
struct Pass {
    request: Request,
    peers: Vec<usize>,
    /// The least size that covers all peers.
    largest: InputSize,
}

enum Slot<Q> {
    Open(OpenQuestion<Q>),
    Done(Result<Answer>),
}

struct OpenQuestion<Q> {
    question: Q,
    failures: Failures,
}

impl<Q: Question> OpenQuestion<Q> {
    fn request(&self) -> Request {
        Request {
            fixed_word: self.question.fixed_word().map(str::to_owned),
            size: self.question.size(),
            failures: self.failures,
        }
    }

    fn has_fixed_word_of(&self, request: &Request) -> bool {
        self.question.fixed_word() == request.fixed_word.as_deref()
    }

    #[inline]
    fn is_peer_of(&self, request: &Request) -> bool {
        let size = self.question.size();
        self.has_fixed_word_of(request)
            && self.failures == request.failures
            && (size == request.size || class(size) == class(request.size))
    }
}

impl<'a, 'w> Schedule<'a, WordQuestion<'w>> {
    pub(super) fn of_words(
        cache: &'a mut CircuitCache,
        job: Job,
        words: impl Iterator<Item = WordRef<'w>>,
    ) -> Self {
        let input = job.input_spec();
        let mut schedule = Self::new(cache, job, []);
        let (_, most_words) = words.size_hint();
        schedule.slots.reserve(most_words.unwrap_or(0));
        for word in words {
            // With one `push` for both, a plain word would be copied through memory several times.
            match WordQuestion::of_plain_letters(word, &input) {
                Some(question) => schedule.push(Ok(question)),
                None => schedule.push(WordQuestion::new(word, &input)),
            }
        }
        schedule
    }
}

impl<'a, Q: Question> Schedule<'a, Q> {
    /// An error among the questions takes the place of an answer.
    pub(super) fn new(
        cache: &'a mut CircuitCache,
        job: Job,
        questions: impl IntoIterator<Item = Result<Q>>,
    ) -> Self {
        let slots = VecDeque::new();
        let mut schedule = Self { cache, job, slots };
        for question in questions {
            schedule.push(question);
        }
        schedule
    }

    #[inline(always)]
    fn push(&mut self, question: Result<Q>) {
        self.slots.push_back(match question {
            Ok(question) => Slot::Open(OpenQuestion {
                question,
                failures: Failures::default(),
            }),
            Err(error) => Slot::Done(Err(error)),
        });
    }

    /// Whether the next answer needs a circuit to be run.
    #[inline]
    pub(crate) fn needs_work(&self) -> bool {
        matches!(self.slots.front(), Some(Slot::Open(_)))
    }

    /// Works towards the next answer on this thread alone, for as long as each pass is quick and its
    /// circuit is ready. Runners that share their circuits may do this side by side: it tells the
    /// observer nothing, and has no effect on which circuits are chosen.
    pub(crate) fn work_while_quick(&mut self) {
        while self.needs_work() {
            let pass = self.next_pass();
            match choose_ready(self.cache, &self.job, &pass.request, pass.largest) {
                Some(choice) if choice.prepared.is_quick(pass.peers.len()) => {
                    threads::on_this_thread(|| self.run(pass, Ok(choice)));
                }
                _ => return,
            }
        }
    }

    /// Answers or refuses the first question, or finds that its budget is too small.
    fn work(&mut self) {
        let pass = self.next_pass();
        let choice = choose(self.cache, &self.job, &pass.request, pass.largest);
        self.run(pass, choice);
    }

    fn next_pass(&self) -> Pass {
        let request = self.open_at(0).request();
        let peers = self.peers(&request);
        let sizes = peers.iter().map(|&peer| self.size_at(peer));
        let largest = sizes.fold(request.size, InputSize::join);
        Pass {
            request,
            peers,
            largest,
        }
    }

    /// Makes the pass through the chosen circuit, or records why there is none.
    fn run(&mut self, pass: Pass, choice: Result<Choice>) {
        let Pass {
            request,
            mut peers,
            largest,
        } = pass;
        match choice {
            Ok(choice) => {
                // A limit may have left only a circuit that is too small for some peers.
                let circuit = choice.prepared.circuit();
                let size = circuit.input_size();
                if !size.covers(largest) {
                    peers.retain(|&peer| size.covers(self.size_at(peer)));
                }
                peers.truncate(most_rows(circuit));
                let empty_lanes = choice.prepared.rows_at_same_cost(peers.len()) - peers.len();
                let fillers = self.fillers(&request, size, empty_lanes);
                if let Err(error) = self.simulate(&choice, &peers, &fillers) {
                    self.refuse(&peers, &request, error);
                }
            }
            Err(error) => {
                // The refusal holds for peers that are at least as large. A smaller one stays open,
                // and may yet get a circuit of its own.
                peers.retain(|&peer| self.size_at(peer).covers(request.size));
                self.refuse(&peers, &request, error);
            }
        }
    }

    /// As many peers of the first question as one pass may take.
    fn peers(&self, request: &Request) -> Vec<usize> {
        let is_short = request.size.nodes == 0 && request.size.length <= SHORT_WORD;
        let most = if is_short && self.job.reading == Reading::Verdict {
            MOST_PEERS_OF_A_SHORT_WORD
        } else {
            MOST_PEERS
        };
        self.find_open(most, |open| open.is_peer_of(request))
    }

    /// Questions for the lanes that the peers leave empty, in a circuit of this size.
    fn fillers(&self, request: &Request, size: InputSize, empty_lanes: usize) -> Vec<usize> {
        self.find_open(empty_lanes, |open| {
            open.has_fixed_word_of(request)
                && size.covers(open.question.size())
                && !open.is_peer_of(request)
        })
    }

    /// Runs the circuit, and records what it says. If it cannot be run, nothing is recorded.
    fn simulate(&mut self, choice: &Choice, peers: &[usize], fillers: &[usize]) -> Result<()> {
        let positions = peers.iter().chain(fillers);
        let questions = positions.map(|&at| &self.open_at(at).question);
        let outputs = choice.prepared.ask(questions)?;
        let circuit = choice.prepared.circuit();
        let decode = Q::decoder(&outputs);
        let answer_to = |open: &OpenQuestion<Q>, row| {
            Ok(Answer::of_circuit(circuit, decode(&open.question, row)?))
        };

        for (row, &peer) in peers.iter().enumerate() {
            let answer = answer_to(self.open_at(peer), row);
            let to_widen = exhausted_budget(&answer).filter(|&x| choice.tentative.includes(x));
            match (&mut self.slots[peer], to_widen) {
                (Slot::Open(open), Some(budget)) => open.failures.add(budget),
                (slot, _) => *slot = Slot::Done(answer),
            }
        }
        // The budget was not chosen for the fillers. One for which it was too small stays as it is,
        // and may still try each budget of its own.
        for (row, &filler) in (peers.len()..).zip(fillers) {
            let answer = answer_to(self.open_at(filler), row);
            if exhausted_budget(&answer).is_none() {
                self.slots[filler] = Slot::Done(answer);
            }
        }
        Ok(())
    }

    /// Ends the work on these peers. If a smaller budget has been tried and only a limit rules out
    /// the next, their answer is *unknown*, and otherwise it is the error.
    fn refuse(&mut self, peers: &[usize], request: &Request, error: Error) {
        let answer = match request.failures.latest {
            Some(budget) if error.kind() == ErrorKind::Limit => {
                Ok(Answer::stopped_by(budget, error))
            }
            _ => Err(error),
        };
        for &peer in peers {
            self.slots[peer] = Slot::Done(answer.clone());
        }
    }

    /// The positions of the first open questions that are wanted, up to the `most`.
    fn find_open(&self, most: usize, is_wanted: impl Fn(&OpenQuestion<Q>) -> bool) -> Vec<usize> {
        let position_if_wanted = |(position, slot): (usize, &Slot<Q>)| match slot {
            Slot::Open(open) if is_wanted(open) => Some(position),
            _ => None,
        };
        let slots = self.slots.iter().enumerate();
        slots.filter_map(position_if_wanted).take(most).collect()
    }

    #[inline]
    fn open_at(&self, position: usize) -> &OpenQuestion<Q> {
        match &self.slots[position] {
            Slot::Open(open) => open,
            Slot::Done(_) => unreachable!("a pass takes only open questions"),
        }
    }

    #[inline]
    fn size_at(&self, position: usize) -> InputSize {
        self.open_at(position).question.size()
    }
}

/// The most rows of one pass through this circuit, which are never fewer than [`LANES`].
fn most_rows(circuit: &Circuit) -> usize {
    let outputs: u64 = circuit.outputs().map(|(_, wires)| wires as u64).sum();
    let rows = MOST_BITS_IN_A_PASS / (circuit.inputs() + outputs);
    (rows as usize).max(1).next_multiple_of(LANES)
}

#[inline]
fn exhausted_budget(answer: &Result<Answer>) -> Option<Budget> {
    answer.as_ref().ok()?.exhausted_budget()
}

impl<Q: Question> Iterator for Schedule<'_, Q> {
    type Item = Result<Answer>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        while self.needs_work() {
            let settings = self.cache.settings().clone();
            settings.on_threads(|| self.work());
        }
        match self.slots.pop_front()? {
            Slot::Done(answer) => Some(answer),
            Slot::Open(_) => unreachable!("the first question has been answered"),
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.slots.len(), Some(self.slots.len()))
    }
}
