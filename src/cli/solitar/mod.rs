//! The circuits for BS(p,pq) on the command line: their options, and how lines of words are answered
//! with them.

mod fleet;

use britton_circuits::{Answer, SolitarPlan};
use britton_gates::Circuit;
use clap::Args;

pub(super) use self::fleet::{Fleet, Reply};
use super::choice::CircuitOptions;
use super::failure::{Failure, Outcome};
use super::options::WordSources;
use super::report::{Report, triviality};
use crate::Group;
use crate::baumslag_solitar::{Encoded, reduced_word};
use crate::word::Convention;

/// The size of the power circuit where neither `--nodes` nor a word decides it.
pub(super) const DEFAULT_NODES: u64 = 32;

/// Lines that are read before any is answered, unless a person is typing them.
const BATCH_LINES: usize = 1024;

#[derive(Args, Clone, Copy, Default)]
#[command(next_help_heading = "Choosing a circuit")]
pub(super) struct SolitarOptions {
    /// For BS(p,pq): free reduction in logarithmic depth, in place of the free-group gate
    #[arg(long)]
    pub(super) expand_oracle: bool,
    /// For BS(p,pq): the reduced word's power circuit holds R nodes; it may answer unknown
    #[arg(long, value_name = "R", value_parser = clap::value_parser!(u64).range(1..))]
    pub(super) result_nodes: Option<u64>,
}

impl SolitarOptions {
    /// Refuses these options for the groups that they do not concern.
    pub(super) fn admit(self, group: Group) -> Outcome {
        if (self.expand_oracle || self.result_nodes.is_some()) && !group.is_baumslag_solitar() {
            let reason =
                format!("--expand-oracle and --result-nodes are for BS(p,pq), not for {group}");
            return Err(Failure::Refused(reason));
        }
        Ok(())
    }
}

fn plan(options: &CircuitOptions, n: u64) -> Result<SolitarPlan, Failure> {
    let nodes = options.nodes.unwrap_or(DEFAULT_NODES);
    Ok(SolitarPlan::new(options.circuit_group()?, n, nodes)?)
}

/// A circuit of Theorem A whose parameters have been accepted.
pub(super) struct Design {
    pub(super) plan: SolitarPlan,
    answer: Answer,
    expand_oracle: bool,
}

impl Design {
    pub(super) fn new(options: &CircuitOptions, n: u64) -> Result<Design, Failure> {
        let (group, own) = (options.group.group, options.solitar);
        let refuse = |reason: String| Err(Failure::Refused(reason));
        if options.general {
            return refuse(format!(
                "the circuit for {group} has no levels, so --general means nothing"
            ));
        }
        let answer = match (options.reduced, own.result_nodes) {
            (false, None) => Answer::Verdict,
            (false, Some(_)) => return refuse("--result-nodes needs --reduced".to_owned()),
            (true, None) => Answer::Reduced,
            (true, Some(nodes)) => Answer::ReducedWithin(nodes),
        };
        Ok(Design {
            plan: plan(options, n)?,
            answer,
            expand_oracle: own.expand_oracle,
        })
    }

    pub(super) fn build(&self) -> Circuit {
        self.plan.build(self.answer, self.expand_oracle)
    }
}

/// The name of the circuit for `n` syllables, which may be a number or a letter.
pub(super) fn name(options: &CircuitOptions, n: &str) -> String {
    let (group, nodes) = (options.group.group, options.nodes.unwrap_or(DEFAULT_NODES));
    let mut name = format!("A_{n} of {group} on {nodes} nodes");
    if options.reduced {
        name += ", reducing";
    }
    if let Some(nodes) = options.solitar.result_nodes {
        name += &format!(" onto {nodes} nodes");
    }
    if options.solitar.expand_oracle {
        name += ", oracle expanded";
    }
    name
}

/// What is printed for a word: its reduced form if the fleet reads that, and else the verdict.
fn describe(reply: Reply, group: Group, convention: Convention) -> Result<String, String> {
    match reply {
        Reply::Known(trivial) => Ok(triviality(trivial).to_owned()),
        Reply::Reduced(readout) => match reduced_word(group, &readout) {
            Ok(word) => Ok(word.display(convention).to_string()),
            Err(error) => Err(error.to_string()),
        },
        Reply::Unknown => Ok("unknown".to_owned()),
        Reply::DoesNotFit(reason) | Reply::Refused(reason) => Err(reason),
    }
}

/// Answers every line with the fleet's circuits.
pub(super) fn answer_lines(
    mut fleet: Fleet,
    sources: WordSources,
    convention: Convention,
) -> Outcome {
    let batch = if sources.are_typed() { 1 } else { BATCH_LINES };
    let (group, mut input, mut report) = (fleet.group(), sources.open(), Report::new());
    loop {
        let (mut lines, mut words) = (Vec::new(), Vec::new());
        while lines.len() < batch
            && let Some(line) = input.next_line()
        {
            let mut echo = Vec::new();
            line.echo(&mut echo);
            let encode = |word| Encoded::new(&word).map_err(|error| line.place().complaint(error));
            let read = line
                .word(group, convention)
                .and_then(encode)
                .map(|word| words.push(word));
            lines.push((echo, read.map(|()| line.place().complaint(""))));
        }
        let (is_last, mut replies) = (lines.len() < batch, fleet.answer(&words)?.into_iter());
        for (echo, place) in lines {
            let text = place.and_then(|place| {
                let reply = replies.next().expect("a reply for each word");
                describe(reply, group, convention).map_err(|reason| place.saying(reason))
            });
            match text {
                Ok(text) => report.verdict(&text, &echo)?,
                Err(complaint) => report.error(&complaint, &echo)?,
            }
        }
        if is_last {
            return report.finish(input);
        }
        report.flush()?;
    }
}
