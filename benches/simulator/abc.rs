//! The first rival: the simulator of ABC, on random patterns of its own.

use std::ffi::OsString;
use std::fs;
use std::process::Command;

use crate::timing::{Cost, cost};

/// ABC simulates 32 patterns for each of its words in each frame. The best of these numbers counts.
const WORDS: [usize; 3] = [16, 64, 256];

pub struct Abc {
    program: OsString,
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
            (abc.run(1 << 17).beyond(abc.run(1 << 14)).processor, abc)
        });
        let best = trials.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?.1;
        println!("ABC: {}, sim -n -m -W {}", program.display(), best.words);
        Some(best)
    }

    /// A whole run on a multiple of 8,192 patterns.
    pub fn run(&self, patterns: usize) -> Cost {
        let (words, frames) = (self.words, patterns / (32 * self.words));
        let script = format!("read c32.aig; sim -n -m -W {words} -F {frames} -T 1000");
        let cost = cost(Command::new(&self.program).args(["-q", &script]), 1);
        // ABC ends early, and without an error, if the file is bad or an output becomes 1.
        let said = fs::read_to_string("out").unwrap();
        assert!(
            said.contains(&format!("Simulation of {frames} frames")),
            "{said}"
        );
        cost
    }
}
