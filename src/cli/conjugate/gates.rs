//! `conjugate --gates`: pairs through the circuits of Theorem C. The words reach the inputs as they
//! were typed, and every verdict is the value of an output wire.

use super::panel::{Answer, Panel};
use crate::cli::failure::Outcome;
use crate::cli::machine::SimulationOptions;
use crate::cli::report::Report;
use crate::cli::saved::{SavedOption, settle};
use crate::input::{Pair, Pairs};

/// Pairs that are read before any is answered, and the letters that they may hold together.
const BATCH_PAIRS: usize = 1 << 14;
const BATCH_LETTERS: usize = 1 << 24;

#[derive(clap::Args)]
#[command(next_help_heading = "Choosing a circuit")]
#[command(mut_args(|option| match option.get_id().as_str() {
    "fixed" | "circuit" | "n" | "nodes" | "exact" | "general" | "explicit" | "threads" | "force" => {
        settle(option).requires("gates")
    }
    _ => option,
}))]
pub(super) struct GateOptions {
    /// Send the pairs through a simulated circuit; it prints no conjugator
    #[arg(long)]
    pub(super) gates: bool,
    /// Use the circuit compiled for U, which in G(1,q) answers for every V
    #[arg(long)]
    pub(super) fixed: bool,
    /// The length of each input word; shorter ones are padded [default: as the pairs need]
    #[arg(short, value_name = "N")]
    pub(super) n: Option<u64>,
    /// A budgeted circuit, whose power circuit holds K nodes; it may answer unknown
    #[arg(long, value_name = "K")]
    pub(super) nodes: Option<u64>,
    /// Use the exact circuit, however large
    #[arg(long, conflicts_with = "nodes")]
    pub(super) exact: bool,
    /// Make every level but the first the general one, node merging included
    #[arg(long)]
    pub(super) general: bool,
    #[command(flatten)]
    pub(super) saved: SavedOption,
    #[command(flatten)]
    pub(super) simulation: SimulationOptions,
}

impl GateOptions {
    /// Answers all pairs. If a person `is_typing` them, none waits for the next.
    pub(super) fn run(&self, mut pairs: Pairs, is_typing: bool) -> Outcome {
        let mut panel = Panel::new(self, pairs.group)?;
        pairs.group = panel.group();
        let (mut report, most) = (Report::new(), if is_typing { 1 } else { BATCH_PAIRS });
        loop {
            let (mut lines, mut questions, mut letters) = (Vec::new(), Vec::new(), 0);
            while lines.len() < most
                && letters < BATCH_LETTERS
                && let Some(mut pair) = pairs.next_pair()
            {
                match pair.words.as_ref().map(|words| panel.question(words)) {
                    Ok(Ok(question)) => {
                        letters += question.bytes();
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
            let mut answers = panel.answer(&questions)?.into_iter();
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
        Answer::Refused(tried, reason) => {
            report.unanswered(tried, &pair.place().complaint(reason), &pair.echo)
        }
    }
}
