//! `britton sample`: hard words to test with.

use std::io::{self, BufWriter, Write};

use super::failure::Outcome;
use super::options::{GroupOption, NotationOptions, help_with_conventions};
use crate::algebra::Sampler;

/// Print hard words, about half of them trivial
///
/// The trivial ones are products of relators, identities between towers, long carries and deep
/// nests of pinches. The others differ from such a word in one or two letters. For BS(p,pq) the
/// exponents are towers.
#[derive(clap::Args)]
#[command(after_help = help_with_conventions(&[
    "britton sample -n 64 --count 1000 --seed 1 | britton solve -",
    "britton sample -g 'BS(2,4)' -n 8",
]))]
pub(super) struct Arguments {
    /// The most letters in a word; for BS(p,pq), the most syllables
    #[arg(short, value_name = "N")]
    n: usize,
    /// How many words to print
    #[arg(short, long, default_value_t = 10)]
    count: u64,
    /// The same seed gives the same words
    #[arg(short, long, default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    group: GroupOption,
    #[command(flatten)]
    notation: NotationOptions,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let group = arguments.group.get();
    let notation = arguments.notation.get();
    notation.check(group)?;
    let mut sampler = Sampler::new(group, arguments.n, arguments.seed)?;
    let mut out = BufWriter::new(io::stdout().lock());
    for _ in 0..arguments.count {
        if group.is_baumslag_solitar() {
            writeln!(out, "{}", notation.display(&sampler.word()))?;
        } else {
            writeln!(out, "{}", notation.spell(group, &sampler.codes()))?;
        }
    }
    Ok(out.flush()?)
}
