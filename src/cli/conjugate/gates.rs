//! `conjugate --gates`: pairs through the circuits of Theorem C. The words reach the inputs as they
//! were typed, and every verdict is the value of an output wire.
//!
//! Pairs of like length share a circuit. As in `run`, a large exact circuit is tried only after
//! budgeted ones have run out of nodes.

use std::collections::BTreeMap;

use crate::cli::choice::{CircuitOptions, check_length};
use crate::cli::failure::{Failure, Outcome};
use crate::cli::machine::SimulationOptions;
use crate::cli::options::GroupOption;
use crate::cli::report::Report;
use crate::cli::run::ladder::{Ladder, Policy};
use crate::input::{Pair, Pairs};
use crate::simulation::push_word;
use crate::word::Convention;
use crate::{Group, Word, limits};

/// Pairs that are read before any is answered, and the letters that they may hold together.
const BATCH_PAIRS: usize = 1 << 14;
const BATCH_LETTERS: usize = 1 << 24;

/// Words up to this length all share one circuit.
const SHORT: usize = 8;

#[derive(clap::Args)]
#[command(next_help_heading = "Choosing a circuit")]
#[command(mut_args(|option| match option.get_id().as_str() {
    "fixed" | "n" | "nodes" | "exact" | "general" | "explicit" | "threads" | "force" => {
        option.requires("gates")
    }
    _ => option,
}))]
pub(super) struct GateOptions {
    /// Send the pairs through a simulated circuit; it prints no conjugator
    #[arg(long)]
    pub(super) gates: bool,
    /// Use the circuit compiled for U, which in G(1,q) answers for every V
    #[arg(long)]
    fixed: bool,
    /// The length of each input word; shorter ones are padded [default: as the pairs need]
    #[arg(short, value_name = "N")]
    n: Option<usize>,
    /// A budgeted circuit, whose power circuit holds K nodes; it may answer unknown
    #[arg(long, value_name = "K")]
    nodes: Option<u64>,
    /// Use the exact circuit, however large
    #[arg(long, conflicts_with = "nodes")]
    exact: bool,
    /// Make every level but the first the general one, node merging included
    #[arg(long)]
    general: bool,
    #[command(flatten)]
    simulation: SimulationOptions,
}

