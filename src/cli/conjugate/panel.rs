//! Which pairs go through which circuit for conjugacy. Pairs of like length share one. As in `run`,
//! a large exact circuit is tried only after budgeted ones have run out of nodes.

use std::collections::BTreeMap;

use britton_gates::BitTable;

use super::gates::GateOptions;
use crate::cli::choice::{CircuitOptions, check_length};
use crate::cli::failure::Failure;
use crate::cli::machine::Machine;
use crate::cli::options::GroupOption;
use crate::cli::run::ladder::{Ladder, Policy};
use crate::cli::saved::Resolved;
use crate::simulation::push_word;
use crate::word::Convention;
use crate::{Group, Word, limits};

/// Words up to this length all share one circuit.
const SHORT: usize = 8;

#[derive(Clone)]
pub(super) enum Answer {
    Known(bool),
    /// With the reason.
    Unknown(&'static str),
    /// Whether a circuit has tried the pair, and the limit that was passed.
    Refused(bool, String),
}

const IN_SUBGROUP: &str =
    "both words are conjugate into BS(p,pq); in G(1,q), --fixed decides such pairs";
const OUT_OF_NODES: &str = "the budget of nodes has run out";

/// A pair as a circuit takes it.
pub(super) struct Question {
    /// The word that the circuit is compiled for.
    fixed: Option<String>,
    /// The codes of the input words.
    words: Vec<Vec<u8>>,
}

impl Question {
    fn length(&self) -> usize {
        self.words.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// Roughly the memory that it holds.
    pub(super) fn bytes(&self) -> usize {
        self.length() + self.fixed.as_ref().map_or(0, String::len)
    }
}

/// What answers the questions.
pub(super) struct Panel {
    /// Its circuit is for two words, or for some fixed word.
    policy: Policy,
    n: Option<usize>,
    /// The one circuit, if it came from a file.
    saved: Option<Ladder>,
}

/// A word as [`CircuitOptions::conjugate_to`] takes it.
fn spell(word: &Word) -> crate::error::Result<String> {
    word.check_printable()?;
    Ok(word.display(Convention::Standard).to_string())
}

impl Panel {
    pub(super) fn new(options: &GateOptions, group: Group) -> Result<Panel, Failure> {
        options.simulation.start()?;
        let typed = CircuitOptions {
            group: GroupOption { group },
            nodes: options.nodes,
            general: options.general,
            conjugacy: !options.fixed,
            conjugate_to: options.fixed.then(|| "1".to_owned()),
            ..CircuitOptions::default()
        };
        let Resolved {
            options: mut circuit,
            n,
            saved,
        } = options.saved.load(typed, options.n)?;
        if let Some(word) = &mut circuit.conjugate_to {
            *word = spell(&circuit.group.group.parse(word)?)?;
        } else if let Some(saved) = saved
            .as_ref()
            .filter(|_| options.fixed || !circuit.conjugacy)
        {
            let option = if options.fixed {
                "--conjugate-to"
            } else {
                "--conjugacy"
            };
            return Err(Failure::Refused(format!(
                "{} was compiled without {option}",
                saved.name
            )));
        }
        circuit.admit(n.unwrap_or(1))?;
        check_length(n.unwrap_or(1))?;
        let policy = Policy {
            circuit,
            simulation: options.simulation,
            exact: options.exact,
            probes: false,
        };
        let mut saved = saved.map(|chosen| Ladder::of(&policy, chosen));
        saved.iter_mut().try_for_each(|only| only.admit(&policy))?;
        Ok(Panel {
            policy,
            n: n.map(|n| n as usize),
            saved,
        })
    }

    /// The group of the words, which a saved circuit brings with it.
    pub(super) fn group(&self) -> Group {
        self.policy.circuit.group.group
    }

    pub(super) fn question(&self, words: &[Word; 2]) -> Result<Question, String> {
        let compiled_for = &self.policy.circuit.conjugate_to;
        let (fixed, inputs) = words.split_at(usize::from(compiled_for.is_some()));
        let most = self.n.unwrap_or(limits::SIMULATED_LETTERS);
        let codes = |word: &Word| {
            word.expanded_length()
                .filter(|&n| n <= most)
                .and_then(|_| word.codes())
        };
        let words = inputs.iter().map(codes).collect::<Option<_>>().ok_or_else(|| {
            format!(
                "written out, a word has more than the {most} letters that the circuit can take; \
                 without --gates no circuit is needed"
            )
        })?;
        let fixed = (fixed.first().map(spell).transpose()).map_err(|error| error.to_string())?;
        if let Some(word) = compiled_for
            .as_ref()
            .filter(|_| self.saved.is_some() && fixed != *compiled_for)
        {
            return Err(format!(
                "the circuit was compiled for {word:.60}, so that must be the first word"
            ));
        }
        Ok(Question { fixed, words })
    }

    /// Answers questions that have one fixed word, or none, on circuits of one length.
    fn climb(&mut self, questions: &[&Question]) -> Result<Vec<Answer>, Failure> {
        let longest = questions.iter().map(|question| question.length()).max();
        let n = self.n.or(longest).unwrap_or(0).max(1);
        let mut policy = self.policy.clone();
        policy.circuit.conjugate_to = questions[0].fixed.clone();
        if let Err(Failure::Refused(reason)) = policy.circuit.admit(n as u64) {
            return Ok(vec![Answer::Refused(false, reason); questions.len()]);
        }
        let ladder = match &mut self.saved {
            Some(ladder) => ladder,
            None => &mut Ladder::new(&policy, n)?,
        };
        let mut answers = vec![Answer::Unknown(OUT_OF_NODES); questions.len()];
        let push = |question: usize, inputs: &mut BitTable| {
            let padded = |word: &Vec<u8>| [word, &vec![0; n - word.len()][..]].concat();
            let codes: Vec<u8> = questions[question].words.iter().flat_map(padded).collect();
            push_word(inputs, &codes);
        };
        let settle = |question: usize, machine: &Machine, results: &BitTable, row| {
            let outputs = machine.chosen.circuit.outputs().len();
            let says = |output: usize| output < outputs && results.get(row, output);
            answers[question] = match says(1) {
                true if !policy.circuit.conjugacy || says(2) => return false,
                true => Answer::Unknown(IN_SUBGROUP),
                false => Answer::Known(says(0)),
            };
            true
        };
        let all = (0..questions.len()).collect();
        if let Some(stranded) = ladder.climb(&policy, all, push, settle)? {
            for question in stranded.numbers {
                answers[question] = Answer::Refused(stranded.tried, stranded.reason.clone());
            }
        }
        Ok(answers)
    }

    pub(super) fn answer(&mut self, questions: &[Question]) -> Result<Vec<Answer>, Failure> {
        let mut classes = BTreeMap::<_, Vec<usize>>::new();
        for (number, question) in questions.iter().enumerate() {
            let class = self
                .n
                .unwrap_or(question.length().max(SHORT).next_power_of_two());
            classes
                .entry((&question.fixed, class))
                .or_default()
                .push(number);
        }
        let mut answers = Vec::new();
        for members in classes.into_values() {
            let alike: Vec<&Question> = members.iter().map(|&number| &questions[number]).collect();
            answers.extend(members.into_iter().zip(self.climb(&alike)?));
        }
        answers.sort_by_key(|(number, _)| *number);
        Ok(answers.into_iter().map(|(_, answer)| answer).collect())
    }
}
