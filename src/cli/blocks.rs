//! `britton blocks`: the building blocks that `--block` can name.

use std::io::{self, Write};

use super::failure::Outcome;
use super::options::help;
use crate::Block;

/// List the building blocks, each of which can be measured, dumped and run on numbers
///
/// Prints one line per block: its name, what it computes, its statement in the paper with that
/// statement's class, and numbers to try it on.
#[derive(clap::Args)]
#[command(after_help = help(&[
    "britton blocks",
    "britton run --block iterated-addition 13 29 7",
    "britton run --block compact -g 'G(1,3)' --trace 187",
    "britton measure --block sort --up-to 1024",
]))]
pub(super) struct Arguments {}

pub(super) fn run(_: Arguments) -> Outcome {
    let width = Block::all()
        .map(|block| block.name().len())
        .max()
        .unwrap_or(0);
    let mut out = io::stdout().lock();
    for block in Block::all() {
        writeln!(
            out,
            "{:width$}  {} ({}, {}); try {}",
            block.name(),
            block.summary(),
            block.lemma(),
            block.class(),
            block.example()
        )?;
    }
    Ok(())
}
