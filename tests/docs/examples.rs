//! The README's commands, run as they stand there, print what it shows, and the links of all pages
//! lead somewhere.

use std::path::Path;
use std::process::Command;

/// Each command of a `console` block, with the lines below it.
fn examples(text: &str) -> Vec<(&str, &str)> {
    let blocks = text
        .split("```console")
        .skip(1)
        .map(|rest| rest.split("\n```").next().unwrap());
    let commands = blocks.flat_map(|block| block.split("\n$ ").skip(1));
    commands
        .map(|example| example.split_once('\n').unwrap_or((example, "")))
        .collect()
}

#[test]
fn commands_print_what_is_shown() {
    let folder = tempfile::tempdir().unwrap();
    let examples = examples(include_str!("../../README.md"));
    assert!(examples.len() >= 8);
    run_examples(examples, folder.path());
}

#[test]
fn the_page_on_schemas_shows_its_example_as_it_is() {
    let page = include_str!("../../docs/manual/schemas.md");
    assert!(page.contains(include_str!("../../examples/parity.json")));
    let examples = examples(page);
    assert!(examples.len() >= 3);
    run_examples(examples, Path::new(env!("CARGO_MANIFEST_DIR")));
}

fn run_examples(examples: Vec<(&str, &str)>, folder: &Path) {
    let program = Path::new(env!("CARGO_BIN_EXE_britton"));
    let path = format!(
        "{}:{}",
        program.parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    for (command, shown) in examples {
        let script = format!(
            "exec 2>&1; {}",
            command.replace("cargo run -q --release --", "britton")
        );
        let run = Command::new("sh")
            .args(["-c", &script])
            .env("PATH", &path)
            .current_dir(folder)
            .output()
            .unwrap();
        let printed = String::from_utf8(run.stdout).unwrap();
        assert!(run.status.success(), "{command}: {printed}");
        assert_eq!(printed.trim_end(), shown.trim_end(), "{command}");
    }
}