#[derive(Clone)]
enum Answer {
    Known(bool),
    /// With the reason.
    Unknown(&'static str),
    /// The verdict, and the limit that was passed.
    Refused(&'static str, String),
}

const IN_SUBGROUP: &str =
    "both words are conjugate into BS(p,pq); in G(1,q), --fixed decides such pairs";
const OUT_OF_NODES: &str = "the budget of nodes has run out";

/// A pair as a circuit takes it.
struct Question {
    /// The word that the circuit is compiled for.
    fixed: Option<String>,
    /// The codes of the input words.
    words: Vec<Vec<u8>>,
}

impl Question {
    fn length(&self) -> usize {
        self.words.iter().map(Vec::len).max().unwrap_or(0)
    }
}

impl GateOptions {
    fn policy(&self, group: Group, fixed: Option<String>) -> Policy {
        Policy {
            circuit: CircuitOptions {
                block: None,
                group: GroupOption { group },
                nodes: self.nodes,
                general: self.general,
                conjugacy: fixed.is_none(),
                conjugate_to: fixed,
                reduced: false,
                towers: None,
                solitar: Default::default(),
            },
            simulation: self.simulation,
            exact: self.exact,
            probes: false,
        }
    }

    fn question(&self, words: &[Word; 2]) -> Result<Question, String> {
        let (fixed, inputs) = words.split_at(usize::from(self.fixed));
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
        let spell = |word: &Word| {
            word.check_printable()
                .map(|()| word.display(Convention::Standard).to_string())
        };
        let fixed = fixed
            .first()
            .map(spell)
            .transpose()
            .map_err(|error| error.to_string())?;
        Ok(Question { fixed, words })
    }

    /// Answers questions that have one fixed word, or none, on circuits of one length.
    fn climb(&self, group: Group, questions: &[&Question]) -> Result<Vec<Answer>, Failure> {
        let longest = questions.iter().map(|question| question.length()).max();
        let n = self.n.or(longest).unwrap_or(0).max(1);
        let policy = self.policy(group, questions[0].fixed.clone());
        if let Err(Failure::Refused(reason)) = policy.circuit.admit(n as u64) {
            return Ok(vec![Answer::Refused("error", reason); questions.len()]);
        }
        let mut ladder = Ladder::new(&policy, n)?;
        let mut answers = vec![Answer::Unknown(OUT_OF_NODES); questions.len()];
        let (mut climbing, mut rung) = (Vec::from_iter(0..questions.len()), 0);
        while !climbing.is_empty()
            && let Some(machine) = ladder.rung(&policy, rung)?
        {
            let mut inputs = machine.table();
            for &question in &climbing {
                let padded = |word: &Vec<u8>| [word, &vec![0; n - word.len()][..]].concat();
                let codes: Vec<u8> = questions[question].words.iter().flat_map(padded).collect();
                push_word(&mut inputs, &codes);
            }
            let (results, outputs) = (
                machine.run(&inputs)?,
                machine.chosen.circuit.outputs().len(),
            );
            let mut rows = 0..;
            climbing.retain(|&question| {
                let row = rows.next().expect("the range has no end");
                let says = |output: usize| output < outputs && results.get(row, output);
                if says(if self.fixed { 1 } else { 2 }) {
                    return true;
                }
                answers[question] = if says(1) {
                    Answer::Unknown(IN_SUBGROUP)
                } else {
                    Answer::Known(says(0))
                };
                false
            });
            rung += 1;
        }
        if let Some(reason) = ladder.refusal() {
            let verdict = if rung > 0 { "unknown" } else { "error" };
            for question in climbing {
                answers[question] = Answer::Refused(verdict, reason.to_owned());
            }
        }
        Ok(answers)
    }

    fn answer(&self, group: Group, questions: &[Question]) -> Result<Vec<Answer>, Failure> {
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
            answers.extend(members.into_iter().zip(self.climb(group, &alike)?));
        }
        answers.sort_by_key(|(number, _)| *number);
        Ok(answers.into_iter().map(|(_, answer)| answer).collect())
    }

    /// Answers all pairs. If a person `is_typing` them, none waits for the next.
    pub(super) fn run(&self, mut pairs: Pairs, is_typing: bool) -> Outcome {
        let (group, n) = (pairs.group, self.n.unwrap_or(1) as u64);
        let identity = self.fixed.then(|| "1".to_owned());
        self.policy(group, identity).circuit.admit(n)?;
        check_length(n)?;
        self.simulation.start()?;
        let (mut report, most) = (Report::new(), if is_typing { 1 } else { BATCH_PAIRS });
        loop {
            let (mut lines, mut questions, mut letters) = (Vec::new(), Vec::new(), 0);
            while lines.len() < most
                && letters < BATCH_LETTERS
                && let Some(mut pair) = pairs.next_pair()
            {
                match pair.words.as_ref().map(|words| self.question(words)) {
                    Ok(Ok(question)) => {
                        letters +=
                            question.length() + question.fixed.as_ref().map_or(0, String::len);
                        questions.push(question);
                    }
                    Ok(Err(reason)) => pair.words = Err(pair.place().complaint(reason)),
                    Err(_) => {}
                }
                lines.push(pair);
            }
            if lines.is_empty() {
                return report.finish(pairs.input);
            }
            let mut answers = self.answer(group, &questions)?.into_iter();
            for pair in &lines {
                match &pair.words {
                    Ok(_) => print(
                        &mut report,
                        pair,
                        answers.next().expect("each question has an answer"),
                    )?,
                    Err(complaint) => report.error(complaint, &pair.echo)?,
                }
            }
            report.flush()?;
        }
    }
}

fn print(report: &mut Report, pair: &Pair, answer: Answer) -> std::io::Result<()> {
    match answer {
        Answer::Known(true) => report.verdict("conjugate", &pair.echo),
        Answer::Known(false) => report.verdict("not-conjugate", &pair.echo),
        Answer::Unknown(reason) => super::note(report, pair, ("unknown", &pair.echo), reason),
        Answer::Refused(verdict, reason) => {
            report.unanswered(verdict, &pair.place().complaint(reason), &pair.echo)
        }
    }
}
