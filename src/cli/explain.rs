//! `britton explain`: one word through the gates, and what their wires say of its Britton tree.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::choice::{CircuitOptions, HEADING, SimulationOptions, hide};
use super::failure::{Failure, Outcome, tell};
use super::options::{NotationOptions, WordSources, help_with_conventions};
use super::overwrite::check_is_no_input;
use crate::cli::input::{Answerer, Reader};
use crate::{OutputFile, Word};

/// Show why one word is trivial or not: its tree, the rings of each merge, and the power circuits
///
/// Everything is read from the wires of the --reduced circuit. Letters that pinch stand in brackets.
/// Large exponents enter as a power circuit, as they do for `run`.
#[derive(clap::Args)]
#[command(after_help = help_with_conventions(&[
    "britton explain 'b t a T B T T'",
    "britton explain 'b t a T B T T' -o tree.svg",
    "britton explain 'b a^(2^80) B t^-(2^80)' --level 1 -o nodes.svg",
    "britton sample -n 256 --count 1 | britton explain - -o tree.html",
]))]
#[command(mut_args(hide(&["conjugacy", "conjugate_to", "block", "expand_oracle", "result_nodes", "uniform", "schema"])))]
pub(super) struct Arguments {
    #[command(flatten)]
    sources: WordSources,
    /// Write a slide (.svg), a page to click through (.html), data (.json) or the text (.txt)
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Draw this level's power circuit into the .svg file, in place of the tree; the leaves are level 0
    #[arg(long, value_name = "L", requires = "output")]
    level: Option<usize>,
    /// Print the data as JSON, in place of the text
    #[arg(long, conflicts_with = "output")]
    json: bool,
    #[command(flatten)]
    notation: NotationOptions,
    /// The input length; a shorter word is padded [default: that of the word]
    #[arg(short, value_name = "N", help_heading = HEADING)]
    n: Option<u64>,
    /// Use the exact C_n, however large
    #[arg(long, conflicts_with_all = ["nodes", "rings", "towers", "circuit"], help_heading = HEADING)]
    exact: bool,
    #[command(flatten)]
    circuit: CircuitOptions,
    #[command(flatten)]
    simulation: SimulationOptions,
}

/// What is written: one of the forms of an `Explanation`.
enum Form {
    Text,
    Json,
    Tree,
    /// That of the level with this number.
    PowerCircuit(usize),
    Page,
}

impl Arguments {
    /// The extension of the output file decides. Standard output gets the text, or JSON.
    fn form(&self) -> Result<Form, Failure> {
        let path = self.output.as_deref().unwrap_or(Path::new("-"));
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let refuse = |reason| Err(Failure::Refused(format!("{}: {reason}", path.display())));
        match (extension.to_str(), self.level) {
            (Some("svg"), Some(level)) => Ok(Form::PowerCircuit(level)),
            (_, Some(_)) => refuse("--level draws a picture, so the name must end in .svg"),
            (Some("svg"), _) => Ok(Form::Tree),
            (Some("html" | "htm"), _) => Ok(Form::Page),
            (Some("json"), _) => Ok(Form::Json),
            _ if self.json => Ok(Form::Json),
            (Some("txt"), _) => Ok(Form::Text),
            _ if path == Path::new("-") => Ok(Form::Text),
            _ => refuse("the name must end in .svg, .html, .json or .txt"),
        }
    }
}

/// The word of an input that must hold exactly one.
fn only_word(reader: Reader) -> Result<Word, Failure> {
    let group = reader.group;
    let mut words = Vec::new();
    let mut complaint = None;
    // A second word is enough to refuse the input, so reading stops there.
    reader.read(Answerer::Solver, &mut |batch| {
        for note in batch.notes() {
            tell(format_args!("note: {note}"));
        }
        complaint = batch.items().find_map(|item| item.complaint().cloned());
        words.extend(
            batch
                .words()
                .take(2)
                .map(|word| word.to_word(group).into_owned()),
        );
        complaint.is_none() && words.len() < 2
    })?;
    let reason = match (complaint, words.len()) {
        (Some(complaint), _) => return Err(complaint.into()),
        (None, 1) => return Ok(words.remove(0)),
        (None, 0) => "the input holds no word",
        (None, _) => {
            "`explain` takes one word, in quotes if it has spaces; `run --trace` takes many"
        }
    };
    Err(Failure::Refused(reason.to_owned()))
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let form = arguments.form()?;
    let notation = arguments.notation.get();
    if let Some(output) = &arguments.output {
        let inputs = arguments.sources.files();
        check_is_no_input(output, inputs.chain(arguments.circuit.file()))?;
    }
    let chosen = arguments.circuit.choose(arguments.n)?;
    let word = only_word(arguments.sources.reader(chosen.spec().group(), &notation))?;
    let path = arguments.output.filter(|path| path != Path::new("-"));
    let file = path.map(OutputFile::create).transpose()?;
    let settings = arguments.simulation.settings().with_exact(arguments.exact);
    let explanation = chosen.runner(settings, &notation)?.explain(&word)?;
    let explanation = explanation.with_notation(notation);
    let text = match form {
        Form::Text => explanation.to_string(),
        Form::Json => explanation.to_json(),
        Form::Tree => explanation.to_svg(),
        Form::PowerCircuit(level) => explanation.level_to_svg(level)?,
        Form::Page => explanation.to_html(),
    };
    let Some(mut file) = file else {
        return Ok(io::stdout().write_all(text.as_bytes())?);
    };
    file.write_all(text.as_bytes())?;
    Ok(file.commit()?)
}
