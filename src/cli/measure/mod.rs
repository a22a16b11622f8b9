//! `britton measure`: size and depth from the families, without building a gate.

mod fit;
mod plot;
mod table;

use std::io::{self, BufWriter, Write};
use std::iter::successors;
use std::path::PathBuf;

use super::choice::{Chosen, CircuitOptions};
use super::failure::{Failure, Outcome};
use super::options::{help, one_of};
use crate::{Breakdown, Measurement, OutputFile, Settings};
use fit::Fit;
use table::Table;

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
/// The table rounds counts from 10^12 on; --json and --csv are exact.
#[derive(clap::Args)]
#[command(after_help = help(&[
    "britton measure -n 8,16,32",
    "britton measure --up-to 1048576 --plot growth.svg",
    "britton measure -g 'G(1,3)' -n 1024 --nodes 64 --by block",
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
    /// Print an array with one object for each n
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print the table as comma-separated values
    #[arg(long)]
    csv: bool,
    /// Also draw depth and size against n
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    circuit: CircuitOptions,
}

impl Arguments {
    fn lengths(&self) -> Vec<u64> {
        let powers = successors(Some(2u64), |n| n.checked_mul(2));
        let powers = powers.take_while(|&n| Some(n) <= self.up_to);
        powers.chain(self.n.iter().copied()).collect()
    }

    fn print(&self, title: &str, rows: &[Measurement], fit: Option<&Fit>) -> io::Result<()> {
        let mut out = BufWriter::new(io::stdout().lock());
        let table = || match self.by {
            Some(by) => Table::of_parts(rows, by),
            None => Table::of_totals(rows),
        };
        if self.json {
            let objects: Vec<_> = rows.iter().map(Measurement::json).collect();
            serde_json::to_writer_pretty(&mut out, &objects)?;
            writeln!(out)?;
        } else if self.csv {
            out.write_all(&table().to_csv()?)?;
        } else {
            writeln!(out, "{title}\n")?;
            table().write_aligned(&mut out)?;
            if let Some(fit) = fit {
                writeln!(out, "\n{fit}")?;
            }
        }
        out.flush()
    }
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let chosen = arguments.circuit.choose(None)?;
    let spec = chosen.spec().clone().with_length(None);
    let plot = match &arguments.plot {
        Some(path)
            if !path
                .extension()
                .is_some_and(|x| x.eq_ignore_ascii_case("svg")) =>
        {
            let reason = "a plot is an SVG file, so its name must end in .svg";
            return Err(Failure::Refused(format!("{}: {reason}", path.display())));
        }
        path => path.as_deref().map(OutputFile::create).transpose()?,
    };
    let specs = arguments
        .lengths()
        .into_iter()
        .map(|n| spec.clone().with_length(n));
    let rows = match &chosen {
        Chosen::Saved(circuit) => vec![Measurement::new(circuit, arguments.by)],
        Chosen::Spec(_) => Measurement::of_specs(
            &specs.collect::<Vec<_>>(),
            arguments.by,
            &Settings::default(),
        )?,
    };
    let (title, fit) = (spec.to_string(), Fit::new(&rows));
    if let Some(mut target) = plot {
        target.write_all(plot::draw(&title, &rows, fit.as_ref()).as_bytes())?;
        target.commit()?;
    }
    Ok(arguments.print(&title, &rows, fit.as_ref())?)
}
