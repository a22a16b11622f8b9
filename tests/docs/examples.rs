//! The README's commands, run as they stand there, print what it shows, and the links of all pages
//! lead somewhere.

use std::fs::{read_dir, read_to_string};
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
#[cfg(unix)]
fn commands_print_what_is_shown() {
    let folder = tempfile::tempdir().unwrap();
    let examples = examples(include_str!("../../README.md"));
    assert!(examples.len() >= 8);
    run_examples(examples, folder.path());
}

#[test]
#[cfg(unix)]
fn the_page_on_schemas_shows_its_example_as_it_is() {
    let page = include_str!("../../docs/manual/schemas.md");
    assert!(page.contains(include_str!("../../examples/parity.json")));
    let examples = examples(page);
    assert!(examples.len() >= 3);
    run_examples(examples, Path::new(env!("CARGO_MANIFEST_DIR")));
}

#[cfg(unix)]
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

/// The anchor that a link gives for a heading.
fn anchor(heading: &str) -> String {
    let title = heading.trim_start_matches('#').trim().to_lowercase();
    let kept = title
        .chars()
        .filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    kept.map(|c| if c == ' ' { '-' } else { c }).collect()
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = ["", "docs", "docs/manual", "docs/theory"];
    let files = folders
        .iter()
        .flat_map(|folder| read_dir(root.join(folder)).unwrap());
    let pages = files.map(|file| file.unwrap().path());
    let mut links = 0;
    for page in pages.filter(|path| path.extension().is_some_and(|kind| kind == "md")) {
        // Every second piece between backticks is code.
        let prose: String = read_to_string(&page)
            .unwrap()
            .split('`')
            .step_by(2)
            .collect();
        let targets = prose
            .split("](")
            .skip(1)
            .map(|rest| rest.split(')').next().unwrap());
        for link in targets.filter(|link| !link.contains("://")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            let text = read_to_string(target).unwrap_or_else(|_| panic!("{page:?}: {link}"));
            let mut headings = text.lines().filter(|line| line.starts_with('#'));
            let is_found = heading.is_empty() || headings.any(|line| anchor(line) == heading);
            assert!(is_found, "{page:?}: {link}");
            links += 1;
        }
    }
    assert!(links > 100);
}
