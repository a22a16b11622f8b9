//! `britton measure`: size and depth from the families, without building a gate.

mod lengths;
mod series;

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use console::Term;

use self::lengths::Lengths;
use self::series::{Choice, SeriesOptions};
use super::choice::Chosen;
use super::failure::{Failure, Outcome};
use super::options::{help, one_of};
use super::overwrite::check_is_no_input;
use super::terminal;
use crate::{Breakdown, Comparison, Measurement, OutputFile};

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

/// Count the gates, wires and depth of circuits, without building their gates
///
/// The table rounds counts from 10^12 on, and on a terminal shows the columns that fit; --json and
/// --csv have every digit and every column.
#[derive(clap::Args)]
#[command(after_help = help(&[
    "britton measure -n 8,16,32",
    "britton measure --up-to 1048576 --plot growth.svg",
    "britton measure -n 9..64 --uniform --with-cn --plot both.svg",
    "britton measure -g 'G(1,3)' -n 1024 --nodes 64 --by block",
    "britton measure -g 'G(1,2)' -g 'G(2,4)' --nodes exact,64 --up-to 4096 --latex",
    "britton measure --block sort --up-to 256 --csv",
]))]
pub(super) struct Arguments {
    #[command(flatten)]
    lengths: Lengths,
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
    /// Also draw depth, size and nodes against n, or with --by each part's share of the gates
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    series: SeriesOptions,
}

impl Arguments {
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

    /// The rows, series by series.
    fn measure(&self) -> Result<Vec<Measurement>, Failure> {
        let lengths = self.lengths.list()?;
        self.check_fit_from(&lengths)?;
        let choices = self.series.choices()?;

        // All series are built in one call, which refuses a bad one before any work is done.
        let mut specs = Vec::new();
        for choice in &choices {
            if let Chosen::Spec(spec) = &choice.chosen {
                specs.extend(lengths.iter().map(|&n| spec.clone().with_length(n)));
            }
        }
        let mut built = Measurement::of_specs(&specs, self.by, &terminal::settings())?.into_iter();

        let mut rows = Vec::new();
        for Choice { chosen, file } in choices {
            let mut series = match chosen {
                Chosen::Saved(circuit) => vec![Measurement::new(&circuit, self.by)],
                Chosen::Spec(_) => built.by_ref().take(lengths.len()).collect(),
            };
            if let Some(file) = file {
                series.iter_mut().for_each(|row| row.name_after(file));
            }
            rows.extend(series);
        }
        Ok(rows)
    }

    fn text(&self, comparison: &Comparison) -> String {
        if self.json {
            comparison.to_json()
        } else if self.csv {
            comparison.to_csv()
        } else if self.latex {
            comparison.to_latex()
        } else if let Some((_, width)) = Term::stdout().size_checked() {
            comparison.to_window(width.into())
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
        check_is_no_input(plot, arguments.series.files())?;
    }
    let plot = arguments.plot.as_deref().map(create_plot).transpose()?;
    let comparison = Comparison::new(arguments.measure()?).with_fit_from(arguments.fit_from);
    if let Some(mut file) = plot {
        file.write_all(comparison.to_svg().as_bytes())?;
        file.commit()?;
    }
    Ok(io::stdout().write_all(arguments.text(&comparison).as_bytes())?)
}
