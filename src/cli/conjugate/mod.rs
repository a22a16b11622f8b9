//! `britton conjugate`: the conjugacy problem.

mod gates;
mod panel;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use self::gates::GateOptions;
use super::failure::{Outcome, tell};
use super::options::{self, Notation, help_with_conventions};
use super::report::Report;
use crate::conjugacy::{Conjugacy, conjugacy};
use crate::input::{Input, Pair, Pairs};
use crate::word::Convention;

/// Decide whether two words are conjugate
///
/// Prints one line per pair. `conjugate` is followed by a tab and a checked word z with
/// z^-1 U z = V, or by ? if z is too long to write down. `not-conjugate` and `unknown` are followed
/// by a tab and the pair. Only two words that are both conjugate into BS(p,pq) can be `unknown`.
///
/// With --gates a simulated circuit gives the verdict, and the pair follows it. Each circuit is
/// named on standard error, with its size and depth.
#[derive(clap::Args)]
#[command(after_help = help_with_conventions(&[
    "britton conjugate a bttaTTB",
    "britton conjugate -g 'G(2,4)' --file pairs.txt",
    "britton conjugate --gates BBaT BaTB",
    "britton conjugate --gates --fixed a bttaTTB",
]))]
pub(super) struct Arguments {
    /// The words U and V; a lone - reads pairs from standard input
    #[arg(value_names = ["U", "V"], num_args = 1..=2, action = clap::ArgAction::Set)]
    #[arg(required_unless_present = "file", conflicts_with = "file")]
    words: Vec<OsString>,
    /// Read two words a line, parted by a tab or ~, from this file; - is standard input
    #[arg(short, long, value_name = "FILE")]
    file: Vec<PathBuf>,
    #[command(flatten)]
    circuit: GateOptions,
    #[command(flatten, next_help_heading = None)]
    notation: Notation,
}

pub(super) fn run(
    Arguments {
        words,
        file,
        notation,
        circuit,
    }: Arguments,
) -> Outcome {
    let ((group, convention), apart) = (notation.resolve(), words.len() == 2);
    let reads_stdin = words.iter().any(|word| word == "-") || file.iter().any(|path| path == "-");
    let input = Input::new(options::arguments(words).chain(file.into_iter().map(options::file)));
    let mut pairs = Pairs {
        input,
        group,
        convention,
        apart,
    };
    if circuit.gates {
        return circuit.run(pairs, reads_stdin && io::stdin().is_terminal());
    }
    let mut report = Report::new();
    while let Some(pair) = pairs.next_pair() {
        match pair.words.as_ref().map(|[u, v]| conjugacy(group, u, v)) {
            Ok(Ok(answer)) => print(&mut report, &pair, &answer, convention)?,
            Ok(Err(error)) => report.error(&pair.place().complaint(error), &pair.echo)?,
            Err(complaint) => report.error(complaint, &pair.echo)?,
        }
        if pairs.input.is_drained() {
            report.flush()?;
        }
    }
    report.finish(pairs.input)
}

fn print(
    report: &mut Report,
    pair: &Pair,
    answer: &Conjugacy,
    convention: Convention,
) -> io::Result<()> {
    let (verdict, rest, reason) = match answer {
        Conjugacy::Conjugate(Some(z)) => {
            return report.verdict("conjugate", z.display(convention).to_string().as_bytes());
        }
        Conjugacy::NotConjugate => return report.verdict("not-conjugate", &pair.echo),
        Conjugacy::Conjugate(None) => (
            "conjugate",
            &b"?"[..],
            "the conjugator is too long to write down",
        ),
        Conjugacy::Unknown(reason) => ("unknown", &pair.echo[..], *reason),
    };
    note(report, pair, (verdict, rest), reason)
}

/// Prints a verdict and the rest of its line, and a remark on standard error.
fn note(
    report: &mut Report,
    pair: &Pair,
    (verdict, rest): (&str, &[u8]),
    remark: &str,
) -> io::Result<()> {
    report.verdict(verdict, rest)?;
    report.flush()?;
    tell(format_args!("note: {}", pair.place().complaint(remark)));
    Ok(())
}
