//! `britton conjugate`: the conjugacy problem.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;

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
#[derive(clap::Args)]
#[command(after_help = help_with_conventions(&[
    "britton conjugate a bttaTTB",
    "britton conjugate -g 'G(2,4)' --file pairs.txt",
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
    notation: Notation,
}

pub(super) fn run(
    Arguments {
        words,
        file,
        notation,
    }: Arguments,
) -> Outcome {
    let ((group, convention), apart) = (notation.resolve(), words.len() == 2);
    let input = Input::new(options::arguments(words).chain(file.into_iter().map(options::file)));
    let (mut pairs, mut report) = (
        Pairs {
            input,
            group,
            convention,
            apart,
        },
        Report::new(),
    );
    while let Some(pair) = pairs.next_pair()? {
        match pair.words.as_ref().map(|[u, v]| conjugacy(group, u, v)) {
            Ok(Ok(answer)) => print(&mut report, &pair, &answer, convention)?,
            Ok(Err(error)) => report.error(&pair.place().complaint(error), &pair.echo)?,
            Err(complaint) => report.error(complaint, &pair.echo)?,
        }
        if pairs.input.is_drained() {
            report.flush()?;
        }
    }
    report.finish()
}

fn print(
    report: &mut Report,
    pair: &Pair,
    answer: &Conjugacy,
    convention: Convention,
) -> io::Result<()> {
    let (verdict, rest, note) = match answer {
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
    report.verdict(verdict, rest)?;
    report.flush()?;
    tell(format_args!("note: {}", pair.place().complaint(note)));
    Ok(())
}
