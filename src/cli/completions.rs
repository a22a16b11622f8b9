//! `britton completions`: a script that teaches a shell the commands and options.

use std::io::{self, Write};

use clap_complete::Shell;

use super::failure::Outcome;
use super::options::help;

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = help(&[
    "source <(britton completions bash)",
    "britton completions fish > ~/.config/fish/completions/britton.fish",
]))]
pub(super) struct Arguments {
    /// The shell to write for
    shell: Shell,
}

pub(super) fn run(Arguments { shell }: Arguments, mut program: clap::Command) -> Outcome {
    // The generator panics if it cannot write, so it is kept away from a pipe that may close.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut program, "britton", &mut script);
    Ok(io::stdout().write_all(&script)?)
}
