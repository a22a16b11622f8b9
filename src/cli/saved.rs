//! `--circuit FILE`: a circuit for the word problem that `compile` has saved. The file says which
//! group it is for, and words are read in that group.

use std::fs::File;
use std::path::PathBuf;

use britton_gates::format::native;
use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches, value_parser};

use super::choice::{Chosen, check_length};
use super::failure::Failure;
use super::solitar;
use crate::Group;

/// Written out, since a derived parser cannot tell a `--group` that was given from the default.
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
                .conflicts_with_all([
                    "n",
                    "nodes",
                    "towers",
                    "general",
                    "block",
                    "reduced",
                    "conjugacy",
                    "conjugate_to",
                    "expand_oracle",
                    "result_nodes",
                ])
                .help_heading("Choosing a circuit")
                .help("Load the circuit from a file of the format `circuit`"),
        )
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl SavedOption {
    /// The circuit and its group, if a file was named.
    pub(super) fn load(&self) -> Result<Option<(Chosen, Group)>, Failure> {
        let Some(path) = &self.path else {
            return Ok(None);
        };
        let refuse = |reason: String| Failure::Refused(format!("{}: {reason}", path.display()));
        let read = File::open(path)
            .map_err(native::Error::from)
            .and_then(native::read);
        let (circuit, metadata) = read.map_err(|error| refuse(error.to_string()))?;
        let entry = |key: &str| metadata.get(key).map(String::as_str);
        let outputs = circuit.outputs();
        let fits = entry("circuit") == Some("word-problem")
            && circuit.inputs() % 3 == 0
            && !outputs.is_empty()
            && outputs.iter().take(2).all(|port| port.shape.is_empty());
        let group = entry("group").and_then(|name| name.parse::<Group>().ok());
        let solitar = solitar::recognise(&circuit, &metadata);
        let group = group.filter(|group| fits && !group.is_baumslag_solitar());
        let Some(group) = group.or(solitar.map(|found| found.0)) else {
            return Err(refuse(
                "this is not a circuit for the word problem".to_owned(),
            ));
        };
        if let Some(given) = self.group.filter(|&given| given != group) {
            return Err(refuse(format!(
                "this is a circuit for {group}, not for {given}"
            )));
        }
        let (letter, n) = solitar.map_or(("C", circuit.inputs() / 3), |(_, plan)| {
            ("A", plan.syllables())
        });
        check_length(n)?;
        let chosen = Chosen {
            name: format!("{letter}_{n} of {group} from {}", path.display()),
            nodes: entry("nodes").and_then(|nodes| nodes.parse().ok()),
            decides: true,
            circuit,
            metadata,
        };
        Ok(Some((chosen, group)))
    }
}
