//! The first rival: the simulator of ABC, on random patterns of its own.

use std::ffi::OsString;
use std::process::Command;

use crate::timing::{Cost, cost, last_output};

/// ABC simulates in *frames*, each of some words of so many patterns.
const PATTERNS_PER_WORD: usize = 32;

/// The words of a frame that are tried. The best of these numbers counts.
const WORDS: [usize; 3] = [16, 64, 256];

/// A setting is judged by what a run on the second number of patterns takes beyond one on the first.
const TRIAL_PATTERNS: [usize; 2] = [1 << 14, 1 << 17];

pub struct Abc {
    program: OsString,
    /// The words of a frame.
    words: usize,
}

impl Abc {
    /// The program that `BRITTON_ABC` names, or else the first of its usual names on the path, with
    /// its best setting for `c32.aig`.
    pub fn find() -> Option<Abc> {
        let named = std::env::var_os("BRITTON_ABC").into_iter();
        let mut names = named.chain(["yosys-abc", "berkeley-abc", "abc"].map(OsString::from));
        let program =
            names.find(|name| Command::new(name).args(["-q", "quit"]).output().is_ok())?;
        let trials = WORDS.map(|words| {
            let abc = Abc {
                program: program.clone(),
                words,
            };
            let [short, long] = TRIAL_PATTERNS.map(|patterns| abc.run(patterns));
            (long.beyond(short).processor, abc)
        });
        let (_, best) = trials.into_iter().min_by(|(a, _), (b, _)| a.total_cmp(b))?;
        println!("ABC: {}, sim -n -m -W {}", program.display(), best.words);
        Some(best)
    }

    /// A whole run on a multiple of 8,192 patterns.
    pub fn run(&self, patterns: usize) -> Cost {
        let words = self.words;
        let frames = patterns / (PATTERNS_PER_WORD * words);
        let script = format!("read c32.aig; sim -n -m -W {words} -F {frames} -T 1000");
        let cost = cost(Command::new(&self.program).args(["-q", &script]), 1);
        // ABC ends early, and without an error, if the file is bad or an output becomes 1.
        let said = String::from_utf8(last_output()).unwrap();
        assert!(
            said.contains(&format!("Simulation of {frames} frames")),
            "{said}"
        );
        cost
    }
}
