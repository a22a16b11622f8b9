//! The first rival: the simulator of ABC, on random patterns of its own.
//!
//! ABC also puts the nodes in order for the second rival.

use std::ffi::OsString;
use std::fs;
use std::process::Command;

use crate::aiger::Graph;
use crate::timing::{Cost, cost, last_output};

/// The environment variable that names the program. Builds of ABC differ much in speed.
const PROGRAM_VARIABLE: &str = "BRITTON_ABC";
/// Its usual names on the path.
const PROGRAM_NAMES: [&str; 3] = ["yosys-abc", "berkeley-abc", "abc"];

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

/// What a program says of its version, if it can be run.
fn version(program: &OsString) -> Option<String> {
    let output = Command::new(program).args(["-q", "version"]).output();
    let said = String::from_utf8_lossy(&output.ok()?.stdout).into_owned();
    Some(said.trim().to_owned())
}

impl Abc {
    /// The program that `BRITTON_ABC` names, or else the first of its usual names on the path, with
    /// its best setting for `c32.aig`.
    pub fn find() -> Option<Abc> {
        let mut usual = PROGRAM_NAMES.into_iter().map(OsString::from);
        let program = std::env::var_os(PROGRAM_VARIABLE)
            .or_else(|| usual.find(|name| version(name).is_some()))?;
        let Some(version) = version(&program) else {
            panic!("{PROGRAM_VARIABLE} names {program:?}, which cannot be run");
        };
        let trials = WORDS.map(|words| {
            let abc = Abc {
                program: program.clone(),
                words,
            };
            let [short, long] = TRIAL_PATTERNS.map(|patterns| abc.run(patterns, 1));
            (long.beyond(short).processor, abc)
        });
        let (_, best) = trials.into_iter().min_by(|(a, _), (b, _)| a.total_cmp(b))?;
        println!("ABC: {}, {version}", program.display());
        println!("  its best setting is sim -n -m -W {}", best.words);
        Some(best)
    }

    /// The fastest of some whole runs on a multiple of 8,192 patterns.
    pub fn run(&self, patterns: usize, runs: usize) -> Cost {
        let words = self.words;
        let frames = patterns / (PATTERNS_PER_WORD * words);
        let script = format!("read c32.aig; sim -n -m -W {words} -F {frames} -T 1000");
        let cost = cost(Command::new(&self.program).args(["-q", &script]), runs);
        // ABC ends early, and without an error, if the file is bad.
        let said = String::from_utf8(last_output()).unwrap();
        assert!(
            said.contains(&format!("Simulation of {frames} frames")),
            "{said}"
        );
        cost
    }

    /// The graph that ABC simulates, which has no dead or repeated nodes, in depth-first order.
    pub fn depth_first_graph(&self) -> Graph {
        let script = "read c32.aig; &get; &dfs; &w ordered.aig";
        let status = Command::new(&self.program).args(["-q", script]).status();
        assert!(status.unwrap().success());
        Graph::read(&fs::read("ordered.aig").unwrap())
    }
}
