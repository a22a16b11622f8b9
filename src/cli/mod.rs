//! The `britton` program. Each command is one file with an `Arguments` struct and a `run` function;
//! this file only lists them and turns their outcome into an exit status.

mod blocks;
mod choice;
mod compile;
mod completions;
mod conjugate;
mod explain;
mod failure;
mod family;
mod gate;
mod input;
mod lines;
mod measure;
mod one_circuit;
mod options;
mod overwrite;
mod reduce;
mod run;
mod sample;
mod schema;
mod signals;
mod solve;
mod terminal;
mod verify;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

/// Threshold circuits and an exact solver for the word problem of Baumslag groups
#[derive(Parser)]
#[command(name = "britton", version, after_help = options::help_with_conventions(&[
    "britton run 'b a B a b A B A A'",
    "britton solve 't a t^-1 = a^2'",
    "britton measure --up-to 1024",
    "britton compile -n 12 -o c12.jsonl",
    "britton help run",
]))]
struct Program {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Arguments),
    Explain(explain::Arguments),
    Solve(solve::Arguments),
    Reduce(reduce::Arguments),
    Conjugate(conjugate::Arguments),
    Sample(sample::Arguments),
    Verify(verify::Arguments),
    Compile(compile::Arguments),
    Measure(measure::Arguments),
    Gate(gate::Arguments),
    Family(family::Arguments),
    Schema(schema::Arguments),
    Blocks(blocks::Arguments),
    Completions(completions::Arguments),
}

/// Runs the program on the process's arguments.
pub fn main() -> ExitCode {
    run_program(std::env::args_os().collect()).into()
}

/// Runs the program on these arguments, of which the first is its name, and returns its exit status.
/// The Python package's command starts here. It may end the process, and takes over its signals.
pub fn run_program(arguments: Vec<OsString>) -> u8 {
    signals::remove_partial_files_on_signals();
    let outcome = match Program::parse_from(arguments).command {
        Command::Run(arguments) => run::run(arguments),
        Command::Explain(arguments) => explain::run(arguments),
        Command::Verify(arguments) => verify::run(arguments),
        Command::Solve(arguments) => solve::run(arguments),
        Command::Reduce(arguments) => reduce::run(arguments),
        Command::Conjugate(arguments) => conjugate::run(arguments),
        Command::Sample(arguments) => sample::run(arguments),
        Command::Compile(arguments) => compile::run(arguments),
        Command::Measure(arguments) => measure::run(arguments),
        Command::Gate(arguments) => gate::run(arguments),
        Command::Family(arguments) => family::run(arguments),
        Command::Schema(arguments) => schema::run(arguments),
        Command::Blocks(arguments) => blocks::run(arguments),
        Command::Completions(arguments) => completions::run(arguments, Program::command()),
    };
    let status = outcome.map_or_else(failure::Failure::report, |()| 0);
    signals::end_if_one_has_come();
    status
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn no_help_offers_a_flag_that_its_command_refuses() {
        for (name, flags) in [
            ("run", "--conjugacy --conjugate-to"),
            (
                "reduce",
                "--conjugacy --conjugate-to --block --uniform --schema",
            ),
            ("conjugate", "--reduced --block --towers --uniform --schema"),
        ] {
            let mut program = super::Program::command();
            let help = program
                .find_subcommand_mut(name)
                .unwrap()
                .render_long_help()
                .to_string();
            assert!(help.contains("--nodes"));
            assert_eq!(
                flags.split(' ').find(|flag| help.contains(flag)),
                None,
                "{name}"
            );
        }
    }

    #[test]
    fn every_help_has_an_example_and_the_conventions_it_needs() {
        let program = super::Program::command();
        program.clone().debug_assert();
        for command in program.get_subcommands() {
            let name = command.get_name();
            let help = command.clone().render_help().to_string();
            assert!(
                help.contains(&format!("britton {name}")),
                "{name} has no example"
            );
            if command
                .get_arguments()
                .any(|argument| argument.get_id() == "mirror")
            {
                assert!(
                    help.contains("b a b^-1 = t") && help.contains("b^-1 a b = t"),
                    "{name}"
                );
            }
        }
    }
}
