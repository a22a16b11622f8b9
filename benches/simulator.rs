//! The speed of `britton run`, measured on the built program, beside the simulator of ABC on the
//! same circuit. Every figure includes starting the program, building the circuit, parsing and
//! printing, and every verdict is compared with the solver's or with the test vectors.
//!
//! ABC is the program that `BRITTON_ABC` names, or else `yosys-abc`, `berkeley-abc` or `abc` on the
//! path. The figures are set against each other and include memory, so this has no harness.

use std::collections::HashSet;
use std::ffi::OsString;
use std::fmt;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

/// The distinct words that go through C_32.
const WORDS: usize = 2_000_000;

/// ABC simulates 32 patterns for each of its words in each frame. The better setting counts.
const ABC_WORDS_AND_FRAMES: [(usize, usize); 2] = [(256, 64), (16, 1024)];

/// The least that some runs of one command took, in seconds, and the most memory. The memory is
/// never below the benchmark's own, so the part that reports it runs before any that needs much.
#[derive(Clone, Copy)]
struct Cost {
    elapsed: f64,
    processor: f64,
    bytes: u64,
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Cost {
            elapsed, processor, ..
        } = self;
        write!(f, "{elapsed:.3} s ({processor:.3} s of processor time)")
    }
}

/// Runs a command several times, with its output in the file `out`.
fn cost(command: &mut Command, runs: usize) -> Cost {
    let mut best = Cost {
        elapsed: f64::INFINITY,
        processor: f64::INFINITY,
        bytes: 0,
    };
    for _ in 0..runs {
        command
            .stdout(File::create("out").unwrap())
            .stderr(Stdio::null());
        let start = Instant::now();
        #[allow(clippy::zombie_processes, reason = "`wait4` waits for it")]
        let used = command.spawn().unwrap().wait4().unwrap();
        assert!(used.status.success(), "{command:?}");
        best.elapsed = best.elapsed.min(start.elapsed().as_secs_f64());
        best.processor = best
            .processor
            .min((used.rusage.utime + used.rusage.stime).as_secs_f64());
        best.bytes = best.bytes.max(used.rusage.maxrss);
    }
    best
}

fn britton(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_britton"));
    command.args(arguments.split(' '));
    command
}

fn output(arguments: &str) -> String {
    let output = britton(arguments).output().unwrap();
    assert!(output.status.success(), "{arguments}");
    String::from_utf8(output.stdout).unwrap()
}

/// The cost of `run` on the file `words`, whose output must be that of the solver.
fn checked_run(options: &str, runs: usize) -> Cost {
    let cost = cost(&mut britton(&format!("run --file words {options}")), runs);
    assert!(
        fs::read_to_string("out").unwrap() == output("solve --file words"),
        "{options}"
    );
    cost
}

fn first_example() {
    let cost = cost(britton("run").arg("b a B a b A B A A"), 30);
    assert!(fs::read_to_string("out").unwrap().starts_with("trivial"));
    println!("one word of 9 letters: {cost}");
}

fn long_words() {
    fs::write("words", output("sample -n 1024 --count 64 --seed 1")).unwrap();
    let cost = checked_run("-n 1024", 3);
    println!(
        "64 hard words of up to 1,024 letters: {cost}, {} MB",
        cost.bytes / 1_000_000
    );
}

fn exact_c128() {
    let tables = [
        include_str!("../tests/vectors/words.tsv"),
        include_str!("../tests/vectors/aligned.tsv"),
    ];
    let rows = tables
        .into_iter()
        .flat_map(str::lines)
        .map(|row| row.split('\t').collect::<Vec<_>>());
    let rows: Vec<_> = rows
        .filter(|row| row.get(1) == Some(&"G(1,2)") && row[3].len() <= 128)
        .collect();
    fs::write(
        "words",
        rows.iter()
            .map(|row| format!("{}\n", row[3]))
            .collect::<String>(),
    )
    .unwrap();
    let cost = checked_run("-n 128 --exact", 1);
    let verdicts = fs::read_to_string("out").unwrap();
    let trivial = verdicts.lines().map(|line| line.starts_with("trivial"));
    assert!(trivial.eq(rows.iter().map(|row| row[0] == "1")));
    println!(
        "{} test vectors through the exact C_128: {cost}",
        rows.len()
    );
}

