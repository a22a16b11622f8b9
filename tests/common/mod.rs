//! Runs the built program, for the tests that look at it from outside.

// Each test file is a crate of its own and uses only some of this.
#![allow(dead_code)]

use std::collections::BTreeMap;
use std::io::Write;
use std::process::{Command, Stdio};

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
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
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

/// The rows (answer, group, x, y) of a file of vectors, as (answer, x, y) by group.
pub fn rows_by_group(table: &str) -> BTreeMap<&str, Vec<(bool, &str, &str)>> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for row in table.lines().filter(|row| !row.starts_with('#')) {
        let [answer, group, x, y] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        groups.entry(group).or_default().push((answer == "1", x, y));
    }
    groups
}
