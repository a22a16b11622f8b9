//! Options and help text that several commands share, so that each is spelled once.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::Group;
use crate::input::{Input, Layout, Reader, Source};
use crate::word::Convention;

#[derive(Args)]
pub(super) struct GroupOption {
    /// The group: G(p,pq), also written p,pq or G_{p,pq}; or BS(p,pq) [default: G(1,2)]
    #[arg(short, long, allow_hyphen_values = true)]
    pub(super) group: Option<Group>,
}

impl GroupOption {
    pub(super) fn get(&self) -> Group {
        self.group.unwrap_or_default()
    }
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
    pub(super) fn open(self) -> Input {
        open(self.words, self.file)
    }

    pub(super) fn reader(self, group: Group, mirror: &MirrorOption) -> Reader {
        let (input, convention, layout) = (self.open(), mirror.convention(), Layout::Words);
        Reader {
            input,
            group,
            convention,
            layout,
        }
    }
}

/// The lines of the words on the command line, and then of the files. `-` is standard input.
pub(super) fn open(words: Vec<OsString>, files: Vec<PathBuf>) -> Input {
    let words = (1..).zip(words).map(|(number, word)| match word {
        _ if word == "-" => Source::Stdin,
        _ => Source::Argument(number, word.into_encoded_bytes()),
    });
    let files = files.into_iter().map(|path| match path {
        _ if path == *"-" => Source::Stdin,
        _ => Source::File(path),
    });
    Input::new(words.chain(files))
}

/// Parses one of some values, each given with its name and its help.
pub(super) fn one_of<T: Copy + Send + Sync>(
    values: &'static [(&str, &str, T)],
) -> impl TypedValueParser<Value = T> {
    let names = values
        .iter()
        .map(|value| PossibleValue::new(value.0).help(value.1));
    let named = |name: String| values.iter().find(|value| value.0 == name);
    PossibleValuesParser::new(names).map(move |name| named(name).expect("the name is listed").2)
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
