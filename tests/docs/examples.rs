//! Every `console` example of the README and the docs, run as it stands, prints what it shows.

use std::fs::{self, read_to_string};
use std::path::Path;
use std::process::Command;

use rayon::prelude::*;

use super::{pages, root};
use crate::common::example;

/// A command, and the lines that stand below it.
struct Example<'a> {
    command: &'a str,
    shown: &'a str,
}

fn examples(page: &str) -> Vec<Example<'_>> {
    let mut examples = Vec::new();
    for rest in page.split("```console").skip(1) {
        let (block, _) = rest.split_once("\n```").unwrap();
        for example in block.split("\n$ ").skip(1) {
            let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
            examples.push(Example { command, shown });
        }
    }
    examples
}

/// What a command prints on both of its streams. The program is the one under test, and is not built again.
fn printed_by(command: &str, folder: &Path) -> String {
    if let Some(arguments) =
        command.strip_prefix("cargo run -q --release --example multiplication -- ")
    {
        let (width, file) = arguments.split_once(' ').unwrap();
        return example::save(width.parse().unwrap(), folder.join(file)).unwrap();
    }
    let program = Path::new(env!("CARGO_BIN_EXE_britton"));
    let path = format!(
        "{}:{}",
        program.parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let command = command.replace("cargo run -q --release --", "britton");
    let run = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; {command}")])
        .env("PATH", path)
        .current_dir(folder)
        .output()
        .unwrap();
    let printed = String::from_utf8(run.stdout).unwrap();
    assert!(run.status.success(), "{command}: {printed}");
    printed
}

/// Runs the examples of one page in order, in a folder of their own, and returns their number.
fn check_page(page: &Path) -> usize {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("examples")).unwrap();
    let parity = "examples/parity.json";
    fs::copy(root().join(parity), folder.path().join(parity)).unwrap();

    let text = read_to_string(page).unwrap();
    let examples = examples(&text);
    for Example { command, shown } in &examples {
        let printed = printed_by(command, folder.path());
        assert_eq!(printed.trim_end(), shown.trim_end(), "{page:?}: {command}");
    }
    examples.len()
}

#[test]
fn commands_print_what_is_shown() {
    let count: usize = pages().par_iter().map(|page| check_page(page)).sum();
    assert!(count >= 50, "only {count} examples were found");
}

#[test]
fn the_page_on_schemas_shows_its_example_as_it_is() {
    let page = include_str!("../../docs/manual/schemas.md");
    assert!(page.contains(include_str!("../../examples/parity.json")));
}