/// ABC's patterns in a second of processor time, loading aside.
fn abc_speed() -> Option<f64> {
    let named = std::env::var_os("BRITTON_ABC").into_iter();
    let mut names = named.chain(["yosys-abc", "berkeley-abc", "abc"].map(OsString::from));
    let Some(abc) = names.find(|name| Command::new(name).args(["-q", "quit"]).output().is_ok())
    else {
        println!("ABC was not found, so there is no comparison; BRITTON_ABC can name it");
        return None;
    };
    output("compile -n 32 -o c32.aig");
    let dump = fs::read("c32.aig").unwrap();
    let header = String::from_utf8_lossy(dump.split(|&byte| byte == b'\n').next().unwrap());
    let nodes: f64 = header.split(' ').nth(5).unwrap().parse().unwrap();
    let size: serde_json::Value = serde_json::from_str(&output("measure -n 32 --json")).unwrap();
    let per_wire = nodes / size[0]["wires"].as_f64().unwrap();
    println!("C_32 as AIGER: {nodes} AND nodes, {per_wire:.2} for each wire");

    let time = |script: &str| cost(Command::new(&abc).args(["-q", script]), 2).processor;
    let loading = time("read c32.aig");
    let speeds = ABC_WORDS_AND_FRAMES.map(|(words, frames)| {
        let command = format!("sim -n -m -W {words} -F {frames} -T 1000");
        let seconds = time(&format!("read c32.aig; {command}")) - loading;
        // ABC ends early, and without an error, if the file is bad or an output becomes 1.
        let said = fs::read_to_string("out").unwrap();
        assert!(
            said.contains(&format!("Simulation of {frames} frames")),
            "{said}"
        );
        let speed = (32 * words * frames) as f64 / seconds;
        println!("ABC, {command}: {speed:.0} patterns a second");
        speed
    });
    speeds.into_iter().reduce(f64::max)
}

fn many_words() {
    let (mut seen, mut words) = (HashSet::new(), String::new());
    for seed in 1.. {
        let sample = output(&format!("sample -n 32 --count 200000 --seed {seed}"));
        for word in sample.split_inclusive('\n') {
            if seen.len() < WORDS && seen.insert(word.to_owned()) {
                words += word;
            }
        }
        if seen.len() == WORDS {
            break;
        }
    }
    fs::write("words", words).unwrap();
    let abc = abc_speed();
    for threads in [1, 2] {
        let cost = checked_run(&format!("-n 32 --threads {threads}"), 5);
        let speed = WORDS as f64 / cost.elapsed;
        let ratio = abc.map(|abc| format!(", {:.1} times ABC", speed / abc));
        println!("{WORDS} distinct words through C_32, --threads {threads}: {cost}");
        println!("  {speed:.0} words a second{}", ratio.unwrap_or_default());
    }
}

/// Arguments, if there are any, name the parts to run.
fn main() {
    let folder = tempfile::tempdir_in(Path::new(env!("CARGO_TARGET_TMPDIR"))).unwrap();
    std::env::set_current_dir(folder.path()).unwrap();
    println!(
        "vector instructions: {}",
        britton_gates::InstructionSet::default()
    );
    let wanted: Vec<_> = std::env::args()
        .skip(1)
        .filter(|x| !x.starts_with('-'))
        .collect();
    let parts: [(&str, fn()); 4] = [
        ("first_example", first_example),
        ("long_words", long_words),
        ("exact_c128", exact_c128),
        ("many_words", many_words),
    ];
    for (name, part) in parts {
        if wanted.is_empty() || wanted.iter().any(|wanted| name.contains(wanted)) {
            part();
        }
    }
}
