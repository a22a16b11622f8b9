//! `--circuit FILE`: a circuit that `compile` has saved. The file holds the options that made it,
//! and they take the place of those on the command line.

use std::fs::File;
use std::path::{Path, PathBuf};

use britton_gates::Circuit;
use britton_gates::format::native;
use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches, value_parser};

use super::choice::{Chosen, CircuitOptions};
use super::failure::Failure;
use super::metadata::{self, Described};
use crate::Group;

/// Makes an option conflict with `--circuit`, if a file leaves no choice in it.
pub(super) fn settle(option: Arg) -> Arg {
    let settled = "n up_to nodes exact towers general block reduced conjugacy conjugate_to \
                   expand_oracle result_nodes";
    match settled.split(' ').any(|name| option.get_id() == name) {
        true => option.conflicts_with("circuit"),
        false => option,
    }
}

/// Written out, since a derived parser cannot tell a `--group` that was given from the default. It
/// must be read before `--group` is, which takes that knowledge away.
pub(super) struct SavedOption {
    path: Option<PathBuf>,
    group: Option<Group>,
}

impl FromArgMatches for SavedOption {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = matches.value_source("group") == Some(ValueSource::CommandLine);
        Ok(SavedOption {
            path: matches.get_one("circuit").cloned(),
            group: matches.get_one("group").copied().filter(|_| given),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

impl Args for SavedOption {
    fn augment_args(command: Command) -> Command {
        command.arg(
            Arg::new("circuit")
                .long("circuit")
                .value_name("FILE")
                .value_parser(value_parser!(PathBuf))
                .help_heading("Choosing a circuit")
                .help("Load the circuit from a file of the format `circuit`"),
        )
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

/// Whether a name can stand as it is in a table, where a spreadsheet would run `=…` or `-…`.
fn is_plain(name: &str) -> bool {
    let later = |symbol: char| symbol.is_ascii_alphanumeric() || " -/".contains(symbol);
    name.chars().all(later) && !name.starts_with(['-', ' '])
}

/// Fails unless the circuit has the wires that its options promise.
fn check_wires(circuit: &Circuit, options: &CircuitOptions, n: u64) -> Result<(), String> {
    let (outputs, inputs) = (circuit.outputs(), circuit.inputs());
    let verdicts = match options.block {
        Some(_) => 0,
        None => 2 + usize::from(options.conjugacy),
    };
    let blocks = circuit.families().iter().map(|family| &family.block);
    let mut names = blocks.chain(outputs.iter().map(|port| &port.name));
    if options.inputs(n).map_err(|failure| failure.to_string())? != inputs {
        Err(format!("its {inputs} inputs do not fit its metadata"))
    } else if outputs.is_empty() || (outputs.iter().take(verdicts)).any(|x| !x.shape.is_empty()) {
        Err("its outputs do not fit its metadata".to_owned())
    } else if let Some(name) = names.find(|name| !is_plain(name)) {
        Err(format!(
            "{:?} is no name for a block or an output",
            format!("{name:.40}")
        ))
    } else {
        Ok(())
    }
}

fn open(path: &Path) -> Result<(CircuitOptions, Chosen), String> {
    let file = File::open(path).map_err(native::Error::from);
    let (circuit, metadata) = (file.and_then(native::read)).map_err(|error| error.to_string())?;
    let Described {
        options,
        n,
        capacity,
    } = metadata::read(&metadata)?;
    check_wires(&circuit, &options, n)?;
    let chosen = Chosen {
        name: format!("{} from {}", options.name(&n.to_string()), path.display()),
        nodes: capacity,
        circuit,
        n,
        metadata,
    };
    Ok((options, chosen))
}

/// The options that hold once a file, if there is one, has had its say.
pub(super) struct Resolved {
    pub(super) options: CircuitOptions,
    pub(super) n: Option<u64>,
    pub(super) saved: Option<Chosen>,
}

impl SavedOption {
    /// The circuit with its options and length if a file was named, and else those that were typed.
    pub(super) fn load(
        &self,
        options: CircuitOptions,
        n: Option<u64>,
    ) -> Result<Resolved, Failure> {
        let Some(path) = &self.path else {
            return Ok(Resolved {
                options,
                n,
                saved: None,
            });
        };
        let refuse = |reason| Failure::Refused(format!("{}: {reason}", path.display()));
        let (options, chosen) = open(path).map_err(refuse)?;
        let group = options.group.group;
        match self.group.filter(|&given| given != group) {
            Some(given) => Err(refuse(format!(
                "this is a circuit for {group}, not for {given}"
            ))),
            None => Ok(Resolved {
                options,
                n: Some(chosen.n),
                saved: Some(chosen),
            }),
        }
    }
}
