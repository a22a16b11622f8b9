//! The commands that describe circuits and write them to files, seen from outside.

mod blocks;
#[cfg(unix)]
mod browser;
#[path = "../common/mod.rs"]
mod common;
mod compile;
mod explain;
mod family;
mod formula;
mod gate;
mod jsonl;
mod library;
mod limits;
mod measure;
mod native;
mod options;
#[cfg(unix)]
mod outputs;
mod proofs;
mod readme;
mod schema_files;
mod shallow;
mod sizes;
mod solitar;
mod tools;
mod towers;
mod uniform;
mod verify;

use std::path::{Path, PathBuf};

use serde_json::Value;
use tempfile::TempDir;

use common::{Run, britton};

/// Runs the program on arguments that are parted by spaces, and then on some that may hold any.
fn attempt(line: &str, more: &[&str]) -> Run {
    let arguments: Vec<&str> = line.split(' ').chain(more.iter().copied()).collect();
    britton(&arguments, "")
}

/// The output of a command that must succeed.
fn output(line: &str, more: &[&str]) -> String {
    let run = attempt(line, more);
    assert_eq!(run.status, Some(0), "{line}: {}", run.stderr);
    run.stdout
}

fn assert_refused(line: &str, more: &[&str], reason: &str) {
    let run = attempt(line, more);
    assert_eq!((run.status, &run.stdout[..]), (Some(2), ""), "{line}");
    assert!(run.stderr.contains(reason), "{line}: {}", run.stderr);
}

fn measure(options: &str) -> Vec<Value> {
    serde_json::from_str(&output(&format!("measure --json {options}"), &[])).unwrap()
}

fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}

fn compile(folder: &TempDir, options: &str, name: &str) -> PathBuf {
    let path = folder.path().join(name);
    output(&format!("compile {options} -o"), &[text(&path)]);
    path
}

/// The generator of each position, by its number on the inputs.
const LETTERS: &str = "_abt";

/// The inputs of C_n for a word of plain letters.
fn encode(word: &str, n: usize) -> Vec<bool> {
    let position = |letter: char| {
        let generator = LETTERS.find(letter.to_ascii_lowercase()).unwrap();
        [
            letter.is_uppercase(),
            generator & 1 == 1,
            generator & 2 == 2,
        ]
    };
    format!("{word:_<n$}").chars().flat_map(position).collect()
}

/// The solver's verdicts.
fn are_trivial(words: &[String]) -> Vec<bool> {
    let run = britton(&["solve", "-"], words.join("\n"));
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    run.column(0)
        .iter()
        .map(|&verdict| verdict == "trivial")
        .collect()
}

/// 64 words of G(1,2), with their verdicts.
fn hard_words(n: usize) -> (Vec<String>, Vec<bool>) {
    let sample = output(&format!("sample -n {n} --count 64 --seed 4"), &[]);
    let words: Vec<String> = sample.lines().map(str::to_owned).collect();
    let verdicts = are_trivial(&words);
    assert!(verdicts.contains(&true) && verdicts.contains(&false));
    (words, verdicts)
}
