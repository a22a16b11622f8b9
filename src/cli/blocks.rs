//! `britton blocks`: the building blocks that `--block` can name.

use std::io::{self, Write};

use britton_circuits::{Block, blocks};

use super::failure::Outcome;
use super::options::help;

/// List the building blocks, each of which can be measured, dumped and run on numbers
///
/// Prints one line per block: its name, what it computes, and numbers to try it on.
#[derive(clap::Args)]
#[command(after_help = help(&[
    "britton blocks",
    "britton run --block iterated-addition 13 29 7",
    "britton run --block compact -g 'G(1,3)' 187",
    "britton measure --block sort --up-to 1024",
]))]
pub(super) struct Arguments {}

/// The value of `--block`.
pub(super) fn named(name: &str) -> Result<&'static Block, &'static str> {
    Block::named(name).ok_or("there is no such block; `britton blocks` lists them")
}

pub(super) fn run(_: Arguments) -> Outcome {
    let width = blocks().map(|block| block.name.len()).max().unwrap_or(0);
    let mut out = io::stdout().lock();
    for block in blocks() {
        let (name, summary, example) = (block.name, block.summary, block.example);
        writeln!(out, "{name:width$}  {summary}; try {example}")?;
    }
    Ok(())
}
