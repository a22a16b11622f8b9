//! Runs the built program.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// What one run of the program did.
#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// One tab-separated column of the output.
    pub fn column(&self, index: usize) -> Vec<&str> {
        self.stdout
            .lines()
            .map(|line| line.split('\t').nth(index).unwrap_or(""))
            .collect()
    }
}

/// The program with these arguments and all three streams piped.
pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_britton"));
    command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

/// Runs the program to its end with this standard input.
pub fn britton(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut child = command(arguments).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let input = input.as_ref();
    let output = std::thread::scope(|scope| {
        // The program may end without reading everything.
        scope.spawn(move || stdin.write_all(input).is_ok());
        child.wait_with_output().unwrap()
    });
    Run {
        status: output.status.code(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// Runs the program on arguments that are parted by spaces, and then on some that may hold any.
pub fn attempt(line: &str, more: &[&str]) -> Run {
    let arguments: Vec<&str> = line.split(' ').chain(more.iter().copied()).collect();
    britton(&arguments, "")
}

/// The output of a command that must succeed.
pub fn output(line: &str, more: &[&str]) -> String {
    let run = attempt(line, more);
    assert_eq!(run.status, Some(0), "{line}: {}", run.stderr);
    run.stdout
}

pub fn assert_refused(line: &str, more: &[&str], reason: &str) {
    let run = attempt(line, more);
    assert_eq!((run.status, &run.stdout[..]), (Some(2), ""), "{line}");
    assert!(run.stderr.contains(reason), "{line}: {}", run.stderr);
}

pub fn measure(options: &str) -> Vec<Value> {
    serde_json::from_str(&output(&format!("measure --json {options}"), &[])).unwrap()
}

pub fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}

pub fn compile(folder: &TempDir, options: &str, name: &str) -> PathBuf {
    let path = folder.path().join(name);
    output(&format!("compile {options} -o"), &[text(&path)]);
    path
}

pub fn objects(lines: &str) -> Vec<Value> {
    lines
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}
