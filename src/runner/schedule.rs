//! The one scheduler. It always works for the first open question, so that answers come in order
//! and none waits for a slower one behind it. Other questions of the same class go along.

use std::collections::VecDeque;

use super::circuits::{Circuits, Job, class};
use crate::Answer;
use crate::encoding::{InputSize, Question, Reading, WordQuestion, WordRef};
use crate::error::{ErrorKind, Result};

/// Inputs that are simulated together, in the time of one.
const LANES: usize = 64;

/// The most questions in one pass: for up to `SHORT` plain letters, and for anything else.
const MANY: usize = 1 << 16;
const FEW: usize = 1024;
const SHORT: u64 = 128;

/// A pass has fewer questions if their inputs and outputs would have more bits than this.
const PASS_BITS: u64 = 1 << 30;

enum Slot<Q> {
    /// With the number of budgets that have proved too small for it.
    Open(Q, u32),
    Done(Result<Answer>),
}

/// The answers to some questions, in order. Each call of `next` does only the work that it needs.
pub(crate) struct Schedule<'a, Q> {
    circuits: &'a mut Circuits,
    job: Job,
    slots: VecDeque<Slot<Q>>,
}

impl<'a, 'w> Schedule<'a, WordQuestion<'w>> {
    pub(crate) fn of_words(
        circuits: &'a mut Circuits,
        job: Job,
        words: impl Iterator<Item = WordRef<'w>>,
    ) -> Self {
        let input = job.input_spec();
        Self::new(circuits, job, words.map(|x| WordQuestion::new(x, &input)))
    }
}

impl<'a, Q: Question> Schedule<'a, Q> {
    pub(crate) fn new(
        circuits: &'a mut Circuits,
        job: Job,
        questions: impl Iterator<Item = Result<Q>>,
    ) -> Self {
        let slot =
            |x: Result<Q>| x.map_or_else(|error| Slot::Done(Err(error)), |x| Slot::Open(x, 0));
        let slots = questions.map(slot).collect();
        Self {
            circuits,
            job,
            slots,
        }
    }

    /// Whether the next answer needs a circuit to be run.
    #[inline]
    pub(crate) fn needs_work(&self) -> bool {
        matches!(self.slots.front(), Some(Slot::Open(..)))
    }

    /// Sends the first question through one circuit, or refuses it.
    fn pass(&mut self) {
        let Self {
            circuits,
            job,
            slots,
        } = self;
        let Some(&Slot::Open(ref first, attempt)) = slots.front() else {
            return;
        };
        let (fixed_word, first) = (first.fixed_word(), first.size());
        let open = || {
            slots
                .iter()
                .enumerate()
                .filter_map(|(at, slot)| match slot {
                    Slot::Open(question, attempt) if question.fixed_word() == fixed_word => {
                        Some((at, question, *attempt))
                    }
                    _ => None,
                })
        };
        let top = class(first);
        let is_alike = |x: &(usize, &Q, u32)| x.2 == attempt && class(x.1.size()) == top;
        let is_quick = first.nodes == 0 && first.length <= SHORT && job.reading == Reading::Verdict;
        let alike = open()
            .filter(is_alike)
            .take(if is_quick { MANY } else { FEW });
        let (mut places, mut questions): (Vec<usize>, Vec<&Q>) = alike.map(|x| (x.0, x.1)).unzip();
        let largest = questions.iter().fold(first, |most, question| InputSize {
            length: most.length.max(question.size().length),
            nodes: most.nodes.max(question.size().nodes),
        });
        let mut keep = |wanted: &dyn Fn(InputSize) -> bool| {
            let all = places.iter().zip(&questions);
            (places, questions) = all.filter(|(_, x)| wanted(x.size())).unzip();
        };

        let settings = circuits.settings.clone();
        let chosen = (settings.check_cancelled())
            .and_then(|()| circuits.choose(job, fixed_word, [first, largest], attempt));
        let (mut members, mut is_last) = (0, true);
        let answers = match chosen {
            Ok(choice) => {
                let (circuit, size) = (&choice.circuit, choice.circuit.input_size());
                if !size.covers(largest) {
                    keep(&|own| size.covers(own));
                }
                let bits =
                    circuit.outputs().map(|port| port.1 as u64).sum::<u64>() + circuit.inputs();
                places.truncate(((PASS_BITS / bits) as usize).max(1).next_multiple_of(LANES));
                questions.truncate(places.len());
                (members, is_last) = (places.len(), choice.is_last);
                // Smaller questions ride in the lanes that would be empty, and so take no extra time.
                let smaller = open().filter(|x| !is_alike(x) && size.covers(x.1.size()));
                for (at, question, _) in smaller.take(members.next_multiple_of(LANES) - members) {
                    places.push(at);
                    questions.push(question);
                }
                let decoded = (choice.evaluator).ask(circuit, &questions, job.reading, &settings);
                let answer = |x: Result<_>| Ok(Answer::of_circuit(circuit, x?));
                decoded.map(|all| all.into_iter().map(answer).collect())
            }
            Err(error) => {
                keep(&|own| own.covers(first));
                Err(error)
            }
        };

        let answers = answers.unwrap_or_else(|error| {
            if members > 0 {
                places.truncate(members);
            }
            (members, is_last) = (places.len(), true);
            let answer = match attempt > 0 && error.kind() == ErrorKind::Limit {
                true => Ok(Answer::stopped_by(error)),
                false => Err(error),
            };
            vec![answer; members]
        });
        for (row, (at, answer)) in places.into_iter().zip(answers).enumerate() {
            let is_out_of_nodes = answer.as_ref().is_ok_and(Answer::is_out_of_nodes);
            match &mut slots[at] {
                // A rider keeps its own attempts.
                _ if is_out_of_nodes && row >= members => {}
                Slot::Open(_, attempt) if is_out_of_nodes && !is_last => *attempt += 1,
                slot => *slot = Slot::Done(answer),
            }
        }
    }
}

impl<Q: Question> Iterator for Schedule<'_, Q> {
    type Item = Result<Answer>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        while self.needs_work() {
            self.circuits.settings.clone().on_threads(|| self.pass());
        }
        match self.slots.pop_front()? {
            Slot::Done(answer) => Some(answer),
            Slot::Open(..) => unreachable!("the first question has been answered"),
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.slots.len(), Some(self.slots.len()))
    }
}
