//! Options and help text that several commands share, so that each is spelled once.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::cli::input::{Column, Format, Input, Layout, Reader, Source};
use crate::system::threads;
use crate::{Group, Notation, Style};

/// More threads than this are taken for a slip of the finger.
const MOST_THREADS: i64 = 1024;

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
pub(crate) struct ThreadsOption {
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MOST_THREADS))]
    threads: Option<u16>,
}

impl ThreadsOption {
    pub(super) fn wanted(&self) -> Option<usize> {
        self.threads.map(usize::from)
    }

    pub(super) fn get(&self) -> usize {
        self.wanted().unwrap_or_else(threads::cores)
    }
}

#[derive(Args)]
pub(super) struct NotationOptions {
    /// Read and print words in the convention t^-1 a^p t = a^(pq), b^-1 a b = t
    #[arg(long)]
    mirror: bool,
    /// Other names for the generators, such as a=f1,b=f2; t without a name is printed through a and b
    #[arg(long, value_name = "a=NAME,...", value_parser = names)]
    names: Option<Notation>,
    /// How words are printed
    #[arg(long, default_value = "plain", value_parser = one_of(STYLES))]
    style: Style,
}

pub(super) fn names(text: &str) -> Result<Notation, crate::Error> {
    Notation::default().with_names(text)
}

const STYLES: &[(&str, &str, Style)] = &[
    ("plain", "b a^2 b^-1", Style::Plain),
    ("gap", "b*a^2*b^-1, for GAP's EvalString", Style::Gap),
    ("latex", "b a^{2} b^{-1}, for a formula", Style::Latex),
];

impl NotationOptions {
    pub(super) fn get(&self) -> Notation {
        let notation = self.names.clone().unwrap_or_default();
        notation.with_mirror(self.mirror).with_style(self.style)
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

    #[command(flatten)]
    format: FormatOptions,
}

#[derive(Args)]
pub(super) struct FormatOptions {
    /// Read printed lists, such as GAP's [ a*t, b^2 ], and answer each item
    #[arg(long, conflicts_with = "column")]
    list: bool,

    /// Read a table (CSV or TSV): the column with this header, or with this number from 1 if there is
    /// no header. Twice for pairs
    #[arg(long, value_name = "NAME|NUMBER")]
    column: Vec<Column>,
}

impl FormatOptions {
    pub(super) fn get(self) -> Format {
        if self.list {
            Format::Lists
        } else if self.column.is_empty() {
            Format::Lines
        } else {
            Format::Table(self.column.into())
        }
    }
}

impl WordSources {
    /// The files that will be read. Standard input may be one.
    pub(super) fn files(&self) -> impl Iterator<Item = &Path> {
        let dashes = self.words.iter().filter(|word| *word == "-").map(Path::new);
        let files = self.file.iter().map(PathBuf::as_path).chain(dashes);
        files.map(|path| {
            if path == "-" {
                Path::new("/dev/stdin")
            } else {
                path
            }
        })
    }

    pub(super) fn open(self) -> Input {
        open(self.words, self.file, self.format.get())
    }

    pub(super) fn reader(self, group: Group, notation: &Notation) -> Reader {
        let input = self.open();
        let notation = notation.clone();
        let layout = Layout::Words;
        Reader {
            input,
            group,
            notation,
            layout,
        }
    }
}

/// The lines of the words on the command line, and then of the files. `-` is standard input.
pub(super) fn open(words: Vec<OsString>, files: Vec<PathBuf>, format: Format) -> Input {
    let words = (1..).zip(words).map(|(number, word)| match word {
        _ if word == "-" => Source::Stdin,
        _ => Source::Argument(number, word.into_encoded_bytes()),
    });
    let files = files.into_iter().map(|path| match path {
        _ if path == *"-" => Source::Stdin,
        _ => Source::File(path),
    });
    Input::new(words.chain(files), format)
}

/// Parses one of some values, each given with its name and its help.
pub(super) fn one_of<T: Copy + Send + Sync>(
    values: &'static [(&str, &str, T)],
) -> impl TypedValueParser<Value = T> {
    let names = values
        .iter()
        .map(|&(name, help, _)| PossibleValue::new(name).help(help));
    PossibleValuesParser::new(names).map(move |typed| {
        let listed = values.iter().find(|(name, ..)| *name == typed);
        let &(_, _, value) = listed.expect("clap accepts only the listed names");
        value
    })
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
