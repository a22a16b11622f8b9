//! `britton measure`: size and depth from the families, without building a gate.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::iter::successors;
use std::path::{Path, PathBuf};

use super::choice::{Chosen, CircuitOptions, HEADING, Sizes};
use super::failure::{Failure, Outcome};
use super::one_circuit::FixedWordNames;
use super::options::{help, one_of};
use super::overwrite::check_is_no_input;
use crate::{Breakdown, Comparison, Group, Measurement, OutputFile, Settings};

const BREAKDOWNS: &[(&str, &str, Breakdown)] = &[
    (
        "level",
        "The levels of the tree, each with the depth that it adds",
        Breakdown::Level,
    ),
    (
        "block",
        "The building blocks, wherever they are used",
        Breakdown::Block,
    ),
    (
        "path",
        "The building blocks, for each place where they are nested",
        Breakdown::Path,
    ),
    ("layer", "The gates at each depth", Breakdown::Layer),
];

/// The groups and the budgets. Each combination is a series.
#[derive(clap::Args)]
#[command(next_help_heading = HEADING)]
struct Series {
    /// The group: G(p,pq), also written p,pq or G_{p,pq}; or BS(p,pq). Repeat it to compare groups
    /// [default: G(1,2)]
    #[arg(short, long, allow_hyphen_values = true)]
    group: Vec<Group>,
    /// Budgets of nodes for the power circuit, parted by commas; `exact` is the circuit without one.
    /// For BS(p,pq), the nodes on the inputs [default: exact, or 32]
    #[arg(long, value_name = "K", value_delimiter = ',', value_parser = budget)]
    nodes: Vec<Budget>,
}

/// A number of nodes, or none for the exact circuit.
type Budget = Option<u64>;

fn budget(text: &str) -> Result<Budget, String> {
    match text.trim() {
        "exact" => Ok(None),
        number => (number.parse().map(Some))
            .map_err(|_| "expected a number of nodes, or `exact`".to_owned()),
    }
}

/// Each choice once, or the default if there is none.
fn distinct<T: PartialEq>(choices: impl Iterator<Item = Option<T>>) -> Vec<Option<T>> {
    let mut distinct = Vec::new();
    for choice in choices {
        if !distinct.contains(&choice) {
            distinct.push(choice);
        }
    }
    if distinct.is_empty() {
        vec![None]
    } else {
        distinct
    }
}

/// Count the gates, wires and depth of circuits, without building their gates
///
/// The table rounds counts from 10^12 on; --json and --csv are exact.
#[derive(clap::Args)]
#[command(after_help = help(&[
    "britton measure -n 8,16,32",
    "britton measure --up-to 1048576 --plot growth.svg",
    "britton measure -g 'G(1,3)' -n 1024 --nodes 64 --by block",
    "britton measure -g 'G(1,2)' -g 'G(2,4)' --nodes exact,64 --up-to 4096 --latex",
    "britton measure --block sort --up-to 256 --csv",
]))]
pub(super) struct Arguments {
    /// The input lengths, or the sizes of a block, parted by commas
    #[arg(short, value_name = "N", value_delimiter = ',')]
    #[arg(required_unless_present_any = ["up_to", "circuit"])]
    n: Vec<u64>,
    /// Measure the powers of two from 2 to N
    #[arg(long, value_name = "N", conflicts_with_all = ["n", "circuit"])]
    #[arg(value_parser = clap::value_parser!(u64).range(2..))]
    up_to: Option<u64>,
    /// Give a row for each part of each circuit
    #[arg(long, value_name = "PART", value_parser = one_of(BREAKDOWNS))]
    by: Option<Breakdown>,
    /// Print an array with one object for each circuit
    #[arg(long, conflicts_with_all = ["csv", "latex"])]
    json: bool,
    /// Print the table as comma-separated values
    #[arg(long, conflicts_with = "latex")]
    csv: bool,
    /// Print the table's main columns for LaTeX
    #[arg(long)]
    latex: bool,
    /// Fit depth and gates through the lengths from N on [default: the larger half of those whose
    /// circuits are built alike]
    #[arg(long, value_name = "N", conflicts_with = "circuit")]
    fit_from: Option<u64>,
    /// Also draw depth and size against n, or with --by each part's share of the gates
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    circuit: CircuitOptions<Series>,
    #[command(flatten)]
    names: FixedWordNames,
}

impl Arguments {
    fn lengths(&self) -> Vec<u64> {
        let powers = successors(Some(2u64), |n| n.checked_mul(2));
        let powers = powers.take_while(|&n| Some(n) <= self.up_to);
        powers.chain(self.n.iter().copied()).collect()
    }

    fn check_fit_from(&self, lengths: &[u64]) -> Outcome {
        let Some(from) = self.fit_from else {
            return Ok(());
        };
        let fitted: BTreeSet<_> = lengths.iter().filter(|&&n| n >= from).collect();
        if fitted.len() < 2 {
            let reason = format!("--fit-from {from} leaves fewer than the two lengths of a fit");
            return Err(Failure::Refused(reason));
        }
        Ok(())
    }

    /// One choice for each series.
    fn choices(&self) -> Result<Vec<Chosen>, Failure> {
        let series = &self.circuit.series;
        let mut choices = Vec::new();
        for group in distinct(series.group.iter().copied().map(Some)) {
            for nodes in distinct(series.nodes.iter().copied()) {
                let sizes = Sizes {
                    group,
                    nodes,
                    length: None,
                };
                choices.push(self.names.translate(self.circuit.choose_with(sizes)?)?);
            }
        }
        Ok(choices)
    }

    fn measure(&self) -> Result<Vec<Measurement>, Failure> {
        let lengths = self.lengths();
        self.check_fit_from(&lengths)?;
        let mut rows = Vec::new();
        let mut specs = Vec::new();
        for chosen in self.choices()? {
            match chosen {
                Chosen::Saved(circuit) => rows.push(Measurement::new(&circuit, self.by)),
                Chosen::Spec(spec) => {
                    specs.extend(lengths.iter().map(|&n| spec.clone().with_length(n)));
                }
            }
        }
        let settings = Settings::default();
        rows.extend(Measurement::of_specs(&specs, self.by, &settings)?);
        Ok(rows)
    }

    fn text(&self, comparison: &Comparison) -> String {
        if self.json {
            comparison.to_json()
        } else if self.csv {
            comparison.to_csv()
        } else if self.latex {
            comparison.to_latex()
        } else {
            comparison.to_string()
        }
    }
}

fn create_plot(path: &Path) -> Result<OutputFile, Failure> {
    let extension = path.extension().unwrap_or_default();
    if !extension.eq_ignore_ascii_case("svg") {
        let reason = "a plot is an SVG file, so its name must end in .svg";
        return Err(Failure::Refused(format!("{}: {reason}", path.display())));
    }
    Ok(OutputFile::create(path)?)
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    // A file that cannot be written is refused before the work starts.
    if let Some(plot) = &arguments.plot {
        check_is_no_input(plot, arguments.circuit.file())?;
    }
    let plot = arguments.plot.as_deref().map(create_plot).transpose()?;
    let comparison = Comparison::new(arguments.measure()?).with_fit_from(arguments.fit_from);
    if let Some(mut file) = plot {
        file.write_all(comparison.to_svg().as_bytes())?;
        file.commit()?;
    }
    Ok(io::stdout().write_all(arguments.text(&comparison).as_bytes())?)
}
