//! The built program, and the files through which it is fed. They lie in the current folder.

use std::collections::HashSet;
use std::fs;
use std::process::Command;

use crate::timing::{Cost, cost, last_output};

/// The inputs of a circuit for each letter.
pub const BITS_PER_LETTER: usize = 3;

/// The program with these arguments, which single spaces separate.
pub fn britton(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_britton"));
    command.args(arguments.split(' '));
    command
}

/// What the program prints. This is not timed.
pub fn output(arguments: &str) -> String {
    let output = britton(arguments).output().unwrap();
    assert!(output.status.success(), "{arguments}");
    String::from_utf8(output.stdout).unwrap()
}

/// Some words in a file, and what the solver says of them.
pub struct Solved {
    /// The words, a line each.
    pub text: String,
    /// The file is named after their number.
    pub file: String,
    /// What `solve` prints for them.
    answers: String,
}

impl Solved {
    pub fn new(text: String) -> Solved {
        let file = format!("words-{}", text.lines().count());
        fs::write(&file, &text).unwrap();
        let answers = output(&format!("solve --file {file}"));
        Solved {
            text,
            file,
            answers,
        }
    }

    /// The first so many words.
    pub fn first(&self, count: usize) -> Solved {
        Solved::new(self.text.split_inclusive('\n').take(count).collect())
    }

    /// For each word, whether it is trivial.
    pub fn verdicts(&self) -> impl Iterator<Item = bool> {
        self.answers.lines().map(|line| line.starts_with("trivial"))
    }

    /// The cost of `run` on the words, for which it must print what the solver does.
    pub fn checked_run(&self, options: &str, runs: usize) -> Cost {
        let mut command = britton(&format!("run --file {} {options}", self.file));
        let cost = cost(&mut command, runs);
        assert!(last_output() == self.answers.as_bytes(), "{options}");
        cost
    }
}

/// The inputs that are 1 for a word of plain letters.
pub fn ones(word: &str) -> impl Iterator<Item = usize> {
    word.chars().enumerate().flat_map(|(position, letter)| {
        // A letter's code is its position in this text. The first two stand for no letter.
        let code = "..aAbBtT".find(letter).unwrap_or(0);
        (0..BITS_PER_LETTER)
            .filter(move |bit| code >> bit & 1 == 1)
            .map(move |bit| BITS_PER_LETTER * position + bit)
    })
}

/// So many distinct hard words of up to 32 letters, a line each.
pub fn distinct_words(count: usize) -> String {
    let mut seen = HashSet::new();
    let mut words = String::new();
    for seed in 1.. {
        let sample = output(&format!("sample -n 32 --count 200000 --seed {seed}"));
        for word in sample.split_inclusive('\n') {
            if seen.insert(word.to_owned()) {
                words += word;
            }
            if seen.len() == count {
                return words;
            }
        }
    }
    unreachable!("the seeds do not run out")
}
