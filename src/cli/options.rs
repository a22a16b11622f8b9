//! Options and help text that several commands share, so that each is spelled once.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::Args;

use crate::Group;
use crate::input::{Input, Source};
use crate::word::Convention;

#[derive(Args, Clone, Default)]
pub(super) struct GroupOption {
    /// The group: G(p,pq), also written p,pq or G_{p,pq}; or BS(p,pq)
    #[arg(short, long, default_value = "G(1,2)", allow_hyphen_values = true)]
    pub(super) group: Group,
}

#[derive(Args)]
pub(super) struct MirrorOption {
    /// Read and print words in the convention t^-1 a^p t = a^(pq), b^-1 a b = t
    #[arg(long)]
    mirror: bool,
}

impl MirrorOption {
    pub(super) fn convention(&self) -> Convention {
        if self.mirror {
            Convention::Mirror
        } else {
            Convention::Standard
        }
    }
}

/// What a word means, for the commands that choose no circuit.
#[derive(Args)]
pub(super) struct Notation {
    #[command(flatten)]
    group: GroupOption,
    #[command(flatten)]
    mirror: MirrorOption,
}

impl Notation {
    pub(super) fn resolve(&self) -> (Group, Convention) {
        (self.group.group, self.mirror.convention())
    }
}

#[derive(Args)]
pub(super) struct WordSources {
    /// Words, such as baBT, 'b*a*b^-1/t' or '[a, t^(2^100)]'; - reads standard input
    #[arg(
        value_name = "WORD",
        required_unless_present = "file",
        allow_negative_numbers = true
    )]
    words: Vec<OsString>,

    /// Read one word a line from this file, after any WORD; - is standard input
    #[arg(short, long, value_name = "FILE")]
    file: Vec<PathBuf>,
}

impl WordSources {
    /// Whether a person may be typing the words, and waits for each answer.
    pub(super) fn are_typed(&self) -> bool {
        let dash =
            self.words.iter().any(|word| word == "-") || self.file.iter().any(|file| file == "-");
        dash && io::stdin().is_terminal()
    }

    pub(super) fn open(self) -> Input {
        Input::new(arguments(self.words).chain(self.file.into_iter().map(file)))
    }
}

/// Words given on the command line, as sources of lines.
pub(super) fn arguments(words: Vec<OsString>) -> impl Iterator<Item = Source> {
    words
        .into_iter()
        .enumerate()
        .map(|(index, word)| match word {
            _ if word == "-" => Source::Stdin,
            _ => Source::Argument(index + 1, word.into_encoded_bytes()),
        })
}

/// The value of `--file`, as a source of lines.
pub(super) fn file(path: PathBuf) -> Source {
    if path.as_os_str() == "-" {
        Source::Stdin
    } else {
        Source::File(path)
    }
}

/// The end of a command's help.
pub(super) fn help(examples: &[&str]) -> String {
    format!("Examples:\n  {}", examples.join("\n  "))
}

/// The end of the help of a command that reads or prints words.
pub(super) fn help_with_conventions(examples: &[&str]) -> String {
    format!(
        "{}\n\nConventions:\n  \
         by default     t a^p t^-1 = a^(pq)  and  b a b^-1 = t\n  \
         with --mirror  t^-1 a^p t = a^(pq)  and  b^-1 a b = t\n  \
         In both, a capital is an inverse, x^y = y^-1 x y and [x,y] = x^-1 y^-1 x y.",
        help(examples)
    )
}
